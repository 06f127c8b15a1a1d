//! A place in a pattern, kept in step with the caller's clock.

use super::{Millis, Pattern};
use crate::Light;

/// Plays a [`Pattern`] against your millisecond clock. It starts at the first [`poll`](Self::poll).
///
/// ```
/// use i2c_leds::Light;
/// use i2c_leds::blinker::pattern::{Millis, Pattern, Player};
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
    repeats: bool,
    /// The clock at the last poll, the step that it fell in, and how far into that step.
    polled: Option<u32>,
    index: usize,
    into_step: u32,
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
        Self {
            pattern,
            repeats: false,
            polled: None,
            index: 0,
            into_step: 0,
        }
    }

    /// Plays a pattern over and over. One of no length ends at once, on its last light.
    pub const fn repeat(pattern: Pattern<'a>) -> Self {
        Self {
            repeats: true,
            ..Self::once(pattern)
        }
    }

    /// The light for this instant. Poll as early or as late as you like: what was missed is
    /// skipped, in a time that does not grow with the delay.
    ///
    /// The clock may start anywhere and wrap around, but must not run backwards, and two polls
    /// must be less than one wrap (49 days) apart.
    pub fn poll(&mut self, now_ms: u32) -> Cue {
        let mut ahead = now_ms.wrapping_sub(self.polled.replace(now_ms).unwrap_or(now_ms));
        loop {
            if let Some(step) = self.pattern.step(self.index) {
                let left = step.length - self.into_step;
                if ahead < left {
                    self.into_step += ahead;
                    let (light, until) = step.at(self.into_step);
                    return Cue {
                        light,
                        wait: Some(Millis(until - self.into_step)),
                    };
                }
                ahead -= left;
                self.index += 1;
                self.into_step = 0;
            } else if let Some(into_round) = self.next_round(ahead) {
                ahead = into_round;
                self.index = 0;
            } else {
                let last = self.pattern.step(self.index.wrapping_sub(1));
                return Cue {
                    light: last.map_or(Light::Off, |step| step.end()),
                    wait: None,
                };
            }
        }
    }

    /// How far into a round the pattern is, `ahead` ms after one has ended. `None` if it stops.
    fn next_round(&self, ahead: u32) -> Option<u32> {
        if !self.repeats {
            return None;
        }
        self.pattern
            .length()
            .map_or(Some(ahead), |length| ahead.checked_rem(length))
    }
}
