//! PCA9551: 8 LEDs that blink.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::pca9551::{Address, Led, Pca9551};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<Pca9551<I2C>, Error<I2C::Error>> {
//!     let mut leds = Pca9551::new(i2c, Address::new(0x60)?);
//!     leds.on(Led::Led0)?;
//!     leds.blink(Led::Led7, Period::from_millis(4000), Duty::from_percent(5))?;
//!     Ok(leds)
//! }
//! ```
//!
//! - Address: 0x60 to 0x67, by the pins A2, A1 and A0.
//! - Periods: 26.3 ms to 6.74 s, from a 38 Hz oscillator. Dimming flickers at this rate.
//! - RESET pin: yes.
//! - Sink current: at most 25 mA a pin, 100 mA in all.
//!
//! This module follows the family's common register map. Excerpts of this part's own data sheet
//! confirm the oscillator, the RESET pin and the current limits.
//!
//! The driver is [`Pca9551`], whose page lists the main calls.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::eight::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator, Resettable};

/// The blocking driver for a PCA9551.
///
#[doc = driver_docs!(pca9551, Pca9551)]
pub type Pca9551<I2C> = Blinker<Pca9551Chip, I2C>;

/// The async driver for a PCA9551. It has the calls of [`Pca9551`], which you await.
///
/// It needs the `async` feature. [`BlinkerAsync`](crate::blinker::BlinkerAsync) says what happens
/// if you drop a future.
#[cfg(feature = "async")]
pub type Pca9551Async<I2C> = crate::blinker::BlinkerAsync<Pca9551Chip, I2C>;

/// The address: 0x60 to 0x67, by the pins A2, A1 and A0.
pub type Address = crate::Address<0x60, 0x67>;

/// The PCA9551 as a [`Chip`], for generic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pca9551Chip {}

impl Chip for Pca9551Chip {
    type Led = Led;
    type Leds = Leds;
    type Address = Address;
    const LEDS: &'static [Led] = &Led::ALL;
    const ALL: Leds = Leds::all();
    const OSCILLATOR: Oscillator = Oscillator::nominal(38);
}

impl Sealed for Pca9551Chip {
    const MAP: Map = Map {
        leds: Led::ALL.len() as u8,
        psc0: 1,
        encoding: Encoding::ZeroIsOn,
        reads_inputs_at_once: false,
    };
}

impl Resettable for Pca9551Chip {}
