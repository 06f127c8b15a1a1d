//! What some LEDs show at one instant, and all that the choice of channels must know of the rest.

use crate::blinker::bank::Setting;
use crate::pattern::{Clock, Moment};
use crate::{Duty, Light, Millis};

#[derive(Clone, Copy)]
pub(super) struct Look {
    /// The LEDs that show it: none until it is drawn, or once it is covered.
    pub(super) leds: u16,
    /// The level now, if it is played from the clock.
    pub(super) level: Duty,
    /// How long until that changes.
    pub(super) due: Millis,
    pub(super) motion: Motion,
}

/// What else a look shows, at other times.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Motion {
    /// Several more levels.
    Many,
    /// One more level, or the same one if it is steady.
    To(Duty),
    /// It blinks between off and on, as a channel with this setting could.
    Blink(Setting),
}

/// What a look needs a channel for, at any time.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Claim {
    /// One dimmed level, which others can share.
    Level(Duty),
    /// Several dimmed levels in turn.
    Whole,
}

impl Look {
    pub(super) const fn new(moment: Moment) -> Self {
        Self {
            leds: 0,
            level: moment.level,
            due: moment.due,
            motion: match moment.other {
                Some(other) => Motion::To(other),
                None => Motion::Many,
            },
        }
    }

    /// The look of a light. A blink can run on a channel, if the chip has its period.
    pub(super) fn of_light(clock: &Clock, light: Light) -> Self {
        let mut look = Self::new(clock.light(light));
        if let (Light::Blink(period, duty), false) = (light, look.is_steady()) {
            if let Ok(psc) = clock.oscillator.prescaler(period) {
                look.motion = Motion::Blink(Setting::new(psc, duty));
            }
        }
        look
    }

    pub(super) fn is_steady(&self) -> bool {
        self.motion == Motion::To(self.level)
    }

    /// Its other level, where it has just one.
    fn other(&self) -> Option<Duty> {
        match self.motion {
            Motion::To(other) => Some(other),
            Motion::Blink(_) => Some(self.level.inverted()),
            Motion::Many => None,
        }
    }

    pub(super) fn scale(&mut self, factor: Duty) {
        if let Some(other) = self.other() {
            self.motion = Motion::To(other.scaled(factor));
        }
        self.level = self.level.scaled(factor);
        if factor == Duty::ZERO {
            (self.due, self.motion) = (Millis::MAX, Motion::To(factor));
        }
    }

    pub(super) fn invert(&mut self) {
        self.level = self.level.inverted();
        match &mut self.motion {
            Motion::To(other) => *other = other.inverted(),
            Motion::Blink(setting) => {
                *setting = Setting::new(setting.psc(), setting.duty().inverted())
            }
            Motion::Many => {}
        }
    }

    pub(super) fn claim(&self) -> Option<Claim> {
        let Some(other) = self.other() else {
            return Some(Claim::Whole);
        };
        match (self.level.is_partial(), other.is_partial()) {
            (false, false) => None,
            (false, true) => Some(Claim::Level(other)),
            (true, true) if other != self.level => Some(Claim::Whole),
            (true, _) => Some(Claim::Level(self.level)),
        }
    }
}
