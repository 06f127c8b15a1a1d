//! All that tells one chip of the family from another.

use core::fmt::Debug;
use core::hash::Hash;
use core::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not, Sub, SubAssign};

use bitflags::Flags;

use super::Oscillator;
use crate::Refusal;
use crate::shadow::MAX_REGISTERS;

/// A chip that [`Blinker`](super::Blinker) can drive. The trait is sealed.
///
/// Use it to write firmware for any of them:
///
/// ```
/// use embedded_hal::i2c::I2c;
/// use i2c_leds::blinker::{Blinker, Chip};
/// use i2c_leds::{Duty, Error, Period};
///
/// fn show_fault<C: Chip, I2C: I2c>(
///     leds: &mut Blinker<C, I2C>,
///     fault: C::Led,
/// ) -> Result<(), Error<I2C::Error>> {
///     leds.update(|bank| {
///         bank.off(C::ALL);
///         bank.blink(fault, Period::from_millis(250), Duty::from_percent(50))
///     })
/// }
/// ```
pub trait Chip: Sealed + Copy + Debug + Send + Sync + 'static {
    /// One of the chip's LEDs.
    type Led: Copy
        + Debug
        + Ord
        + Hash
        + Send
        + Sync
        + Into<u8>
        + Into<Self::Leds>
        + TryFrom<u8, Error = Refusal>;

    /// A set of the chip's LEDs. In generic code, import [`Flags`](super::Flags) for its methods.
    type Leds: Flags<Bits = u16>
        + Copy
        + Debug
        + Default
        + Eq
        + Hash
        + Send
        + Sync
        + From<Self::Led>
        + BitOr<Output = Self::Leds>
        + BitOrAssign
        + BitAnd<Output = Self::Leds>
        + BitAndAssign
        + Sub<Output = Self::Leds>
        + SubAssign
        + Not<Output = Self::Leds>;

    /// The chip's address.
    type Address: Copy + Debug + Default + Eq + Into<u8> + TryFrom<u8, Error = Refusal>;

    /// Each of the chip's LEDs, in order.
    const LEDS: &'static [Self::Led];

    /// All of the chip's LEDs, as a set.
    const ALL: Self::Leds;

    /// The oscillator's frequency in the data sheet.
    const OSCILLATOR: Oscillator;
}

/// A chip that has a RESET pin.
pub trait Resettable: Chip {}

/// Seals [`Chip`], and holds the facts that only the driver needs.
pub trait Sealed {
    #[doc(hidden)]
    const MAP: Map;
}

/// Returns the LEDs of a request as bits, without any bits that name no LED.
pub(crate) fn led_bits<C: Chip>(leds: impl Into<C::Leds>) -> u16 {
    leds.into().bits() & C::ALL.bits()
}

/// A chip's registers: one or two inputs, PSC0, PWM0, PSC1, PWM1, then the selectors.
#[derive(Debug)]
pub struct Map {
    pub(crate) leds: u8,
    /// The number of the register PSC0.
    pub(crate) psc0: u8,
    pub(crate) encoding: Encoding,
    /// Whether an auto-increment read may start at register 0. The PCA parts forbid it.
    pub(crate) reads_inputs_at_once: bool,
}

/// What the values in the registers mean.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Encoding {
    /// On a PCA9550 to PCA9553, selector 00 is on, and PWM counts the dark 256ths.
    ZeroIsOn,
    /// On the other chips, selector 00 is off, and PWM counts the lit 256ths.
    ZeroIsOff,
}

/// The bit of the command byte that makes the register pointer advance.
pub(crate) const AUTO_INCREMENT: u8 = 0x10;

/// The largest chips have this many LEDs.
pub(crate) const MAX_LEDS: usize = 16;

const LEDS_PER_SELECTOR_REGISTER: usize = 4;

/// Where the selectors start, counted from PSC0.
pub(crate) const FIRST_SELECTOR: usize = 4;

/// The registers from PSC0 to the last selector as one number, with PSC0 in the lowest byte. That
/// takes less code to compare and copy than an array does.
pub(crate) type Registers = u64;

impl Map {
    /// The number of registers from PSC0 to the last selector.
    pub(crate) const fn len(&self) -> usize {
        FIRST_SELECTOR + (self.leds as usize).div_ceil(LEDS_PER_SELECTOR_REGISTER)
    }

    /// The registers from PSC0 on, as they are after a reset.
    pub(crate) const fn power_on(&self) -> [u8; MAX_REGISTERS] {
        let (psc, off) = match self.encoding {
            Encoding::ZeroIsOn => (0xFF, 0x55),
            Encoding::ZeroIsOff => (0x00, 0x00),
        };
        let pwm = 0x80;
        let registers = Registers::from_le_bytes([psc, pwm, psc, pwm, off, off, off, off]);
        (registers & self.masks().used).to_le_bytes()
    }

    pub(crate) const fn masks(&self) -> Masks {
        Masks {
            all: Registers::MAX >> (8 * (MAX_REGISTERS - self.len())),
            used: Registers::MAX >> (2 * (MAX_LEDS as u8 - self.leds)),
        }
    }
}

/// Which bits of [`Registers`] a chip has. They are worked out while compiling, because a Cortex-M0
/// needs a library routine for their shifts.
pub(crate) struct Masks {
    /// Every bit of every register.
    pub(crate) all: Registers,
    /// This leaves out the selector bits of LEDs that the chip lacks, which a PCA9550 reads as ones.
    pub(crate) used: Registers,
}
