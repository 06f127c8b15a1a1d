//! Keeps a blink from bouncing between hardware and software. Each move breaks its rhythm, because
//! the chip's phase differs from that of the firmware's clock.
//!
//! **The rule:** a blink that returns to a channel may not return again for ten seconds. If it loses
//! the channel within that time, the ten seconds start again once a channel is free for it.
//!
//! So each return starts a [`HoldOff`], which names the blink by its LEDs. A blink that has one
//! stays in software, and leaves the free channel idle.

use crate::Millis;

/// A hold-off counts ticks of this length, so that it fits 16 bits. It wraps after 4.7 hours.
const TICK_MS: u32 = 256;

/// Ten seconds, and the rest of the tick in which they start.
const HOLD_OFF_TICKS: u16 = 40;

/// This allows for a clock that steps back by a second. With any more left, a hold-off has run out.
const MOST_TICKS_LEFT: u16 = HOLD_OFF_TICKS + 4;

/// The wait of a blink that has returned to a channel. It is unused if it has no LEDs.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct HoldOff {
    leds: u16,
    end_tick: u16,
}

impl HoldOff {
    fn restart(&mut self, now_ms: u32) {
        self.end_tick = ((now_ms / TICK_MS) as u16).wrapping_add(HOLD_OFF_TICKS);
    }

    fn ticks_left(&self, now_ms: u32) -> u16 {
        self.end_tick.wrapping_sub((now_ms / TICK_MS) as u16)
    }
}

/// All that a driver remembers from one scene to the next.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// It is aligned so that a Cortex-M0 copies it without `memcpy`.
#[repr(C, align(4))]
pub(crate) struct Hysteresis {
    /// There is one for each channel.
    hold_offs: [HoldOff; 2],
    /// The LEDs that blinked in software in the last scene, at a period that the chip can make.
    in_software: u16,
    /// Those of them that were held off a free channel.
    held: u16,
}

impl Hysteresis {
    pub(crate) const fn new() -> Self {
        // An unused hold-off may hold anything. If every byte were zero, an AVR would link `memset`.
        let unused = HoldOff {
            leds: 0,
            end_tick: 1,
        };
        Self {
            hold_offs: [unused, unused],
            in_software: 0,
            held: 0,
        }
    }

    /// Brings the hold-offs up to date, by what has held since the last scene.
    pub(crate) fn begin_scene(&mut self, now_ms: u32) {
        for hold_off in &mut self.hold_offs {
            if hold_off.leds & self.in_software != 0 && hold_off.leds & self.held == 0 {
                // No channel has been free for this blink, so that time does not count.
                hold_off.restart(now_ms);
            } else if !(1..=MOST_TICKS_LEFT).contains(&hold_off.ticks_left(now_ms)) {
                // The blink counts as a new one, so taking a channel now starts no hold-off.
                self.in_software &= !hold_off.leds;
                hold_off.leds = 0;
            }
        }
        self.held = 0;
    }

    /// Offers a free channel to the blink of these LEDs, and tells whether it may take it.
    pub(crate) fn offer_channel(&mut self, leds: u16, now_ms: u32) -> bool {
        // A new blink has no rhythm to keep.
        if leds & self.in_software == 0 {
            return true;
        }
        let [first, last] = &mut self.hold_offs;
        if leds & (first.leds | last.leds) != 0 {
            self.held |= leds;
            return false;
        }
        // If both hold-offs are in use, the blink shares the last one.
        let hold_off = if first.leds == 0 && last.leds != 0 {
            first
        } else {
            last
        };
        hold_off.leds |= leds;
        hold_off.restart(now_ms);
        true
    }

    /// Notes the LEDs that now blink in software. Returns the time until a held one is released.
    pub(crate) fn end_scene(&mut self, in_software: u16, now_ms: u32) -> Millis {
        self.in_software = in_software;
        let mut wait = Millis::MAX;
        for hold_off in &self.hold_offs {
            if hold_off.leds & self.held != 0 {
                let left_ms = u32::from(hold_off.ticks_left(now_ms)) * TICK_MS - now_ms % TICK_MS;
                wait = wait.min(Millis(left_ms));
            }
        }
        wait
    }

    /// Returns the part that concerns one side of a reservation. A side has one channel and so one
    /// hold-off, which fills both slots. `offer_channel` then always uses the last.
    pub(crate) fn side(&self, leds: u16) -> Self {
        let [first, last] = self.hold_offs;
        let mut hold_off = if first.leds & leds != 0 { first } else { last };
        hold_off.leds &= leds;
        Self {
            hold_offs: [hold_off, hold_off],
            in_software: self.in_software & leds,
            held: self.held & leds,
        }
    }

    /// Puts two sides together again.
    pub(crate) fn join([one, other]: [Self; 2]) -> Self {
        Self {
            hold_offs: [one.hold_offs[1], other.hold_offs[1]],
            in_software: one.in_software | other.in_software,
            held: one.held | other.held,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn side_does_not_take_over_the_other_side_s_hold_off() {
        const FIRST: u16 = 0b01;
        const SECOND: u16 = 0b10;
        let mut whole = Hysteresis::new();
        whole.end_scene(FIRST | SECOND, 0);
        assert!(whole.offer_channel(FIRST, 0));

        // The second blink returns five seconds later, on the other side of a reservation.
        let mut sides = [whole.side(FIRST), whole.side(SECOND)];
        assert!(sides[1].offer_channel(SECOND, 5000));
        let mut whole = Hysteresis::join(sides);

        // The first blink's hold-off is over, so it may return again.
        whole.end_scene(0, 11_000);
        whole.begin_scene(11_000);
        whole.end_scene(FIRST | SECOND, 11_000);
        assert!(whole.offer_channel(FIRST, 11_000));
        assert!(!whole.offer_channel(SECOND, 11_000));
    }
}
