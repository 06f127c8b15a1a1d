//! A place in a pattern, and how it moves on with time.

use super::{Pattern, Step};
use crate::divide::divide;

/// A step, how far into it, and how many rounds follow this one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Place {
    index: usize,
    pub(crate) into_step: u32,
    more_rounds: u32,
}

impl Place {
    /// The start of a pattern that never ends.
    pub(crate) const ENDLESS: Self = Self::start(u32::MAX);

    pub(super) const fn start(more_rounds: u32) -> Self {
        Self {
            index: 0,
            into_step: 0,
            more_rounds,
        }
    }

    pub(crate) fn is_endless(&self) -> bool {
        self.more_rounds == Self::ENDLESS.more_rounds
    }

    /// Moves on by `ahead` ms, and gives the step there. `None` once the pattern has ended, as one
    /// of no length does at once.
    pub(crate) fn advance(&mut self, pattern: &Pattern<'_>, mut ahead: u32) -> Option<Step> {
        // What was ahead at the start of a round. At its end, the difference is the round's length.
        let mut at_start = None;
        loop {
            if let Some(step) = pattern.step(self.index) {
                let left = step.length - self.into_step;
                if ahead < left {
                    self.into_step += ahead;
                    return Some(step);
                }
                ahead -= left;
                self.index += 1;
                self.into_step = 0;
                continue;
            }
            let mut skipped = 0;
            if let Some(at_start) = at_start {
                // A round of no length skips them all.
                (skipped, ahead) = divide(ahead, at_start - ahead);
            }
            if skipped >= self.more_rounds {
                self.more_rounds = 0;
                return None;
            }
            if !self.is_endless() {
                self.more_rounds -= skipped + 1;
            }
            self.index = 0;
            at_start = Some(ahead);
        }
    }

    /// The step before this place, which is the last once the pattern has ended.
    pub(super) fn previous(&self, pattern: &Pattern<'_>) -> Option<Step> {
        pattern.step(self.index.wrapping_sub(1))
    }
}
