//! PCA9533: a 4-LED dimmer for RGB mixing.
//!
//! - Address: 0x62 for the /01 part, 0x63 for the /02.
//! - Periods: 6.58 ms to 1.68 s, from a 152 Hz oscillator.
//! - RESET pin: no.
//! - Sink current: at most 25 mA a pin, 100 mA in all.
//!
//! [`Pca9533`] is a [`Blinker`], where its calls are described.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::four::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator};

/// The blocking driver.
pub type Pca9533<I2C> = Blinker<Pca9533Chip, I2C>;

/// The async driver, with the `async` feature.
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
        leds: 4,
        psc0: 1,
        encoding: Encoding::Dimmer,
        reads_inputs_at_once: false,
    };
}
