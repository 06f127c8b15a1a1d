//! The chips: what each does with the bytes that it gets, and what a test can ask of it.

mod blinker;
mod blinker_model;
mod display;
mod display_model;
mod model;

pub use blinker::{Blinker, ResetPin};
pub use display::Display;
pub use model::Model;
