//! All that one pin has done, kept as its changes.

use core::ops::Range;
use core::time::Duration;
use std::vec::Vec;

use super::wave::Wave;

/// Each wave and the instant at which it began, in order. The first begins at time zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct History(Vec<(Duration, Wave)>);

impl History {
    pub(crate) fn dark() -> Self {
        Self(Vec::from([(Duration::ZERO, Wave::Dark)]))
    }

    /// A wave that lasted no time, as between two bytes of a write, is forgotten.
    pub(crate) fn record(&mut self, now: Duration, wave: Wave) {
        if self.0.last().is_some_and(|&(since, _)| since == now) {
            self.0.pop();
        }
        if self.0.last().is_none_or(|&(_, last)| last != wave) {
            self.0.push((now, wave));
        }
    }

    /// The part that a window needs.
    pub(crate) fn excerpt(&self, window: &Range<Duration>) -> Self {
        let first = self.index_at(window.start);
        Self(self.0[first..=self.index_at(window.end).max(first)].to_vec())
    }

    /// The wave at an instant, and when it ends.
    pub(crate) fn at(&self, at: Duration) -> (Wave, Duration) {
        let index = self.index_at(at);
        let next = self.0.get(index + 1);
        (self.0[index].1, next.map_or(Duration::MAX, |next| next.0))
    }

    fn index_at(&self, at: Duration) -> usize {
        self.0.partition_point(|&(since, _)| since <= at) - 1
    }
}
