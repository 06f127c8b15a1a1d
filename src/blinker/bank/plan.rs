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
    /// A steady duty makes a setting that no LED follows.
    pub(crate) fn new(psc: u8, duty: Duty) -> Self {
        Self(u16::from(psc) << 8 | duty.as_256ths() & 0xFF)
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
    pub(crate) psc: u8,
    pub(crate) duty: Duty,
    /// Off or on: what they show unless a channel at this prescaler is nearer to the duty.
    pub(crate) steady: Duty,
}

/// What the named LEDs of a chip are to do.
pub(crate) struct Plan<'a> {
    registers: &'a mut Registers,
    encoding: Encoding,
    /// Each channel's setting: one that other LEDs hold, one that was added, or none yet.
    settings: [Option<Setting>; 2],
    /// Whether other LEDs hold a channel, which settles which is which.
    pinned: bool,
    /// The selectors so far: with the settings as they stand, and with the two exchanged.
    selectors: [u32; 2],
}

impl<'a> Plan<'a> {
    pub(crate) fn new(registers: &'a mut Registers, encoding: Encoding, named: u16) -> Self {
        let named = Fields::spread(named);
        let mut plan = Self {
            selectors: [registers.selectors(); 2],
            registers,
            encoding,
            settings: [None; 2],
            pinned: false,
        };
        for &channel in &Channel::BOTH {
            if !named.contains(plan.registers.users(channel)) {
                plan.settings[channel as usize] = Some(plan.registers.setting(encoding, channel));
                plan.pinned = true;
            }
        }
        plan
    }

    /// How many settings can still be added.
    pub(crate) fn free(&self) -> u8 {
        u8::from(self.settings[0].is_none()) + u8::from(self.settings[1].is_none())
    }

    pub(crate) fn has(&self, setting: Setting) -> bool {
        self.settings[0] == Some(setting) || self.settings[1] == Some(setting)
    }

    /// Takes a free channel for a setting, if there is one.
    pub(crate) fn add(&mut self, setting: Setting) {
        let first_free = usize::from(self.settings[0].is_some());
        self.settings[first_free].get_or_insert(setting);
    }

    /// Puts LEDs on what is nearest to their duty.
    pub(crate) fn put(&mut self, want: &Want) {
        let leds = Fields::spread(want.leds);
        for crossed in 0..2 {
            let code = self.nearest(want, crossed).0;
            self.selectors[crossed] = leds.fill(self.selectors[crossed], code);
        }
    }

    /// The code of the nearest selector, and its distance in 256ths. Off and on win ties, and then
    /// channel 0.
    pub(super) fn nearest(&self, want: &Want, crossed: usize) -> (u8, u16) {
        let steady = if want.steady == Duty::ZERO {
            Selector::Off
        } else {
            Selector::On
        };
        let mut nearest = (self.encoding.code(steady), want.steady.distance(want.duty));
        for &channel in &Channel::BOTH {
            if let Some(setting) = self.planned(channel, crossed) {
                let miss = setting.duty().distance(want.duty);
                if setting.psc() == want.psc && setting.duty().is_partial() && miss < nearest.1 {
                    nearest = (channel.code(), miss);
                }
            }
        }
        nearest
    }

    fn planned(&self, channel: Channel, crossed: usize) -> Option<Setting> {
        self.settings[(channel as usize + crossed) % 2]
    }

    /// Sets the registers, with the channels whichever way round leaves more as it is.
    pub(crate) fn commit(&mut self) {
        let crossed = usize::from(!self.pinned && self.continuity(1) > self.continuity(0));
        for &channel in &Channel::BOTH {
            if let Some(setting) = self.planned(channel, crossed) {
                let (psc, pwm) = (setting.psc(), self.encoding.pwm(setting.duty()));
                self.registers.set_timer(channel, Timer { psc, pwm });
            }
        }
        self.registers.set_selectors(self.selectors[crossed]);
    }

    /// How much one way round leaves as it is. First come LEDs that keep their blink, then channels
    /// that keep their setting, and last LEDs that keep their channel.
    fn continuity(&self, crossed: usize) -> u32 {
        let mut score = 0;
        for &channel in &Channel::BOTH {
            let Some(setting) = self.planned(channel, crossed) else {
                continue;
            };
            let users = self.registers.users(channel);
            let staying =
                users.count_shared(Fields::following(channel, self.selectors[crossed % 2]));
            if setting == self.registers.setting(self.encoding, channel) {
                score += if setting.psc() == 0 {
                    32
                } else {
                    32 + 128 * staying
                };
            }
            // As for one request, a lone setting takes a channel in use before an idle one.
            score += if self.free() == 0 {
                staying
            } else {
                u32::from(!users.is_empty())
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
