//! A place in a pattern, and how it moves on with time.

use super::sequence::Pattern;
use crate::Millis;
use crate::divide::divide;

/// A step, how far into it, and how many rounds follow this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Position {
    pub(super) step_index: usize,
    pub(super) ms_into_step: u32,
    pub(super) rounds_after_this: u32,
}

impl Position {
    /// The start of a pattern that never ends.
    pub(super) const fn endless() -> Self {
        Self::start(u32::MAX)
    }

    pub(super) const fn start(rounds_after_this: u32) -> Self {
        Self {
            step_index: 0,
            ms_into_step: 0,
            rounds_after_this,
        }
    }

    fn is_endless(&self) -> bool {
        self.rounds_after_this == Self::endless().rounds_after_this
    }

    /// How long until the pattern ends, or `Millis::MAX` if that is no sooner.
    pub(super) fn time_left(&self, pattern: &Pattern<'_>) -> Millis {
        if self.is_endless() {
            return Millis::MAX;
        }
        let (mut round_ms, mut left_ms) = (0_u32, 0_u32);
        for step_index in 0..pattern.step_count() {
            let length_ms = pattern.step(step_index).length_ms;
            round_ms = round_ms.saturating_add(length_ms);
            if step_index == self.step_index {
                left_ms = length_ms - self.ms_into_step;
            } else {
                left_ms = left_ms.saturating_add(length_ms);
            }
        }
        // `saturating_mul` would link a 64-bit product.
        if self.rounds_after_this > divide(u32::MAX - left_ms, round_ms).0 {
            return Millis::MAX;
        }
        Millis(left_ms + self.rounds_after_this * round_ms)
    }

    /// Moves on by `ahead` ms, and tells whether the pattern still runs. If not, this is the end of
    /// its last step. One of no length ends at once.
    // Inlined into a main loop it runs out of registers, and takes more flash.
    #[inline(never)]
    pub(super) fn advance(&mut self, pattern: &Pattern<'_>, mut ahead_ms: u32) -> bool {
        // What was ahead at the start of a round. At its end, the difference is the round's length.
        let mut ahead_at_round_start = None;
        loop {
            let left_ms = pattern.step(self.step_index).length_ms - self.ms_into_step;
            self.ms_into_step += ahead_ms.min(left_ms);
            if ahead_ms < left_ms {
                return true;
            }
            ahead_ms -= left_ms;
            if self.step_index + 1 < pattern.step_count() {
                (self.step_index, self.ms_into_step) = (self.step_index + 1, 0);
                continue;
            }
            let mut skipped_rounds = 0;
            if let Some(ahead_at_round_start) = ahead_at_round_start {
                // A round of no length skips them all.
                (skipped_rounds, ahead_ms) = divide(ahead_ms, ahead_at_round_start - ahead_ms);
            }
            if skipped_rounds >= self.rounds_after_this {
                self.rounds_after_this = 0;
                return false;
            }
            if !self.is_endless() {
                self.rounds_after_this -= skipped_rounds + 1;
            }
            (self.step_index, self.ms_into_step) = (0, 0);
            ahead_at_round_start = Some(ahead_ms);
        }
    }
}
