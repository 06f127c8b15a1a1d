//! From what the LEDs should do to what the registers should hold. Nothing here knows a bus.

mod batch;
mod hysteresis;
mod levels;
mod plan;
mod reads;
mod register_level;
mod registers;
mod request;
mod reset;
mod selector_mask;
mod setting;
mod state;

use core::marker::PhantomData;

pub(super) use hysteresis::Hysteresis;
pub(super) use plan::Plan;
pub(super) use reads::Read;
pub use registers::{Channel, Selector, Timer};
pub(super) use setting::{DIMMING_PSC, LevelRequest, Setting};
pub(super) use state::State;

use super::Oscillator;
use super::chip::{Chip, led_bits};
use crate::link::Link;
use crate::shadow::{MAX_REGISTERS, Shadow};
use crate::{Duty, Light, Period, Refusal};

/// The driver's copy of a chip's registers: what the chip holds, or will after the next write.
///
/// [`Blinker::update`](super::Blinker::update) lends one to make several changes at once, and
/// [`Blinker::bank`](super::Blinker::bank) to read it. No call here uses the bus.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C, align(4))]
pub struct Bank<C> {
    pub(super) state: State,
    pub(super) hysteresis: Hysteresis,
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

    /// Turns each LED on if it is off, and off if it is on or follows a channel.
    pub fn toggle(&mut self, leds: impl Into<C::Leds>) {
        let leds = led_bits::<C>(leds);
        for &led in C::LEDS {
            if leds & led_bits::<C>(led) != 0 {
                match self.selector(led) {
                    Selector::Off => self.on(led),
                    Selector::On | Selector::Channel(_) => self.off(led),
                }
            }
        }
    }

    /// Dims LEDs, at the chip's fastest rate.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoFreeChannel`]. Turn LEDs off first to free their channel for this call.
    pub fn dim(&mut self, leds: impl Into<C::Leds>, duty: Duty) -> Result<(), Refusal> {
        self.set_pulsing(leds.into(), DIMMING_PSC, duty)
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
        self.set_pulsing(leds.into(), self.oscillator().prescaler(period)?, duty)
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
                    Light::Dim(_) if self.timer(channel).psc != DIMMING_PSC => {
                        Light::Blink(period, duty)
                    }
                    steady => steady,
                }
            }
        }
    }

    /// The oscillator frequency that periods are worked out from.
    pub fn oscillator(&self) -> Oscillator {
        self.state.oscillator
    }
}

impl<C: Chip> Bank<C> {
    pub(super) const fn new(address: u8, oscillator: Oscillator) -> Self {
        let shadow = Shadow::new(const { C::MAP.power_on() }, C::MAP.len());
        Self {
            state: State {
                shadow,
                link: Link::new(address),
                oscillator,
            },
            hysteresis: Hysteresis::new(),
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
        self.state.shadow.commit(&draft.state.shadow);
        Ok(())
    }

    pub(crate) fn shadow(&self) -> &Shadow<MAX_REGISTERS> {
        &self.state.shadow
    }

    pub(crate) fn mark_all_unsent(&mut self) {
        self.state.shadow.mark_all_unsent(C::MAP.len());
    }

    pub(crate) fn link(&mut self) -> &mut Link {
        &mut self.state.link
    }

    #[inline(always)]
    fn set_pulsing(&mut self, leds: C::Leds, psc: u8, duty: Duty) -> Result<(), Refusal> {
        self.state
            .set_pulsing(C::MAP.encoding, led_bits::<C>(leds), psc, duty)
            .ok_or(Refusal::NoFreeChannel)
    }
}
