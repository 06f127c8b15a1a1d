//! The choice of channels for many LEDs at once, which batches, levels and scenes share.
//!
//! A caller starts a [`Plan`] for the LEDs that it may change, adds the settings that it wants,
//! puts each LED on the nearest, and commits. Only then is it decided which channel is which.

use super::selector_mask::SelectorMask;
use super::{Channel, Registers, Selector, Timer};
use crate::Duty;
use crate::blinker::chip::Encoding;

/// What a channel makes, in terms that mean the same on every chip. The shortest period is least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Setting(u16);

impl Setting {
    /// That of a channel that is still to be given one.
    pub(super) const FREE: Self = Self(0);
    /// That of a channel that is always lit or never, and so of no use to any other LED.
    const NOT_PULSING: Self = Self(0xFF00);

    pub(crate) fn new(psc: u8, duty: Duty) -> Self {
        if duty.is_partial() {
            Self(u16::from(psc) << 8 | duty.as_256ths())
        } else {
            Self::NOT_PULSING
        }
    }

    /// How many 256ths a channel with this setting is from what is wanted, if it is of any use.
    fn distance(self, wanted: Self) -> u16 {
        if self.psc() == wanted.psc() && self.duty().is_partial() {
            self.0.abs_diff(wanted.0)
        } else {
            u16::MAX
        }
    }

    pub(crate) fn psc(self) -> u8 {
        (self.0 >> 8) as u8
    }

    pub(crate) fn duty(self) -> Duty {
        Duty::from_256ths(self.0 & 0xFF)
    }
}

/// What some LEDs are to show.
pub(crate) struct LevelRequest {
    pub(crate) leds: u16,
    pub(crate) setting: Setting,
    /// Whether they are on or off unless a channel is nearer, and how many 256ths that is out.
    falls_back_to_on: bool,
    fallback_error_256ths: u16,
}

impl LevelRequest {
    #[inline(always)]
    pub(crate) fn new(leds: u16, psc: u8, duty: Duty, falls_back_to_on: bool) -> Self {
        let fallback_error_256ths = if falls_back_to_on {
            duty.inverted()
        } else {
            duty
        }
        .as_256ths();
        Self {
            leds,
            setting: Setting::new(psc, duty),
            falls_back_to_on,
            fallback_error_256ths,
        }
    }
}

/// What the named LEDs of a chip are to do.
pub(crate) struct Plan<'a> {
    registers: &'a mut Registers,
    encoding: Encoding,
    /// Each channel's setting: one that other LEDs hold, one that was added, or none yet.
    settings: [Setting; 2],
    /// Whether other LEDs hold a channel, which settles which is which.
    is_order_fixed: bool,
    selectors: u32,
    /// The LEDs that stay on channel 0, whichever setting that gets.
    kept_on_channel_zero: SelectorMask,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(registers: &'a mut Registers, encoding: Encoding, named: u16) -> Self {
        let named = SelectorMask::from_leds(named);
        let mut plan = Self {
            selectors: registers.selectors(),
            registers,
            encoding,
            settings: [Setting::FREE; 2],
            is_order_fixed: false,
            kept_on_channel_zero: SelectorMask::NONE,
        };
        for &channel in &Channel::BOTH {
            if !named.contains(plan.registers.users(channel)) {
                plan.settings[channel as usize] = plan.registers.setting(encoding, channel);
                plan.is_order_fixed = true;
            }
        }
        plan
    }

    /// How many settings can still be added.
    pub(crate) fn free_channels(&self) -> u8 {
        u8::from(self.settings[0] == Setting::FREE) + u8::from(self.settings[1] == Setting::FREE)
    }

    pub(crate) fn has(&self, setting: Setting) -> bool {
        self.settings[0] == setting || self.settings[1] == setting
    }

    /// Takes a free channel for a setting, if there is one.
    pub(crate) fn add(&mut self, setting: Setting) {
        if let [free @ Setting::FREE, _] | [_, free @ Setting::FREE] = &mut self.settings {
            *free = setting;
        }
    }

    /// Puts LEDs on what is nearest to their duty. If both settings are as near, it takes the
    /// first and returns true.
    pub(crate) fn assign(&mut self, request: &LevelRequest) -> bool {
        let leds = SelectorMask::from_leds(request.leds);
        let (from_zero, from_one) = self.distances(request);
        let selector = if request.fallback_error_256ths <= from_zero.min(from_one) {
            if request.falls_back_to_on {
                Selector::On
            } else {
                Selector::Off
            }
        } else {
            Selector::Channel(if from_zero <= from_one {
                Channel::Zero
            } else {
                Channel::One
            })
        };
        self.selectors = leds.with_code(self.selectors, self.encoding.code(selector));
        from_zero == from_one
    }

    /// Has LEDs to which both settings are as near take whichever channel 0 gets.
    pub(super) fn keep_on_channel_zero(&mut self, leds: u16) {
        self.kept_on_channel_zero = SelectorMask::from_leds(leds);
    }

    /// How many 256ths out LEDs would be, if they were put now.
    pub(super) fn error_256ths(&self, request: &LevelRequest) -> u16 {
        let (from_zero, from_one) = self.distances(request);
        request.fallback_error_256ths.min(from_zero).min(from_one)
    }

    fn distances(&self, request: &LevelRequest) -> (u16, u16) {
        // Most LEDs are just on or off.
        if request.fallback_error_256ths == 0 {
            return (u16::MAX, u16::MAX);
        }
        (
            self.settings[0].distance(request.setting),
            self.settings[1].distance(request.setting),
        )
    }

    /// Sets the registers, with the channels whichever way round leaves more as it is.
    pub(crate) fn commit(&mut self) {
        if !self.is_order_fixed {
            let unswapped = self.continuity();
            self.swap_channels();
            if self.continuity() <= unswapped {
                self.swap_channels();
            }
        }
        for &channel in &Channel::BOTH {
            let setting = self.settings[channel as usize];
            if setting.duty().is_partial() {
                let (psc, pwm) = (setting.psc(), self.encoding.pwm(setting.duty()));
                self.registers.set_timer(channel, Timer { psc, pwm });
            }
        }
        self.registers.set_selectors(self.selectors);
    }

    fn swap_channels(&mut self) {
        self.settings = [self.settings[1], self.settings[0]];
        self.selectors = SelectorMask::swap_channels(self.selectors, self.kept_on_channel_zero);
    }

    /// How much the plan leaves as it is. First come LEDs that keep their light on their channel,
    /// then channels that keep their setting, then channels that change with no flash, and last
    /// LEDs that keep their channel.
    fn continuity(&self) -> u16 {
        let mut score = 0;
        for &channel in &Channel::BOTH {
            let setting = self.settings[channel as usize];
            if setting == Setting::FREE {
                continue;
            }
            let users = self.registers.users(channel);
            let staying = users.count_shared(SelectorMask::on_channel(channel, self.selectors));
            if setting == self.registers.setting(self.encoding, channel) {
                score += 128 * staying + 64;
            } else if SelectorMask::on_either_channel(self.selectors).contains(users) {
                // A channel is written before the selectors, so a user that is to be on or off
                // would show the new setting for a few bytes.
                score += 32;
            }
            // As for one request, a lone setting takes a channel in use before an idle one.
            score += if self.has(Setting::FREE) {
                u16::from(!users.is_empty())
            } else {
                staying
            };
        }
        score
    }
}

impl Registers {
    pub(super) fn setting(&self, encoding: Encoding, channel: Channel) -> Setting {
        let timer = self.timer(channel);
        Setting::new(timer.psc, encoding.duty(timer.pwm))
    }
}
