//! The choice of a channel for one request.

use super::selector_mask::SelectorMask;
use super::{Channel, Registers, Selector, Timer};
use crate::Duty;
use crate::blinker::chip::Encoding;

impl Registers {
    /// Gives the `named` LEDs a prescaler and a duty. `None` if no channel can be had.
    pub(super) fn set_pulsing(
        &mut self,
        encoding: Encoding,
        named: u16,
        psc: u8,
        duty: Duty,
    ) -> Option<()> {
        let code = if duty == Duty::FULL {
            encoding.code(Selector::On)
        } else if duty == Duty::ZERO || named == 0 {
            encoding.code(Selector::Off)
        } else {
            let timer = Timer {
                psc,
                pwm: encoding.pwm(duty),
            };
            let channel = self.channel_for(SelectorMask::from_leds(named), timer)?;
            self.set_timer(channel, timer);
            channel.code()
        };
        self.set_codes(named, code);
        Some(())
    }

    /// The channel that the `named` LEDs take for `timer`, if they can without changing others.
    fn channel_for(&self, named: SelectorMask, timer: Timer) -> Option<Channel> {
        let zero = self.suitability(Channel::Zero, named, timer);
        let one = self.suitability(Channel::One, named, timer);
        if one > zero {
            Some(Channel::One)
        } else {
            (zero != 0).then_some(Channel::Zero)
        }
    }

    /// How well a channel suits a request. From 4 down to 1: it has the setting and is in use, it
    /// has the setting, only the named LEDs use it, it is idle. 0 if it cannot be had.
    #[inline(always)]
    fn suitability(&self, channel: Channel, named: SelectorMask, timer: Timer) -> u8 {
        let users = self.users(channel);
        let if_idle = if self.timer(channel).bits() == timer.bits() {
            3
        } else if named.contains(users) {
            1
        } else {
            return 0;
        };
        if users.is_empty() {
            if_idle
        } else {
            if_idle + 1
        }
    }
}
