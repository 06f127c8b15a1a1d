//! Sets of LEDs in the layout of the selector registers, where each LED has a field of two bits.

use super::Channel;

/// A set of LEDs in which LED n is bit 2n.
#[derive(Clone, Copy)]
pub(super) struct Fields(u32);

impl Fields {
    /// The set in which LED n is bit n of `mask`.
    pub(super) fn spread(mask: u16) -> Self {
        let (mut rest, mut fields) = (u32::from(mask), 0);
        while rest != 0 {
            // The square of bit n is bit 2n.
            let lowest = rest & rest.wrapping_neg();
            fields += lowest * lowest;
            rest -= lowest;
        }
        Self(fields)
    }

    /// The LEDs that follow a channel in these selectors.
    #[inline(always)]
    pub(super) fn following(channel: Channel, selectors: u32) -> Self {
        let either = selectors >> 1 & 0x5555_5555;
        Self(match channel {
            Channel::Zero => either & !selectors,
            Channel::One => either & selectors,
        })
    }

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) fn contains(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    /// How many LEDs the two sets share.
    pub(super) fn count_shared(self, other: Self) -> u32 {
        (self.0 & other.0).count_ones()
    }

    /// The selectors, with `code` in the field of each LED of the set.
    pub(super) fn fill(self, selectors: u32, code: u8) -> u32 {
        (selectors & !(self.0 * 0b11)) + self.0 * u32::from(code)
    }
}
