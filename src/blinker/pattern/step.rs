//! One step of a pattern, and what it shows at each instant.

use super::Millis;
use crate::{Brightness, Duty, Light};

/// One step of a [`Pattern`](super::Pattern). A step of no length is skipped, unless a pattern
/// ends on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Step {
    shape: Shape,
    pub(super) length: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Shape {
    Hold(Light),
    Fade(Brightness, Brightness),
}

impl Step {
    /// Shows one light.
    pub const fn hold(light: Light, length: Millis) -> Self {
        Self {
            shape: Shape::Hold(light),
            length: length.0,
        }
    }

    /// Moves from one brightness to another, evenly to the eye.
    ///
    /// The lights in between are [`Light::Dim`], so the LED needs a channel. Where none may be
    /// free, pass their [`duty`](Light::duty) to
    /// [`set_levels`](crate::blinker::Blinker::set_levels).
    pub const fn fade(from: Brightness, to: Brightness, length: Millis) -> Self {
        Self {
            shape: Shape::Fade(from, to),
            length: length.0,
        }
    }

    /// The light at `time`, which is less than the length, and the time at which it next changes.
    pub(super) fn at(self, time: u32) -> (Light, u32) {
        let (from, to) = match self.shape {
            Shape::Hold(light) => return (light, self.length),
            Shape::Fade(from, to) => (from.0, to.0),
        };
        let (levels, length) = (u64::from(from.abs_diff(to)), u64::from(self.length));
        let passed = (u64::from(time) * levels).checked_div(length).unwrap_or(0);
        let until = if levels == 0 {
            length
        } else {
            ((passed + 1) * length).div_ceil(levels)
        };
        let level = if from <= to {
            from + passed as u8
        } else {
            from - passed as u8
        };
        (dimmed(Brightness(level)), until as u32)
    }

    /// The light that stays when a pattern ends on this step.
    pub(super) fn end(self) -> Light {
        match self.shape {
            Shape::Hold(light) => light,
            Shape::Fade(_, to) => dimmed(to),
        }
    }
}

fn dimmed(brightness: Brightness) -> Light {
    Light::steady(Duty::from_brightness(brightness))
}
