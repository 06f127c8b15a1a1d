//! PCA9530: a 2-LED dimmer.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::pca9530::{Address, Led, Pca9530};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<Pca9530<I2C>, Error<I2C::Error>> {
//!     let mut leds = Pca9530::new(i2c, Address::new(0x60)?);
//!     leds.dim(Led::Led0, Duty::from_percent(30))?;
//!     leds.blink(Led::Led1, Period::from_hertz(1), Duty::from_percent(50))?;
//!     Ok(leds)
//! }
//! ```
//!
//! - Address: 0x60 or 0x61, by the pin A0.
//! - Periods: 6.58 ms to 1.68 s, from a 152 Hz oscillator.
//! - RESET pin: yes.
//!
//! This module was written from the family's common register map, not from this part's own data
//! sheet. Unconfirmed: the current limits, some of the power-on values and the timing of RESET. The
//! driver sends every register before it relies on one.
//!
//! [`Pca9530`] is a [`Blinker`], where its calls are described.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::two::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator, Resettable};

/// The blocking driver.
pub type Pca9530<I2C> = Blinker<Pca9530Chip, I2C>;

/// The async driver, with the `async` feature.
#[cfg(feature = "async")]
pub type Pca9530Async<I2C> = crate::blinker::BlinkerAsync<Pca9530Chip, I2C>;

/// The address: 0x60 or 0x61, by the pin A0.
pub type Address = crate::Address<0x60, 0x61>;

/// The PCA9530 as a [`Chip`], for generic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pca9530Chip {}

impl Chip for Pca9530Chip {
    type Led = Led;
    type Leds = Leds;
    type Address = Address;
    const LEDS: &'static [Led] = &Led::ALL;
    const ALL: Leds = Leds::all();
    const OSCILLATOR: Oscillator = Oscillator::nominal(152);
}

impl Sealed for Pca9530Chip {
    const MAP: Map = Map {
        leds: 2,
        psc0: 1,
        encoding: Encoding::ZeroIsOff,
        reads_inputs_at_once: false,
    };
}

impl Resettable for Pca9530Chip {}
