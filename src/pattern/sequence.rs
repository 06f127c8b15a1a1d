//! Patterns: the ready-made ones, and the user's own.

use super::slope::Slope;
use super::step::Step;
use crate::{Brightness, Duty, Light, Millis, Period};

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
        /// This many flashes come first, and last `LONG_FLASH`.
        long: u8,
        /// This many flashes follow, and last `lit`.
        short: u8,
        /// Whether the pause comes before the flashes, rather than after them.
        pause_first: bool,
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

// These are the times of the two kinds of fault code.
const LONG_FLASH: Millis = Millis(800);
const SHORT_FLASH: Millis = Millis(200);
const BETWEEN_FLASHES: Millis = Millis(300);
const BETWEEN_CODES: Millis = Millis(1500);

impl<'a> Pattern<'a> {
    /// A double beat each second: lit 70 ms, dark 180 ms, lit 70 ms, dark 680 ms.
    pub const HEARTBEAT: Self = Self::flashes(2, Millis(70), Millis(180), Millis(500));

    /// Your own steps. With none, the LED is off.
    pub const fn new(steps: &'a [Step]) -> Self {
        Self(Source::Steps(steps))
    }

    /// Lit for `duty` of the period, then dark, in whole milliseconds. A duty above zero is lit for
    /// at least 1 ms.
    pub const fn blink(period: Period, duty: Duty) -> Self {
        let (lit, dark) = period.split(duty);
        Self::flash(Millis(lit), Millis(dark))
    }

    /// Lit and then dark, each exact to the millisecond.
    pub const fn flash(lit: Millis, dark: Millis) -> Self {
        Self::flashes(1, lit, dark, Millis(0))
    }

    /// Flashes to be counted, each lit 200 ms and dark 300 ms, then a further 1.5 s of dark.
    ///
    /// For a fault that can be raised at any time, prefer [`code`](Self::code), which starts dark.
    pub const fn error_code(flashes: u8) -> Self {
        Self::flashes(flashes, SHORT_FLASH, BETWEEN_FLASHES, BETWEEN_CODES)
    }

    /// A fault code: 1.5 s of dark, then the long flashes (800 ms), then the short ones (200 ms).
    /// Each flash has 300 ms of dark after it.
    ///
    /// Start it when the fault is raised, so that a person counts it correctly the first time:
    ///
    /// ```
    /// use i2c_leds::pattern::{Pattern, Player};
    ///
    /// fn raise_fault(code: &mut Player<'_>) {
    ///     // It starts when a scene next plays it.
    ///     *code = Player::repeat(Pattern::code(2, 1));
    /// }
    /// ```
    pub const fn code(long: u8, short: u8) -> Self {
        Self(Source::Flashes {
            long,
            short,
            pause_first: true,
            lit: SHORT_FLASH,
            dark: BETWEEN_FLASHES,
            pause: BETWEEN_CODES,
        })
    }

    /// One [fade](Step::fade).
    pub const fn fade(from: Brightness, to: Brightness, length: Millis) -> Self {
        Self::slope(Slope::fade(from, to), length)
    }

    /// A [fade](Step::fade) from dark to fully lit and back, in whole milliseconds.
    pub const fn breathe(period: Period) -> Self {
        Self(Source::Slope {
            slope: Slope::fade(Brightness(0), Brightness(255)),
            returns: true,
            length: Millis(period.as_millis()),
        })
    }

    pub(super) const fn slope(slope: Slope, length: Millis) -> Self {
        Self(Source::Slope {
            slope,
            returns: false,
            length,
        })
    }

    const fn flashes(count: u8, lit: Millis, dark: Millis, pause: Millis) -> Self {
        Self(Source::Flashes {
            long: 0,
            short: count,
            pause_first: false,
            lit,
            dark,
            pause,
        })
    }

    /// Returns how many steps a round has.
    pub(super) fn step_count(&self) -> usize {
        match self.0 {
            Source::Steps(steps) => steps.len(),
            Source::Flashes { long, short, .. } => 2 * (usize::from(long) + usize::from(short)) + 1,
            Source::Slope { returns, .. } => 1 + usize::from(returns),
        }
    }

    /// Returns the step at an index below the count. An empty pattern has a dark step of no length.
    pub(super) const fn step(&self, index: usize) -> Step {
        match self.0 {
            Source::Steps(steps) if index < steps.len() => steps[index],
            Source::Steps(_) => Step::hold(Light::Off, Millis(0)),
            Source::Flashes {
                long,
                short,
                pause_first,
                lit,
                dark,
                pause,
            } => {
                // If the pause comes first, index 0 wraps round to beyond the last flash, where the
                // pause is.
                let index = index.wrapping_sub(pause_first as usize);
                if index / 2 >= long as usize + short as usize {
                    Step::hold(Light::Off, pause)
                } else if index % 2 == 1 {
                    Step::hold(Light::Off, dark)
                } else if index / 2 < long as usize {
                    Step::hold(Light::On, LONG_FLASH)
                } else {
                    Step::hold(Light::On, lit)
                }
            }
            Source::Slope {
                slope,
                returns,
                length,
            } => {
                let way_there = Millis(length.0 >> returns as u8);
                match index {
                    0 => Step::slope(slope, way_there),
                    _ => Step::slope(slope.reversed(), Millis(length.0 - way_there.0)),
                }
            }
        }
    }
}
