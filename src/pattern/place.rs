//! A place in a pattern, and how it moves on with time.

use super::sequence::Pattern;
use crate::Millis;
use crate::divide::divide;

/// A step, how far into it, and how many rounds follow this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Place {
    pub(super) index: usize,
    pub(super) into_step: u32,
    pub(super) more_rounds: u32,
}

impl Place {
    /// The start of a pattern that never ends.
    pub(super) const fn endless() -> Self {
        Self::start(u32::MAX)
    }

    pub(super) const fn start(more_rounds: u32) -> Self {
        Self {
            index: 0,
            into_step: 0,
            more_rounds,
        }
    }

    fn is_endless(&self) -> bool {
        self.more_rounds == Self::endless().more_rounds
    }

    /// How long until the pattern ends, or `Millis::MAX` if that is no sooner.
    pub(super) fn time_left(&self, pattern: &Pattern<'_>) -> Millis {
        if self.is_endless() {
            return Millis::MAX;
        }
        let (mut round, mut left) = (0_u32, 0_u32);
        for index in 0..pattern.count() {
            let length = pattern.step(index).length;
            round = round.saturating_add(length);
            if index == self.index {
                left = length - self.into_step;
            } else {
                left = left.saturating_add(length);
            }
        }
        // `saturating_mul` would link a 64-bit product.
        if self.more_rounds > divide(u32::MAX - left, round).0 {
            return Millis::MAX;
        }
        Millis(left + self.more_rounds * round)
    }

    /// Moves on by `ahead` ms, and tells whether the pattern still runs. If not, this is the end of
    /// its last step. One of no length ends at once.
    // Inlined into a main loop it runs out of registers, and takes more flash.
    #[inline(never)]
    pub(super) fn advance(&mut self, pattern: &Pattern<'_>, mut ahead: u32) -> bool {
        // What was ahead at the start of a round. At its end, the difference is the round's length.
        let mut at_start = None;
        loop {
            let left = pattern.step(self.index).length - self.into_step;
            self.into_step += ahead.min(left);
            if ahead < left {
                return true;
            }
            ahead -= left;
            if self.index + 1 < pattern.count() {
                (self.index, self.into_step) = (self.index + 1, 0);
                continue;
            }
            let mut skipped = 0;
            if let Some(at_start) = at_start {
                // A round of no length skips them all.
                (skipped, ahead) = divide(ahead, at_start - ahead);
            }
            if skipped >= self.more_rounds {
                self.more_rounds = 0;
                return false;
            }
            if !self.is_endless() {
                self.more_rounds -= skipped + 1;
            }
            (self.index, self.into_step) = (0, 0);
            at_start = Some(ahead);
        }
    }
}
