//! PCA9550: 2 LEDs that blink.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use i2c_leds::pca9550::{Address, Led, Pca9550};
//! use i2c_leds::{Duty, Error, Period};
//!
//! fn start<I2C: I2c>(i2c: I2C) -> Result<Pca9550<I2C>, Error<I2C::Error>> {
//!     let mut leds = Pca9550::new(i2c, Address::new(0x60)?);
//!     leds.on(Led::Led0)?;
//!     leds.blink(Led::Led1, Period::from_hertz(1), Duty::from_percent(50))?;
//!     Ok(leds)
//! }
//! ```
//!
//! **Check your data sheet's edition.** The 2003 edition, which this module follows, gives the
//! oscillator as 38 Hz. NXP's 2008 edition and Linux say 44 Hz, and the PCA9551's sheet says that
//! it alone in the family divides by 38. The tool's `check` measures your part, and one call
//! selects 44 Hz:
//!
//! ```
//! use i2c_leds::pca9550::{Address, OSCILLATOR_44_HZ, Pca9550};
//!
//! # fn example<I2C>(i2c: I2C) {
//! let leds = Pca9550::new(i2c, Address::default()).with_oscillator(OSCILLATOR_44_HZ);
//! # }
//! ```
//!
//! - Address: 0x60 or 0x61, by the pin A0.
//! - Periods: 26.3 ms to 6.74 s, from a 38 Hz oscillator. Dimming flickers at this rate.
//! - RESET pin: yes.
//! - Sink current: at most 25 mA a pin, 50 mA in all.
//! - Supply: 2.3 to 5.5 V, and at most 400 mW in the package. The bus may run at up to 400 kHz.
//!
//! The driver is [`Pca9550`], whose page lists the main calls.

use crate::blinker::chip::{Encoding, Map, Sealed};
pub use crate::blinker::leds::two::{Led, Leds};
use crate::blinker::{Blinker, Chip, Oscillator, Resettable};

/// The blocking driver for a PCA9550.
///
#[doc = driver_docs!(pca9550, Pca9550)]
pub type Pca9550<I2C> = Blinker<Pca9550Chip, I2C>;

/// The async driver for a PCA9550. It has the calls of [`Pca9550`], which you await.
///
/// It needs the `async` feature. [`BlinkerAsync`](crate::blinker::BlinkerAsync) says what happens
/// if you drop a future.
#[cfg(feature = "async")]
pub type Pca9550Async<I2C> = crate::blinker::BlinkerAsync<Pca9550Chip, I2C>;

/// The address: 0x60 or 0x61, by the pin A0.
pub type Address = crate::Address<0x60, 0x61>;

/// The oscillator in the data sheet's 2008 edition.
pub const OSCILLATOR_44_HZ: Oscillator = Oscillator::nominal(44);

/// The PCA9550 as a [`Chip`], for generic code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Pca9550Chip {}

impl Chip for Pca9550Chip {
    type Led = Led;
    type Leds = Leds;
    type Address = Address;
    const LEDS: &'static [Led] = &Led::ALL;
    const ALL: Leds = Leds::all();
    const OSCILLATOR: Oscillator = Oscillator::nominal(38);
}

impl Sealed for Pca9550Chip {
    const MAP: Map = Map {
        leds: Led::ALL.len() as u8,
        psc0: 1,
        encoding: Encoding::ZeroIsOn,
        reads_inputs_at_once: false,
    };
}

impl Resettable for Pca9550Chip {}
