//! The register level: channels and selectors by name, and how each chip encodes them.

use bitflags::Flags;

use super::Bank;
use super::fields::Fields;
use crate::blinker::chip::{Chip, Encoding, SELECTORS};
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

    pub(super) const fn code(self) -> u32 {
        2 + self as u32
    }
}

impl Timer {
    /// Both registers as one number, which is cheaper to compare.
    pub(super) const fn bits(self) -> u16 {
        u16::from_le_bytes([self.psc, self.pwm])
    }
}

impl Encoding {
    #[inline(always)]
    pub(super) const fn code(self, selector: Selector) -> u32 {
        match (selector, self) {
            (Selector::On, Self::Blinker) | (Selector::Off, Self::Dimmer) => 0,
            (Selector::Off, Self::Blinker) | (Selector::On, Self::Dimmer) => 1,
            (Selector::Channel(channel), _) => channel.code(),
        }
    }

    const fn selector(self, code: u32) -> Selector {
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
        let first = 2 * channel as usize;
        self.shadow.set(first..first + 2, timer.bits().into());
    }

    /// A channel's registers.
    pub fn timer(&self, channel: Channel) -> Timer {
        let [psc, pwm, ..] = (self.shadow.word(0) >> (16 * channel as u32)).to_le_bytes();
        Timer { psc, pwm }
    }

    /// Points LEDs at a channel, or turns them on or off.
    #[inline(always)]
    pub fn select(&mut self, leds: impl Into<C::Leds>, selector: Selector) {
        self.set_codes(Self::mask(leds), C::MAP.encoding.code(selector));
    }

    /// What drives an LED.
    pub fn selector(&self, led: C::Led) -> Selector {
        self.selector_of(led.into())
    }

    pub(super) fn selector_of(&self, led: u8) -> Selector {
        C::MAP
            .encoding
            .selector(self.shadow.word(SELECTORS) >> (2 * led) & 0b11)
    }

    /// The LEDs of a request, less any bits that name no LED.
    #[inline(always)]
    pub(super) fn mask(leds: impl Into<C::Leds>) -> u16 {
        leds.into().bits() & C::ALL.bits()
    }

    #[inline(always)]
    pub(super) fn users(&self, channel: Channel) -> Fields {
        Fields::following(channel, self.shadow.word(SELECTORS))
    }

    pub(super) fn set_codes(&mut self, leds: u16, code: u32) {
        let leds = Fields::spread(leds);
        self.shadow
            .set(SELECTORS..8, leds.fill(self.shadow.word(SELECTORS), code));
    }
}
