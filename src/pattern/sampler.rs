//! Samples a light or a pattern at one instant, and finds when the main loop must next wake up.
//!
//! The next step is not always the next change, since neighbouring steps can show the same level.
//! So the search walks on through the steps until the level differs. A pattern that has only one
//! level needs no wake-up at all.

use super::position::Position;
use super::sequence::Pattern;
use crate::divide::divide;
use crate::light::Oscillator;
use crate::{Duty, Light, Millis};

/// The search stops after this many steps, so that a call's time is bounded. The loop then wakes up
/// early, and searches on from there.
const MAX_STEPS_AHEAD: u16 = 256;

/// An instant, and the oscillator that limits how fast a light can change.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sampler {
    pub(crate) now_ms: u32,
    pub(crate) oscillator: Oscillator,
}

/// The level at one instant, and what becomes of it.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub(crate) level: Duty,
    /// How long until the level changes.
    pub(crate) until_change: Millis,
    /// The one level that shows at other times. It is `level` for a steady light, and `None` if
    /// there are several.
    pub(crate) other_level: Option<Duty>,
}

impl Sample {
    pub(crate) const fn steady(level: Duty) -> Self {
        Self {
            level,
            until_change: Millis::MAX,
            other_level: Some(level),
        }
    }

    pub(crate) fn is_steady(&self) -> bool {
        self.other_level == Some(self.level)
    }

    /// Notes a level that shows at another time.
    fn add_other_level(&mut self, level: Duty) {
        if self.is_steady() {
            self.other_level = Some(level);
        } else if level != self.level && self.other_level != Some(level) {
            self.other_level = None;
        }
    }
}

impl Sampler {
    /// Samples a light. A blink counts from time zero, and one that is too fast to show is dimming.
    pub(crate) fn sample_light(&self, light: Light) -> Sample {
        let duty = light.duty();
        let Light::Blink(period, _) = light else {
            return Sample::steady(duty);
        };
        if !duty.is_partial() || self.oscillator.is_too_short(period) {
            return Sample::steady(duty);
        }

        let (lit_ms, dark_ms) = period.split(duty);
        let phase_ms = divide(self.now_ms, lit_ms + dark_ms).1;
        let (level, left_ms) = if phase_ms < lit_ms {
            (Duty::FULL, lit_ms - phase_ms)
        } else {
            (Duty::ZERO, lit_ms + dark_ms - phase_ms)
        };
        // A wrap of the clock starts the lit part afresh.
        let until_wrap_ms = self.now_ms.wrapping_neg();
        let until_change = if dark_ms == 0 {
            u32::MAX
        } else if self.now_ms.checked_add(left_ms).is_some() {
            left_ms
        } else if phase_ms < lit_ms {
            until_wrap_ms.saturating_add(lit_ms)
        } else {
            until_wrap_ms
        };
        Sample {
            level,
            until_change: Millis(until_change),
            other_level: Some(level.inverted()),
        }
    }

    /// Samples a pattern that has repeated since time zero. Returns `None` if it has no length.
    pub(crate) fn sample_repeating(&self, pattern: &Pattern<'_>) -> Option<Sample> {
        let mut position = Position::endless();
        let runs = position.advance(pattern, self.now_ms);
        runs.then(|| self.sample_at(pattern, position, true))
    }

    /// Samples a pattern at a position, and searches for its next change of level.
    pub(super) fn sample_at(
        mut self,
        pattern: &Pattern<'_>,
        mut position: Position,
        restarts_at_wrap: bool,
    ) -> Sample {
        let shortest_period = self.oscillator.shortest_period_ms();
        let mut upcoming = self.sample_step(pattern, &position, shortest_period);
        let mut sample = self.with_other_levels(pattern, upcoming.level);
        if sample.is_steady() {
            return sample;
        }
        let mut waited_ms = 0_u32;
        for _ in 0..MAX_STEPS_AHEAD {
            let mut ahead_ms = upcoming.until_change.0;
            let (mut then_ms, wrapped) = self.now_ms.overflowing_add(ahead_ms);
            if wrapped && restarts_at_wrap {
                (position, ahead_ms, then_ms) = (Position::endless(), 0, 0);
            }
            waited_ms = waited_ms.saturating_add(then_ms.wrapping_sub(self.now_ms));
            self.now_ms = then_ms;
            if !position.advance(pattern, ahead_ms) {
                return sample;
            }
            upcoming = self.sample_step(pattern, &position, shortest_period);
            if upcoming.level != sample.level {
                break;
            }
        }
        sample.until_change = Millis(waited_ms);
        sample
    }

    /// Returns a sample of this level that also knows the pattern's other levels.
    fn with_other_levels(&self, pattern: &Pattern<'_>, level: Duty) -> Sample {
        let mut sample = Sample::steady(level);
        for index in 0..pattern.step_count() {
            let step = pattern.step(index);
            if step.length_ms == 0 {
                continue;
            }
            if step.is_sloped() {
                sample.other_level = None;
                break;
            }
            let held_light = self.sample_light(step.at(0, Millis(0)).0);
            sample.add_other_level(held_light.level);
            if !held_light.is_steady() {
                sample.add_other_level(held_light.level.inverted());
            }
        }
        sample
    }

    /// Samples one step. Its `until_change` ends with the step, whatever the next one shows.
    fn sample_step(
        &self,
        pattern: &Pattern<'_>,
        position: &Position,
        shortest_period: Millis,
    ) -> Sample {
        let (light, until_ms) = pattern
            .step(position.step_index)
            .at(position.ms_into_step, shortest_period);
        let mut sample = self.sample_light(light);
        sample.until_change = sample
            .until_change
            .min(Millis(until_ms - position.ms_into_step));
        sample
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Period;
    use crate::pattern::Step;

    const ON: Step = Step::hold(Light::On, Millis(10));
    const OFF: Step = Step::hold(Light::Off, Millis(10));

    fn sampler(now_ms: u32) -> Sampler {
        Sampler {
            now_ms,
            oscillator: Oscillator::nominal(40),
        }
    }

    fn wait(steps: &[Step], now_ms: u32) -> u32 {
        let sample = sampler(now_ms).sample_repeating(&Pattern::new(steps));
        sample.unwrap().until_change.0
    }

    #[test]
    fn steps_with_the_same_level_cause_no_wake_up_even_across_a_round() {
        assert_eq!(wait(&[ON, OFF, ON, ON], 23), 27);
        assert_eq!(wait(&[ON, ON], 3), u32::MAX);
    }

    #[test]
    fn search_gives_up_after_its_limit_and_wakes_early() {
        let mut steps = [ON; 300];
        steps[299] = OFF;
        assert_eq!(wait(&steps, 0), 2560);
    }

    #[test]
    fn fade_changes_at_most_once_in_the_chip_s_shortest_period() {
        assert_eq!(
            wait(&[Step::ramp(Duty::ZERO, Duty::FULL, Millis(100))], 0),
            25
        );
    }

    #[test]
    fn wrap_of_the_clock_is_a_change_only_if_the_level_differs_after_it() {
        // The clock wraps 296 ms into a second, where a blink starts again with its lit part.
        let until_change = |percent| {
            let blink = Light::Blink(Period::from_hertz(1), Duty::from_percent(percent));
            sampler(u32::MAX).sample_light(blink).until_change.0
        };
        assert_eq!([25, 50].map(until_change), [1, 501]);
    }
}
