//! What an LED should do, in terms that mean the same on every chip.

mod duty;
mod oscillator;
mod period;

pub use duty::{Brightness, Duty};
pub use oscillator::{Oscillator, PeriodRange};
pub use period::{Millis, Period};

/// What an LED does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Light {
    /// Dark: the pin is released.
    #[default]
    Off,
    /// Lit: the pin sinks current.
    On,
    /// Lit for this fraction of the time, at the chip's fastest rate.
    Dim(Duty),
    /// Lit for this fraction of each period.
    Blink(Period, Duty),
}

impl Light {
    /// [`On`](Self::On) if the condition holds, and [`Off`](Self::Off) if not.
    #[doc(alias("bool", "from_bool"))]
    pub const fn on_if(condition: bool) -> Self {
        if condition { Self::On } else { Self::Off }
    }

    /// Converts a light for an LED that is wired to light when its pin is high. It swaps on and
    /// off, and the lit and dark fractions of a dimmed level or a blink.
    ///
    /// Such an LED is lit from power-on until you set it. Any call that turns its pin off lights it
    /// too.
    ///
    /// ```
    /// use i2c_leds::{Duty, Light};
    ///
    /// assert_eq!(Light::On.inverted(), Light::Off);
    /// let [quarter, rest] = [25, 75].map(Duty::from_percent);
    /// assert_eq!(Light::Dim(quarter).inverted(), Light::Dim(rest));
    /// ```
    #[must_use]
    #[doc(alias("active_high", "polarity"))]
    pub const fn inverted(self) -> Self {
        match self {
            Self::Off => Self::On,
            Self::On => Self::Off,
            Self::Dim(duty) => Self::Dim(duty.inverted()),
            Self::Blink(period, duty) => Self::Blink(period, duty.inverted()),
        }
    }

    /// A steady light of this duty: off or on at the ends, and dimmed in between.
    pub(crate) const fn steady(duty: Duty) -> Self {
        match duty {
            Duty::ZERO => Self::Off,
            Duty::FULL => Self::On,
            _ => Self::Dim(duty),
        }
    }

    /// The fraction of the time that the LED is lit.
    pub const fn duty(self) -> Duty {
        match self {
            Self::Off => Duty::ZERO,
            Self::On => Duty::FULL,
            Self::Dim(duty) | Self::Blink(_, duty) => duty,
        }
    }
}
