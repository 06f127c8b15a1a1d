//! One step of a pattern, and what it shows at each instant.

use super::slope::Slope;
use crate::{Brightness, Duty, Light, Millis};

/// One step of a [`Pattern`](super::Pattern). A step of 0 ms is skipped, but as the last step
/// it sets the light on which the pattern ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Step {
    shape: Shape,
    pub(super) length_ms: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Shape {
    Hold(Light),
    Slope(Slope),
}

impl Step {
    /// Shows one light for a time. A length of [`Millis::MAX`] is 49 days, not for ever. For a
    /// light that stays, draw it with `set`, or repeat a pattern of one step.
    pub const fn hold(light: Light, length: Millis) -> Self {
        Self {
            shape: Shape::Hold(light),
            length_ms: length.0,
        }
    }

    /// Moves from one brightness to another, evenly to the eye.
    ///
    /// The lights in between are [`Light::Dim`], so the LED needs a channel. A
    /// [scene](crate::blinker::Scene) finds one for it.
    pub const fn fade(from: Brightness, to: Brightness, length: Millis) -> Self {
        Self::slope(Slope::fade(from, to), length)
    }

    /// Moves from one duty cycle to another in a straight line. That is linear in the amount of
    /// light, whereas a [`fade`](Self::fade) looks even to the eye. It needs a channel too.
    pub const fn ramp(from: Duty, to: Duty, length: Millis) -> Self {
        Self::slope(Slope::ramp(from, to), length)
    }

    pub(super) const fn slope(slope: Slope, length: Millis) -> Self {
        Self {
            shape: Shape::Slope(slope),
            length_ms: length.0,
        }
    }

    pub(super) fn as_slope(&self) -> Option<Slope> {
        match self.shape {
            Shape::Hold(_) => None,
            Shape::Slope(slope) => Some(slope),
        }
    }

    /// Whether it moves from one level to another.
    pub(super) fn is_sloped(&self) -> bool {
        matches!(self.shape, Shape::Slope(slope) if !slope.is_level())
    }

    /// Returns the light at `time_ms`, and the time at which it next changes. A slope changes at
    /// most once in each `shortest_period`. From the step's end on, the light is the one that
    /// stays.
    pub(super) fn at(&self, time_ms: u32, shortest_period: Millis) -> (Light, u32) {
        match &self.shape {
            Shape::Hold(light) => (*light, self.length_ms),
            Shape::Slope(slope) => {
                let (duty, until_ms) = slope.at(time_ms, self.length_ms, shortest_period);
                (Light::steady(duty), until_ms)
            }
        }
    }
}
