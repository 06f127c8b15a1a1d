//! The async transfers and delays that are under way, and when the clock may move.

use core::task::Waker;
use core::time::Duration;
use std::collections::{BTreeMap, BTreeSet};

/// When a delay ends, and its number. Delays that end together do so in the order that they began.
pub(super) type DelayKey = (Duration, u64);

#[derive(Debug, Default)]
pub(super) struct Schedule {
    /// Counts the signs that a task is making progress. The count also numbers transfers and
    /// delays.
    pub(super) events: u64,
    /// The transfers in the order asked. The first has the bus.
    pub(super) queue: BTreeMap<u64, Option<Waker>>,
    /// Whether the transfer that has the bus is assumed to be a future that nobody polls.
    pub(super) is_transfer_abandoned: bool,
    /// The delays under way, without the overdue ones that nobody polls.
    pub(super) delays: BTreeSet<DelayKey>,
}

impl Schedule {
    pub(super) fn holds_the_bus(&self) -> bool {
        !self.queue.is_empty()
    }

    pub(super) fn event(&mut self) -> u64 {
        self.events += 1;
        self.events
    }

    /// Whether a transfer or a delay could go on at once, if the executor polled it.
    pub(super) fn has_ready(&self, now: Duration) -> bool {
        (self.holds_the_bus() && !self.is_transfer_abandoned)
            || self.delays.first().is_some_and(|&(due, _)| due <= now)
    }

    /// Gives up on the futures that are ready but never polled. Returns the end of the next delay.
    pub(super) fn stop_waiting(&mut self, now: Duration) -> Duration {
        self.is_transfer_abandoned = self.holds_the_bus();
        self.delays.retain(|&(due, _)| due > now);
        self.event();
        self.delays.first().map_or(now, |&(due, _)| due)
    }
}
