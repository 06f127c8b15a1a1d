//! All that a driver keeps, and the channels and selectors in it.

use super::selector_mask::SelectorMask;
use super::{Channel, Timer};
use crate::blinker::Oscillator;
use crate::blinker::chip::{AUTO_INCREMENT, FIRST_SELECTOR};
use crate::link::Link;
use crate::shadow::{Burst, MAX_REGISTERS, Shadow, WriteBuffer};

/// The part of a bank that does not depend on the type of its chip, so that chips share its code.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// It is aligned so that a Cortex-M0 loads four registers at once, and copies without `memcpy`.
#[repr(C, align(4))]
pub(crate) struct State {
    pub(crate) oscillator: Oscillator,
    /// The link is kept here because it fills what would be padding.
    pub(crate) link: Link,
    /// PSC0, PWM0, PSC1, PWM1 and the selectors.
    pub(crate) shadow: Shadow<MAX_REGISTERS>,
}

impl State {
    #[cfg(test)]
    pub(crate) fn holding(values: [u8; MAX_REGISTERS]) -> Self {
        Self {
            oscillator: Oscillator::nominal(152),
            link: Link::new(0x60),
            shadow: Shadow::already_sent(values),
        }
    }

    /// Returns the next write to a chip on which PSC0 has the number `psc0`.
    #[inline]
    pub(crate) fn next_burst<'a>(
        &self,
        psc0: u8,
        buffer: &'a mut WriteBuffer,
    ) -> Option<Burst<'a>> {
        self.shadow.next_burst(psc0, AUTO_INCREMENT, buffer)
    }

    pub(super) fn timer(&self, channel: Channel) -> Timer {
        let [psc0, pwm0, psc1, pwm1, ..] = *self.shadow.wanted();
        let (psc, pwm) = match channel {
            Channel::Zero => (psc0, pwm0),
            Channel::One => (psc1, pwm1),
        };
        Timer { psc, pwm }
    }

    pub(super) fn set_timer(&mut self, channel: Channel, timer: Timer) {
        let first = 2 * channel as u8;
        self.shadow.set(first..first + 2, timer.bits().into());
    }

    /// Returns every selector, with LED0's in the lowest two bits.
    #[inline(always)]
    pub(super) fn selectors(&self) -> u32 {
        self.shadow.word(FIRST_SELECTOR)
    }

    #[inline(always)]
    pub(super) fn set_selectors(&mut self, selectors: u32) {
        self.shadow
            .set(FIRST_SELECTOR as u8..MAX_REGISTERS as u8, selectors);
    }

    #[inline(always)]
    pub(super) fn users(&self, channel: Channel) -> SelectorMask {
        SelectorMask::on_channel(channel, self.selectors())
    }

    /// Counts those of the LEDs that follow a channel.
    pub(crate) fn count_users(&self, channel: Channel, leds: u16) -> u16 {
        self.users(channel)
            .count_shared(SelectorMask::from_leds(leds))
    }

    pub(super) fn set_codes(&mut self, leds: u16, code: u8) {
        self.set_selectors(SelectorMask::from_leds(leds).with_code(self.selectors(), code));
    }
}
