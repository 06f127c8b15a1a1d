//! The release image of `examples/embassy`, on an emulated Pico.

mod board;
mod faults;
mod lights;
mod stalls;
