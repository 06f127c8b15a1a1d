//! What every pass does, whatever the driver: decide whether to check the chip, and report.

use core::mem::take;

use crate::blinker::{Bank, Chip};
use crate::bus_state::{BusState, Marks};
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
    /// a chip that has lost nothing, unless the bus gave wrong bytes that looked right. It is also
    /// true if a read has found a low output released since the last pass. That output stays
    /// released.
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
    fn bus(&mut self) -> &mut BusState;
    fn mark_all_unsent(&mut self);
}

/// When the chip was last checked, and what was found.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Schedule {
    pub(super) interval: Millis,
    last_check_ms: u32,
    /// This is also set for the first pass.
    pub(super) is_check_requested: bool,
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
            is_check_requested: true,
            is_bus_dead: false,
            has_unreported_loss: false,
        }
    }

    /// Starts a pass, and tells whether it must check the chip.
    pub(super) fn begin_pass(&mut self, bank: &mut impl WatchedBank, now_ms: u32) -> bool {
        self.is_bus_dead = false;
        let is_unsure = take(&mut self.is_check_requested) | bank.bus().take(Marks::FAILED);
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
            bank.bus().mark_failed();
        }
        let mut wait = until_change.min(self.until_check(now_ms)).max(Millis(1));
        if error.is_some() || self.is_bus_dead {
            wait = wait.min(RETRY);
        }
        // A refused request does not keep the repair from being sent.
        let is_delivered = !self.is_bus_dead && matches!(error, None | Some(Error::Refused(_)));
        let repaired = is_delivered && take(&mut self.has_unreported_loss);
        Pass {
            wait,
            error,
            repaired,
        }
    }

    /// A blinker's check also reads its outputs, and adopting the chip stands in for a check.
    pub(super) fn begin_blinker_pass<C: Chip>(&mut self, bank: &mut Bank<C>, now_ms: u32) -> bool {
        (self.begin_pass(bank, now_ms) || bank.state.must_read()) && !bank.must_adopt()
    }

    /// A lost output is reported whichever call has found it.
    pub(super) fn end_blinker_pass<C: Chip, E>(
        &mut self,
        bank: &mut Bank<C>,
        now_ms: u32,
        until_change: Millis,
        error: Option<Error<E>>,
    ) -> Pass<E> {
        self.has_unreported_loss |= bank.state.bus.take(Marks::LOST_POWER);
        self.end_pass(bank, now_ms, until_change, error)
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
