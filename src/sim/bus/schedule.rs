//! The async transfers and delays that are under way.

use core::task::Waker;
use core::time::Duration;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Default)]
pub(super) struct Tasks {
    /// Counts all that shows a task to be going on. The count also numbers transfers and delays.
    pub(super) events: u64,
    /// The transfers in the order asked. The first has the bus.
    pub(super) queue: BTreeMap<u64, Option<Waker>>,
    /// The delays under way, by when they end.
    pub(super) alarms: BTreeSet<(Duration, u64)>,
}

impl Tasks {
    pub(super) fn hold_the_bus(&self) -> bool {
        !self.queue.is_empty()
    }

    pub(super) fn event(&mut self) -> u64 {
        self.events += 1;
        self.events
    }
}
