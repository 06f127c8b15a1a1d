//! PCA9552: 16 LEDs that blink.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::pca9552::{Address, Led, Pca9552};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<Pca9552<I2C>, Error<I2C::Error>> {
//!     let mut leds = Pca9552::new(i2c, Address::new(0x60)?);
//!     leds.on(Led::Led0 | Led::Led1)?;
//!     leds.blink(Led::Led15, Period::from_hertz(1), Duty::from_percent(50))?;
//!     Ok(leds)
//! }
//! ```
//!
//! - Address: 0x60 to 0x67, by the pins A2, A1 and A0.
//! - Periods: 22.7 ms to 5.82 s, from a 44 Hz oscillator. Dimming flickers at this rate.
//! - RESET pin: yes.
//! - Sink current: at most 25 mA a pin, 100 mA for each eight pins.
//! - Supply: 2.3 to 5.5 V, and at most 400 mW in the package. The bus may run at up to 400 kHz.
//!
//! An IBM part that imitates it sits at 0x30 to 0x37, as `ibm,pca9552` in Linux's `leds-pca955x.c`.
//! Use [`Address::compatible`] for it.
//!
//! The driver is [`Pca9552`], whose page lists the main calls.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::sixteen::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator, Resettable};

/// The blocking driver for a PCA9552.
///
#[doc = driver_docs!(pca9552, Pca9552)]
pub type Pca9552<I2C> = Blinker<Pca9552Chip, I2C>;

/// The async driver for a PCA9552. It has the calls of [`Pca9552`], which you await.
///
/// It needs the `async` feature. [`BlinkerAsync`](crate::blinker::BlinkerAsync) says what happens
/// if you drop a future.
#[cfg(feature = "async")]
pub type Pca9552Async<I2C> = crate::blinker::BlinkerAsync<Pca9552Chip, I2C>;

/// The address: 0x60 to 0x67, by the pins A2, A1 and A0.
pub type Address = crate::Address<0x60, 0x67>;

/// The PCA9552 as a [`Chip`], for generic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pca9552Chip {}

impl Chip for Pca9552Chip {
    type Led = Led;
    type Leds = Leds;
    type Address = Address;
    const LEDS: &'static [Led] = &Led::ALL;
    const ALL: Leds = Leds::all();
    const OSCILLATOR: Oscillator = Oscillator::nominal(44);
}

impl Sealed for Pca9552Chip {
    const MAP: Map = Map {
        leds: Led::ALL.len() as u8,
        psc0: 2,
        encoding: Encoding::ZeroIsOn,
        reads_inputs_at_once: false,
    };
}

impl Resettable for Pca9552Chip {}
