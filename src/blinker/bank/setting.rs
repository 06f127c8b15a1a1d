//! What a channel makes, and what LEDs ask of one.

use crate::Duty;

/// A chip dims at its shortest period.
pub(crate) const DIMMING_PSC: u8 = 0;

/// This is the distance to a channel that is of no use.
pub(super) const UNUSABLE: u16 = u16::MAX;

/// A channel's prescaler and duty, in terms that mean the same on every chip.
///
/// The prescaler is the high byte and the lit 256ths the low one. So settings compare in one
/// instruction, and the fastest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Setting(u16);

impl Setting {
    /// This marks a channel that has not been given a setting yet. It sorts before every blink.
    pub(crate) const FREE: Self = Self(0);
    /// This marks a channel that no LED can join, because it is excluded, always lit or always dark.
    pub(super) const NOT_PULSING: Self = Self(0xFF00);

    pub(crate) fn new(psc: u8, duty: Duty) -> Self {
        if duty.is_partial() {
            Self(u16::from(psc) << 8 | duty.as_256ths())
        } else {
            Self::NOT_PULSING
        }
    }

    pub(crate) fn dimmed(duty: Duty) -> Self {
        Self::new(DIMMING_PSC, duty)
    }

    /// Returns how many 256ths this is from the wanted duty. A channel at another period is of no
    /// use, however near its duty is.
    pub(super) fn distance(self, wanted: Self) -> u16 {
        if self.psc() == wanted.psc() && self.duty().is_partial() {
            self.0.abs_diff(wanted.0)
        } else {
            UNUSABLE
        }
    }

    pub(crate) fn psc(self) -> u8 {
        (self.0 >> 8) as u8
    }

    pub(crate) fn duty(self) -> Duty {
        Duty::from_256ths(self.0 & 0xFF)
    }
}

/// What some LEDs are to show, and what they show if no channel is nearer than that.
pub(crate) struct LevelRequest {
    pub(crate) leds: u16,
    pub(crate) setting: Setting,
    /// Without a channel the LEDs are on if this is set, and otherwise off.
    pub(super) falls_back_to_on: bool,
    pub(super) fallback_error_256ths: u16,
}

impl LevelRequest {
    // Inlining this saves instructions, since `set_levels` calls it twice for each LED.
    #[inline(always)]
    pub(crate) fn new(leds: u16, psc: u8, duty: Duty, falls_back_to_on: bool) -> Self {
        let fallback_error = if falls_back_to_on {
            duty.inverted()
        } else {
            duty
        };
        Self {
            leds,
            setting: Setting::new(psc, duty),
            falls_back_to_on,
            fallback_error_256ths: fallback_error.as_256ths(),
        }
    }
}
