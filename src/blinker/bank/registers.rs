//! A chip's channels and selectors, and how each chip encodes them.

use crate::Duty;
use crate::blinker::chip::Encoding;

/// One of a chip's two PWM channels.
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
    /// The pin is released.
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
    /// The duty cycle, in 256ths. It counts the dark part of the period on a PCA9550 to PCA9553,
    /// and the lit part on the other chips.
    #[doc(alias("PWM0", "PWM1"))]
    pub pwm: u8,
}

impl Channel {
    pub(super) const BOTH: [Self; 2] = [Self::Zero, Self::One];

    pub(crate) const fn other(self) -> Self {
        match self {
            Self::Zero => Self::One,
            Self::One => Self::Zero,
        }
    }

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
    // Inlining this saves code, because the encoding and often the selector are constants.
    #[inline(always)]
    pub(super) const fn code(self, selector: Selector) -> u8 {
        match (selector, self) {
            (Selector::On, Self::ZeroIsOn) | (Selector::Off, Self::ZeroIsOff) => 0b00,
            (Selector::Off, Self::ZeroIsOn) | (Selector::On, Self::ZeroIsOff) => 0b01,
            (Selector::Channel(channel), _) => channel.code(),
        }
    }

    pub(super) const fn selector(self, code: u32) -> Selector {
        match (code, self) {
            (0b00, Self::ZeroIsOn) | (0b01, Self::ZeroIsOff) => Selector::On,
            (0b00 | 0b01, _) => Selector::Off,
            (0b10, _) => Selector::Channel(Channel::Zero),
            _ => Selector::Channel(Channel::One),
        }
    }

    /// Returns the PWM value of a duty. The one duty that a channel cannot make wraps round to the
    /// opposite end, so callers must rule it out.
    pub(super) const fn pwm(self, duty: Duty) -> u8 {
        match self {
            Self::ZeroIsOn => (256 - duty.as_256ths()) as u8,
            Self::ZeroIsOff => duty.as_256ths() as u8,
        }
    }

    pub(super) const fn duty(self, pwm: u8) -> Duty {
        Duty::from_256ths(match self {
            Self::ZeroIsOn => 256 - pwm as u16,
            Self::ZeroIsOff => pwm as u16,
        })
    }
}
