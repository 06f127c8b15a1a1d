//! All that a driver keeps, and the channels and selectors in it.

use super::request::choose_channel;
use super::selector_mask::SelectorMask;
use super::{Adoption, Channel, Gpios, Selector, Setting, Timer};
use crate::Duty;
use crate::blinker::Oscillator;
use crate::blinker::chip::{Encoding, FIRST_SELECTOR, Registers};
use crate::bus_state::{BusState, Marks};
use crate::shadow::{MAX_REGISTERS, Shadow, differences};

/// The part of a bank that does not depend on the type of its chip, so that chips share its code.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// It is aligned so that a Cortex-M0 loads four registers at once, and copies without `memcpy`.
#[repr(C, align(4))]
pub(crate) struct State {
    pub(crate) gpios: Gpios,
    pub(crate) oscillator: Oscillator,
    /// Its `LOST_POWER` mark means that a read has found a low output released.
    pub(crate) bus: BusState,
    pub(crate) adoption: Adoption,
    /// PSC0, PWM0, PSC1, PWM1 and the selectors.
    pub(crate) shadow: Shadow<MAX_REGISTERS>,
}

impl State {
    #[cfg(test)]
    pub(crate) fn holding(values: [u8; MAX_REGISTERS]) -> Self {
        Self {
            oscillator: Oscillator::nominal(152),
            bus: BusState::new(0x60),
            shadow: Shadow::already_sent(values),
            gpios: Gpios::NONE,
            adoption: Adoption::Done,
        }
    }

    /// Takes in registers that were read and believed. See [`Bank::believe`](super::Bank::believe).
    pub(super) fn believe(&mut self, encoding: Encoding, found: Registers) -> bool {
        if self.adoption == Adoption::OfTheChip {
            self.shadow = Shadow::already_sent(found.to_le_bytes());
        }
        // Noise in a write can move the GPIOs that it carries. So a driver with GPIOs does not retry
        // a register that the chip turns out to hold already.
        let to_retry = if self.gpios.declared == 0 {
            self.shadow.unsent()
        } else {
            0
        };
        let has_lost_an_output =
            self.settle_outputs(encoding, (found >> (8 * FIRST_SELECTOR)) as u32);
        self.select_pins(self.gpios.declared, encoding.code(Selector::Off));
        self.select_pins(self.gpios.low, encoding.code(Selector::On));
        let lacking = differences(self.shadow.wanted(), &found.to_le_bytes());
        self.shadow.set_unsent(lacking | to_retry);
        self.adoption = Adoption::Done;
        self.bus.marks -= Marks::UNSURE;
        lacking != 0 || has_lost_an_output
    }

    pub(super) fn toggle(&mut self, encoding: Encoding, pins: u16) {
        let off = encoding.code(Selector::Off);
        let were_off = pins & SelectorMask::leds_with_code(self.selectors(), off);
        self.select(pins, off);
        self.select(were_off, encoding.code(Selector::On));
    }

    /// Gives LEDs a selector's code, and skips any GPIOs among them.
    pub(super) fn select(&mut self, pins: u16, code: u8) {
        self.select_pins(self.gpios.skip(pins), code);
    }

    /// Gives LEDs a prescaler and a duty. Returns `None` if no channel can be had.
    pub(super) fn set_pulsing(
        &mut self,
        encoding: Encoding,
        pins: u16,
        psc: u8,
        duty: Duty,
    ) -> Option<()> {
        let leds = self.gpios.skip(pins);
        let code = if duty == Duty::FULL {
            encoding.code(Selector::On)
        } else if duty == Duty::ZERO || leds == 0 {
            encoding.code(Selector::Off)
        } else {
            let timer = Timer {
                psc,
                pwm: encoding.pwm(duty),
            };
            let channel = choose_channel(self, SelectorMask::from_leds(leds), timer)?;
            self.set_timer(channel, timer);
            channel.code()
        };
        self.select(pins, code);
        Some(())
    }

    pub(super) fn setting(&self, encoding: Encoding, channel: Channel) -> Setting {
        let timer = self.timer(channel);
        Setting::new(timer.psc, encoding.duty(timer.pwm))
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

    pub(super) fn selector(&self, encoding: Encoding, led: u8) -> Selector {
        encoding.selector(self.selectors() >> (2 * led) & 0b11)
    }

    /// Returns every selector, with LED0's in the lowest two bits.
    pub(super) fn selectors(&self) -> u32 {
        self.shadow.word(FIRST_SELECTOR)
    }

    // Inlining this saves a few instructions in every call that changes an LED.
    #[inline(always)]
    pub(super) fn set_selectors(&mut self, selectors: u32) {
        self.shadow
            .set(FIRST_SELECTOR as u8..MAX_REGISTERS as u8, selectors);
    }

    pub(super) fn users(&self, channel: Channel) -> SelectorMask {
        SelectorMask::on_channel(channel, self.selectors())
    }

    /// Counts those of the LEDs that follow a channel.
    pub(crate) fn count_users(&self, channel: Channel, leds: u16) -> u16 {
        self.users(channel)
            .count_shared(SelectorMask::from_leds(leds))
    }

    /// Gives pins a selector's code, whether or not they are GPIOs.
    pub(super) fn select_pins(&mut self, pins: u16, code: u8) {
        self.set_selectors(SelectorMask::from_leds(pins).with_code(self.selectors(), code));
    }
}
