//! LP3944: an 8-LED dimmer.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::lp3944::{Address, Led, Lp3944};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<Lp3944<I2C>, Error<I2C::Error>> {
//!     let mut leds = Lp3944::new(i2c, Address::new(0x60)?);
//!     leds.dim(Led::Led0 | Led::Led1, Duty::from_percent(30))?;
//!     leds.blink(Led::Led7, Period::from_millis(200), Duty::from_percent(50))?;
//!     Ok(leds)
//! }
//! ```
//!
//! - Address: 0x60 to 0x67, by the pins A2, A1 and A0.
//! - Periods: 6.25 ms to 1.6 s, from a 160 Hz oscillator.
//! - RESET pin: yes.
//!
//! It has the register map of the LP3943, with registers 1, 8 and 9 unused.
//!
//! This module was written from the family's common register map. The power-on values are those of
//! this part's own data sheet. Unconfirmed: the current limits and the timing of RESET.
//!
//! [`Lp3944`] is a [`Blinker`], where its calls are described.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::eight::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator, Resettable};

/// The blocking driver.
pub type Lp3944<I2C> = Blinker<Lp3944Chip, I2C>;

/// The async driver, with the `async` feature.
#[cfg(feature = "async")]
pub type Lp3944Async<I2C> = crate::blinker::BlinkerAsync<Lp3944Chip, I2C>;

/// The address: 0x60 to 0x67, by the pins A2, A1 and A0.
pub type Address = crate::Address<0x60, 0x67>;

/// The LP3944 as a [`Chip`], for generic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Lp3944Chip {}

impl Chip for Lp3944Chip {
    type Led = Led;
    type Leds = Leds;
    type Address = Address;
    const LEDS: &'static [Led] = &Led::ALL;
    const ALL: Leds = Leds::all();
    const OSCILLATOR: Oscillator = Oscillator::nominal(160);
}

impl Sealed for Lp3944Chip {
    const MAP: Map = Map {
        leds: 8,
        psc0: 2,
        encoding: Encoding::ZeroIsOff,
        reads_inputs_at_once: true,
    };
}

impl Resettable for Lp3944Chip {}
