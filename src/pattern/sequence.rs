//! Patterns: the ready-made ones, and the user's own.

use super::slope::Slope;
use super::{Millis, Step};
use crate::{Brightness, Duty, Light, Period};

/// A sequence of steps, which a [`Player`](super::Player) or a
/// [`Scene`](crate::blinker::Scene) plays.
///
/// ```
/// use i2c_leds::pattern::{Pattern, Step};
/// use i2c_leds::{Brightness, Light, Millis};
///
/// const BEACON: Pattern = Pattern::new(&[
///     Step::hold(Light::On, Millis(50)),
///     Step::fade(Brightness(255), Brightness(0), Millis(450)),
///     Step::hold(Light::Off, Millis(9500)),
/// ]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Pattern<'a>(Source<'a>);

/// The ready-made patterns keep their arguments, since they have nowhere to keep steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Source<'a> {
    Steps(&'a [Step]),
    Flashes {
        count: u8,
        lit: Millis,
        dark: Millis,
        pause: Millis,
    },
    Slope {
        slope: Slope,
        /// Whether the second half of the length is the way back.
        returns: bool,
        length: Millis,
    },
}

impl<'a> Pattern<'a> {
    /// A double beat each second: lit 70 ms, dark 180 ms, lit 70 ms, dark 680 ms.
    pub const HEARTBEAT: Self = Self::flashes(2, 70, 180, 500);

    /// Your own steps. With none, the LED is off.
    pub const fn new(steps: &'a [Step]) -> Self {
        Self(Source::Steps(steps))
    }

    /// Lit for `duty` of the period, then dark, in whole milliseconds.
    pub const fn blink(period: Period, duty: Duty) -> Self {
        let (lit, dark) = period.split(duty);
        Self::flashes(1, lit, dark, 0)
    }

    /// Lit and then dark, each exact to the millisecond.
    pub const fn flash(lit: Millis, dark: Millis) -> Self {
        Self::flashes(1, lit.0, dark.0, 0)
    }

    /// Flashes to be counted, each lit 200 ms and dark 300 ms, then a further 1.5 s of dark.
    pub const fn error_code(flashes: u8) -> Self {
        Self::flashes(flashes, 200, 300, 1500)
    }

    /// One [fade](Step::fade).
    pub const fn fade(from: Brightness, to: Brightness, length: Millis) -> Self {
        Self(Source::Slope {
            slope: Slope::fade(from, to),
            returns: false,
            length,
        })
    }

    /// A [fade](Step::fade) from dark to fully lit and back, in whole milliseconds.
    pub const fn breathe(period: Period) -> Self {
        Self(Source::Slope {
            slope: Slope::fade(Brightness(0), Brightness(255)),
            returns: true,
            length: Millis(period.as_millis()),
        })
    }

    const fn flashes(count: u8, lit: u32, dark: u32, pause: u32) -> Self {
        Self(Source::Flashes {
            count,
            lit: Millis(lit),
            dark: Millis(dark),
            pause: Millis(pause),
        })
    }

    /// How many steps it has.
    pub(crate) fn count(&self) -> usize {
        match self.0 {
            Source::Steps(steps) => steps.len(),
            Source::Flashes { count, .. } => 2 * usize::from(count) + 1,
            Source::Slope { returns, .. } => 1 + usize::from(returns),
        }
    }

    /// The step at an index below the count. An empty pattern has a dark one of no length.
    pub(crate) fn step(&self, index: usize) -> Step {
        match self.0 {
            Source::Steps(steps) => match steps.get(index) {
                Some(step) => *step,
                None => Step::hold(Light::Off, Millis(0)),
            },
            Source::Flashes { count, pause, .. } if index / 2 == count.into() => {
                Step::hold(Light::Off, pause)
            }
            Source::Flashes { lit, .. } if index % 2 == 0 => Step::hold(Light::On, lit),
            Source::Flashes { dark, .. } => Step::hold(Light::Off, dark),
            Source::Slope {
                slope,
                returns,
                length,
            } => {
                let there = Millis(length.0 >> u8::from(returns));
                match index {
                    0 => Step::slope(slope, there),
                    _ => Step::slope(slope.reversed(), Millis(length.0 - there.0)),
                }
            }
        }
    }
}
