//! PCA9533: 4 LEDs that blink, or dim without flicker to mix a colour.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::pca9533::{Address, Led, Pca9533};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<Pca9533<I2C>, Error<I2C::Error>> {
//!     let mut leds = Pca9533::new(i2c, Address::VARIANT_01);
//!     let [red, green, blue] = [100, 40, 0].map(Duty::from_percent);
//!     leds.set_levels(&[(Led::Led0, red), (Led::Led1, green), (Led::Led2, blue)])?;
//!     leds.blink(Led::Led3, Period::from_hertz(1), Duty::from_percent(50))?;
//!     Ok(leds)
//! }
//! ```
//!
//! - Address: 0x62 for the /01 part, 0x63 for the /02.
//! - Periods: 6.58 ms to 1.68 s, from a 152 Hz oscillator.
//! - RESET pin: no.
//! - Sink current: at most 25 mA a pin, 100 mA in all.
//! - Supply: 2.3 to 5.5 V, and at most 400 mW in the package. The bus may run at up to 400 kHz.
//!
//! The driver is [`Pca9533`], whose page lists the main calls.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::four::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator};

/// The blocking driver for a PCA9533.
///
#[doc = driver_docs!(pca9533, Pca9533)]
pub type Pca9533<I2C> = Blinker<Pca9533Chip, I2C>;

/// The async driver for a PCA9533. It has the calls of [`Pca9533`], which you await.
///
/// It needs the `async` feature. [`BlinkerAsync`](crate::blinker::BlinkerAsync) says what happens
/// if you drop a future.
#[cfg(feature = "async")]
pub type Pca9533Async<I2C> = crate::blinker::BlinkerAsync<Pca9533Chip, I2C>;

/// The address: 0x62 for the /01 part, 0x63 for the /02.
pub type Address = crate::Address<0x62, 0x63>;

/// The PCA9533 as a [`Chip`], for generic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pca9533Chip {}

impl Chip for Pca9533Chip {
    type Led = Led;
    type Leds = Leds;
    type Address = Address;
    const LEDS: &'static [Led] = &Led::ALL;
    const ALL: Leds = Leds::all();
    const OSCILLATOR: Oscillator = Oscillator::nominal(152);
}

impl Sealed for Pca9533Chip {
    const MAP: Map = Map {
        leds: Led::ALL.len() as u8,
        psc0: 1,
        encoding: Encoding::ZeroIsOff,
        reads_inputs_at_once: false,
    };
}
