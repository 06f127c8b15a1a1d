//! A pattern, kept in step with the caller's clock.

use super::cue::Cue;
use super::part_step::PartStep;
use super::position::Position;
use super::sequence::Pattern;
use crate::Millis;

#[cfg(doc)]
use crate::Light;

/// How far a clock may seem to run backwards, as it does when two tasks read it and race.
const MAX_STEP_BACK_MS: u32 = 1000;

/// Plays a [`Pattern`] from its beginning: once, a number of times, or until you stop it.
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
// The phase comes first, because a Cortex-M0 needs more code to reach a byte further in.
#[repr(C)]
pub struct Player<'a> {
    pub(super) phase: Phase,
    /// When the player last moved on, in its position or its phase. The phases do not hold this,
    /// because the unset bytes of `Unstarted` would make `new` link `memcpy`.
    pub(super) moved_ms: u32,
    pub(super) position: Position,
    pub(super) pattern: Pattern<'a>,
    pub(super) role: Role,
}

/// How far a player has got. It goes through these in order, until it is started again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Phase {
    /// It starts when it is first given the time.
    Unstarted,
    Running,
    /// Its pattern has run out. A fading player stays in this phase, and a scene goes on drawing
    /// it.
    Ended,
    /// A scene has drawn an effect's final level. Other chips' scenes for that time draw it too.
    FinalLevelDrawn,
    /// The clock has moved on, so the final level is not drawn again when the clock wraps.
    Gone,
}

/// What a player is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) enum Role {
    /// An effect remembers its rounds, so that it can start again.
    Effect { rounds_after_first: u32 },
    /// A fading player's pattern comes from `fade_to`.
    Fade {
        part_step: PartStep,
        /// Whether its fade is so slight that a scene counts it as finished.
        is_slight: bool,
    },
    /// The default player never draws.
    Idle,
}

impl<'a> Player<'a> {
    /// Plays a pattern once, and then keeps the light on which it ends.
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
    /// time at all, it ends at once, on the light of its last step.
    pub const fn repeat(pattern: Pattern<'a>) -> Self {
        Self::new(pattern, Position::endless())
    }

    const fn new(pattern: Pattern<'a>, position: Position) -> Self {
        Self {
            pattern,
            phase: Phase::Unstarted,
            moved_ms: 0,
            role: Role::Effect {
                rounds_after_first: position.rounds_after_this,
            },
            position,
        }
    }

    /// Sets the time at which the player started, which may be now or up to 49 days ago.
    ///
    /// With this, firmware can keep just the start time, and make a new player for each scene.
    /// **Drop that time once the player [has ended](Self::has_ended)**, or the effect plays again
    /// when the clock wraps after 49.7 days. For a pattern that repeats, keep the player instead.
    ///
    /// On a player that has already been used, it works like this:
    ///
    /// - If a scene or [`poll`](Self::poll) has played it to its end, it plays all over again. If
    ///   [`finish`](Self::finish) ended it, it plays its pattern once.
    /// - Otherwise it goes back to the start of its present repetition.
    #[must_use]
    pub const fn starting_at(mut self, start_ms: u32) -> Self {
        let rounds_after_this = match (self.phase, self.role) {
            (Phase::Unstarted | Phase::Running, _) => self.position.rounds_after_this,
            (_, Role::Effect { rounds_after_first }) => rounds_after_first,
            (_, Role::Fade { .. } | Role::Idle) => 0,
        };
        self.position = Position::start(rounds_after_this);
        (self.phase, self.moved_ms) = (Phase::Running, start_ms);
        self
    }

    /// Returns whether the pattern is over at this time. Asking does not start the player or move
    /// it on.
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

    /// Ends the player after the present repetition of its pattern, so that a blink or a breath is
    /// not cut short. A player that has not started starts now, and plays its pattern once.
    pub fn finish(&mut self, now_ms: u32) {
        if !self.catch_up(now_ms) {
            return;
        }
        self.position.rounds_after_this = 0;
        if let Role::Effect { rounds_after_first } = &mut self.role {
            *rounds_after_first = 0;
        }
    }

    /// Gives the light to show now, and when to poll again. You may poll early or late. A late poll
    /// skips what is over, so a step that is shorter than the delay can be missed. The time that a
    /// poll takes does not grow with the delay.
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

    /// Moves on to the clock's time, and tells whether the pattern still runs. Only this ends a
    /// player.
    pub(super) fn catch_up(&mut self, now_ms: u32) -> bool {
        if self.phase == Phase::Unstarted {
            (self.phase, self.moved_ms) = (Phase::Running, now_ms);
        }
        let has_stepped_back = self.moved_ms.wrapping_sub(now_ms) <= MAX_STEP_BACK_MS;
        let now_ms = if has_stepped_back {
            self.moved_ms
        } else {
            now_ms
        };
        let runs = self
            .position
            .advance(&self.pattern, now_ms.wrapping_sub(self.moved_ms));
        if runs {
            self.moved_ms = now_ms;
        } else if self.phase == Phase::Running {
            self.phase = Phase::Ended;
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
