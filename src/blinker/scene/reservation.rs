//! A scene with a reserved channel. It has two sides, the reserved LEDs and all the others, and
//! each side is planned as a scene with one channel.

use super::canvas::Canvas;
use crate::Millis;
use crate::blinker::Channel;
use crate::blinker::bank::{Hysteresis, Plan, State};
use crate::blinker::chip::Encoding;

/// The LEDs that have a channel to themselves.
#[derive(Clone, Copy)]
pub(super) struct Reservation {
    pub(super) leds: u16,
    /// This is a pointer, so that a scene that reserves nothing links none of this file.
    pub(super) apply: Apply,
}

type Apply = fn(&Canvas<'_>, u16, &mut State, Encoding, &mut Hysteresis, u32) -> Millis;

impl Reservation {
    pub(super) fn new(leds: u16) -> Self {
        Self { leds, apply }
    }
}

/// Sets the registers for each side in turn, and gives the time until they must change.
fn apply(
    canvas: &Canvas<'_>,
    reserved: u16,
    state: &mut State,
    encoding: Encoding,
    hysteresis: &mut Hysteresis,
    now_ms: u32,
) -> Millis {
    let drawn = canvas.drawn_leds();
    let reserved_channel = choose_channel(state, reserved, drawn);
    let mut sides = [hysteresis.side(reserved), hysteresis.side(!reserved)];
    let [reserved_side, other_side] = &mut sides;
    let mut wait = Millis::MAX;
    for (leds, excluded, hysteresis) in [
        (reserved, reserved_channel.other(), reserved_side),
        (!reserved, reserved_channel, other_side),
    ] {
        // The other side's drawn LEDs hold no channel here, since its own plan moves them off it.
        let mut plan = Plan::new(state, encoding, drawn);
        plan.exclude(excluded);
        wait = wait.min(canvas.with_only(leds, |side| side.apply(&mut plan, hysteresis, now_ms)));
    }
    *hysteresis = Hysteresis::join(sides);
    wait
}

/// Chooses the reserved channel so that the fewest LEDs are on the wrong one. After the first
/// scene there are none, so the sides keep their channels.
///
/// LEDs that nothing draws count most, because they cannot be moved. Among them the unreserved ones
/// come first, since one on the reserved channel could get a reserved `PwmLed` refused.
fn choose_channel(state: &State, reserved: u16, drawn: u16) -> Channel {
    let misplaced = |channel: Channel| {
        [
            state.count_users(channel, !reserved & !drawn),
            state.count_users(channel.other(), reserved & !drawn),
            state.count_users(channel, !reserved) + state.count_users(channel.other(), reserved),
        ]
    };
    if misplaced(Channel::Zero) < misplaced(Channel::One) {
        Channel::Zero
    } else {
        Channel::One
    }
}
