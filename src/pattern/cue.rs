//! The light of one instant, for firmware that sets it by itself.

use super::sampler::{Sample, Sampler};
use super::sequence::Pattern;
use crate::light::Oscillator;
use crate::{Duty, Light, Millis};

/// The light to show now, and when to ask again. [`Pattern::at`] and
/// [`Player::poll`](super::Player::poll) give one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[must_use = "the LED changes only when the light is set"]
pub struct Cue {
    /// The light to set now.
    pub light: Light,
    /// How long you may sleep before you ask again, at least 1 ms. It is `None` if no change will
    /// come, as when a player has ended. `Some(Millis::MAX)` is a real time of 49 days.
    pub wait: Option<Millis>,
}

impl Cue {
    /// Whether there is any light at all. Use it for outputs that are only on or off.
    pub const fn is_lit(self) -> bool {
        self.light.duty().as_256ths() != 0
    }
}

impl Pattern<'_> {
    /// The light at this instant, if the pattern has repeated since the clock's time zero. Use it
    /// to play a pattern on anything: a digit, a buzzer, or a pin of the microcontroller.
    ///
    /// This is the light that [`Scene::repeat`](crate::blinker::Scene::repeat) draws, so the two
    /// stay in step, even when the clock wraps. The one difference is that a scene slows fades and
    /// blinks to what its chip can show, while this can change every millisecond. The light is
    /// never a [`Light::Blink`], and an empty pattern is [`Light::Off`].
    ///
    /// ```
    /// use i2c_leds::Millis;
    /// use i2c_leds::pattern::Pattern;
    ///
    /// let cue = Pattern::HEARTBEAT.at(5020);
    /// assert!(cue.is_lit());
    /// assert_eq!(cue.wait, Some(Millis(50)));
    /// ```
    pub fn at(self, now_ms: u32) -> Cue {
        let sampler = Sampler {
            now_ms,
            oscillator: Oscillator::FASTEST,
        };
        let sample = sampler
            .sample_repeating(&self)
            .unwrap_or(Sample::steady(Duty::ZERO));
        Cue {
            light: Light::steady(sample.level),
            wait: (!sample.is_steady()).then_some(sample.until_change),
        }
    }
}
