//! PCA9532: 16 LEDs that blink, or dim without flicker.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::pca9532::{Address, Led, Pca9532};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<Pca9532<I2C>, Error<I2C::Error>> {
//!     let mut leds = Pca9532::new(i2c, Address::new(0x60)?);
//!     leds.dim(Led::Led0 | Led::Led1, Duty::from_percent(30))?;
//!     leds.blink(Led::Led15, Period::from_hertz(1), Duty::from_percent(50))?;
//!     Ok(leds)
//! }
//! ```
//!
//! - Address: 0x60 to 0x67, by the pins A2, A1 and A0.
//! - Periods: 6.58 ms to 1.68 s, from a 152 Hz oscillator.
//! - RESET pin: yes.
//! - Sink current: at most 25 mA a pin, 100 mA for each eight pins.
//!
//! This module follows the family's common register map. Excerpts of this part's own data sheet
//! confirm the oscillator, the RESET pin and the current limits. The power-on values of PSC and PWM
//! are unconfirmed. The driver does not rely on the power-on values, since its first write sends
//! every register.
//!
//! The driver is [`Pca9532`], whose page lists the main calls.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::sixteen::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator, Resettable};

/// The blocking driver for a PCA9532.
///
#[doc = driver_docs!(pca9532, Pca9532)]
pub type Pca9532<I2C> = Blinker<Pca9532Chip, I2C>;

/// The async driver for a PCA9532. It has the calls of [`Pca9532`], which you await.
///
/// It needs the `async` feature. [`BlinkerAsync`](crate::blinker::BlinkerAsync) says what happens
/// if you drop a future.
#[cfg(feature = "async")]
pub type Pca9532Async<I2C> = crate::blinker::BlinkerAsync<Pca9532Chip, I2C>;

/// The address: 0x60 to 0x67, by the pins A2, A1 and A0.
pub type Address = crate::Address<0x60, 0x67>;

/// The PCA9532 as a [`Chip`], for generic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pca9532Chip {}

impl Chip for Pca9532Chip {
    type Led = Led;
    type Leds = Leds;
    type Address = Address;
    const LEDS: &'static [Led] = &Led::ALL;
    const ALL: Leds = Leds::all();
    const OSCILLATOR: Oscillator = Oscillator::nominal(152);
}

impl Sealed for Pca9532Chip {
    const MAP: Map = Map {
        leds: Led::ALL.len() as u8,
        psc0: 2,
        encoding: Encoding::ZeroIsOff,
        reads_inputs_at_once: false,
    };
}

impl Resettable for Pca9532Chip {}
