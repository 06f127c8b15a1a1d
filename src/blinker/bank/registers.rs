//! A chip's channels and selectors, and how each chip encodes them.

use super::selector_mask::SelectorMask;
use crate::Duty;
use crate::blinker::Oscillator;
use crate::blinker::chip::{AUTO_INCREMENT, Encoding, FIRST_SELECTOR};
use crate::link::Link;
use crate::shadow::{Burst, MAX_REGISTERS, Shadow, WriteBuffer};

/// One of a chip's two blink generators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("BLINK0", "BLINK1", "DIM0", "DIM1"))]
pub enum Channel {
    /// PSC0 and PWM0.
    Zero,
    /// PSC1 and PWM1.
    One,
}

/// What drives an LED's pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("LS0", "LS1", "LS2", "LS3"))]
pub enum Selector {
    /// Nothing: the pin is released.
    Off,
    /// The pin is held low.
    On,
    /// The pin follows a channel.
    Channel(Channel),
}

/// The two registers of a channel, as the chip holds them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timer {
    /// The period is `psc + 1` cycles of the oscillator.
    #[doc(alias("PSC0", "PSC1", "prescaler"))]
    pub psc: u8,
    /// The dark 256ths of the period on a PCA9550 to PCA9553, the lit 256ths on the other chips.
    #[doc(alias("PWM0", "PWM1"))]
    pub pwm: u8,
}

impl Channel {
    pub(super) const BOTH: [Self; 2] = [Self::Zero, Self::One];

    pub(super) const fn code(self) -> u8 {
        match self {
            Self::Zero => 0b10,
            Self::One => 0b11,
        }
    }
}

impl Timer {
    /// Returns both registers as one number, which takes less code to compare.
    pub(super) const fn bits(self) -> u16 {
        u16::from_le_bytes([self.psc, self.pwm])
    }
}

impl Encoding {
    #[inline(always)]
    pub(super) const fn code(self, selector: Selector) -> u8 {
        match (selector, self) {
            (Selector::On, Self::Blinker) | (Selector::Off, Self::Dimmer) => 0b00,
            (Selector::Off, Self::Blinker) | (Selector::On, Self::Dimmer) => 0b01,
            (Selector::Channel(channel), _) => channel.code(),
        }
    }

    pub(super) const fn selector(self, code: u32) -> Selector {
        match (code, self) {
            (0b00, Self::Blinker) | (0b01, Self::Dimmer) => Selector::On,
            (0b00 | 0b01, _) => Selector::Off,
            (0b10, _) => Selector::Channel(Channel::Zero),
            _ => Selector::Channel(Channel::One),
        }
    }

    /// Returns the PWM value of a duty. The one duty that a channel cannot make wraps round to the
    /// opposite end, so callers must rule it out.
    pub(super) const fn pwm(self, duty: Duty) -> u8 {
        match self {
            Self::Blinker => (256 - duty.as_256ths()) as u8,
            Self::Dimmer => duty.as_256ths() as u8,
        }
    }

    pub(super) const fn duty(self, pwm: u8) -> Duty {
        Duty::from_256ths(match self {
            Self::Blinker => 256 - pwm as u16,
            Self::Dimmer => pwm as u16,
        })
    }
}

/// All that a driver keeps. It is one type for every chip, so that chips share its code.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// It is aligned so that a Cortex-M0 loads four registers at once, and copies without `memcpy`.
#[repr(C, align(4))]
pub(crate) struct Registers {
    pub(crate) oscillator: Oscillator,
    /// The link is kept here because it fills what would be padding.
    pub(crate) link: Link,
    /// PSC0, PWM0, PSC1, PWM1 and the selectors.
    pub(crate) shadow: Shadow<MAX_REGISTERS>,
}

impl Registers {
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

    pub(super) fn set_codes(&mut self, leds: u16, code: u8) {
        self.set_selectors(SelectorMask::from_leds(leds).with_code(self.selectors(), code));
    }
}
