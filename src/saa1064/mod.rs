//! SAA1064: a driver for four seven-segment digits.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::Error;
//! use i2c_leds::saa1064::{Address, Frame, Saa1064};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<Saa1064<I2C>, Error<I2C::Error>> {
//!     let mut display = Saa1064::new(i2c, Address::new(0x38)?);
//!     display.show(Frame::text("21°C")?)?;
//!     display.show(Frame::fixed(-5, 1)?)?; // This shows -0.5.
//!     Ok(display)
//! }
//! ```
//!
//! - Address: 0x38 to 0x3B, by the voltage on the pin ADR.
//! - Four multiplexed digits or two static ones, at 0 to 21 mA a segment. A new driver sets 3 mA.
//! - It needs 4.5 V or more and a logic high of 3.0 V. Run the bus at 100 kHz.
//! - Multiplexing needs 2.7 nF on the pin `C_EXT`. A multiplexed digit is lit for 48.4 % of the
//!   time, so two static digits take twice the mean current for each segment.
//!
//! A [`Frame`] holds four digits, and [`Saa1064`] shows it. A [`Row`] spans several chips.
//! [`Font`] adds your own glyphs, text that is never refused and scrolling. [`Wiring`] describes a
//! board that has its segments or digits in another order.

mod address;
mod bank;
mod control;
mod driver;
#[cfg(feature = "async")]
mod driver_async;
mod frame;
mod number;
mod row;
mod text;
mod wiring;

pub use address::{Address, AdrLevel};
pub use bank::Bank;
pub(crate) use bank::is_power_reset;
pub use control::{Blanking, Control, Current, Width};
pub use driver::Saa1064;
#[cfg(feature = "async")]
pub use driver_async::Saa1064Async;
pub use frame::{Digit, Frame};
pub use row::Row;
pub use text::{Font, RowScroller, Scroller, Segments};
pub use wiring::{Layout, StandardWiring, Wiring};
