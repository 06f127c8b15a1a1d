//! LP3943: 16 LEDs that blink, or dim without flicker.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::lp3943::{Address, Led, Lp3943};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<Lp3943<I2C>, Error<I2C::Error>> {
//!     let mut leds = Lp3943::new(i2c, Address::new(0x60)?);
//!     leds.dim(Led::Led0 | Led::Led1, Duty::from_percent(30))?;
//!     leds.blink(Led::Led15, Period::from_millis(200), Duty::from_percent(50))?;
//!     Ok(leds)
//! }
//! ```
//!
//! - Address: 0x60 to 0x67, by the pins A2, A1 and A0.
//! - Periods: 6.25 ms to 1.6 s, from a 160 Hz oscillator.
//! - RESET pin: yes.
//! - Sink current: at most 25 mA a pin, 100 mA for each eight pins.
//! - Supply: 2.3 to 5.5 V, and at most 400 mW in the package. The bus may run at up to 400 kHz.
//!
//! The data sheet does not say how long a reset takes.
//!
//! The driver is [`Lp3943`], whose page lists the main calls.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::sixteen::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator, Resettable};

/// The blocking driver for an LP3943.
///
#[doc = driver_docs!(lp3943, Lp3943)]
pub type Lp3943<I2C> = Blinker<Lp3943Chip, I2C>;

/// The async driver for an LP3943. It has the calls of [`Lp3943`], which you await.
///
/// It needs the `async` feature. [`BlinkerAsync`](crate::blinker::BlinkerAsync) says what happens
/// if you drop a future.
#[cfg(feature = "async")]
pub type Lp3943Async<I2C> = crate::blinker::BlinkerAsync<Lp3943Chip, I2C>;

/// The address: 0x60 to 0x67, by the pins A2, A1 and A0.
pub type Address = crate::Address<0x60, 0x67>;

/// The LP3943 as a [`Chip`], for generic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Lp3943Chip {}

impl Chip for Lp3943Chip {
    type Led = Led;
    type Leds = Leds;
    type Address = Address;
    const LEDS: &'static [Led] = &Led::ALL;
    const ALL: Leds = Leds::all();
    const OSCILLATOR: Oscillator = Oscillator::nominal(160);
}

impl Sealed for Lp3943Chip {
    const MAP: Map = Map {
        leds: Led::ALL.len() as u8,
        psc0: 2,
        encoding: Encoding::ZeroIsOff,
        reads_inputs_at_once: true,
    };
}

impl Resettable for Lp3943Chip {}
