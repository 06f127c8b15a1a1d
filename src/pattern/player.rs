//! A pattern, kept in step with the caller's clock.

use super::cue::Cue;
use super::part_step::PartStep;
use super::position::Position;
use super::sampler::{Sample, Sampler};
use super::sequence::Pattern;
use crate::{Light, Millis};

/// How far a clock may seem to run backwards, as it does when two tasks read it and race.
const MAX_STEP_BACK_MS: u32 = 1000;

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
    pub(super) pattern: Pattern<'a>,
    pub(super) position: Position,
    /// The clock's time at that position. Once an effect has ended, it is the time at which a scene
    /// drew its last light.
    pub(super) position_ms: u32,
    /// The time is no `Option`, because its unset bytes would make `new` link `memcpy`.
    started: bool,
    pub(super) role: Role,
}

/// What a player is for, which decides what a scene draws of it once it has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Role {
    /// An effect draws its last light once. It remembers its rounds, so that it can start again.
    Effect {
        rounds_after_first: u32,
        last_light: LastLight,
    },
    /// A dimmer draws its last light for ever.
    Dimmer(PartStep),
    /// The default player never draws.
    Idle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum LastLight {
    /// The first scene that finds the effect ended draws it.
    Due,
    /// A scene has drawn it. Other chips' scenes for the same time draw it too.
    Drawn,
    /// The clock has moved on, so it is not drawn again when the clock comes round.
    Over,
}

/// What a scene is to draw of a player.
pub(crate) enum Showing {
    /// The player runs, and ends after this time.
    Running(Sample, Millis),
    /// A dimmer has ended on this light, which covers what lies beneath.
    Resting(Light),
    /// The player has just ended on this light, which is for LEDs that nothing else draws.
    LastLight(Light),
    Nothing,
}

impl<'a> Player<'a> {
    /// Plays a pattern once, and then keeps its last light.
    pub const fn once(pattern: Pattern<'a>) -> Self {
        Self::new(pattern, Position::start(0))
    }

    /// Plays a pattern this many times, and then ends as [`once`](Self::once) does. With a count of
    /// zero it ends at once, on [`Light::Off`].
    pub const fn times(pattern: Pattern<'a>, count: u32) -> Self {
        match count.checked_sub(1) {
            Some(more) => Self::new(pattern, Position::start(more)),
            None => Self::once(Pattern::new(&[])),
        }
    }

    /// Plays a pattern over and over, until [`finish`](Self::finish). If its steps add up to no
    /// time at all, it ends at once on its last light.
    pub const fn repeat(pattern: Pattern<'a>) -> Self {
        Self::new(pattern, Position::endless())
    }

    const fn new(pattern: Pattern<'a>, position: Position) -> Self {
        Self {
            pattern,
            position_ms: 0,
            started: false,
            role: Role::Effect {
                rounds_after_first: position.rounds_after_this,
                last_light: LastLight::Due,
            },
            position,
        }
    }

    /// Sets the time at which the player started: now, or up to 49 days ago.
    ///
    /// A player that a scene or [`poll`](Self::poll) has played to its end starts again, and ends
    /// as it did the first time. If [`finish`](Self::finish) ended it, it plays one round. Any
    /// other player goes back to the start of its present round.
    ///
    /// With this, firmware can keep just the start time, and make the player anew for each scene.
    /// **Drop that time once the player [has ended](Self::has_ended)**, or the effect plays again
    /// when the clock comes round, after 49.7 days. For a pattern that repeats, keep the player.
    #[must_use]
    pub const fn starting_at(mut self, start_ms: u32) -> Self {
        let has_ended =
            self.position.ms_into_step == self.pattern.step(self.position.step_index).length_ms;
        match self.role {
            Role::Effect {
                rounds_after_first, ..
            } if has_ended => {
                self = Self::new(self.pattern, Position::start(rounds_after_first));
            }
            _ => self.position = Position::start(self.position.rounds_after_this),
        }
        (self.started, self.position_ms) = (true, start_ms);
        self
    }

    /// Whether the pattern is over at this time. Asking does not start the player or move it on.
    ///
    /// ```
    /// use i2c_leds::pattern::Player;
    ///
    /// # fn example(now_ms: u32, mut player: Player<'static>, mut queue: Vec<Player<'static>>) {
    /// // This is a loop because an empty effect has ended as soon as it is taken.
    /// while player.has_ended(now_ms) {
    ///     let Some(next) = queue.pop() else { break };
    ///     player = next;
    /// }
    /// # }
    /// ```
    pub fn has_ended(&self, now_ms: u32) -> bool {
        !self.clone().catch_up(now_ms)
    }

    /// Lets the round under way be the last, so that a blink or a breath is not cut short. A player
    /// that has not started starts now, and plays one round.
    pub fn finish(&mut self, now_ms: u32) {
        if !self.catch_up(now_ms) {
            return;
        }
        self.position.rounds_after_this = 0;
        if let Role::Effect {
            rounds_after_first, ..
        } = &mut self.role
        {
            *rounds_after_first = 0;
        }
    }

    /// Gives the light to show now, and when to poll again. You may poll early or late. A late poll
    /// skips what was missed, and takes no longer for a long delay than for a short one.
    ///
    /// The clock may start anywhere and wrap around. Convert a wider one with `now as u32`, since
    /// `try_into` would fail after 49 days. Two polls must be less than those 49 days apart. If the
    /// clock steps back by up to a second, the player treats that as no time passing.
    pub fn poll(&mut self, now_ms: u32) -> Cue {
        let running = self.catch_up(now_ms);
        let Position {
            step_index,
            ms_into_step,
            ..
        } = self.position;
        let (light, until) = self.pattern.step(step_index).at(ms_into_step, Millis(0));
        Cue {
            light,
            wait: running.then_some(Millis(until - ms_into_step)),
        }
    }

    /// Moves on to a scene's time, and tells what the scene is to draw.
    pub(crate) fn show(&mut self, sampler: Sampler) -> Showing {
        if self.catch_up(sampler.now_ms) {
            let sample = sampler.sample_at(&self.pattern, self.position, false);
            return Showing::Running(sample, self.position.time_left(&self.pattern));
        }
        let now_ms = sampler.now_ms;
        let last_light = match &mut self.role {
            Role::Effect { last_light, .. } => last_light,
            Role::Dimmer(_) => return Showing::Resting(self.poll(now_ms).light),
            Role::Idle => return Showing::Nothing,
        };
        if *last_light == LastLight::Due {
            (*last_light, self.position_ms) = (LastLight::Drawn, now_ms);
        } else if self.position_ms != now_ms {
            *last_light = LastLight::Over;
        }
        match last_light {
            LastLight::Over => Showing::Nothing,
            _ => Showing::LastLight(self.poll(now_ms).light),
        }
    }

    /// Whether its pattern comes from [`fade_to`](Self::fade_to).
    pub(crate) fn is_dimmer(&self) -> bool {
        matches!(self.role, Role::Dimmer(_))
    }

    /// Moves on to the clock's time, and tells whether the pattern still runs.
    fn catch_up(&mut self, now_ms: u32) -> bool {
        if !self.started {
            (self.started, self.position_ms) = (true, now_ms);
        }
        let has_stepped_back = self.position_ms.wrapping_sub(now_ms) <= MAX_STEP_BACK_MS;
        let now_ms = if has_stepped_back {
            self.position_ms
        } else {
            now_ms
        };
        let runs = self
            .position
            .advance(&self.pattern, now_ms.wrapping_sub(self.position_ms));
        if runs {
            self.position_ms = now_ms;
        }
        runs
    }
}

/// A player that has ended and draws nothing. [`poll`](Player::poll) gives [`Light::Off`], and
/// [`fade_to`](Player::fade_to) starts from dark.
impl Default for Player<'_> {
    fn default() -> Self {
        Self {
            role: Role::Idle,
            ..Self::once(Pattern::new(&[]))
        }
    }
}
