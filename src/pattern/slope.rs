//! Fades and ramps: a light that climbs or falls in even stairs.

use core::fmt;
use core::hash::{Hash, Hasher};

use crate::divide::{divide, share};
use crate::{Brightness, Duty, Millis};

/// A move between two levels of a scale: brightnesses for a fade, 256ths for a ramp.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Slope {
    from: u16,
    to: u16,
    scale: Scale,
}

/// A slope carries its own code, so that a program without one links none of it.
#[derive(Clone, Copy)]
struct Scale(&'static Kind);

struct Kind {
    curve: Curve,
    at: fn(&Slope, u32, u32, Millis) -> (Duty, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Curve {
    Fade,
    Ramp,
    /// A fade whose `from` is a duty that lies between two brightnesses.
    FadeFromDuty,
}

impl Slope {
    pub(super) const fn fade(from: Brightness, to: Brightness) -> Self {
        Self {
            from: from.0 as u16,
            to: to.0 as u16,
            scale: Scale(&Kind {
                curve: Curve::Fade,
                at: |slope, time, length, tick| {
                    let (level, until) = slope.stair(time, length, tick);
                    (Duty::from_brightness(Brightness(level as u8)), until)
                },
            }),
        }
    }

    pub(super) const fn ramp(from: Duty, to: Duty) -> Self {
        Self {
            from: from.as_256ths(),
            to: to.as_256ths(),
            scale: Scale(&Kind {
                curve: Curve::Ramp,
                at: |slope, time, length, tick| {
                    let (level, until) = slope.stair(time, length, tick);
                    (Duty::from_256ths(level), until)
                },
            }),
        }
    }

    /// A fade that starts on exactly this duty.
    pub(super) fn fade_from(first: Duty, to: Brightness) -> Self {
        let from = first.brightness();
        if Duty::from_brightness(from) == first {
            return Self::fade(from, to);
        }
        Self {
            from: first.as_256ths(),
            to: to.0.into(),
            scale: Scale(&Kind {
                curve: Curve::FadeFromDuty,
                at: |slope, time, length, tick| {
                    let first = Duty::from_256ths(slope.from);
                    let from = first.brightness().0.into();
                    match (Self { from, ..*slope }).stair(time, length, tick) {
                        (level, until) if level == from && time < length => (first, until),
                        (level, until) => (Duty::from_brightness(Brightness(level as u8)), until),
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
        self.scale.0.curve == Curve::FadeFromDuty
    }

    /// The brightnesses that a fade runs between. For a fade from a duty, the first is the least
    /// brightness that gives that duty or more.
    pub(super) fn fade_ends(&self) -> Option<(Brightness, Brightness)> {
        let from = match self.scale.0.curve {
            Curve::Fade => Brightness(self.from as u8),
            Curve::FadeFromDuty => Duty::from_256ths(self.from).brightness(),
            Curve::Ramp => return None,
        };
        Some((from, Brightness(self.to as u8)))
    }

    /// The duty at `time` on a slope of this length whose stairs last at least a `tick`, and the
    /// time at which that stair ends. From `length` on, it is the last duty.
    pub(super) fn at(&self, time: u32, length: u32, tick: Millis) -> (Duty, u32) {
        (self.scale.0.at)(self, time, length, tick)
    }

    /// The level at `time`, and when its stair ends. Stair n ends at n · length / stairs.
    fn stair(&self, time: u32, length: u32, tick: Millis) -> (u16, u32) {
        if time >= length {
            return (self.to, length);
        }
        let levels = u32::from(self.from.abs_diff(self.to));
        let stairs = divide(length, tick.0).0.min(levels).max(1);
        let (passed, rest) = share(stairs, time, length);
        let until = time + divide(length - rest - 1, stairs).0 + 1;
        let rise = divide(passed * levels, stairs).0 as u16;
        let level = if self.from < self.to {
            self.from + rise
        } else {
            self.from - rise
        };
        (level, until)
    }
}

// One function can have several addresses, so these go by the curve.
impl PartialEq for Scale {
    fn eq(&self, other: &Self) -> bool {
        self.0.curve == other.0.curve
    }
}

impl Eq for Scale {}

impl Hash for Scale {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.curve.hash(state);
    }
}

impl fmt::Debug for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.curve.fmt(f)
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Scale {
    fn format(&self, f: defmt::Formatter<'_>) {
        self.0.curve.format(f);
    }
}
