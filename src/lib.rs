//! Drivers for I²C LED blinkers.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "sim")]
extern crate std;

mod address;
pub mod blinker;
mod chips;
mod error;
#[cfg(feature = "defmt")]
mod flags;
pub mod saa1064;
mod shadow;
#[cfg(feature = "sim")]
pub mod sim;

pub use address::Address;
pub use blinker::light::{Brightness, Duty, Light, Period};
pub use chips::*;
pub use error::{Error, Refusal};
