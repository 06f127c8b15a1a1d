//! Bus addresses, checked against the range that a chip's pins allow.

use core::fmt;

use embedded_hal::digital::PinState;

use crate::Refusal;

/// The 7-bit address of a chip whose pins or variants select one of `FIRST..=LAST`.
///
/// Each chip's module names its own, such as [`pca9552::Address`](crate::pca9552::Address). Make
/// one from the wiring, or from a number with [`new`](Self::new) or `try_from`.
///
/// ```
/// use embedded_hal::digital::PinState::{High, Low};
/// use i2c_leds::{Refusal, pca9552::Address};
///
/// const FRONT_PANEL: Address = Address::from_pins(High, Low, Low);
/// assert_eq!(Address::try_from(0x64), Ok(FRONT_PANEL));
/// assert_eq!(
///     Address::try_from(0xC8),
///     Err(Refusal::EightBitAddress { given: 0xC8, seven_bit: 0x64 }),
/// );
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address<const FIRST: u8, const LAST: u8>(u8);

// I²C reserves the addresses outside these.
const FIRST_UNRESERVED: u8 = 0x08;
const LAST_UNRESERVED: u8 = 0x77;
const LARGEST_SEVEN_BIT: u8 = 0x7F;

impl<const FIRST: u8, const LAST: u8> Address<FIRST, LAST> {
    /// Makes a 7-bit address in the chip's own range. Unlike `try_from`, this also works in a
    /// `const`.
    ///
    /// # Errors
    ///
    /// [`Refusal::EightBitAddress`] for the 8-bit form of such an address, and
    /// [`Refusal::AddressOutOfRange`] for any other.
    pub const fn new(address: u8) -> Result<Self, Refusal> {
        Self::within(address, FIRST, LAST)
    }

    /// Makes an address outside the chip's own range, for a compatible part or for a chip behind an
    /// address translator.
    ///
    /// # Errors
    ///
    /// [`Refusal::EightBitAddress`] from 0x80 to 0xEF, and [`Refusal::AddressOutOfRange`] for the
    /// addresses that I²C reserves, below 0x08 and above 0x77, in either form.
    pub const fn compatible(address: u8) -> Result<Self, Refusal> {
        Self::within(address, FIRST_UNRESERVED, LAST_UNRESERVED)
    }

    pub(crate) const fn from_offset(offset: u8) -> Self {
        Self(FIRST + offset)
    }

    const fn within(given: u8, first: u8, last: u8) -> Result<Self, Refusal> {
        let seven_bit = given >> 1;
        if first <= given && given <= last {
            Ok(Self(given))
        } else if first <= seven_bit
            && seven_bit <= last
            && (given > LARGEST_SEVEN_BIT || (FIRST <= seven_bit && seven_bit <= LAST))
        {
            Err(Refusal::EightBitAddress { given, seven_bit })
        } else {
            Err(Refusal::AddressOutOfRange { given, first, last })
        }
    }
}

impl Address<0x60, 0x67> {
    /// The address of a chip with three address pins at these levels.
    pub const fn from_pins(a2: PinState, a1: PinState, a0: PinState) -> Self {
        Self::from_offset(4 * bit(a2) + 2 * bit(a1) + bit(a0))
    }
}

impl Address<0x60, 0x61> {
    /// The address of a chip with its one address pin at this level.
    pub const fn from_pin(a0: PinState) -> Self {
        Self::from_offset(bit(a0))
    }
}

impl Address<0x62, 0x63> {
    /// The part whose number ends in /01: 0x62.
    pub const VARIANT_01: Self = Self(0x62);
    /// The part whose number ends in /02: 0x63.
    pub const VARIANT_02: Self = Self(0x63);
}

const fn bit(level: PinState) -> u8 {
    matches!(level, PinState::High) as u8
}

/// The same as [`Address::new`].
impl<const FIRST: u8, const LAST: u8> TryFrom<u8> for Address<FIRST, LAST> {
    type Error = Refusal;

    fn try_from(address: u8) -> Result<Self, Refusal> {
        Self::new(address)
    }
}

impl<const FIRST: u8, const LAST: u8> From<Address<FIRST, LAST>> for u8 {
    fn from(address: Address<FIRST, LAST>) -> Self {
        address.0
    }
}

/// The lowest address: every address pin low, or the /01 variant.
impl<const FIRST: u8, const LAST: u8> Default for Address<FIRST, LAST> {
    fn default() -> Self {
        Self(FIRST)
    }
}

impl<const FIRST: u8, const LAST: u8> fmt::Debug for Address<FIRST, LAST> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Address({:#04X})", self.0)
    }
}

#[cfg(feature = "defmt")]
impl<const FIRST: u8, const LAST: u8> defmt::Format for Address<FIRST, LAST> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Address({=u8:#04X})", self.0);
    }
}
