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
