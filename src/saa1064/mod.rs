//! SAA1064: a driver for four seven-segment digits.
//!
//! - Address: 0x38 to 0x3B, by the voltage on the pin ADR.
//! - Four multiplexed digits or two static ones, at typically 0 to 21 mA a segment (25.2 at most).
//! - It needs 4.5 V or more and a logic high of 3.0 V. Run the bus at 100 kHz.
//!
//! A [`Frame`] holds four digits, and [`Saa1064`] shows it. A [`Row`] spans several chips.
//! [`Font`] adds your own glyphs, lenient text and scrolling. [`Wiring`] describes a board that
//! orders its segments or digits otherwise.
//!
//! ```
//! use i2c_leds::saa1064::{Address, Current, Frame, Saa1064};
//!
//! # fn example<I2C: embedded_hal::i2c::I2c>(i2c: I2C) -> Result<(), i2c_leds::Error<I2C::Error>> {
//! let mut display = Saa1064::new(i2c, Address::try_from(0x38)?);
//! display.show(Frame::text("21°C")?)?;
//! display.show(Frame::fixed(-5, 1)?)?; // -0.5
//! display.set_current(Current::Ma12)?;
//! display.recover()?; // rewrites everything after a power cut
//! # Ok(()) }
//! ```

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
pub use control::{Blanking, Control, Current, Width};
pub use driver::Saa1064;
#[cfg(feature = "async")]
pub use driver_async::Saa1064Async;
pub use frame::{Digit, Frame};
pub use row::Row;
pub use text::{Font, RowScroller, Scroller, Segments};
pub use wiring::{Layout, StandardWiring, Wiring};
