//! PCA9553: 4 LEDs that blink.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::pca9553::{Address, Led, Pca9553};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<Pca9553<I2C>, Error<I2C::Error>> {
//!     let mut leds = Pca9553::new(i2c, Address::VARIANT_01);
//!     leds.on(Led::Led0)?;
//!     leds.blink(Led::Led3, Period::from_hertz(4), Duty::from_percent(25))?;
//!     Ok(leds)
//! }
//! ```
//!
//! - Address: 0x62 for the /01 part, 0x63 for the /02.
//! - Periods: 22.7 ms to 5.82 s, from a 44 Hz oscillator. Dimming flickers at this rate.
//! - RESET pin: no.
//! - Sink current: at most 25 mA a pin, 100 mA in all.
//!
//! This module follows the family's common register map. Excerpts of this part's own data sheet
//! confirm the oscillator, the lack of a RESET pin and the current limits.
//!
//! The driver is [`Pca9553`], whose page lists the main calls.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::four::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator};

/// The blocking driver for a PCA9553.
///
#[doc = driver_docs!(pca9553, Pca9553)]
pub type Pca9553<I2C> = Blinker<Pca9553Chip, I2C>;

/// The async driver for a PCA9553. It has the calls of [`Pca9553`], which you await.
///
/// It needs the `async` feature. [`BlinkerAsync`](crate::blinker::BlinkerAsync) says what happens
/// if you drop a future.
#[cfg(feature = "async")]
pub type Pca9553Async<I2C> = crate::blinker::BlinkerAsync<Pca9553Chip, I2C>;

/// The address: 0x62 for the /01 part, 0x63 for the /02.
pub type Address = crate::Address<0x62, 0x63>;

/// The PCA9553 as a [`Chip`], for generic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pca9553Chip {}

impl Chip for Pca9553Chip {
    type Led = Led;
    type Leds = Leds;
    type Address = Address;
    const LEDS: &'static [Led] = &Led::ALL;
    const ALL: Leds = Leds::all();
    const OSCILLATOR: Oscillator = Oscillator::nominal(44);
}

impl Sealed for Pca9553Chip {
    const MAP: Map = Map {
        leds: Led::ALL.len() as u8,
        psc0: 1,
        encoding: Encoding::ZeroIsOn,
        reads_inputs_at_once: false,
    };
}
