//! The SAA1064. The driver's tests run blocking and async.

#[path = "../common/mod.rs"]
mod common;
mod rig;

mod bytes;
mod campaign;
mod faults;
mod font;
mod numbers;
mod rows;
mod text;
mod wiring;
