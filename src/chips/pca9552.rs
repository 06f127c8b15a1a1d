//! PCA9552: a 16-LED blinker.
//!
//! - Address: 0x60 to 0x67, by the pins A2, A1 and A0.
//! - Periods: 22.7 ms to 5.82 s, from a 44 Hz oscillator. Dimming flickers at this rate.
//! - RESET pin: yes.
//! - Sink current: at most 25 mA a pin, 100 mA for each eight pins.
//!
//! An IBM part that imitates it sits at 0x30 to 0x37: use [`Address::compatible`].
//!
//! [`Pca9552`] is a [`Blinker`], where its calls are described.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::sixteen::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator, Resettable};

/// The blocking driver.
pub type Pca9552<I2C> = Blinker<Pca9552Chip, I2C>;

/// The async driver, with the `async` feature.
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
        leds: 16,
        psc0: 2,
        encoding: Encoding::Blinker,
        reads_inputs_at_once: false,
    };
}

impl Resettable for Pca9552Chip {}
