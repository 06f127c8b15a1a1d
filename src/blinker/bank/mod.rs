//! From what the LEDs should do to what the registers should hold. Nothing here knows a bus.

mod fields;
mod levels;
mod reads;
mod registers;
mod reset;

use core::marker::PhantomData;

use super::chip::{AUTO_INCREMENT, Chip};
use fields::Fields;
pub(super) use reads::Read;
pub use registers::{Channel, Selector, Timer};

use super::Oscillator;
use crate::shadow::{Buffer, Burst, Shadow};
use crate::{Duty, Light, Period, Refusal};

/// A chip's registers as the driver wants them.
///
/// [`Blinker::update`](super::Blinker::update) lends one to make several changes at once, and
/// [`Blinker::bank`](super::Blinker::bank) to read it. No call here uses the bus.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// On a word boundary, a Cortex-M0 loads four registers at once and copies without `memcpy`.
#[repr(C, align(4))]
pub struct Bank<C> {
    /// PSC0, PWM0, PSC1, PWM1 and the selectors.
    pub(super) shadow: Shadow<8>,
    /// Kept here, where it fills what would be padding.
    pub(super) address: u8,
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
            Selector::Channel(channel) => {
                let (period, duty) = self.channel(channel);
                match Light::steady(duty) {
                    Light::Dim(_) if self.timer(channel).psc != 0 => Light::Blink(period, duty),
                    steady => steady,
                }
            }
        }
    }

    /// The oscillator frequency that periods are worked out from.
    pub fn oscillator(&self) -> Oscillator {
        self.oscillator
    }
}

impl<C: Chip> Bank<C> {
    pub(super) const fn new(address: u8, oscillator: Oscillator) -> Self {
        let shadow = Shadow::new(const { C::MAP.power_on() }, C::MAP.len());
        Self {
            shadow,
            address,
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
    pub(super) fn next_burst<'a>(&self, buffer: &'a mut Buffer) -> Option<Burst<'a>> {
        self.shadow.next_burst(C::MAP.psc0, AUTO_INCREMENT, buffer)
    }

    fn pulse(&mut self, leds: C::Leds, psc: u8, duty: Duty) -> Result<(), Refusal> {
        let named = Self::mask(leds);
        let encoding = C::MAP.encoding;
        let code = if duty == Duty::FULL {
            encoding.code(Selector::On)
        } else if duty == Duty::ZERO || named == 0 {
            encoding.code(Selector::Off)
        } else {
            let timer = Timer {
                psc,
                pwm: encoding.pwm(duty),
            };
            let channel = self
                .channel_for(Fields::spread(named), timer)
                .ok_or(Refusal::NoFreeChannel)?;
            self.set_timer(channel, timer);
            channel.code()
        };
        self.set_codes(named, code);
        Ok(())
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
    fn rank(&self, channel: Channel, named: Fields, timer: Timer) -> u32 {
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
