//! Turns what the LEDs should do into what the registers should hold. Nothing here uses a bus.
//!
//! This file has the public calls. One such as `blink` goes on to `state.rs`, which has
//! `request.rs` choose a channel, and stores the new values in the
//! [`Shadow`](crate::shadow::Shadow). The driver then sends what has changed there.

mod batch;
mod gpios;
mod hysteresis;
mod levels;
mod lifecycle;
mod plan;
mod read_back;
mod reads;
mod registers;
mod request;
mod selector_mask;
mod setting;
mod state;

use core::marker::PhantomData;

pub(crate) use gpios::{Adoption, Gpios};
pub(super) use hysteresis::Hysteresis;
pub(super) use plan::Plan;
pub(crate) use read_back::{Doubt, Next, PROOF_PSC0, RELEASED_BYTE, ReadBack};
pub(super) use reads::Read;
pub use registers::{Channel, Selector, Timer};
pub(super) use setting::{DIMMING_PSC, LevelRequest, Setting};
pub(super) use state::State;

use super::Oscillator;
use super::chip::{Chip, led_bits};
use crate::{Duty, Light, Period, Refusal};

/// A chip's lights and channels: what the chip shows, or will show after the next write.
///
/// [`Blinker::update`](super::Blinker::update) lends you the bank to make several changes at once,
/// and [`Blinker::bank`](super::Blinker::bank) lends it for reading. No call here uses the bus.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C, align(4))]
pub struct Bank<C> {
    pub(crate) state: State,
    pub(super) hysteresis: Hysteresis,
    chip: PhantomData<C>,
}

/// # Set LEDs
///
/// Each of these does what the [`Blinker`](super::Blinker) method of the same name does. No call on
/// a bank moves a [GPIO](super::Blinker#gpios).
impl<C: Chip> Bank<C> {
    /// Turns LEDs on.
    pub fn on(&mut self, leds: impl Into<C::Leds>) {
        self.select(leds, Selector::On);
    }

    /// Turns LEDs off.
    pub fn off(&mut self, leds: impl Into<C::Leds>) {
        self.select(leds, Selector::Off);
    }

    /// Turns each LED on if it is off, and off if it is on, dimmed or blinking.
    pub fn toggle(&mut self, leds: impl Into<C::Leds>) {
        self.state.toggle(C::MAP.encoding, led_bits::<C>(leds));
    }

    /// Dims LEDs, at the chip's fastest rate.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoFreeChannel`]. To free a channel for this call, first turn off the LEDs that
    /// use it.
    pub fn dim(&mut self, leds: impl Into<C::Leds>, duty: Duty) -> Result<(), Refusal> {
        self.set_pulsing(leds, DIMMING_PSC, duty)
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
        self.set_pulsing(leds, psc, duty)
    }

    /// Makes LEDs do what a [`Light`] says.
    ///
    /// # Errors
    ///
    /// Those of [`dim`](Self::dim) and [`blink`](Self::blink).
    pub fn set(&mut self, leds: impl Into<C::Leds>, light: Light) -> Result<(), Refusal> {
        let (psc, duty) = match light {
            Light::Blink(period, duty) => (self.oscillator().prescaler(period)?, duty),
            Light::Dim(duty) => (DIMMING_PSC, duty),
            // Firmware that only switches its LEDs then links no code for channels.
            Light::On => {
                self.on(leds);
                return Ok(());
            }
            Light::Off => {
                self.off(leds);
                return Ok(());
            }
        };
        self.set_pulsing(leds, psc, duty)
    }

    fn set_pulsing(
        &mut self,
        leds: impl Into<C::Leds>,
        psc: u8,
        duty: Duty,
    ) -> Result<(), Refusal> {
        self.state
            .set_pulsing(C::MAP.encoding, led_bits::<C>(leds), psc, duty)
            .ok_or(Refusal::NoFreeChannel)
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

    /// Returns what an LED does, with the period and duty cycle as they were rounded for the chip.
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

    /// Returns the oscillator frequency from which the driver works out periods.
    pub fn oscillator(&self) -> Oscillator {
        self.state.oscillator
    }
}

/// # Program the registers yourself
///
/// These calls are for firmware that chooses the channels itself. Unlike `blink` and `dim`,
/// programming a channel changes every LED that uses it. You can mix both kinds of call, since a
/// channel counts as taken for just as long as an LED uses it.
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

    /// Returns the period and the duty cycle of a channel.
    pub fn channel(&self, channel: Channel) -> (Period, Duty) {
        let Timer { psc, pwm } = self.timer(channel);
        (self.oscillator().period(psc), C::MAP.encoding.duty(pwm))
    }

    /// Sets a channel's PSC and PWM registers.
    pub fn set_timer(&mut self, channel: Channel, timer: Timer) {
        self.state.set_timer(channel, timer);
    }

    /// Returns a channel's PSC and PWM registers.
    pub fn timer(&self, channel: Channel) -> Timer {
        self.state.timer(channel)
    }

    /// Connects LEDs to a channel, or turns them on or off.
    // Inlining this makes `on` and `off` smaller on a Cortex-M0.
    #[inline(always)]
    pub fn select(&mut self, leds: impl Into<C::Leds>, selector: Selector) {
        self.state
            .select(led_bits::<C>(leds), C::MAP.encoding.code(selector));
    }

    /// Returns whether an LED is on, off or connected to a channel.
    pub fn selector(&self, led: C::Led) -> Selector {
        self.state.selector(C::MAP.encoding, led.into())
    }
}
