//! The driver that all ten LED chips share. This crate calls any of those chips a *blinker*.
//!
//! Each chip has two PWM *channels*, each with a prescaler register and a PWM register. Each LED
//! has a *selector*, which turns it off or on, or connects it to one of the channels. [`Blinker`]
//! finds a channel for what you ask, and sends the registers that changed.
//!
//! A chip's own module, such as [`pca9552`](crate::pca9552), names the driver for that chip. Use
//! the names here to write code for any [`Chip`].

pub(crate) mod bank;
pub(crate) mod chip;
mod driver;
#[cfg(feature = "async")]
mod driver_async;
pub(crate) mod handles;
pub(crate) mod leds;
mod scene;
mod transfers;
#[cfg(feature = "async")]
mod transfers_async;

pub use bank::{Bank, Channel, Selector, Timer};
/// The methods of a set of LEDs, for code that is generic over the [`Chip`].
#[doc(inline)]
pub use bitflags::Flags;
pub use chip::{Chip, Resettable};
pub use driver::Blinker;
#[cfg(feature = "async")]
pub use driver_async::BlinkerAsync;
pub use handles::{Pin, PwmLed, Shared};
pub use scene::Scene;

pub use crate::light::{Oscillator, PeriodRange};
