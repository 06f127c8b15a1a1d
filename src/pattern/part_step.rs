//! Lets a fading player follow a target that changes faster than its brightness can step.
//!
//! Each `fade_to` starts a new fade from a whole brightness. If the calls come more often than the
//! steps, no fade would ever reach its first step. So the part of a step that each fade had covered
//! is added up, and the next fade starts one step further whenever the sum makes a whole one.

use crate::Brightness;
use crate::divide::multiply_divide;

/// With three bytes, a millisecond still counts in a fade that takes hours over one step.
const FRACTION_BYTES: u32 = 3;
const WHOLE_STEP: i32 = 1 << (8 * FRACTION_BYTES);

/// How far a fading player is above the brightness that its fade starts from. It is less than a
/// [`WHOLE_STEP`] either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct PartStep(i32);

impl PartStep {
    pub(super) const ZERO: Self = Self(0);

    /// Cuts a fade short after `elapsed_ms`, and returns the brightness to carry on from.
    pub(super) fn cut_fade(
        &mut self,
        (from, to): (Brightness, Brightness),
        elapsed_ms: u32,
        length_ms: u32,
    ) -> Brightness {
        if elapsed_ms >= length_ms {
            *self = Self::ZERO;
            return to;
        }
        let gap = i32::from(to.0) - i32::from(from.0);
        let (steps, remainder) = multiply_divide(gap.unsigned_abs(), elapsed_ms, length_ms);
        let sum = self.0 + gap.signum() * fraction_of_a_step(remainder, length_ms);
        self.0 = sum % WHOLE_STEP;
        // The fade has at least one step left, so the extra step cannot pass its target.
        Brightness((i32::from(from.0) + gap.signum() * steps as i32 + sum / WHOLE_STEP) as u8)
    }
}

/// `WHOLE_STEP * part / whole`, rounded up so that the slowest fade still moves.
fn fraction_of_a_step(part: u32, whole: u32) -> i32 {
    // Dividing one byte at a time needs no 64-bit product.
    let (mut fraction, mut remainder) = (0, part);
    for _ in 0..FRACTION_BYTES {
        let byte;
        (byte, remainder) = multiply_divide(256, remainder, whole);
        fraction = 256 * fraction + byte as i32;
    }
    fraction + i32::from(remainder != 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    const UP: (Brightness, Brightness) = (Brightness(10), Brightness(11));
    const DOWN: (Brightness, Brightness) = (Brightness(10), Brightness(9));

    #[test]
    fn three_thirds_make_a_step() {
        for (fade, last) in [(UP, 11), (DOWN, 9)] {
            let mut part = PartStep::ZERO;
            let reached = [100; 3].map(|elapsed_ms| part.cut_fade(fade, elapsed_ms, 300).0);
            assert_eq!(reached, [10, 10, last]);
        }
    }

    #[test]
    fn parts_in_opposite_directions_cancel() {
        let mut part = PartStep::ZERO;
        for fade in [UP, DOWN] {
            assert_eq!(part.cut_fade(fade, 299, 300), Brightness(10));
        }
        assert_eq!(part, PartStep::ZERO);
    }

    #[test]
    fn finished_fade_leaves_no_part() {
        let mut part = PartStep(WHOLE_STEP / 2);
        assert_eq!((part.cut_fade(UP, 300, 300), part), (UP.1, PartStep::ZERO));
    }

    #[test]
    fn fraction_agrees_with_64_bit_arithmetic() {
        for (part, whole) in [
            (0, 7),
            (1, 3),
            (1, 4),
            (1, u32::MAX),
            (u32::MAX - 1, u32::MAX),
        ] {
            let expected = (u64::from(part) << 24).div_ceil(whole.into());
            assert_eq!(fraction_of_a_step(part, whole) as u64, expected);
        }
    }
}
