//! A pattern, kept in step with the caller's clock.

use super::{Millis, Pattern, Place};
use crate::Light;

/// How far a clock may seem to run backwards, as it does when two tasks read it and race.
const RACE_MS: u32 = 1000;

/// Plays a [`Pattern`] against your millisecond clock. It starts at the first [`poll`](Self::poll).
///
/// ```
/// use i2c_leds::Light;
/// use i2c_leds::pattern::{Pattern, Player};
/// use i2c_leds::Millis;
///
/// let mut player = Player::repeat(Pattern::HEARTBEAT);
/// let cue = player.poll(5000);
/// assert_eq!((cue.light, cue.wait), (Light::On, Some(Millis(70))));
///
/// // A late poll shortens the wait, so the beat does not drift.
/// let cue = player.poll(5080);
/// assert_eq!((cue.light, cue.wait), (Light::Off, Some(Millis(170))));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Player<'a> {
    pub(crate) pattern: Pattern<'a>,
    pub(crate) place: Place,
    /// The clock at that place. No `Option`, whose unset bytes would make `new` link `memcpy`.
    polled: u32,
    started: bool,
}

/// What a [`Player`] asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use = "the LED changes only when the light is set"]
pub struct Cue {
    /// The light to set now.
    pub light: Light,
    /// How long until the next poll is due, at least 1 ms. `None` once the pattern has ended.
    pub wait: Option<Millis>,
}

impl<'a> Player<'a> {
    /// Plays a pattern once, and then keeps its last light.
    pub const fn once(pattern: Pattern<'a>) -> Self {
        Self::new(pattern, Place::start(0))
    }

    /// Plays a pattern this many times, and then ends as [`once`](Self::once) does. With a count of
    /// zero it ends at once, on [`Light::Off`].
    pub const fn times(pattern: Pattern<'a>, count: u32) -> Self {
        match count.checked_sub(1) {
            Some(more) => Self::new(pattern, Place::start(more)),
            None => Self::once(Pattern::new(&[])),
        }
    }

    /// Plays a pattern over and over. One of no length ends at once, on its last light.
    pub const fn repeat(pattern: Pattern<'a>) -> Self {
        Self::new(pattern, Place::endless())
    }

    const fn new(pattern: Pattern<'a>, place: Place) -> Self {
        Self {
            pattern,
            polled: 0,
            started: false,
            place,
        }
    }

    /// The light for this instant. Poll as early or as late as you like: what was missed is
    /// skipped, in a time that does not grow with the delay.
    ///
    /// The clock may start anywhere and wrap around, so give a wider one as `now as u32`; with
    /// `try_into` it would fail after 49 days. Two polls must be less than those 49 days apart. A
    /// step back of up to a second counts as no time.
    pub fn poll(&mut self, now_ms: u32) -> Cue {
        let running = self.catch_up(now_ms);
        let Place {
            index, into_step, ..
        } = self.place;
        let (light, until) = self.pattern.step(index).at(into_step, Millis(0));
        Cue {
            light,
            wait: running.then_some(Millis(until - into_step)),
        }
    }

    /// Moves on to the clock's time, and tells whether the pattern still runs.
    pub(crate) fn catch_up(&mut self, now_ms: u32) -> bool {
        if !self.started {
            (self.started, self.polled) = (true, now_ms);
        }
        let mut ahead = 0;
        if self.polled.wrapping_sub(now_ms) > RACE_MS {
            ahead = now_ms.wrapping_sub(self.polled);
            self.polled = now_ms;
        }
        self.place.advance(&self.pattern, ahead)
    }
}
