//! What an LED should do, in terms that mean the same on every chip.

use core::fmt;
use core::time::Duration;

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

/// The fraction of the time that an LED is lit, from 0 to 256 in 256ths.
///
/// ```
/// use i2c_leds::Duty;
///
/// const QUARTER: Duty = Duty::from_percent(25);
/// assert_eq!(QUARTER, Duty::from_256ths(64));
/// assert_eq!(Duty::from_level(255), Duty::FULL);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Duty(u16);

impl Duty {
    /// Never lit.
    pub const ZERO: Self = Self(0);
    /// Always lit.
    pub const FULL: Self = Self(256);

    /// The nearest duty to a percentage. Anything above 100 is 100.
    pub const fn from_percent(percent: u8) -> Self {
        // 41943 / 2¹⁴ is near enough to 256 / 100 for every percentage, and needs no divider.
        Self::from_256ths(((percent as u32 * 41943 + (1 << 13)) >> 14) as u16)
    }

    /// A duty in the chip's own unit. Anything above 256 is 256.
    pub const fn from_256ths(lit: u16) -> Self {
        Self(if lit < 256 { lit } else { 256 })
    }

    /// The nearest duty to an 8-bit level, where 255 is always lit. The scale is linear in light;
    /// [`from_brightness`](Self::from_brightness) has one that looks even.
    pub const fn from_level(level: u8) -> Self {
        Self(level as u16 + (level >> 7) as u16)
    }

    /// The duty that looks as bright as `brightness`: gamma correction by the CIE 1976 lightness
    /// curve. Only `Brightness(0)` is dark.
    ///
    /// ```
    /// use i2c_leds::{Brightness, Duty};
    ///
    /// // Half as bright to the eye is less than a fifth of the light.
    /// assert_eq!(Duty::from_brightness(Brightness(128)), Duty::from_256ths(48));
    /// ```
    #[doc(alias = "gamma")]
    pub const fn from_brightness(brightness: Brightness) -> Self {
        if brightness.0 == 0 {
            return Self::ZERO;
        }
        // With L = 100 b / 255, the curve ((L + 16) / 116)³ is ((5 b + 204) / 1479)³.
        // 5438 is 2³⁶ · 256 / 1479³.
        let root = 5 * brightness.0 as u32 + 204;
        Self((((root.pow(3) >> 13) * 5438 + (1 << 22)) >> 23) as u16)
    }

    /// The duty in 256ths, from 0 to 256.
    pub const fn as_256ths(self) -> u16 {
        self.0
    }
}

/// How bright an LED looks, in steps that seem even, from 0 (dark) to 255 (fully lit).
///
/// [`Duty::from_brightness`] converts it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Brightness(pub u8);

/// The time from one flash to the next, in whole microseconds, up to 49 days.
///
/// A driver rounds it to the chip's nearest prescaler step, halves up, and refuses it if the chip
/// has no such step.
///
/// ```
/// use core::time::Duration;
/// use i2c_leds::Period;
///
/// const FAST: Period = Period::from_hertz(4);
/// assert_eq!(FAST, Period::from_millis(250));
/// assert_eq!(FAST, Period::from_duration(Duration::from_millis(250)));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Period {
    // Two fields, so that the usual whole milliseconds need neither 64-bit sums nor a divider.
    pub(crate) millis: u32,
    pub(crate) micros: u16,
}

impl Period {
    const LONGEST: Self = Self::from_millis(u32::MAX);

    /// A period in milliseconds.
    pub const fn from_millis(millis: u32) -> Self {
        Self { millis, micros: 0 }
    }

    /// The period of this many flashes a second. 0 Hz gives one that is too long for any chip.
    ///
    /// This divides, which takes a library routine on a Cortex-M0 unless it is done in a `const`.
    pub const fn from_hertz(hertz: u32) -> Self {
        if hertz == 0 {
            return Self::LONGEST;
        }
        // Rounded up, so that a rate exactly between two prescaler steps still takes the longer.
        Self::from_micros(1_000_000_u32.div_ceil(hertz))
    }

    /// A period of this length, less any part of a microsecond. It stops at `u32::MAX` ms.
    pub const fn from_duration(duration: Duration) -> Self {
        let fraction = Self::from_micros(thousandth(duration.subsec_nanos()));
        let millis = duration
            .as_secs()
            .saturating_mul(1000)
            .saturating_add(fraction.millis as u64);
        if millis > u32::MAX as u64 {
            return Self::LONGEST;
        }
        Self {
            millis: millis as u32,
            micros: fraction.micros,
        }
    }

    pub(crate) const fn from_micros(micros: u32) -> Self {
        let millis = thousandth(micros);
        Self {
            millis,
            micros: (micros - millis * 1000) as u16,
        }
    }

    /// The whole milliseconds in the period.
    pub const fn as_millis(self) -> u32 {
        self.millis
    }

    /// The period, to the microsecond.
    pub const fn as_duration(self) -> Duration {
        Duration::from_micros(self.millis as u64 * 1000 + self.micros as u64)
    }
}

/// `value / 1000`, exactly, without a divider.
pub(crate) const fn thousandth(value: u32) -> u32 {
    ((value as u64 * 274_877_907) >> 38) as u32
}

/// Milliseconds to three decimals: `22.727 ms`.
impl fmt::Display for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:03} ms", self.millis, self.micros)
    }
}

impl fmt::Debug for Period {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Period({self})")
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Period {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Period({=u32}.{=u16:03} ms)", self.millis, self.micros);
    }
}
