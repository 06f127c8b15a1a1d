//! Timing a blink on its own pin.
//!
//! The machine may be busy and the bus noisy. So each sample is outvoted by its two neighbours, and
//! the periods that lie far from the median are dropped.

use std::time::Duration;

use i2c_leds::blinker::{Chip, Flags};

use super::session::Session;
use crate::failure::Failure;

const SAMPLE_INTERVAL: Duration = Duration::from_millis(1);
/// A longer gap between two samples means that the process was not running.
const STALL: Duration = Duration::from_millis(50);

/// A blink as the pin showed it.
pub struct Wave {
    pub period: Duration,
    pub low_fraction: f64,
    last_fall: Duration,
}

/// The pin had this level at some instant between the two times.
struct Sample {
    started: Duration,
    ended: Duration,
    is_high: bool,
}

struct Edge {
    at: Duration,
    is_rising: bool,
    /// The edge came at most this long before `at`.
    uncertainty: Duration,
}

/// This does not use `read_pin`, which would stop the blink to release the pin.
fn sample<C: Chip>(session: &mut Session<C>, led: C::Led) -> Result<bool, Failure> {
    Ok(session.leds.read_inputs()?.contains(led.into()))
}

fn majority(votes: [bool; 3]) -> bool {
    votes.into_iter().filter(|&vote| vote).count() >= 2
}

/// The level of a pin that is at rest.
pub fn is_high<C: Chip>(session: &mut Session<C>, led: C::Led) -> Result<bool, Failure> {
    Ok(majority([
        sample(session, led)?,
        sample(session, led)?,
        sample(session, led)?,
    ]))
}

/// The pin's edges during `time`, which does not count stalls.
fn watch<C: Chip>(
    session: &mut Session<C>,
    led: C::Led,
    time: Duration,
) -> Result<Vec<Edge>, Failure> {
    let board = session.port.board.clone();
    let (mut samples, mut watched) = (vec![], Duration::ZERO);
    while watched < time {
        let before_sleep = board.now();
        board.sleep(SAMPLE_INTERVAL)?;
        let (started, is_high, ended) = (board.now(), sample(session, led)?, board.now());
        samples.push(Sample {
            started,
            ended,
            is_high,
        });
        watched += STALL.min(ended - before_sleep);
    }

    let outvoted = |three: &[Sample]| Sample {
        is_high: majority([three[0].is_high, three[1].is_high, three[2].is_high]),
        ..three[1]
    };
    let samples = Vec::from_iter(samples.windows(3).map(outvoted));
    let changes = samples
        .windows(2)
        .filter(|pair| pair[0].is_high != pair[1].is_high);
    let edge = |pair: &[Sample]| Edge {
        at: pair[1].ended,
        is_rising: pair[1].is_high,
        uncertainty: pair[1].ended - pair[0].started,
    };
    Ok(changes.map(edge).collect())
}

/// The mean of the regular periods that the pin shows in this time, if it shows a whole one.
pub fn wave<C: Chip>(
    session: &mut Session<C>,
    led: C::Led,
    time: Duration,
) -> Result<Option<Wave>, Failure> {
    Ok(wave_of(&watch(session, led, time)?))
}

fn wave_of(edges: &[Edge]) -> Option<Wave> {
    // Each period is a falling edge, the rising one and the next falling one.
    let mut periods = Vec::from_iter(edges.windows(3).filter(|period| !period[0].is_rising));
    let length = |period: &[Edge]| period[2].at - period[0].at;
    let typical = median(periods.iter().map(|period| length(period)))?;
    // Either end of a period can be seen up to one sample late.
    let tolerance = 2 * median(edges.iter().map(|edge| edge.uncertainty))?;
    periods.retain(|period| length(period).abs_diff(typical) <= tolerance);

    let period = periods
        .iter()
        .map(|period| length(period))
        .sum::<Duration>()
        / periods.len() as u32;
    let low = median(periods.iter().map(|period| period[1].at - period[0].at))?;
    Some(Wave {
        period,
        low_fraction: low.div_duration_f64(period),
        last_fall: periods.last()?[2].at,
    })
}

fn median(times: impl Iterator<Item = Duration>) -> Option<Duration> {
    let mut times = Vec::from_iter(times);
    times.sort();
    times.get(times.len() / 2).copied()
}

/// What writing the registers again did to a blink.
pub enum Rewrite {
    Restarted,
    CarriedOn,
    Stopped,
    /// The process stalled at the moments that would have told.
    Unknown,
}

/// Writes the registers again with the values that they have, and watches whether the blink moves.
pub fn rewrite<C: Chip>(
    session: &mut Session<C>,
    led: C::Led,
    wave: &Wave,
) -> Result<Rewrite, Failure> {
    /// A period begins as the pin falls on some chips, and as it rises on others. With a quarter
    /// of it low, this phase is far from both.
    const WRITE_PHASE: f64 = 0.6;
    /// A blink whose fall is further than this from its old phase has moved.
    const PHASE_TOLERANCE: f64 = 0.15;
    /// This holds two falls, so that a stall may hide one.
    const PERIODS_WATCHED: f64 = 2.2;
    const TRIES: usize = 3;

    let board = session.port.board.clone();
    let phase = |at: Duration| (at - wave.last_fall).div_duration_f64(wave.period).fract();
    for _ in 0..TRIES {
        let now = board.now();
        let wait = wave
            .period
            .mul_f64((1.0 + WRITE_PHASE - phase(now)).fract());
        board.sleep(wait)?;
        session.leds.resend()?;
        let was_on_time = board.now() < now + wait + STALL;

        let edges = watch(session, led, wave.period.mul_f64(PERIODS_WATCHED))?;
        if edges.is_empty() {
            return Ok(Rewrite::Stopped);
        }
        let fall = edges
            .iter()
            .find(|edge| !edge.is_rising && edge.uncertainty < STALL);
        match fall.map(|fall| (PHASE_TOLERANCE..1.0 - PHASE_TOLERANCE).contains(&phase(fall.at))) {
            Some(true) => return Ok(Rewrite::Restarted),
            Some(false) if was_on_time => return Ok(Rewrite::CarriedOn),
            _ => {}
        }
    }
    Ok(Rewrite::Unknown)
}
