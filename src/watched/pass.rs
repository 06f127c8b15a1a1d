//! What every pass does, whatever the driver: decide whether to check the chip, and report.

use core::mem::replace;

use crate::link::Link;
use crate::{Error, Millis};

/// The longest wait after an error, or after a check that found a dead bus.
const RETRY: Millis = Millis(100);

/// The outcome of a pass, which is one call of a [`Watched`](super::Watched) driver. `E` is the
/// bus's error type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use = "the chip is repaired only if you call again within `wait`"]
pub struct Pass<E> {
    /// How long you may sleep until the next change or check. It is at least 1 ms. It is at most
    /// 100 ms after an error, or after a check that read only zeros or only ones.
    pub wait: Millis,
    /// What went wrong, for your log. The next pass tries again.
    pub error: Option<Error<E>>,
    /// Whether the chip had lost its registers, and this pass has restored them. It is not true of
    /// a chip that has lost nothing, unless the bus gave wrong bytes that looked right.
    ///
    /// Use it as evidence of a power cut, but not to count them. Several cuts between two checks
    /// are one repair. A loss is also repaired without a report in these cases, since it leaves no
    /// evidence:
    ///
    /// - Later writes have already replaced what was lost.
    /// - A failed write could also explain why the register has its power-on value.
    /// - A failed read has cleared an SAA1064's power-reset flag.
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

/// What a pass needs of either kind of bank.
pub(super) trait WatchedBank {
    fn link(&mut self) -> &mut Link;
    fn mark_all_unsent(&mut self);
}

/// When the chip was last checked, and what was found.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Schedule {
    interval: Millis,
    last_check_ms: u32,
    is_first_pass: bool,
    /// This pass's check has found a dead bus.
    is_bus_dead: bool,
    /// A check has found that the chip lost its state, and no pass has restored it yet.
    has_unreported_loss: bool,
}

impl Schedule {
    pub(super) const fn new(interval: Millis) -> Self {
        Self {
            interval,
            last_check_ms: 0,
            is_first_pass: true,
            is_bus_dead: false,
            has_unreported_loss: false,
        }
    }

    /// Starts a pass, and tells whether it must check the chip.
    pub(super) fn begin_pass(&mut self, bank: &mut impl WatchedBank, now_ms: u32) -> bool {
        self.is_bus_dead = false;
        let is_unsure = replace(&mut self.is_first_pass, false) | bank.link().take_failure();
        let must_check = is_unsure || self.until_check(now_ms) == Millis(0);
        if must_check {
            self.last_check_ms = now_ms;
        }
        must_check
    }

    pub(super) fn note(&mut self, bank: &mut impl WatchedBank, finding: Finding) {
        match finding {
            Finding::Nothing => {}
            Finding::Loss => self.has_unreported_loss = true,
            Finding::DeadBus => {
                // The chip may really be blank, so this pass rewrites all of it.
                bank.mark_all_unsent();
                self.is_bus_dead = true;
            }
        }
    }

    /// Ends a pass whose LEDs next change after `until_change`.
    pub(super) fn end_pass<E>(
        &mut self,
        bank: &mut impl WatchedBank,
        now_ms: u32,
        until_change: Millis,
        error: Option<Error<E>>,
    ) -> Pass<E> {
        // A dead bus reports success, so a write to one is counted as a write that failed.
        if self.is_bus_dead {
            bank.mark_all_unsent();
            bank.link().mark_failed();
        }
        let mut wait = until_change.min(self.until_check(now_ms)).max(Millis(1));
        if error.is_some() || self.is_bus_dead {
            wait = wait.min(RETRY);
        }
        // A refused request does not keep the repair from being sent.
        let is_delivered = !self.is_bus_dead && matches!(error, None | Some(Error::Refused(_)));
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
