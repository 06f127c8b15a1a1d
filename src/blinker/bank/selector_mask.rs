//! Sets of LEDs in the layout of the selector registers, where each LED has a field of two bits.

use super::Channel;

const EVERY_LED: u32 = 0x5555_5555;
const BOTH_BITS: u32 = 0b11;

/// A set of LEDs in which LED n is bit 2n.
#[derive(Clone, Copy)]
pub(super) struct SelectorMask(u32);

impl SelectorMask {
    pub(super) const NONE: Self = Self(0);

    /// Converts a set in which LED n is bit n.
    pub(super) fn from_leds(leds: u16) -> Self {
        let (mut remaining, mut fields) = (u32::from(leds), 0);
        while remaining != 0 {
            // The square of bit n is bit 2n, so no loop has to count the bit's place.
            let lowest = remaining & remaining.wrapping_neg();
            fields += lowest * lowest;
            remaining -= lowest;
        }
        Self(fields)
    }

    /// Returns the LEDs whose field holds `code` in these selectors, with LED n as bit n.
    pub(super) fn leds_with_code(mut selectors: u32, code: u8) -> u16 {
        let (mut leds, mut led) = (0, 1_u16);
        while led != 0 {
            if selectors & BOTH_BITS == u32::from(code) {
                leds |= led;
            }
            (selectors, led) = (selectors >> 2, led << 1);
        }
        leds
    }

    /// Returns the LEDs that are neither on nor off in these selectors.
    pub(super) fn on_either_channel(selectors: u32) -> Self {
        Self(selectors >> 1 & EVERY_LED)
    }

    /// Returns the LEDs that follow this channel in these selectors.
    pub(super) fn on_channel(channel: Channel, selectors: u32) -> Self {
        let Self(either) = Self::on_either_channel(selectors);
        Self(match channel {
            Channel::Zero => either & !selectors,
            Channel::One => either & selectors,
        })
    }

    /// Moves each LED that follows a channel to the other channel, unless it is `fixed`.
    pub(super) fn swap_channels(selectors: u32, fixed: Self) -> u32 {
        selectors ^ (Self::on_either_channel(selectors).0 & !fixed.0)
    }

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) fn contains(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    /// Counts the LEDs that are in both sets.
    pub(super) fn count_shared(self, other: Self) -> u16 {
        // This loop is smaller than `count_ones` on a processor that has no such instruction.
        let (mut shared, mut count) = (self.0 & other.0, 0);
        while shared != 0 {
            shared &= shared - 1;
            count += 1;
        }
        count
    }

    /// Takes the fields of the set's LEDs from `inside`, and all the others from `outside`.
    pub(super) fn merge(self, inside: u32, outside: u32) -> u32 {
        let fields = self.0 * BOTH_BITS;
        inside & fields | outside & !fields
    }

    /// Returns the selectors with `code` in the field of each LED of the set.
    pub(super) fn with_code(self, selectors: u32, code: u8) -> u32 {
        // The fields do not overlap, so one product puts the value into all of them.
        (selectors & !(self.0 * BOTH_BITS)) + self.0 * u32::from(code)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn led_n_becomes_bit_2n() {
        for led in 0..16 {
            assert_eq!(SelectorMask::from_leds(1 << led).0, 1 << (2 * led));
        }
        assert_eq!(SelectorMask::from_leds(0xFFFF).0, 0x5555_5555);
    }

    #[test]
    fn code_goes_only_into_the_fields_of_the_set() {
        let led1_and_led15 = SelectorMask::from_leds(0x8002);
        assert_eq!(led1_and_led15.with_code(0x5555_5555, 0b10), 0x9555_5559);
    }

    #[test]
    fn shared_leds_are_counted() {
        let [one, other] = [0x80F1, 0x8F31].map(SelectorMask::from_leds);
        assert_eq!(one.count_shared(other), 4);
    }
}
