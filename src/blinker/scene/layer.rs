//! What some LEDs show at one instant, and all that the choice of channels must know of the rest.

use crate::blinker::bank::Setting;
use crate::pattern::{Clock, Sample};
use crate::{Duty, Light, Millis};

#[derive(Clone, Copy)]
pub(super) struct Layer {
    /// The LEDs that show it: none until it is drawn, or once it is covered.
    pub(super) leds: u16,
    /// The level now, if it is played from the clock.
    pub(super) level: Duty,
    /// How long until that changes.
    pub(super) until_change: Millis,
    pub(super) other_levels: OtherLevels,
}

/// What else a look shows, at other times.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OtherLevels {
    /// Several more levels.
    Many,
    /// One more level, or the same one if it is steady.
    One(Duty),
    /// It blinks between off and on, as a channel with this setting could.
    Blink(Setting),
}

/// What a look needs a channel for, at any time.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ChannelNeed {
    /// One dimmed level, which others can share.
    Level(Duty),
    /// Several dimmed levels in turn.
    WholeChannel,
}

impl Layer {
    pub(super) const fn new(sample: Sample) -> Self {
        Self {
            leds: 0,
            level: sample.level,
            until_change: sample.until_change,
            other_levels: match sample.other_level {
                Some(other) => OtherLevels::One(other),
                None => OtherLevels::Many,
            },
        }
    }

    /// The look of a light. A blink can run on a channel, if the chip has its period.
    pub(super) fn of_light(clock: &Clock, light: Light) -> Self {
        let mut layer = Self::new(clock.sample_light(light));
        if let (Light::Blink(period, duty), false) = (light, layer.is_steady()) {
            if let Ok(psc) = clock.oscillator.prescaler(period) {
                layer.other_levels = OtherLevels::Blink(Setting::new(psc, duty));
            }
        }
        layer
    }

    pub(super) fn is_steady(&self) -> bool {
        self.other_levels == OtherLevels::One(self.level)
    }

    /// Its other level, where it has just one.
    fn other_level(&self) -> Option<Duty> {
        match self.other_levels {
            OtherLevels::One(other) => Some(other),
            OtherLevels::Blink(_) => Some(self.level.inverted()),
            OtherLevels::Many => None,
        }
    }

    pub(super) fn scale(&mut self, factor: Duty) {
        if let Some(other) = self.other_level() {
            self.other_levels = OtherLevels::One(other.scaled(factor));
        }
        self.level = self.level.scaled(factor);
        if factor == Duty::ZERO {
            (self.until_change, self.other_levels) = (Millis::MAX, OtherLevels::One(factor));
        }
    }

    pub(super) fn invert(&mut self) {
        self.level = self.level.inverted();
        match &mut self.other_levels {
            OtherLevels::One(other) => *other = other.inverted(),
            OtherLevels::Blink(setting) => {
                *setting = Setting::new(setting.psc(), setting.duty().inverted())
            }
            OtherLevels::Many => {}
        }
    }

    pub(super) fn channel_need(&self) -> Option<ChannelNeed> {
        let Some(other) = self.other_level() else {
            return Some(ChannelNeed::WholeChannel);
        };
        match (self.level.is_partial(), other.is_partial()) {
            (false, false) => None,
            (false, true) => Some(ChannelNeed::Level(other)),
            (true, true) if other != self.level => Some(ChannelNeed::WholeChannel),
            (true, _) => Some(ChannelNeed::Level(self.level)),
        }
    }
}
