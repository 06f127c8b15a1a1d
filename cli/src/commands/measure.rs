//! Timing a blink on its own pin.

use std::time::Duration;

use i2c_leds::blinker::{Channel, Chip, Flags, Timer};

use super::session::Session;
use crate::failure::Failure;

/// A blink as the pin showed it.
pub struct Wave {
    pub period: Duration,
    /// The fraction of the time that the pin was low.
    pub low: f64,
    /// When it last went low.
    fell: Duration,
}

/// When the pin changed, and whether to high.
type Edge = (Duration, bool);

/// The edges of the next while, read every millisecond or so.
fn watch<C: Chip>(
    session: &mut Session<C>,
    led: C::Led,
    time: Duration,
) -> Result<Vec<Edge>, Failure> {
    let board = session.port.board.clone();
    let end = board.now() + time;
    let (mut edges, mut was_high) = (vec![], is_high(session, led)?);
    while board.now() < end {
        board.sleep(Duration::from_millis(1))?;
        if is_high(session, led)? != was_high {
            was_high = !was_high;
            edges.push((board.now(), was_high));
        }
    }
    Ok(edges)
}

/// Not `read_pin`, which would stop the blink to release the pin.
pub fn is_high<C: Chip>(session: &mut Session<C>, led: C::Led) -> Result<bool, Failure> {
    Ok(session.leds.read_inputs()?.contains(led.into()))
}

/// The mean of the whole periods that the pin shows in this time, if there is one.
pub fn wave<C: Chip>(
    session: &mut Session<C>,
    led: C::Led,
    time: Duration,
) -> Result<Option<Wave>, Failure> {
    let edges = watch(session, led, time)?;
    let edges = Vec::from_iter(
        edges
            .into_iter()
            .skip_while(|edge| edge.1)
            .map(|edge| edge.0),
    );
    // Each is a falling edge, the rising one and the next falling one.
    let periods = Vec::from_iter(edges.windows(3).step_by(2));
    let Some(&&[.., fell]) = periods.last() else {
        return Ok(None);
    };
    let low: Duration = periods.iter().map(|period| period[1] - period[0]).sum();
    let whole = fell - edges[0];
    Ok(Some(Wave {
        period: whole / periods.len() as u32,
        low: low.div_duration_f64(whole),
        fell,
    }))
}

/// Writes a blinking LED's channel again with the values that it has, and tells whether that moved
/// the blink. `None` if the blink stopped. It takes two and a half periods at most.
pub fn rewrite_restarts<C: Chip>(
    session: &mut Session<C>,
    led: C::Led,
    channel: Channel,
    wave: &Wave,
) -> Result<Option<bool>, Failure> {
    let phase = |at: Duration| (at - wave.fell).div_duration_f64(wave.period).fract();
    // A period begins as the pin falls on some chips, and as it rises on others. With a quarter of
    // it low, this phase is far from both.
    let board = session.port.board.clone();
    board.sleep(wave.period.mul_f64((1.6 - phase(board.now())).fract()))?;

    let timer = session.leds.bank().timer(channel);
    let mut set = |timer| {
        session.leds.update(|bank| {
            bank.set_timer(channel, timer);
            Ok(())
        })
    };
    session.port.muted(|| {
        set(Timer {
            psc: !timer.psc,
            pwm: !timer.pwm,
        })
    })?;
    set(timer)?;

    let edges = watch(session, led, wave.period.mul_f64(1.5))?;
    let falling = edges.into_iter().find(|edge| !edge.1);
    Ok(falling.map(|(at, _)| (0.15..0.85).contains(&phase(at))))
}
