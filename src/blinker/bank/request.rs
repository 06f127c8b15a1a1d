//! The choice of a channel for one request.

use super::fields::Fields;
use super::{Channel, Registers, Selector, Timer};
use crate::Duty;
use crate::blinker::chip::Encoding;

impl Registers {
    /// Gives the `named` LEDs a prescaler and a duty. `None` if no channel can be had.
    pub(super) fn pulse(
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
            let channel = self.channel_for(Fields::spread(named), timer)?;
            self.set_timer(channel, timer);
            channel.code()
        };
        self.set_codes(named, code);
        Some(())
    }

    /// The channel that the `named` LEDs take for `timer`, if they can without changing others.
    fn channel_for(&self, named: Fields, timer: Timer) -> Option<Channel> {
        let zero = self.rank(Channel::Zero, named, timer);
        let one = self.rank(Channel::One, named, timer);
        if one > zero {
            Some(Channel::One)
        } else {
            (zero != 0).then_some(Channel::Zero)
        }
    }

    /// How well a channel suits a request. From 4 down to 1: it has the setting and is in use, it
    /// has the setting, only the named LEDs use it, it is idle. 0 if it cannot be had.
    #[inline(always)]
    fn rank(&self, channel: Channel, named: Fields, timer: Timer) -> u8 {
        let users = self.users(channel);
        let idle_rank = if self.timer(channel).bits() == timer.bits() {
            3
        } else if named.contains(users) {
            1
        } else {
            return 0;
        };
        if users.is_empty() {
            idle_rank
        } else {
            idle_rank + 1
        }
    }
}
