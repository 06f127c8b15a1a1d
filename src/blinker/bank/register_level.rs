//! The bank's calls for firmware that names channels and selectors itself.

use super::{Bank, Channel, Selector, Timer};
use crate::blinker::chip::{Chip, led_bits};
use crate::{Duty, Period, Refusal};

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
        let led: u8 = led.into();
        C::MAP
            .encoding
            .selector(self.state.selectors() >> (2 * led) & 0b11)
    }
}
