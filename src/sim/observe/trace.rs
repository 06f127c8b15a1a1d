//! What an onlooker saw of one LED, and the questions that tests ask of it.

use core::fmt;
use core::ops::Range;
use core::time::Duration;
use std::string::String;
use std::vec::Vec;

use super::history::{History, stretches};
use super::picture::Picture;
use super::wave::{Level, Timebase, Wave, duration};

/// The light of one LED during a window on the bus's clock, whether the chip or the
/// firmware did the blinking. [`Blinker::trace`](crate::sim::Blinker::trace) gives one.
///
/// An LED that pulses at the chip's shortest period is seen as steadily dimmed, and counts as lit.
/// `Debug` draws the trace, which suits a failure message.
///
/// ```
/// use core::time::Duration;
/// use i2c_leds::pca9552::{Address, Led, Pca9552};
/// use i2c_leds::{Duty, Period, sim};
///
/// let ms = Duration::from_millis;
/// let bus = sim::Bus::new();
/// let chip = bus.add_blinker(sim::Model::Pca9552, 0x60)?;
/// let mut leds = Pca9552::new(bus.clone(), Address::default());
/// leds.blink(Led::Led7, Period::from_hertz(4), Duty::from_percent(50))?;
/// bus.advance(ms(1000));
///
/// let trace = chip.trace(Led::Led7, ms(0)..ms(1000));
/// assert_eq!(trace.flashes().len(), 4);
/// assert!(trace.has_period(ms(250), ms(5)), "{trace:?}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Trace {
    window: Range<Duration>,
    waves: History<Wave>,
    timebases: History<Timebase>,
}

/// The instant at which an LED lit up (`true`) or went dark.
type Edge = (Duration, bool);

impl Trace {
    #[track_caller]
    pub(crate) fn new(
        waves: &History<Wave>,
        timebases: &History<Timebase>,
        window: Range<Duration>,
    ) -> Self {
        Self {
            waves: waves.excerpt(&window),
            timebases: timebases.excerpt(&window),
            window,
        }
    }

    /// The intervals in which the LED was lit, at any level, cut at the window's ends.
    pub fn flashes(&self) -> Vec<Range<Duration>> {
        let flashes = self.runs(|level| level != Level::DARK);
        flashes
            .filter_map(|(span, lit)| lit.then_some(span))
            .collect()
    }

    /// Each level that the LED had, dark included, and for which interval of the window.
    pub fn levels(&self) -> Vec<(Range<Duration>, Level)> {
        self.runs(|level| level).collect()
    }

    /// The LED's level at an instant.
    ///
    /// # Panics
    ///
    /// If the instant is outside the window.
    #[track_caller]
    pub fn level_at(&self, at: Duration) -> Level {
        let window = &self.window;
        assert!(
            window.contains(&at),
            "{at:?} is outside the trace's window of {window:?}"
        );
        self.seen(at).0
    }

    /// The mean time from the start of one flash to the start of the next. `None` unless the LED
    /// lit up twice after the window began.
    pub fn period(&self) -> Option<Duration> {
        let mut starts = self.times(true);
        let first = starts.next()?;
        let (periods, last) = (1..).zip(starts).last()?;
        Some(duration((last - first).as_nanos() / periods))
    }

    /// Whether the LED blinked at this period all through the window: it lit up at least twice,
    /// each time within `tolerance` of a period after the time before, and missed no flash at
    /// either end.
    pub fn has_period(&self, period: Duration, tolerance: Duration) -> bool {
        let longest = period.saturating_add(tolerance);
        let (mut before, mut count) = (self.window.start, 0);
        for start in self.times(true) {
            let interval = start - before;
            if interval > longest || (count > 0 && interval.abs_diff(period) > tolerance) {
                return false;
            }
            (before, count) = (start, count + 1);
        }
        count >= 2 && self.window.end - before <= longest
    }

    /// Whether two LEDs, on any chips, lit up and went dark within `tolerance` of each other all
    /// through the time that their windows share. LEDs that did neither are not in step.
    pub fn in_step_with(&self, other: &Self, tolerance: Duration) -> bool {
        let shared =
            self.window.start.max(other.window.start)..self.window.end.min(other.window.end);
        // Nearer to the ends than this, an edge's partner may be out of observe.
        let sure = shared.start.saturating_add(tolerance)..shared.end.saturating_sub(tolerance);
        let follows = |leader: &Self, follower: &Self, lit: bool| {
            let mut partners = follower.times(lit).peekable();
            let mut edges = leader
                .times(lit)
                .filter(|&at| sure.start < at && at < sure.end);
            edges.all(|at| {
                while partners
                    .next_if(|&partner| partner < at - tolerance)
                    .is_some()
                {}
                partners
                    .next()
                    .is_some_and(|partner| partner <= at + tolerance)
            })
        };
        self.edges().any(|(at, _)| sure.start < at && at < sure.end)
            && [true, false]
                .into_iter()
                .all(|lit| follows(self, other, lit) && follows(other, self, lit))
    }

    /// The window as one line of this many characters, each the mean light in its share of the
    /// time: `·` for none at all, then `▁` to `█`.
    pub fn picture(&self, columns: u16) -> Picture {
        const BARS: [char; 8] = ['▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
        let length = self.window.end.saturating_sub(self.window.start).as_nanos();
        let border = |column: u16| {
            self.window.start + duration(length * u128::from(column) / u128::from(columns))
        };
        let bar = |column: u16| {
            let (from, to) = (border(column), border(column + 1));
            match self.light(from, to) {
                0 => '·',
                light => BARS[((light / (to - from).as_nanos() + 16) / 32).max(1) as usize - 1],
            }
        };
        Picture::new([(0..columns).map(bar).collect::<String>()])
    }

    fn seen(&self, at: Duration) -> (Level, Duration) {
        let (wave, timebase, wave_ends) = self.wave_at(at);
        let (level, level_ends) = wave.seen(timebase, at);
        (level, level_ends.min(wave_ends))
    }

    /// What the pin does at an instant, and until when.
    fn wave_at(&self, at: Duration) -> (Wave, Timebase, Duration) {
        let (wave, wave_ends) = self.waves.at(at);
        let (timebase, timebase_ends) = self.timebases.at(at);
        (wave, timebase, wave_ends.min(timebase_ends))
    }

    /// Adds up the light between two instants. Its time does not grow with the number of flashes
    /// that the chip made.
    fn light(&self, mut from: Duration, to: Duration) -> u128 {
        let mut light = 0;
        while from < to {
            let (wave, timebase, ends) = self.wave_at(from);
            light += wave.light(timebase, from, ends.min(to));
            from = ends;
        }
        light
    }

    /// Splits the window into stretches over each of which `key` of the level stays the same.
    fn runs<K: PartialEq>(
        &self,
        key: impl Fn(Level) -> K,
    ) -> impl Iterator<Item = (Range<Duration>, K)> {
        stretches(self.window.clone(), move |at| {
            let (level, until) = self.seen(at);
            (key(level), until)
        })
    }

    fn edges(&self) -> impl Iterator<Item = Edge> {
        let runs = self.runs(|level| level != Level::DARK);
        runs.skip(1).map(|(span, lit)| (span.start, lit))
    }

    /// Yields the times at which the LED lit up, or those at which it went dark.
    fn times(&self, lit: bool) -> impl Iterator<Item = Duration> {
        self.edges()
            .filter(move |edge| edge.1 == lit)
            .map(|edge| edge.0)
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Range { start, end } = self.window;
        write!(f, "{start:?} {} {end:?}", self.picture(64))
    }
}
