//! A pattern, kept in step with the caller's clock.

use super::clock::{Clock, Moment};
use super::cue::Cue;
use super::place::Place;
use super::sequence::Pattern;
use super::slope::Slope;
use crate::light::Oscillator;
use crate::{Brightness, Light, Millis};

/// How far a clock may seem to run backwards, as it does when two tasks read it and race.
const RACE_MS: u32 = 1000;

/// Plays a [`Pattern`] from a start of its own: once, a number of times, or until you stop it.
///
/// Pass it to [`Scene::play`](crate::blinker::Scene::play), or [`poll`](Self::poll) it and set the
/// light yourself. It starts at the first of those calls, unless you use
/// [`starting_at`](Self::starting_at). The default player has ended, and draws nothing.
///
/// ```
/// use i2c_leds::pattern::{Pattern, Player};
/// use i2c_leds::{Light, Millis};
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
    pattern: Pattern<'a>,
    place: Place,
    /// The clock at that place. No `Option`, whose unset bytes would make `new` link `memcpy`.
    polled: u32,
    started: bool,
    ending: Ending,
    seen_ms: u32,
}

/// What a scene draws of a player that has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Ending {
    /// Its last light, at the instant that a scene first finds it ended.
    Unseen,
    /// That instant has come, and is `seen_ms`.
    Seen,
    /// Its last light, for ever.
    Stays,
    Nothing,
}

/// What a scene is to draw of a player.
pub(crate) enum Showing {
    /// It runs, and ends after this time.
    Running(Moment, Millis),
    /// It has ended on this light, which covers what lies beneath.
    Over(Light),
    /// It has just ended on this light, which is for LEDs that nothing else draws.
    Under(Light),
    Nothing,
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

    /// Plays a pattern over and over, until [`finish`](Self::finish). If its steps add up to no
    /// time at all, it ends at once on its last light.
    pub const fn repeat(pattern: Pattern<'a>) -> Self {
        Self::new(pattern, Place::endless())
    }

    const fn new(pattern: Pattern<'a>, place: Place) -> Self {
        Self {
            pattern,
            polled: 0,
            started: false,
            ending: Ending::Unseen,
            seen_ms: 0,
            place,
        }
    }

    /// Sets the time at which the player started: now, or up to 49 days ago. Call it on a new
    /// player; one that has been played goes back to the start of its present round.
    ///
    /// With this, firmware can keep just the start time, and make the player anew for each scene.
    #[must_use]
    pub const fn starting_at(mut self, start_ms: u32) -> Self {
        self.place.rewind();
        (self.started, self.polled) = (true, start_ms);
        self
    }

    /// Whether the pattern is over at this time. Asking does not start the player or move it on.
    ///
    /// ```
    /// use i2c_leds::pattern::Player;
    ///
    /// # fn example(now_ms: u32, mut player: Player<'static>, mut queue: Vec<Player<'static>>) {
    /// if player.has_ended(now_ms) {
    ///     player = queue.pop().unwrap_or_default();
    /// }
    /// # }
    /// ```
    pub fn has_ended(&self, now_ms: u32) -> bool {
        !self.clone().catch_up(now_ms)
    }

    /// Lets the round under way be the last, so that a blink or a breath is not cut short. A player
    /// that has not started starts now, and plays one round.
    pub fn finish(&mut self, now_ms: u32) {
        self.catch_up(now_ms);
        self.place.finish();
    }

    /// Fades from the player's present light to a new brightness, evenly to the eye, and stays
    /// there. This replaces the pattern, even in the middle of a fade or a breath.
    ///
    /// Call it when the level should change, not on every pass: each call starts a new fade. When
    /// the fade is over the player has ended, but a scene goes on drawing the new brightness.
    ///
    /// ```
    /// use i2c_leds::pattern::Player;
    /// use i2c_leds::{Brightness, Light, Millis};
    ///
    /// let mut dimmer = Player::default();
    /// dimmer.fade_to(1000, Brightness(255), Millis(3000));
    /// assert_eq!(dimmer.poll(1000).light, Light::Off);
    /// assert_eq!(dimmer.poll(4000).light, Light::On);
    /// ```
    pub fn fade_to(&mut self, now_ms: u32, to: Brightness, length: Millis) {
        let light = self.poll(now_ms).light;
        let slope = match self
            .pattern
            .step(self.place.index)
            .brightness(self.place.into_step)
        {
            Some(from) => Slope::fade(from, to),
            None => {
                let clock = Clock {
                    now_ms,
                    oscillator: Oscillator::FASTEST,
                };
                Slope::fade_from(clock.light(light).level, to)
            }
        };
        self.pattern = Pattern::slope(slope, length);
        (self.place, self.ending) = (Place::start(0), Ending::Stays);
    }

    /// Gives the light to show now, and when to poll again. You may poll early or late. A late poll
    /// skips what was missed, and takes no longer for a long delay than for a short one.
    ///
    /// The clock may start anywhere and wrap around. Convert a wider one with `now as u32`, since
    /// `try_into` would fail after 49 days. Two polls must be less than those 49 days apart. If the
    /// clock steps back by up to a second, the player treats that as no time passing.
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

    /// Moves on to a scene's time, and tells what the scene is to draw.
    pub(crate) fn show(&mut self, clock: Clock) -> Showing {
        if self.catch_up(clock.now_ms) {
            let moment = clock.follow(&self.pattern, self.place, false);
            return Showing::Running(moment, self.place.time_left(&self.pattern));
        }
        if self.ending == Ending::Unseen {
            (self.ending, self.seen_ms) = (Ending::Seen, clock.now_ms);
        }
        match self.ending {
            Ending::Stays => Showing::Over(self.poll(clock.now_ms).light),
            Ending::Seen if self.seen_ms == clock.now_ms => {
                Showing::Under(self.poll(clock.now_ms).light)
            }
            _ => Showing::Nothing,
        }
    }

    /// Moves on to the clock's time, and tells whether the pattern still runs.
    fn catch_up(&mut self, now_ms: u32) -> bool {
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

/// A player that has ended and draws nothing. [`poll`](Player::poll) gives [`Light::Off`], and
/// [`fade_to`](Player::fade_to) starts from dark.
impl Default for Player<'_> {
    fn default() -> Self {
        Self {
            ending: Ending::Nothing,
            ..Self::once(Pattern::new(&[]))
        }
    }
}
