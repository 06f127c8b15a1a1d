//! A layer of a scene: what some LEDs show now, and enough of what they show later to choose
//! channels.

use super::priority::Priority;
use crate::blinker::bank::{LevelRequest, Setting};
use crate::pattern::{Sample, Sampler};
use crate::{Duty, Light, Millis};

#[derive(Clone, Copy)]
pub(super) struct Layer {
    /// The LEDs that show this layer. There are none before it is drawn, or once it is covered.
    pub(super) leds: u16,
    /// The present level. For a blink, it counts only if the blink gets no channel.
    pub(super) level: Duty,
    /// How long until that level changes.
    pub(super) until_change: Millis,
    pub(super) other_levels: OtherLevels,
    pub(super) priority: Priority,
    fallback: Fallback,
    /// If this is a finished fade in a mixed colour, these are the colour's LEDs that are still
    /// fading. While there are any, it has their priority.
    fading_parts: u16,
}

/// What a dimmed layer shows if that is nearer than any channel.
#[derive(Clone, Copy, PartialEq)]
enum Fallback {
    /// The pin is low, so that the LED does not go dark.
    On,
    /// The pin is released, because the layer is inverted and that lights its LED.
    Off,
    /// It is a part of a mixed colour, and so may go dark.
    Nearer,
}

/// What a layer shows at other times.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OtherLevels {
    /// It shows several more levels.
    Many,
    /// It shows one more level, which is the present one if the layer is steady.
    One(Duty),
    /// It blinks between off and on, as a channel with this setting could.
    Blink(Setting),
    /// It is such a blink, but scaled down. So it shows this level in turn with the present one.
    ScaledBlink(Duty),
}

/// What a layer needs a channel for, now or later.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ChannelNeed {
    /// It has one dimmed level, which other layers can share.
    Level(Duty),
    /// It has several dimmed levels in turn, so no other layer can share its channel.
    WholeChannel,
}

impl Layer {
    pub(super) const fn new(sample: Sample, priority: Priority) -> Self {
        Self {
            leds: 0,
            level: sample.level,
            until_change: sample.until_change,
            other_levels: match sample.other_level {
                Some(other) => OtherLevels::One(other),
                None => OtherLevels::Many,
            },
            priority,
            fallback: Fallback::On,
            fading_parts: 0,
        }
    }

    /// Makes the layer for a light. A blink may run on a channel if the chip has its period.
    pub(super) fn of_light(sampler: &Sampler, light: Light) -> Self {
        let sample = sampler.sample_light(light);
        let mut layer = Self::new(sample, Priority::Steady);
        if let (Light::Blink(period, duty), false) = (light, sample.is_steady()) {
            layer.priority = Priority::Blink;
            if let Ok(psc) = sampler.oscillator.prescaler(period) {
                layer.other_levels = OtherLevels::Blink(Setting::new(psc, duty));
            }
        }
        layer
    }

    /// Returns the layer's other level, if it has just one.
    fn other_level(&self) -> Option<Duty> {
        match self.other_levels {
            OtherLevels::One(other) | OtherLevels::ScaledBlink(other) => Some(other),
            OtherLevels::Blink(_) => Some(self.level.inverted()),
            OtherLevels::Many => None,
        }
    }

    pub(super) fn scale(&mut self, factor: Duty) {
        if let OtherLevels::Blink(_) = self.other_levels {
            self.other_levels = OtherLevels::ScaledBlink(self.level.inverted());
        }
        if let OtherLevels::One(other) | OtherLevels::ScaledBlink(other) = &mut self.other_levels {
            *other = other.scaled(factor);
        }
        self.level = self.level.scaled(factor);
        if factor == Duty::ZERO {
            (self.until_change, self.other_levels) = (Millis::MAX, OtherLevels::One(factor));
        }
    }

    pub(super) fn invert(&mut self) {
        self.level = self.level.inverted();
        match &mut self.other_levels {
            OtherLevels::One(other) | OtherLevels::ScaledBlink(other) => *other = other.inverted(),
            OtherLevels::Blink(setting) => {
                *setting = Setting::new(setting.psc(), setting.duty().inverted())
            }
            OtherLevels::Many => {}
        }
        self.fallback = match self.fallback {
            Fallback::On => Fallback::Off,
            Fallback::Off => Fallback::On,
            Fallback::Nearer => Fallback::Nearer,
        };
    }

    /// Makes the layer a part of a colour, in which these LEDs fade.
    pub(super) fn mix(&mut self, fading_parts: u16) {
        self.fallback = Fallback::Nearer;
        // Otherwise a faint part whose fade has finished would take a channel that the moving parts
        // need more.
        if self.priority == Priority::SettledFade && fading_parts != 0 {
            (self.priority, self.fading_parts) = (Priority::RunningFade, fading_parts);
        }
    }

    /// Makes the layer what it would be if only these LEDs had been drawn.
    pub(super) fn keep_only(&mut self, leds: u16) {
        self.leds &= leds;
        if self.fading_parts != 0 && self.fading_parts & leds == 0 {
            self.priority = Priority::SettledFade;
        }
    }

    /// Asks a plan to give the layer's LEDs this prescaler and duty.
    pub(super) fn request(&self, psc: u8, duty: Duty) -> LevelRequest {
        let falls_back_to_on = match self.fallback {
            Fallback::On => duty != Duty::ZERO,
            Fallback::Off => duty == Duty::FULL,
            Fallback::Nearer => duty.is_nearer_to_full(),
        };
        LevelRequest::new(self.leds, psc, duty, falls_back_to_on)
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
