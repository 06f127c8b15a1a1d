//! From what the LEDs should do to what the registers should hold. Nothing here knows a bus.

use core::marker::PhantomData;

use super::chip::{AUTO_INCREMENT, Chip};
use super::{Channel, Oscillator, Selector, Timer};
use crate::shadow::{Burst, Shadow};
use crate::{Duty, Light, Period, Refusal};

/// A chip's registers as the driver wants them.
///
/// [`Blinker::update`](super::Blinker::update) lends one to make several changes at once, and
/// [`Blinker::bank`](super::Blinker::bank) to read it. No call here uses the bus.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Bank<C> {
    /// PSC0, PWM0, PSC1, PWM1 and the selectors.
    pub(super) shadow: Shadow<8>,
    pub(super) oscillator: Oscillator,
    chip: PhantomData<C>,
}

/// Each of these does what the [`Blinker`](super::Blinker) method of the same name does.
impl<C: Chip> Bank<C> {
    /// Turns LEDs on.
    pub fn on(&mut self, leds: impl Into<C::Leds>) {
        self.select(leds, Selector::On);
    }

    /// Turns LEDs off.
    pub fn off(&mut self, leds: impl Into<C::Leds>) {
        self.select(leds, Selector::Off);
    }

    /// Dims LEDs, at the chip's fastest rate.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoFreeChannel`]. Turn LEDs off first to free their channel for this call.
    pub fn dim(&mut self, leds: impl Into<C::Leds>, duty: Duty) -> Result<(), Refusal> {
        self.pulse(leds.into(), 0, duty)
    }

    /// Blinks LEDs.
    ///
    /// # Errors
    ///
    /// [`Refusal::PeriodOutOfRange`] and [`Refusal::NoFreeChannel`].
    pub fn blink(
        &mut self,
        leds: impl Into<C::Leds>,
        period: Period,
        duty: Duty,
    ) -> Result<(), Refusal> {
        self.pulse(leds.into(), self.oscillator.prescaler(period)?, duty)
    }

    /// Makes LEDs do what a [`Light`] says.
    ///
    /// # Errors
    ///
    /// Those of [`dim`](Self::dim) and [`blink`](Self::blink).
    pub fn set(&mut self, leds: impl Into<C::Leds>, light: Light) -> Result<(), Refusal> {
        match light {
            Light::Blink(period, duty) => self.blink(leds, period, duty),
            steady => self.dim(leds, steady.duty()),
        }
    }

    /// What an LED does, with the period and duty that it really got.
    pub fn light(&self, led: C::Led) -> Light {
        match self.selector(led) {
            Selector::Off => Light::Off,
            Selector::On => Light::On,
            Selector::Channel(channel) => match self.channel(channel) {
                (_, Duty::ZERO) => Light::Off,
                (_, Duty::FULL) => Light::On,
                (_, duty) if self.timer(channel).psc == 0 => Light::Dim(duty),
                (period, duty) => Light::Blink(period, duty),
            },
        }
    }

    /// The oscillator frequency that periods are worked out from.
    pub fn oscillator(&self) -> Oscillator {
        self.oscillator
    }
}

/// Who follows a channel, as seen from a request that names some LEDs.
#[derive(Clone, Copy)]
pub(super) struct Usage {
    /// Bit n is set if any LED has the selector code n.
    by_any: u8,
    /// The same, for the LEDs that the request does not name.
    by_others: u8,
}

impl Usage {
    pub(super) fn by_others(self, channel: Channel) -> bool {
        self.by_others >> channel.code() & 1 != 0
    }

    fn by_any(self, channel: Channel) -> bool {
        self.by_any >> channel.code() & 1 != 0
    }
}

impl<C: Chip> Bank<C> {
    pub(super) const fn new(oscillator: Oscillator) -> Self {
        let shadow = const { Shadow::new(C::MAP.power_on(), C::MAP.len()) };
        Self {
            shadow,
            oscillator,
            chip: PhantomData,
        }
    }

    /// Runs `change` on a copy, and keeps the result only if all of it succeeded.
    pub(super) fn update(
        &mut self,
        change: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let mut draft = self.clone();
        change(&mut draft)?;
        self.shadow.commit(&draft.shadow);
        Ok(())
    }

    #[inline]
    pub(super) fn next_burst(&self) -> Option<Burst> {
        self.shadow.next_burst(C::MAP.psc0, AUTO_INCREMENT)
    }

    fn pulse(&mut self, leds: C::Leds, psc: u8, duty: Duty) -> Result<(), Refusal> {
        let named = Self::bits(leds);
        let selector = match duty {
            Duty::FULL => Selector::On,
            Duty::ZERO => Selector::Off,
            _ if named == 0 => return Ok(()),
            _ => {
                let timer = Timer {
                    psc,
                    pwm: C::MAP.encoding.pwm(duty),
                };
                let channel = self
                    .channel_for(named, timer)
                    .ok_or(Refusal::NoFreeChannel)?;
                self.set_timer(channel, timer);
                Selector::Channel(channel)
            }
        };
        self.select(leds, selector);
        Ok(())
    }

    /// The channel that the `named` LEDs take for `timer`, if one can be had without changing others.
    pub(super) fn channel_for(&self, named: u16, timer: Timer) -> Option<Channel> {
        let usage = self.usage(named);
        let zero = self.fitness(Channel::Zero, usage, timer);
        let one = self.fitness(Channel::One, usage, timer);
        if one > zero {
            Some(Channel::One)
        } else if zero > 0 {
            Some(Channel::Zero)
        } else {
            None
        }
    }

    /// How well a channel suits a request. From 4 down to 1: it has the setting and is in use, it
    /// has the setting, only the named LEDs use it, it is idle. 0 if it cannot be had.
    pub(super) fn fitness(&self, channel: Channel, usage: Usage, timer: Timer) -> u8 {
        let in_use = u8::from(usage.by_any(channel));
        if self.timer(channel) == timer {
            3 + in_use
        } else if usage.by_others(channel) {
            0
        } else {
            1 + in_use
        }
    }

    pub(super) fn usage(&self, named: u16) -> Usage {
        let mut usage = Usage {
            by_any: 0,
            by_others: 0,
        };
        for led in 0..C::MAP.leds {
            let used = 1 << self.code(led);
            usage.by_any |= used;
            if named >> led & 1 == 0 {
                usage.by_others |= used;
            }
        }
        usage
    }
}
