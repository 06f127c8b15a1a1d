//! The choice of channels for many LEDs at once, which batches, levels and scenes share.
//!
//! A caller starts a [`Plan`] for the LEDs that it may change, adds the settings that it wants,
//! puts each LED on the nearest, and commits. Only then is it decided which channel is which.

use super::fields::Fields;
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
    const STEADY: Self = Self(0xFF00);

    pub(crate) fn new(psc: u8, duty: Duty) -> Self {
        if duty.is_partial() {
            Self(u16::from(psc) << 8 | duty.as_256ths())
        } else {
            Self::STEADY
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
pub(crate) struct Want {
    pub(crate) leds: u16,
    pub(crate) setting: Setting,
    /// Whether they are on or off unless a channel is nearer, and how many 256ths that is out.
    on: bool,
    miss: u16,
}

impl Want {
    #[inline(always)]
    pub(crate) fn new(leds: u16, psc: u8, duty: Duty, on: bool) -> Self {
        let miss = if on { duty.inverted() } else { duty }.as_256ths();
        Self {
            leds,
            setting: Setting::new(psc, duty),
            on,
            miss,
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
    pinned: bool,
    selectors: u32,
    /// The LEDs that stay on channel 0, whichever setting that gets.
    tied: Fields,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(registers: &'a mut Registers, encoding: Encoding, named: u16) -> Self {
        let named = Fields::spread(named);
        let mut plan = Self {
            selectors: registers.selectors(),
            registers,
            encoding,
            settings: [Setting::FREE; 2],
            pinned: false,
            tied: Fields::NONE,
        };
        for &channel in &Channel::BOTH {
            if !named.contains(plan.registers.users(channel)) {
                plan.settings[channel as usize] = plan.registers.setting(encoding, channel);
                plan.pinned = true;
            }
        }
        plan
    }

    /// How many settings can still be added.
    pub(crate) fn free(&self) -> u8 {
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
    pub(crate) fn put(&mut self, want: &Want) -> bool {
        let leds = Fields::spread(want.leds);
        let (zero, one) = self.distances(want);
        let selector = if want.miss <= zero.min(one) {
            if want.on { Selector::On } else { Selector::Off }
        } else {
            Selector::Channel(if zero <= one {
                Channel::Zero
            } else {
                Channel::One
            })
        };
        self.selectors = leds.fill(self.selectors, self.encoding.code(selector));
        zero == one
    }

    /// Has LEDs to which both settings are as near take whichever channel 0 gets.
    pub(super) fn tie(&mut self, leds: u16) {
        self.tied = Fields::spread(leds);
    }

    /// How many 256ths out LEDs would be, if they were put now.
    pub(super) fn miss(&self, want: &Want) -> u16 {
        let (zero, one) = self.distances(want);
        want.miss.min(zero).min(one)
    }

    fn distances(&self, want: &Want) -> (u16, u16) {
        // Most LEDs are just on or off.
        if want.miss == 0 {
            return (u16::MAX, u16::MAX);
        }
        (
            self.settings[0].distance(want.setting),
            self.settings[1].distance(want.setting),
        )
    }

    /// Sets the registers, with the channels whichever way round leaves more as it is.
    pub(crate) fn commit(&mut self) {
        if !self.pinned {
            let straight = self.continuity();
            self.exchange();
            if self.continuity() <= straight {
                self.exchange();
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

    fn exchange(&mut self) {
        self.settings = [self.settings[1], self.settings[0]];
        self.selectors = Fields::exchange(self.selectors, self.tied);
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
            let staying = users.count_shared(Fields::following(channel, self.selectors));
            if setting == self.registers.setting(self.encoding, channel) {
                score += 128 * staying + 64;
            } else if Fields::following_either(self.selectors).contains(users) {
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
