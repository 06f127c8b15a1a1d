//! The chip's clock, and the conversion between periods and prescaler values that it sets.

use core::fmt;

use super::{Millis, Period};
use crate::Refusal;
use crate::divide::divide;

/// The frequency of a chip's oscillator, from 1 Hz to 1 kHz in tenths of a hertz.
///
/// A driver starts with the data sheet's figure,
/// [`Chip::OSCILLATOR`](crate::blinker::Chip::OSCILLATOR). A real part's frequency can be about 15
/// % higher or lower, which makes its periods 13 % shorter or 18 % longer. To calibrate, time a
/// blink and scale the figure:
///
/// ```
/// use i2c_leds::blinker::Oscillator;
/// use i2c_leds::pca9552::{Address, Pca9552};
///
/// # fn example<I2C>(i2c: I2C) -> Result<(), i2c_leds::Refusal> {
/// // A 1 s blink took 1.2 s, so this chip runs at 44 Hz / 1.2.
/// let measured = Oscillator::from_decihertz(367)?;
/// let leds = Pca9552::new(i2c, Address::default()).with_oscillator(measured);
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Oscillator {
    decihertz: u16,
}

/// A period in microseconds times a frequency in decihertz gives this much for each cycle, which is
/// one prescaler step.
const CYCLE: u32 = 10_000_000;

impl Oscillator {
    /// At 1 kHz the shortest period is one millisecond, so this limits nothing that a clock can
    /// time.
    pub(crate) const FASTEST: Self = Self { decihertz: 10_000 };

    /// A frequency in tenths of a hertz: 440 is 44 Hz.
    ///
    /// # Errors
    ///
    /// [`Refusal::OscillatorOutOfRange`] below 1 Hz and above 1 kHz.
    pub const fn from_decihertz(decihertz: u16) -> Result<Self, Refusal> {
        match decihertz {
            10..=10_000 => Ok(Self { decihertz }),
            _ => Err(Refusal::OscillatorOutOfRange),
        }
    }

    pub(crate) const fn nominal(hertz: u8) -> Self {
        Self {
            decihertz: hertz as u16 * 10,
        }
    }

    /// The frequency in tenths of a hertz.
    pub const fn as_decihertz(self) -> u16 {
        self.decihertz
    }

    /// The periods that a chip with this oscillator can make.
    pub const fn periods(self) -> PeriodRange {
        PeriodRange(self)
    }

    /// Returns the period of a prescaler value, to the nearest microsecond.
    pub(crate) const fn period(self, psc: u8) -> Period {
        let decihertz = self.decihertz as u32;
        Period::from_micros(divide((psc as u32 + 1) * CYCLE + decihertz / 2, decihertz).0)
    }

    /// Returns the prescaler value whose period is nearest. A tie takes the longer period.
    pub(crate) fn prescaler(self, period: Period) -> Result<u8, Refusal> {
        // A period below half a cycle wraps to a huge number, and so is refused like one that is
        // too long.
        u8::try_from(divide(self.cycles(period).wrapping_sub(CYCLE / 2), CYCLE).0)
            .map_err(|_| Refusal::PeriodOutOfRange(self.periods()))
    }

    /// Returns the shortest period in whole milliseconds, rounded up.
    pub(crate) fn shortest_period_ms(self) -> Millis {
        Millis(divide(CYCLE / 1000 - 1, self.decihertz.into()).0 + 1)
    }

    /// Whether a period is shorter than the chip's shortest.
    pub(crate) fn is_too_short(self, period: Period) -> bool {
        self.cycles(period) < CYCLE
    }

    /// Returns the cycles in a period, times `CYCLE`. For a period that no prescaler reaches, the
    /// result is too small, but still out of reach.
    fn cycles(self, period: Period) -> u32 {
        let decihertz = u32::from(self.decihertz);
        // These limits keep the products within 32 bits. The first is too long even for the slowest
        // oscillator, and the second is over 400 cycles.
        const LONGEST_MS: u32 = 1 << 18;
        const LARGEST_PRODUCT: u32 = 1 << 22;
        let whole = (period.millis.min(LONGEST_MS) * decihertz).min(LARGEST_PRODUCT);
        whole * 1000 + u32::from(period.micros) * decihertz
    }
}

/// The periods that a chip can make: 256 even steps from the shortest to the longest.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PeriodRange(Oscillator);

impl PeriodRange {
    /// The period at which the chip dims. It is also the size of a step.
    pub const fn shortest(self) -> Period {
        self.0.period(0)
    }

    /// The period of the chip's slowest blink.
    pub const fn longest(self) -> Period {
        self.0.period(u8::MAX)
    }
}

impl fmt::Display for PeriodRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} to {}", self.shortest(), self.longest())
    }
}

impl fmt::Debug for PeriodRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PeriodRange({self})")
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for PeriodRange {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "PeriodRange({} to {})", self.shortest(), self.longest());
    }
}
