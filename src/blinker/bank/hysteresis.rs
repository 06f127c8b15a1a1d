//! Keeps a blink from bouncing between a channel and the clock. Each move breaks its rhythm,
//! because the chip's phase is not the clock's.
//!
//! A chip has two *places* for blinks, each with its own stage and timer. A blink that comes back
//! from the clock marks a calm place. If it loses its channel again within ten seconds, that place
//! is busy, and the blink waits until a channel has been free for it for ten seconds. The other
//! place is left as it is, and so is a blink that has not come back.

use crate::Millis;

const PLACES: usize = 2;

/// A timer counts these, so that it fits 16 bits. It comes round again after 4.7 hours. A scene
/// that sleeps for just that long finds it still running, and at worst holds a blink for ten
/// seconds without need.
const TICK_MS: u32 = 256;

/// Ten seconds, and the rest of the tick in which they start.
const QUIET_TICKS: u16 = 40;

/// A timer outlasts a clock that steps back by a second.
const STEP_BACK_TICKS: u16 = 4;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
enum Stage {
    Calm,
    /// A blink has come back from the clock, and the timer runs from then.
    Returned,
    /// The blink has lost its channel again, and none is free for it.
    Taken,
    /// A channel is free but held back, and the timer runs from when it fell free.
    Held,
}

impl Stage {
    fn is_busy(self) -> bool {
        self >= Self::Taken
    }
}

/// All that a driver remembers from one scene to the next.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// It is aligned so that a Cortex-M0 copies it without `memcpy`.
#[repr(C, align(4))]
pub(crate) struct Hysteresis {
    /// The LEDs of the blinks that the places stand for. If both places are calm, or both busy,
    /// these are all the blinks on the clock.
    tracked: u16,
    // These are two arrays, because an array of pairs would need padding.
    stages: [Stage; PLACES],
    end_ticks: [u16; PLACES],
}

/// What one scene does with its blinks.
pub(crate) struct Turn {
    now_tick: u16,
    /// Both places were calm before this scene.
    was_calm: bool,
    /// How many channels are free for tracked blinks that have lost theirs again.
    free_channels: usize,
    /// The LEDs that go on blinking on a channel, or come back to one.
    pub(crate) on_channel: u16,
    /// The LEDs that blink from the clock, at a period that the chip has.
    pub(crate) in_software: u16,
}

impl Hysteresis {
    pub(crate) const NEW: Self = Self {
        tracked: 0,
        stages: [Stage::Calm; PLACES],
        end_ticks: [0; PLACES],
    };

    /// Starts a scene, and ends the stages whose ten seconds are over.
    pub(crate) fn begin_turn(&mut self, now_ms: u32) -> Turn {
        // The busier place goes first, so that it is the first to get a free channel.
        if self.stages[0] < self.stages[1] {
            self.stages = [self.stages[1], self.stages[0]];
            self.end_ticks = [self.end_ticks[1], self.end_ticks[0]];
        }
        let now_tick = (now_ms / TICK_MS) as u16;
        let was_busy = self.stages[0].is_busy();
        for (stage, &end_tick) in self.stages.iter_mut().zip(&self.end_ticks) {
            if *stage != Stage::Taken && is_over(end_tick, now_tick) {
                *stage = Stage::Calm;
            }
        }
        Turn {
            now_tick,
            was_calm: !was_busy && matches!(self.stages, [Stage::Calm, Stage::Calm]),
            free_channels: 0,
            on_channel: 0,
            in_software: 0,
        }
    }

    /// Offers a spare channel to a blink that has none, and tells whether it may take that now.
    pub(crate) fn offer(&mut self, turn: &mut Turn, leds: u16) -> bool {
        match (self.tracked & leds != 0, turn.was_calm) {
            // A new blink has no rhythm to keep.
            (false, true) => true,
            // It has lost a channel since its return, so it waits until its place is calm.
            (true, false) => {
                let place = usize::from(turn.free_channels != 0);
                turn.free_channels += 1;
                self.stages[place] == Stage::Calm
            }
            // This is its first return, which starts a calm place's ten seconds.
            _ => {
                let place = usize::from(self.stages[0] != Stage::Calm);
                if self.stages[place] == Stage::Calm {
                    self.start(place, Stage::Returned, turn);
                }
                self.tracked |= leds;
                turn.on_channel |= leds;
                true
            }
        }
    }

    /// Moves each place on after a scene. Returns how long it is until a held blink is released.
    pub(crate) fn end_turn(&mut self, turn: &Turn, now_ms: u32) -> Millis {
        let waiting = if turn.was_calm {
            0
        } else {
            self.tracked & turn.in_software
        };
        for place in 0..PLACES {
            let is_missed = waiting != 0 && place >= turn.free_channels;
            match self.stages[place] {
                Stage::Calm => {}
                // While a blink is on a channel, only one place can have been lost.
                Stage::Returned
                    if waiting == 0 || is_missed && place != 0 && turn.on_channel != 0 => {}
                _ if is_missed => self.stages[place] = Stage::Taken,
                Stage::Held => {}
                _ => self.start(place, Stage::Held, turn),
            }
        }
        // A place stands for the blinks that marked it, until both places are alike again.
        self.tracked = match self.stages {
            [Stage::Returned, _] | [_, Stage::Returned] => waiting | self.tracked & turn.on_channel,
            [first, second] if first.is_busy() == second.is_busy() => turn.in_software,
            _ => waiting,
        };
        let place = usize::from(self.stages[0] != Stage::Held);
        if self.stages[place] != Stage::Held || waiting == 0 {
            return Millis::MAX;
        }
        let ticks_left = self.end_ticks[place].wrapping_sub(turn.now_tick);
        Millis(u32::from(ticks_left) * TICK_MS - now_ms % TICK_MS)
    }

    fn start(&mut self, place: usize, stage: Stage, turn: &Turn) {
        self.stages[place] = stage;
        self.end_ticks[place] = turn.now_tick.wrapping_add(QUIET_TICKS);
    }

    /// Returns a memory for each side of a reservation. Each has one channel, and so one place.
    pub(crate) fn split(self, reserved: u16) -> [Self; 2] {
        let side = |leds: u16, stage, end_tick| Self {
            tracked: self.tracked & leds,
            stages: [stage; PLACES],
            end_ticks: [end_tick; PLACES],
        };
        [
            side(!reserved, self.stages[0], self.end_ticks[0]),
            side(reserved, self.stages[1], self.end_ticks[1]),
        ]
    }

    pub(crate) fn join(sides: [Self; 2]) -> Self {
        Self {
            tracked: sides[0].tracked | sides[1].tracked,
            stages: sides.map(|side| side.stages[0]),
            end_ticks: sides.map(|side| side.end_ticks[0]),
        }
    }
}

fn is_over(end_tick: u16, now_tick: u16) -> bool {
    !(1..=QUIET_TICKS + STEP_BACK_TICKS).contains(&end_tick.wrapping_sub(now_tick))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timer_runs_for_ten_seconds_across_a_wrap_and_outlasts_a_step_back() {
        for start in [0, 1000, u16::MAX - 20, u16::MAX] {
            let is_over_after =
                |ticks: i16| is_over(start.wrapping_add(40), start.wrapping_add_signed(ticks));
            assert_eq!([-4, 0, 39].map(is_over_after), [false; 3]);
            assert_eq!([-5, 40, 504, i16::MAX].map(is_over_after), [true; 4]);
        }
    }
}
