//! What every pass does, whatever the driver: decide whether to check the chip, and report.

use core::mem::replace;

use super::Watched;
use crate::{Error, Millis};

/// The longest wait after an error, or after a check that found a dead bus.
const RETRY: Millis = Millis(100);

/// The outcome of one call of a [`Watched`] driver. `E` is the bus's error type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use = "the chip is repaired only if you call again within `wait`"]
pub struct Pass<E> {
    /// How long you may sleep: until the next change or check, and at least 1 ms. It is at most
    /// 100 ms after an error, or if a check has read only zeros or only ones.
    pub wait: Millis,
    /// What went wrong, for your log. The next pass tries again.
    pub error: Option<Error<E>>,
    /// Whether the chip had lost its state, which this pass has restored. It is never true of a
    /// chip that holds all that it was sent.
    ///
    /// It is evidence of a power cut, and not a count of them. Several cuts between two checks
    /// are one repair, and a loss that leaves no evidence is repaired without a report. That is so
    /// if later writes have already replaced what was lost, if the chip's power-on state could
    /// also be the result of a failed write, or if a failed read has cleared an SAA1064's flag.
    pub repaired: bool,
}

/// What a check has found.
pub(super) enum Finding {
    Nothing,
    /// The chip has lost its state.
    Loss,
    /// The chip gave what a dead bus gives, so what the pass writes may go nowhere.
    DeadBus,
}

impl<D> Watched<D> {
    /// Starts a pass, and tells whether it must check the chip.
    pub(super) fn begin_pass(&mut self, now_ms: u32, transfer_failed: bool) -> bool {
        let is_unsure = replace(&mut self.is_unsure, false);
        let must_check = is_unsure || transfer_failed || self.until_check(now_ms) == Millis(0);
        if must_check {
            self.last_check_ms = now_ms;
        }
        must_check
    }

    pub(super) fn note(&mut self, finding: Finding) {
        match finding {
            Finding::Nothing => {}
            Finding::Loss => self.has_unreported_loss = true,
            Finding::DeadBus => self.is_unsure = true,
        }
    }

    /// Ends a pass whose picture next changes after `until_change`.
    pub(super) fn end_pass<E>(
        &mut self,
        now_ms: u32,
        until_change: Millis,
        error: Option<Error<E>>,
    ) -> Pass<E> {
        let mut wait = until_change.min(self.until_check(now_ms)).max(Millis(1));
        if error.is_some() || self.is_unsure {
            wait = wait.min(RETRY);
        }
        // A refused request does not keep the repair from being sent.
        let is_delivered = !self.is_unsure && !matches!(error, Some(Error::Bus(_)));
        let repaired = is_delivered && replace(&mut self.has_unreported_loss, false);
        Pass {
            wait,
            error,
            repaired,
        }
    }

    fn until_check(&self, now_ms: u32) -> Millis {
        match self.interval {
            Millis::MAX => Millis::MAX,
            Millis(interval) => {
                Millis(interval.saturating_sub(now_ms.wrapping_sub(self.last_check_ms)))
            }
        }
    }
}
