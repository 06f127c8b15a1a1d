//! Drivers for I²C LED blinkers.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod address;
pub mod blinker;
mod chips;
mod error;
#[cfg(feature = "defmt")]
mod flags;
mod shadow;

pub use address::Address;
pub use blinker::light::{Brightness, Duty, Light, Period};
pub use chips::*;
pub use error::{Error, Refusal};
