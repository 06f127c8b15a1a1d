//! When to check a chip, and what to report. Nothing here knows a bus or a driver.

use crate::{Error, Millis};

/// The longest wait after an error.
const RETRY: Millis = Millis(100);

/// The outcome of one call of a [`Watched`](super::Watched) driver. `E` is the bus's error type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use = "the chip is repaired only if you call again within `wait`"]
pub struct Pass<E> {
    /// How long you may sleep: until the next change or check, and at least 1 ms. After an error
    /// it is at most 100 ms.
    pub wait: Millis,
    /// What went wrong, for your log. The next pass tries again.
    pub error: Option<Error<E>>,
    /// Whether the chip had lost its state, which this pass has restored. It is true once for
    /// each repair, and never for a healthy chip.
    ///
    /// A loss that leaves no evidence is repaired without a report. That is so if the chip's
    /// power-on state could also be the result of a failed write, or if the failed transfer was
    /// the one that read and cleared an SAA1064's flag.
    pub repaired: bool,
}

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Watch {
    interval: Millis,
    checked_ms: u32,
    /// Whether the last pass succeeded. It is false during a pass, in case that is dropped.
    sound: bool,
    /// Whether a check has found a loss that is still to be reported.
    pub(super) lost: bool,
    /// A blinker's registers in which the power-on value would prove a loss.
    pub(super) telltales: u8,
    /// Whether a display's flag has been read. Until then, it may just mean the first power-on.
    flag_was_read: bool,
}

impl Watch {
    pub(super) const fn new(interval: Millis) -> Self {
        Self {
            interval,
            checked_ms: 0,
            sound: false,
            lost: false,
            telltales: 0,
            flag_was_read: false,
        }
    }

    /// Starts a pass, and tells whether it is to check the chip. A driver that `has_unsent`
    /// registers has had a failure, perhaps outside a pass.
    pub(super) fn begin(&mut self, now_ms: u32, has_unsent: bool) -> bool {
        let due = !self.sound || has_unsent || self.until_check(now_ms) == Millis(0);
        self.sound = false;
        if due {
            self.checked_ms = now_ms;
        }
        due
    }

    /// Takes a display's power-reset flag.
    pub(super) fn note_flag(&mut self, flag: bool) {
        self.lost |= flag && self.flag_was_read;
        self.flag_was_read = true;
    }

    /// Ends a pass whose picture next changes after `wait`.
    pub(super) fn end<E>(&mut self, now_ms: u32, wait: Millis, error: Option<Error<E>>) -> Pass<E> {
        self.sound = error.is_none();
        let mut wait = wait.min(self.until_check(now_ms)).max(Millis(1));
        let mut repaired = false;
        if self.sound {
            repaired = core::mem::take(&mut self.lost);
        } else {
            wait = wait.min(RETRY);
        }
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
                Millis(interval.saturating_sub(now_ms.wrapping_sub(self.checked_ms)))
            }
        }
    }
}
