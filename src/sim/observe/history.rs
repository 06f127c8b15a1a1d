//! All that a value has been, kept as its changes.

use core::ops::Range;
use core::time::Duration;
use std::vec::Vec;

/// Each value and the instant at which it began, in order. The first begins at time zero, or at
/// the instant up to which the history was forgotten.
#[derive(Clone, Debug)]
pub(crate) struct History<T>(Vec<(Duration, T)>);

impl<T: Copy + PartialEq> History<T> {
    pub(crate) fn new(first: T) -> Self {
        Self(Vec::from([(Duration::ZERO, first)]))
    }

    /// Records a value, and forgets one that lasted no time, as between two bytes of a write.
    pub(crate) fn record(&mut self, now: Duration, value: T) {
        if self.0.last().is_some_and(|&(since, _)| since == now) {
            self.0.pop();
        }
        self.record_keeping_glitches(now, value);
    }

    /// Records a value, and keeps the one before it even if that lasted no time.
    pub(crate) fn record_keeping_glitches(&mut self, now: Duration, value: T) {
        if self.0.last().is_none_or(|&(_, last)| last != value) {
            self.0.push((now, value));
        }
    }

    pub(crate) fn forget_before(&mut self, now: Duration) {
        self.0 = Vec::from([(now, self.at(now).0)]);
    }

    /// Returns the value just before an instant, and the changes from that instant on.
    pub(crate) fn changes_from(&self, start: Duration) -> (T, &[(Duration, T)]) {
        // The first entry is where the history begins, and not a change.
        let first = self.0.partition_point(|&(since, _)| since < start).max(1);
        (self.0[first - 1].1, &self.0[first..])
    }

    /// Copies the part of the history that a window needs.
    #[track_caller]
    pub(super) fn excerpt(&self, window: &Range<Duration>) -> Self {
        let first = self.index_at(window.start);
        Self(self.0[first..=self.index_at(window.end.max(window.start))].to_vec())
    }

    /// Returns the value at an instant, and the time at which it ends.
    #[track_caller]
    pub(crate) fn at(&self, at: Duration) -> (T, Duration) {
        let index = self.index_at(at);
        let next = self.0.get(index + 1);
        (self.0[index].1, next.map_or(Duration::MAX, |next| next.0))
    }

    #[track_caller]
    fn index_at(&self, at: Duration) -> usize {
        let known = self.0[0].0;
        assert!(
            known <= at,
            "{at:?} is forgotten: `forget_history` was called at {known:?}"
        );
        self.0.partition_point(|&(since, _)| since <= at) - 1
    }
}

/// Splits a window into stretches over each of which a value stays the same. `at` gives the value
/// at an instant, and a later instant up to which it lasts.
pub(crate) fn stretches<T: PartialEq>(
    mut window: Range<Duration>,
    at: impl Fn(Duration) -> (T, Duration),
) -> impl Iterator<Item = (Range<Duration>, T)> {
    let mut pieces = core::iter::from_fn(move || {
        let (value, until) = (!window.is_empty()).then(|| at(window.start))?;
        let until = until.min(window.end);
        Some((core::mem::replace(&mut window.start, until)..until, value))
    })
    .peekable();
    core::iter::from_fn(move || {
        let (mut span, value) = pieces.next()?;
        while let Some((more, _)) = pieces.next_if(|next| next.1 == value) {
            span.end = more.end;
        }
        Some((span, value))
    })
}
