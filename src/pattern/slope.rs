//! Fades and ramps, which climb or fall in even stairs.
//!
//! A slope has one stair for each level, or fewer if the chip could not show that many in the time.
//! Stair n ends at n · length / stairs.

use core::fmt;
use core::hash::{Hash, Hasher};

use crate::divide::{divide, multiply_divide};
use crate::{Brightness, Duty, Millis};

/// A move between two levels. They are brightnesses for a fade, and 256ths for a ramp.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Slope {
    from: u16,
    to: u16,
    code: CurveRef,
}

/// A slope points to the code for its curve, so that a program without slopes links none of it.
#[derive(Clone, Copy)]
struct CurveRef(&'static CurveCode);

struct CurveCode {
    curve: Curve,
    at: fn(&Slope, u32, u32, Millis) -> (Duty, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Curve {
    Fade,
    Ramp,
    /// This is a fade whose `from` is a duty that lies between two brightnesses.
    FadeFromDuty,
}

impl Slope {
    pub(super) const fn fade(from: Brightness, to: Brightness) -> Self {
        Self {
            from: from.0 as u16,
            to: to.0 as u16,
            code: CurveRef(&CurveCode {
                curve: Curve::Fade,
                at: |slope, time_ms, length_ms, shortest_period| {
                    let (level, until_ms) = slope.stair(time_ms, length_ms, shortest_period);
                    (Duty::from_brightness(Brightness(level as u8)), until_ms)
                },
            }),
        }
    }

    pub(super) const fn ramp(from: Duty, to: Duty) -> Self {
        Self {
            from: from.as_256ths(),
            to: to.as_256ths(),
            code: CurveRef(&CurveCode {
                curve: Curve::Ramp,
                at: |slope, time_ms, length_ms, shortest_period| {
                    let (level, until_ms) = slope.stair(time_ms, length_ms, shortest_period);
                    (Duty::from_256ths(level), until_ms)
                },
            }),
        }
    }

    /// Makes a fade that starts on exactly this duty, so that the light does not jump.
    pub(super) fn fade_from(first: Duty, to: Brightness) -> Self {
        let from = first.brightness();
        if Duty::from_brightness(from) == first {
            return Self::fade(from, to);
        }
        Self {
            from: first.as_256ths(),
            to: to.0.into(),
            code: CurveRef(&CurveCode {
                curve: Curve::FadeFromDuty,
                at: |slope, time_ms, length_ms, shortest_period| {
                    let first = Duty::from_256ths(slope.from);
                    let from = first.brightness().0.into();
                    match (Self { from, ..*slope }).stair(time_ms, length_ms, shortest_period) {
                        (level, until_ms) if level == from && time_ms < length_ms => {
                            (first, until_ms)
                        }
                        (level, until_ms) => {
                            (Duty::from_brightness(Brightness(level as u8)), until_ms)
                        }
                    }
                },
            }),
        }
    }

    pub(super) const fn reversed(self) -> Self {
        Self {
            from: self.to,
            to: self.from,
            ..self
        }
    }

    pub(super) fn is_level(self) -> bool {
        self.from == self.to && !self.starts_between_brightnesses()
    }

    /// Whether it starts on a duty that no brightness gives.
    pub(super) fn starts_between_brightnesses(&self) -> bool {
        self.code.0.curve == Curve::FadeFromDuty
    }

    /// Returns the brightnesses that a fade runs between. For a fade from a duty, the first is the
    /// least brightness that gives that duty or more.
    pub(super) fn fade_ends(&self) -> Option<(Brightness, Brightness)> {
        let from = match self.code.0.curve {
            Curve::Fade => Brightness(self.from as u8),
            Curve::FadeFromDuty => Duty::from_256ths(self.from).brightness(),
            Curve::Ramp => return None,
        };
        Some((from, Brightness(self.to as u8)))
    }

    /// Returns the duty at `time_ms`, and the time at which its stair ends. Each stair lasts at
    /// least the `shortest_period`. From `length_ms` on, the duty is the last one.
    pub(super) fn at(&self, time_ms: u32, length_ms: u32, shortest_period: Millis) -> (Duty, u32) {
        (self.code.0.at)(self, time_ms, length_ms, shortest_period)
    }

    /// Returns the level at `time_ms`, and the time at which its stair ends.
    fn stair(&self, time_ms: u32, length_ms: u32, shortest_period: Millis) -> (u16, u32) {
        if time_ms >= length_ms {
            return (self.to, length_ms);
        }
        let levels = u32::from(self.from.abs_diff(self.to));
        let stairs = divide(length_ms, shortest_period.0).0.min(levels).max(1);
        let (stairs_passed, remainder) = multiply_divide(stairs, time_ms, length_ms);
        let until_ms = time_ms + divide(length_ms - remainder - 1, stairs).0 + 1;
        let rise = divide(stairs_passed * levels, stairs).0 as u16;
        let level = if self.from < self.to {
            self.from + rise
        } else {
            self.from - rise
        };
        (level, until_ms)
    }
}

// One function can have several addresses, so these traits go by the curve and not the pointer.
impl PartialEq for CurveRef {
    fn eq(&self, other: &Self) -> bool {
        self.0.curve == other.0.curve
    }
}

impl Eq for CurveRef {}

impl Hash for CurveRef {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.curve.hash(state);
    }
}

impl fmt::Debug for CurveRef {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.curve.fmt(f)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for CurveRef {
    fn format(&self, f: defmt::Formatter<'_>) {
        self.0.curve.format(f);
    }
}
