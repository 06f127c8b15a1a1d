//! The register level: channels and selectors by name, and how each chip encodes them.

use bitflags::Flags;

use super::Bank;
use super::chip::{Chip, Encoding, SELECTORS};
use crate::{Duty, Period, Refusal};

/// One of a chip's two blink generators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Channel {
    /// PSC0 and PWM0.
    Zero,
    /// PSC1 and PWM1.
    One,
}

/// What drives an LED's pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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
    pub psc: u8,
    /// The dark 256ths of the period on a PCA9550 to PCA9553, the lit 256ths on the other chips.
    pub pwm: u8,
}

impl Channel {
    pub(super) const BOTH: [Self; 2] = [Self::Zero, Self::One];

    pub(super) const fn code(self) -> u8 {
        2 + self as u8
    }
}

impl Encoding {
    const fn code(self, selector: Selector) -> u8 {
        match (selector, self) {
            (Selector::On, Self::Blinker) | (Selector::Off, Self::Dimmer) => 0,
            (Selector::Off, Self::Blinker) | (Selector::On, Self::Dimmer) => 1,
            (Selector::Channel(channel), _) => channel.code(),
        }
    }

    const fn selector(self, code: u8) -> Selector {
        match (code, self) {
            (0, Self::Blinker) | (1, Self::Dimmer) => Selector::On,
            (0 | 1, _) => Selector::Off,
            (2, _) => Selector::Channel(Channel::Zero),
            _ => Selector::Channel(Channel::One),
        }
    }

    /// The PWM value of a duty. The one duty that a channel cannot make wraps to the opposite.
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
        let psc = self.oscillator.prescaler(period)?;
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
        (self.oscillator.period(psc), C::MAP.encoding.duty(pwm))
    }

    /// Programs a channel's registers.
    pub fn set_timer(&mut self, channel: Channel, timer: Timer) {
        self.shadow.set(2 * channel as usize, timer.psc);
        self.shadow.set(2 * channel as usize + 1, timer.pwm);
    }

    /// A channel's registers.
    pub fn timer(&self, channel: Channel) -> Timer {
        let registers = self.shadow.wanted();
        Timer {
            psc: registers[2 * channel as usize],
            pwm: registers[2 * channel as usize + 1],
        }
    }

    /// Points LEDs at a channel, or turns them on or off.
    #[inline]
    pub fn select(&mut self, leds: impl Into<C::Leds>, selector: Selector) {
        self.select_mask(Self::bits(leds), selector);
    }

    /// What drives an LED.
    pub fn selector(&self, led: C::Led) -> Selector {
        self.selector_of(led.into())
    }

    pub(super) fn selector_of(&self, led: u8) -> Selector {
        C::MAP.encoding.selector(self.code(led))
    }

    #[inline]
    pub(super) fn select_mask(&mut self, leds: u16, selector: Selector) {
        self.set_codes(leds, C::MAP.encoding.code(selector));
    }

    /// The LEDs as a mask, less any bits that name no LED.
    pub(super) fn bits(leds: impl Into<C::Leds>) -> u16 {
        leds.into().bits() & C::ALL.bits()
    }

    /// The two selector bits of an LED.
    pub(super) fn code(&self, led: u8) -> u8 {
        self.shadow.wanted()[SELECTORS + usize::from(led / 4 % 4)] >> (led % 4 * 2) & 0b11
    }

    fn set_codes(&mut self, leds: u16, code: u8) {
        let mut leds = u32::from(leds);
        for index in SELECTORS..C::MAP.len() {
            // Four LEDs share a register: move their bits from 0, 1, 2, 3 to 0, 2, 4, 6.
            let pairs = (leds & 0b0011) + (leds & 0b1100) * 4;
            let fields = (pairs + (pairs & 0x22)) as u8;
            let others = self.shadow.wanted()[index] & !(fields * 0b11);
            self.shadow.set(index, others + fields * code);
            leds >>= 4;
        }
    }
}
