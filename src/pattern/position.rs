//! A position in a pattern, and how it moves on with time.
//!
//! One time through all the steps is a round. Moving on walks through the steps. After one whole
//! round the round's length is known, and a division skips the remaining rounds. So a late call
//! takes no longer than two rounds of steps.

use super::sequence::Pattern;
use crate::Millis;
use crate::divide::divide;

/// A step of a pattern, how far into that step, and how many rounds follow the present one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Position {
    pub(super) step_index: usize,
    pub(super) ms_into_step: u32,
    pub(super) rounds_after_this: u32,
}

/// As a number of rounds, this never counts down.
const ENDLESS: u32 = u32::MAX;

impl Position {
    /// Returns the start of a pattern that never ends.
    pub(super) const fn endless() -> Self {
        Self::start(ENDLESS)
    }

    pub(super) const fn start(rounds_after_this: u32) -> Self {
        Self {
            step_index: 0,
            ms_into_step: 0,
            rounds_after_this,
        }
    }

    fn is_endless(&self) -> bool {
        self.rounds_after_this == ENDLESS
    }

    /// Returns how long it is until the pattern ends, but at most `Millis::MAX`.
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

    /// Moves on by `ahead_ms`, and tells whether the pattern still runs. If not, the position is
    /// the end of its last step. A pattern of no length ends at once.
    // This is not inlined, because in a main loop it runs out of registers and takes more code.
    #[inline(never)]
    pub(super) fn advance(&mut self, pattern: &Pattern<'_>, mut ahead_ms: u32) -> bool {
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
                let round_ms = ahead_at_round_start - ahead_ms;
                if round_ms == 0 {
                    // All the remaining rounds are over at once.
                    skipped_rounds = self.rounds_after_this;
                } else {
                    (skipped_rounds, ahead_ms) = divide(ahead_ms, round_ms);
                }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Light;
    use crate::pattern::Step;

    #[test]
    fn pattern_of_no_length_ends_at_once_however_many_rounds_it_has() {
        let steps = [Step::hold(Light::On, Millis(0)); 2];
        for rounds_after_this in [0, 1, 1000, ENDLESS] {
            let mut position = Position::start(rounds_after_this);
            assert!(!position.advance(&Pattern::new(&steps), 5));
            assert_eq!((position.step_index, position.rounds_after_this), (1, 0));
        }
    }
}
