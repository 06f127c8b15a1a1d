//! What a scene draws of a player, in each of the player's phases.

use super::player::{Phase, Player, Role};
use super::sampler::{Sample, Sampler};
use crate::{Light, Millis};

/// What a scene is to draw of a player.
pub(crate) enum Showing {
    /// A pattern runs.
    Effect(Sample),
    /// A fading player is on its way to another brightness.
    RunningFade(Sample),
    /// A fading player is at its brightness, or nearly so.
    SettledFade(Sample),
    /// An effect has just ended on this light, which is for LEDs that nothing else draws.
    FinalLevel(Light),
    Nothing,
}

impl Player<'_> {
    /// Moves on to a scene's time. Returns what the scene is to draw, and how long it is until the
    /// player ends.
    pub(crate) fn show(&mut self, sampler: Sampler) -> (Showing, Millis) {
        if !self.catch_up(sampler.now_ms) {
            return (self.show_ended(sampler.now_ms), Millis::MAX);
        }
        let sample = sampler.sample_at(&self.pattern, self.position, false);
        let showing = match self.role {
            Role::Fade { is_slight, .. } if is_slight => Showing::SettledFade(sample),
            Role::Fade { .. } => Showing::RunningFade(sample),
            Role::Effect { .. } | Role::Idle => Showing::Effect(sample),
        };
        (showing, self.position.time_left(&self.pattern))
    }

    fn show_ended(&mut self, now_ms: u32) -> Showing {
        let was_just_drawn = self.phase == Phase::FinalLevelDrawn && self.moved_ms == now_ms;
        match self.role {
            Role::Fade { .. } => {
                Showing::SettledFade(Sample::steady(self.poll(now_ms).light.duty()))
            }
            Role::Effect { .. } if self.phase == Phase::Ended || was_just_drawn => {
                (self.phase, self.moved_ms) = (Phase::FinalLevelDrawn, now_ms);
                Showing::FinalLevel(self.poll(now_ms).light)
            }
            Role::Effect { .. } | Role::Idle => {
                self.phase = Phase::Gone;
                Showing::Nothing
            }
        }
    }
}
