//! `no_std` drivers, on `embedded-hal` 1.0, for ten I²C LED blinkers and the SAA1064 display
//! driver. Nothing here has run on real silicon yet.
//!
//! With a [`pca9550`], [`pca9551`], [`pca9552`], [`pca9553`], [`pca9530`], [`pca9531`],
//! [`pca9532`], [`pca9533`], [`lp3943`] or [`lp3944`] you can:
//!
//! - turn LEDs [`on`](Blinker::on) and [`off`](Blinker::off), [`blink`](Blinker::blink) or
//!   [`dim`](Blinker::dim) them, or [`set_lights`](Blinker::set_lights) for many at once;
//! - [`animate`](Blinker::animate) a whole panel as a [`Scene`](blinker::Scene): any number of
//!   rates, priorities, and heartbeats, fades or a [`pattern`] of your own;
//! - mix colours with [`set_levels`](Blinker::set_levels);
//! - use spare pins as GPIOs, with [`read_inputs`](Blinker::read_inputs) and
//!   [`Pin`](blinker::Pin), and lend an LED as a [`PwmLed`](blinker::PwmLed);
//! - [`adopt`](Blinker::adopt) what a chip shows after a restart, and
//!   [`recover`](Blinker::recover) from a brown-out;
//! - program the channels yourself, through the [`Bank`](blinker::Bank).
//!
//! With an [`saa1064`] you can [`show`](saa1064::Saa1064::show) text and numbers as a
//! [`Frame`](saa1064::Frame), or as a [`Row`](saa1064::Row) on several chips,
//! [`scroll`](saa1064::Font::scroll) longer text, describe any [`Wiring`](saa1064::Wiring), and
//! [`recover`](saa1064::Saa1064::recover) from a power cut.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::pca9552::{Address, Leds, Pca9552};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<(), Error<I2C::Error>> {
//!     let mut leds = Pca9552::new(i2c, Address::try_from(0x60)?);
//!     leds.on(Leds::LED0 | Leds::LED1)?;
//!     leds.blink(Leds::LED4, Period::from_millis(1000), Duty::from_percent(50))
//! }
//! ```
//!
//! # Promises
//!
//! 1. **The same meaning on every chip.** A [`Duty`] is the lit fraction, and a [`Period`] rounds
//!    to the nearest step that the chip has.
//! 2. **An LED that a call does not name never changes**, not even for one byte. But the first
//!    write after `new` turns every other LED off, unless `adopt` came first. And an LED whose last
//!    request failed can follow its old channel's new setting until that request is delivered.
//! 3. **A [`Refusal`] changes nothing**, in the driver or on the bus.
//! 4. **The fewest bytes.** Only changed registers are sent, in ascending order. A gap of one or
//!    two unchanged registers is written through, and a longer one starts a new write.
//!    Auto-increment is set only for more than one data byte. Mock lists can rely on this rule.
//! 5. **Nothing is assumed about the chip.** The first write after `new` sends every register,
//!    unless `adopt` came first.
//! 6. **Nothing is lost.** After a bus error or a dropped future the request stands, and the next
//!    write or `flush` delivers it.
//! 7. **No panic, allocation, `unsafe` or float arithmetic**, for any argument. On a Cortex-M0, no
//!    call but formatting links a division or 64-bit routine.
//! 8. **Only `write`, `write_read` and `read`**, from one buffer on the stack, never empty. HALs
//!    disagree about `transaction`, and some cannot send from flash.
//!
//! # Features
//!
//! None is on by default, and each only adds.
//!
//! | Feature | Adds |
//! |---|---|
//! | `async` | A twin of each driver over `embedded-hal-async`, such as `Pca9552Async` |
//! | `critical-section` | Pins that [share](blinker::Shared) a driver with interrupts |
//! | `defmt` | `defmt::Format` on the values and errors |
//! | `sim` | The module `sim`: simulated chips for testing firmware. It needs `std` |

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "sim")]
extern crate std;

mod address;
pub mod blinker;
mod chips;
mod divide;
mod error;
#[cfg(feature = "defmt")]
mod flags;
mod light;
pub mod pattern;
pub mod saa1064;
mod shadow;
#[cfg(feature = "sim")]
pub mod sim;
mod watched;

pub use address::Address;
#[cfg(doc)]
use blinker::Blinker;
pub use chips::*;
pub use error::{Error, Refusal};
pub use light::{Brightness, Duty, Light, Millis, Period};
pub use watched::{Pass, Watched};

/// Runs the examples in the manual as tests.
#[cfg(all(doctest, feature = "sim"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/faults.md")]
#[doc = include_str!("../docs/panels.md")]
#[doc = include_str!("../docs/testing.md")]
struct Manual;
