//! What a pin does while its chip's registers stay as they are.

use core::time::Duration;

/// What a chip makes an LED do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Output {
    /// Always dark.
    Off,
    /// Always lit.
    On,
    /// Blinking or dimmed.
    Pulsed {
        /// The time from one flash to the next, in whole nanoseconds.
        period: Duration,
        /// The lit fraction of the period, from 1 to 255 in 256ths.
        lit_256ths: u16,
    },
}

/// How much light an LED gives: dark, fully lit, or dimmed to a level in between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Level(u16);

impl Level {
    /// No light.
    pub const DARK: Self = Self(0);
    /// Fully lit.
    pub const FULL: Self = Self(256);

    /// The level in 256ths, from 0 to 256.
    pub const fn as_256ths(self) -> u16 {
        self.0
    }
}

/// One cycle of an oscillator, as nanoseconds times millihertz.
const CYCLE: u128 = 1_000_000_000_000;
const NANOS_PER_SECOND: u128 = 1_000_000_000;

/// A chip's oscillator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Timebase {
    pub(crate) millihertz: u32,
    /// How long it had been running at the bus's time zero.
    pub(crate) lead_nanos: u64,
}

/// What a pin does. The timebase is kept apart, because it would double the size of a pin's
/// history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wave {
    Dark,
    Lit,
    Pulsed(Pulse),
}

/// A counter that passes 256 counts in `cycles` of the oscillator. The pin is low for `lit` of
/// them, 1 to 255, from `first` on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pulse {
    pub(crate) cycles: u16,
    pub(crate) first: u16,
    pub(crate) lit: u16,
}

impl Timebase {
    /// Converts an instant to ticks, a unit in which both a nanosecond and a count are whole
    /// numbers.
    fn ticks(self, at: Duration) -> u128 {
        (at.as_nanos() + u128::from(self.lead_nanos)) * self.ticks_per_nano()
    }

    fn ticks_per_nano(self) -> u128 {
        256 * u128::from(self.millihertz)
    }
}

impl Pulse {
    fn ticks_per_count(self) -> u128 {
        CYCLE * u128::from(self.cycles)
    }

    /// Whether the pin is low, and when that next changes.
    fn phase(self, timebase: Timebase, at: Duration) -> (bool, Duration) {
        let counts = timebase.ticks(at) / self.ticks_per_count();
        let since_falling = (counts + 256 - u128::from(self.first)) % 256;
        let low = since_falling < self.lit.into();
        let edge = counts + if low { self.lit.into() } else { 256 } - since_falling;
        let nanos = (edge * self.ticks_per_count()).div_ceil(timebase.ticks_per_nano());
        (low, duration(nanos - u128::from(timebase.lead_nanos)))
    }

    /// For how many ticks the pin has been low.
    fn low_ticks(self, timebase: Timebase, until: Duration) -> u128 {
        let (ticks, count) = (timebase.ticks(until), self.ticks_per_count());
        let (first, lit) = (count * u128::from(self.first), count * u128::from(self.lit));
        ticks / (256 * count) * lit + (ticks % (256 * count)).saturating_sub(first).min(lit)
    }
}

impl Wave {
    pub(crate) fn output(self, timebase: Timebase) -> Output {
        match self {
            Self::Dark => Output::Off,
            Self::Lit => Output::On,
            Self::Pulsed(pulse) => Output::Pulsed {
                period: duration(pulse.ticks_per_count() / u128::from(timebase.millihertz)),
                lit_256ths: pulse.lit,
            },
        }
    }

    /// Whether the pin is low.
    pub(crate) fn sinks(self, timebase: Timebase, at: Duration) -> bool {
        match self {
            Self::Pulsed(pulse) => pulse.phase(timebase, at).0,
            steady => steady == Self::Lit,
        }
    }

    /// What an onlooker sees, and until when. The eye averages the chip's shortest period.
    pub(crate) fn seen(self, timebase: Timebase, at: Duration) -> (Level, Duration) {
        match self {
            Self::Dark => (Level::DARK, Duration::MAX),
            Self::Lit => (Level::FULL, Duration::MAX),
            Self::Pulsed(Pulse { cycles: 1, lit, .. }) => (Level(lit), Duration::MAX),
            Self::Pulsed(pulse) => match pulse.phase(timebase, at) {
                (true, until) => (Level::FULL, until),
                (false, until) => (Level::DARK, until),
            },
        }
    }

    /// The light seen between two instants, as 256ths times nanoseconds.
    pub(crate) fn light(self, timebase: Timebase, from: Duration, to: Duration) -> u128 {
        match self {
            Self::Pulsed(pulse) if pulse.cycles > 1 => {
                256 * ((pulse.low_ticks(timebase, to) - pulse.low_ticks(timebase, from))
                    / timebase.ticks_per_nano())
            }
            steady => u128::from(steady.seen(timebase, from).0.0) * (to - from).as_nanos(),
        }
    }
}

/// Converts nanoseconds to a `Duration`, and stops at `Duration::MAX`.
pub(super) fn duration(nanos: u128) -> Duration {
    u64::try_from(nanos / NANOS_PER_SECOND).map_or(Duration::MAX, |seconds| {
        Duration::new(seconds, (nanos % NANOS_PER_SECOND) as u32)
    })
}
