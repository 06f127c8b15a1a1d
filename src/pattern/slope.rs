//! Fades and ramps: a light that climbs or falls in even stairs.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::Millis;
use crate::divide::divide;
use crate::{Brightness, Duty};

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
    is_fade: bool,
    at: fn(&Slope, u32, u32, Millis) -> (Duty, u32),
}

impl Slope {
    pub(super) const fn fade(from: Brightness, to: Brightness) -> Self {
        Self {
            from: from.0 as u16,
            to: to.0 as u16,
            scale: Scale(&Kind {
                is_fade: true,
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
                is_fade: false,
                at: |slope, time, length, tick| {
                    let (level, until) = slope.stair(time, length, tick);
                    (Duty::from_256ths(level), until)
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
        self.from == self.to
    }

    /// The duty at `time` on a slope of this length whose stairs last at least a `tick`, and the
    /// time at which that stair ends. From `length` on, it is the last duty.
    pub(super) fn at(&self, time: u32, length: u32, tick: Millis) -> (Duty, u32) {
        (self.scale.0.at)(self, time, length, tick)
    }

    fn stair(&self, time: u32, length: u32, tick: Millis) -> (u16, u32) {
        let levels = self.from.abs_diff(self.to);
        let stairs = divide(length, tick.0).0.min(levels.into()).max(1) as u16;
        // Stair n ends at n · length / stairs, rounded up. In parts, that needs no 64-bit product.
        let (whole, part) = divide(length, stairs.into());
        // A binary search for the last stair that has ended, which passes the next on its way.
        let (mut passed, mut until, mut leap) = (0, length, 256);
        while leap != 0 {
            let stair = passed + leap;
            if stair <= stairs {
                let stair_end = u32::from(stair) * whole
                    + divide(u32::from(stair * part as u16 + (stairs - 1)), stairs.into()).0;
                if stair_end <= time {
                    passed = stair;
                } else {
                    until = stair_end;
                }
            }
            leap /= 2;
        }
        let rise = divide(u32::from(passed) * u32::from(levels), stairs.into()).0 as u16;
        let level = if self.from < self.to {
            self.from + rise
        } else {
            self.from - rise
        };
        (level, until)
    }
}

impl Scale {
    fn name(self) -> &'static str {
        if self.0.is_fade { "Fade" } else { "Ramp" }
    }
}

// One function can have several addresses, so these go by the name.
impl PartialEq for Scale {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Scale {}

impl Hash for Scale {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Scale {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "{=str}", self.name());
    }
}
