//! Sets of LEDs in the layout of the selector registers, where each LED has a field of two bits.

use super::Channel;

/// A set of LEDs in which LED n is bit 2n.
#[derive(Clone, Copy)]
pub(super) struct SelectorMask(u32);

impl SelectorMask {
    pub(super) const NONE: Self = Self(0);

    /// The set in which LED n is bit n of `mask`.
    pub(super) fn from_leds(leds: u16) -> Self {
        let (mut remaining, mut fields) = (u32::from(leds), 0);
        while remaining != 0 {
            // The square of bit n is bit 2n.
            let lowest = remaining & remaining.wrapping_neg();
            fields += lowest * lowest;
            remaining -= lowest;
        }
        Self(fields)
    }

    /// The LEDs that are neither on nor off in these selectors.
    #[inline(always)]
    pub(super) fn on_either_channel(selectors: u32) -> Self {
        Self(selectors >> 1 & 0x5555_5555)
    }

    /// The LEDs that follow a channel in these selectors.
    #[inline(always)]
    pub(super) fn on_channel(channel: Channel, selectors: u32) -> Self {
        let Self(either) = Self::on_either_channel(selectors);
        Self(match channel {
            Channel::Zero => either & !selectors,
            Channel::One => either & selectors,
        })
    }

    /// The selectors with each LED that follows a channel on the other, unless it is `fixed`.
    pub(super) fn swap_channels(selectors: u32, fixed: Self) -> u32 {
        selectors ^ (Self::on_either_channel(selectors).0 & !fixed.0)
    }

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) fn contains(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    /// How many LEDs the two sets share.
    pub(super) fn count_shared(self, other: Self) -> u16 {
        // Smaller than `count_ones`, on a processor that lacks it.
        let (mut shared, mut count) = (self.0 & other.0, 0);
        while shared != 0 {
            shared &= shared - 1;
            count += 1;
        }
        count
    }

    /// The selectors, with `code` in the field of each LED of the set.
    pub(super) fn with_code(self, selectors: u32, code: u8) -> u32 {
        (selectors & !(self.0 * 0b11)) + self.0 * u32::from(code)
    }
}
