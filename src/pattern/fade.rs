//! A fading player, which goes from whatever it shows to a new brightness and stays there.

use super::part_step::PartStep;
use super::player::{Phase, Player, Role};
use super::position::Position;
use super::sampler::Sampler;
use super::sequence::Pattern;
use super::slope::Slope;
use crate::light::Oscillator;
use crate::{Brightness, Millis};

/// A fade of this many brightness steps counts as finished, so that a knob's jitter does not change
/// its priority in a scene.
const SLIGHT_FADE_STEPS: u8 = 8;

impl Player<'_> {
    /// Fades from the player's present light to a new brightness, evenly to the eye, and stays
    /// there. This replaces the pattern, even in the middle of a fade or a breath.
    ///
    /// When the fade is over the player has ended, but a scene goes on drawing the new brightness.
    ///
    /// To follow a knob, call it in every iteration of your loop. Each call starts a new fade of
    /// the whole `length`. However often you call, the light then covers about two thirds of the
    /// remaining distance in each `length`, and ends on the target.
    ///
    /// ```
    /// use i2c_leds::pattern::Player;
    /// use i2c_leds::{Brightness, Light, Millis};
    ///
    /// let mut lamp = Player::default();
    /// lamp.fade_to(1000, Brightness(255), Millis(3000));
    /// assert_eq!(lamp.poll(1000).light, Light::Off);
    /// assert_eq!(lamp.poll(4000).light, Light::On);
    /// ```
    #[doc(alias("dimmer", "knob"))]
    pub fn fade_to(&mut self, now_ms: u32, to: Brightness, length: Millis) {
        let sampler = Sampler {
            now_ms,
            oscillator: Oscillator::FASTEST,
        };
        let present = self.poll(now_ms);
        // A running player keeps its own time, which is ahead if the clock has stepped back.
        if present.wait.is_none() {
            (self.phase, self.moved_ms) = (Phase::Running, now_ms);
        }
        let mut part_step = match self.role {
            Role::Fade { part_step, .. } => part_step,
            _ => PartStep::ZERO,
        };
        let slope = match self.cut_fade(&mut part_step, to) {
            Some(from) => Slope::fade(from, to),
            None => Slope::fade_from(sampler.sample_light(present.light).level, to),
        };
        let is_slight = slope
            .fade_ends()
            .is_some_and(|(from, to)| from.0.abs_diff(to.0) <= SLIGHT_FADE_STEPS);
        self.role = Role::Fade {
            part_step,
            is_slight,
        };
        (self.pattern, self.position) = (Pattern::slope(slope, length), Position::start(0));
    }

    /// Returns the brightness from which [`fade_to`](Self::fade_to) would start at this time.
    /// Asking does not start the player or move it on.
    ///
    /// Once a fade has finished, this is exactly what you asked for, so small steps add up.
    ///
    /// ```
    /// use i2c_leds::pattern::Player;
    /// use i2c_leds::{Brightness, Millis};
    ///
    /// let mut lamp = Player::default();
    /// lamp.fade_to(0, Brightness(200), Millis(1000));
    /// assert_eq!(lamp.brightness(500), Brightness(100));
    /// assert_eq!(lamp.brightness(5000), Brightness(200));
    /// ```
    pub fn brightness(&self, now_ms: u32) -> Brightness {
        // Starting a fade on a copy keeps the two calls from ever disagreeing.
        let mut copy = self.clone();
        copy.fade_to(now_ms, Brightness(0), Millis(0));
        let slope = copy.pattern.step(0).as_slope();
        let ends = slope.and_then(|slope| slope.fade_ends());
        ends.map_or(Brightness(0), |(from, _)| from)
    }

    /// Cuts the present fade short, and returns the brightness that it has reached. The duty would
    /// not tell that, since dark brightnesses share a duty. Returns `None` if the light is not on a
    /// fade's brightness.
    fn cut_fade(&self, part_step: &mut PartStep, next_target: Brightness) -> Option<Brightness> {
        let step = self.pattern.step(self.position.step_index);
        let slope = step.as_slope()?;
        let (from, to) = slope.fade_ends()?;
        let reached = part_step.cut_fade((from, to), self.position.ms_into_step, step.length_ms);
        // A fade from a duty keeps that duty until its first step. If either fade has no step to
        // take, the light moves to the brightness at once, or it would never get there.
        let is_on_first_duty = slope.starts_between_brightnesses()
            && reached == from
            && from != to
            && from != next_target;
        (!is_on_first_duty).then_some(reached)
    }
}
