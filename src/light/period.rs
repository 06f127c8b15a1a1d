//! Lengths of time.

use core::fmt;
use core::time::Duration;

/// A length of time in milliseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Millis(pub u32);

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
