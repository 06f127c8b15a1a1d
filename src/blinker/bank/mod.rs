//! From what the LEDs should do to what the registers should hold. Nothing here knows a bus.

mod batch;
mod for_drivers;
mod hysteresis;
mod levels;
mod plan;
mod registers;
mod request;
mod selector_mask;
mod setting;
mod state;

use core::marker::PhantomData;

pub(super) use for_drivers::Read;
pub(super) use hysteresis::Hysteresis;
pub(super) use plan::Plan;
pub use registers::{Channel, Selector, Timer};
pub(super) use setting::{DIMMING_PSC, LevelRequest, Setting};
pub(super) use state::State;

use super::Oscillator;
use super::chip::{Chip, led_bits};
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
        self.state
            .set_pulsing(C::MAP.encoding, led_bits::<C>(leds), DIMMING_PSC, duty)
            .ok_or(Refusal::NoFreeChannel)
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
        let psc = self.oscillator().prescaler(period)?;
        self.state
            .set_pulsing(C::MAP.encoding, led_bits::<C>(leds), psc, duty)
            .ok_or(Refusal::NoFreeChannel)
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

    /// Gives each LED its own light, exactly or not at all, as
    /// [`Blinker::set_lights`](crate::blinker::Blinker::set_lights) does.
    ///
    /// # Errors
    ///
    /// [`Refusal::PeriodOutOfRange`] and [`Refusal::NoFreeChannel`].
    pub fn set_lights(&mut self, lights: &[(C::Led, Light)]) -> Result<(), Refusal> {
        batch::set_lights::<C>(&mut self.state, lights)
    }

    /// Shows a set of brightnesses as closely as the chip can, as
    /// [`Blinker::set_levels`](crate::blinker::Blinker::set_levels) does.
    pub fn set_levels(&mut self, levels: &[(C::Led, Duty)]) {
        batch::set_levels::<C>(&mut self.state, levels);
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

/// The register level, for firmware that assigns the channels itself.
///
/// Unlike the calls above, programming a channel changes every LED that follows it. The two
/// levels mix freely: a channel counts as taken while an LED follows it, and no longer.
///
/// ```
/// use i2c_leds::blinker::{Channel, Selector, Timer};
/// use i2c_leds::pca9552::{Leds, Pca9552};
///
/// # fn example<I2C: embedded_hal::i2c::I2c>(mut leds: Pca9552<I2C>)
/// # -> Result<(), i2c_leds::Error<I2C::Error>> {
/// leds.update(|bank| {
///     bank.set_timer(Channel::One, Timer { psc: 0x2B, pwm: 0x80 });
///     bank.select(Leds::LED4 | Leds::LED5, Selector::Channel(Channel::One));
///     Ok(())
/// })?;
/// assert_eq!(leds.bank().channel(Channel::One).0.as_millis(), 1000);
/// # Ok(()) }
/// ```
impl<C: Chip> Bank<C> {
    /// Programs a channel by period and duty.
    ///
    /// # Errors
    ///
    /// [`Refusal::PeriodOutOfRange`], and [`Refusal::UnreachableDuty`] for 0 % on a PCA9550 to
    /// PCA9553 or 100 % on the other chips.
    pub fn set_channel(
        &mut self,
        channel: Channel,
        period: Period,
        duty: Duty,
    ) -> Result<(), Refusal> {
        let psc = self.oscillator().prescaler(period)?;
        let pwm = C::MAP.encoding.pwm(duty);
        if C::MAP.encoding.duty(pwm) != duty {
            return Err(Refusal::UnreachableDuty(duty));
        }
        self.set_timer(channel, Timer { psc, pwm });
        Ok(())
    }

    /// The period and duty that a channel makes.
    pub fn channel(&self, channel: Channel) -> (Period, Duty) {
        let Timer { psc, pwm } = self.timer(channel);
        (self.oscillator().period(psc), C::MAP.encoding.duty(pwm))
    }

    /// Programs a channel's registers.
    pub fn set_timer(&mut self, channel: Channel, timer: Timer) {
        self.state.set_timer(channel, timer);
    }

    /// A channel's registers.
    pub fn timer(&self, channel: Channel) -> Timer {
        self.state.timer(channel)
    }

    /// Points LEDs at a channel, or turns them on or off.
    #[inline(always)]
    pub fn select(&mut self, leds: impl Into<C::Leds>, selector: Selector) {
        self.state
            .set_codes(led_bits::<C>(leds), C::MAP.encoding.code(selector));
    }

    /// What drives an LED.
    pub fn selector(&self, led: C::Led) -> Selector {
        self.state.selector(C::MAP.encoding, led.into())
    }
}
