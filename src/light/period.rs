//! Lengths of time.

use core::fmt;
use core::time::Duration;

use super::Duty;
use crate::divide::divide;

/// A length of time in milliseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Millis(pub u32);

impl Millis {
    /// The longest time, which is 49.7 days. As a wait, it means that nothing is due. As the length
    /// of a step it is just that long, and not for ever.
    pub const MAX: Self = Self(u32::MAX);
}

impl From<Millis> for Duration {
    fn from(millis: Millis) -> Self {
        Period::from_millis(millis.0).as_duration()
    }
}

impl From<Millis> for u64 {
    fn from(millis: Millis) -> Self {
        millis.0.into()
    }
}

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
    // There are two fields so that the usual whole milliseconds need no 64-bit sums and no divider.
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
    pub const fn from_hertz(hertz: u32) -> Self {
        if hertz == 0 {
            return Self::LONGEST;
        }
        // The period is rounded up, so that a rate exactly between two prescaler steps takes the
        // longer.
        Self::from_micros(divide(999_999, hertz).0 + 1)
    }

    /// A period of this length, less any part of a microsecond. It stops at `u32::MAX` ms.
    pub const fn from_duration(duration: Duration) -> Self {
        let fraction = Self::from_micros(divide(duration.subsec_nanos(), 1000).0);
        let seconds = duration.as_secs();
        if seconds > (u32::MAX / 1000) as u64 {
            return Self::LONGEST;
        }
        match (seconds as u32 * 1000).checked_add(fraction.millis) {
            Some(millis) => Self { millis, ..fraction },
            None => Self::LONGEST,
        }
    }

    pub(crate) const fn from_micros(micros: u32) -> Self {
        let (millis, micros) = divide(micros, 1000);
        Self {
            millis,
            micros: micros as u16,
        }
    }

    /// The whole milliseconds in the period.
    pub const fn as_millis(self) -> u32 {
        self.millis
    }

    /// The period, to the microsecond.
    pub const fn as_duration(self) -> Duration {
        let (seconds, millis) = divide(self.millis, 1000);
        let nanos = (millis * 1000 + self.micros as u32) * 1000;
        // The test is always true, but without it `Duration::new` links a division.
        Duration::new(
            seconds as u64,
            if nanos < 1_000_000_000 { nanos } else { 0 },
        )
    }

    /// Splits the whole milliseconds into a lit part and a dark part. The lit part is rounded to
    /// the nearest, but never down to nothing.
    pub(crate) const fn split(self, duty: Duty) -> (u32, u32) {
        // The low byte is multiplied separately, so that no product needs 64 bits.
        let (high, low) = (self.millis >> 8, self.millis & 0xFF);
        let duty = duty.as_256ths() as u32;
        let mut lit = high * duty + ((low * duty + 128) >> 8);
        if lit == 0 && low * duty != 0 {
            lit = 1;
        }
        (lit, self.millis - lit)
    }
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
