//! Keeps a blink from bouncing between a channel and the clock. Each move breaks its rhythm,
//! because the chip's phase is not the clock's.
//!
//! A blink gets its channel back at once the first time. If a blink loses one again within ten
//! seconds, the chip is in a busy spell. The blinks that are on the clock then stay there, until
//! the same number of channels has been free for them for ten seconds.

use crate::Millis;

const QUIET_MS: u32 = 10_000;

/// All that a driver remembers from one scene to the next.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct BlinkMemory {
    /// The LEDs whose blink the last scene played from the clock.
    on_clock: u16,
    spell: Spell,
    /// The reserved LEDs have a spell of their own, so that neither side can move the other's
    /// blink.
    reserved_spell: Spell,
}

impl BlinkMemory {
    pub(crate) const NEW: Self = Self {
        on_clock: 0,
        spell: Spell::CALM,
        reserved_spell: Spell::CALM,
    };

    /// Ends a stage whose ten seconds are over.
    pub(crate) fn catch_up(&mut self, now_ms: u32) {
        let stage = self.spell.stage();
        if !matches!(stage, Stage::Calm | Stage::NoneFree) && self.spell.left_ms(now_ms) == 0 {
            self.spell = Spell::CALM;
            // The end of a busy spell is not the first return of the next one.
            if stage != Stage::Returned {
                self.on_clock = 0;
            }
        }
    }

    pub(crate) fn has_on_clock(&self, leds: u16) -> bool {
        self.on_clock & leds != 0
    }

    /// Tells whether the blinks that are on the clock must stay there.
    pub(crate) fn holds_back(&self) -> bool {
        !matches!(self.spell.stage(), Stage::Calm | Stage::Returned)
    }

    /// Notes how many channels a scene had to offer to blinks on the clock, and which LEDs it left
    /// there.
    pub(crate) fn record(&mut self, now_ms: u32, offers: u8, on_clock: u16) {
        let has_lost = on_clock & !self.on_clock != 0;
        self.on_clock = on_clock;
        let next = match (self.spell.stage(), offers) {
            (Stage::Returned, _) if has_lost => Stage::NoneFree,
            (Stage::Calm | Stage::Returned, 0) => return,
            (Stage::Calm | Stage::Returned, _) => Stage::Returned,
            _ if on_clock == 0 => Stage::Returned,
            (Stage::OneFree, 1) | (Stage::BothFree, 2) => return,
            (_, 0) => Stage::NoneFree,
            (_, 1) => Stage::OneFree,
            (_, _) => Stage::BothFree,
        };
        self.spell = Spell::new(next, now_ms);
    }

    /// Returns how long it is until a blink that is held back gets its channel.
    pub(crate) fn until_release(&self, now_ms: u32) -> Millis {
        match self.spell.stage() {
            Stage::OneFree | Stage::BothFree => Millis(self.spell.left_ms(now_ms)),
            Stage::Calm | Stage::NoneFree | Stage::Returned => Millis::MAX,
        }
    }

    /// Returns a memory for the reserved LEDs, and one for the others.
    pub(crate) fn split(self) -> [Self; 2] {
        let spell = self.reserved_spell;
        [Self { spell, ..self }, self]
    }

    pub(crate) fn join([reserved, others]: [Self; 2]) -> Self {
        Self {
            on_clock: reserved.on_clock | others.on_clock,
            spell: others.spell,
            reserved_spell: reserved.spell,
        }
    }
}

/// Each stage has the number of the first byte that stands for it in a [`Spell`].
#[derive(Clone, Copy, Debug, PartialEq)]
enum Stage {
    Calm = 0,
    /// Blinks are held back, and no channel is free for them.
    NoneFree = 1,
    OneFree = 0x40,
    BothFree = 0x80,
    /// A blink has got its channel back, and none has lost one since.
    Returned = 0xC0,
}

/// A stage and its end in one byte, so that a driver takes only 16. The low six bits are the end,
/// in ticks of about two seconds. Those come round every 131 s, so a stage that ended while
/// firmware slept can look as if it were still on. At worst, a blink then gets its channel ten
/// seconds late.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Spell(u8);

impl Spell {
    const CALM: Self = Self(Stage::Calm as u8);
    const TICK_MS: u32 = 2048;
    const TICKS: u32 = 64;

    /// Starts a stage, which ends at the tick that is nearest to ten seconds from now.
    fn new(stage: Stage, now_ms: u32) -> Self {
        let end_ms = now_ms.wrapping_add(QUIET_MS + Self::TICK_MS / 2);
        Self(stage as u8 | (end_ms / Self::TICK_MS % Self::TICKS) as u8)
    }

    fn stage(self) -> Stage {
        match self.0 {
            0 => Stage::Calm,
            0x01..0x40 => Stage::NoneFree,
            0x40..0x80 => Stage::OneFree,
            0x80..0xC0 => Stage::BothFree,
            0xC0.. => Stage::Returned,
        }
    }

    fn left_ms(self, now_ms: u32) -> u32 {
        let end_ms = u32::from(self.0) * Self::TICK_MS;
        let left_ms = end_ms.wrapping_sub(now_ms) % (Self::TICKS * Self::TICK_MS);
        // Half a tick is for the rounding, and the other half for a clock that steps back.
        if left_ms <= QUIET_MS + Self::TICK_MS {
            left_ms
        } else {
            0
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spell_keeps_its_stage_and_lasts_nine_to_eleven_seconds_across_the_wrap() {
        for start_ms in (0..300_000_u32)
            .step_by(97)
            .map(|ms| ms.wrapping_sub(150_000))
        {
            assert_eq!(
                Spell::new(Stage::NoneFree, start_ms).stage(),
                Stage::NoneFree
            );
            for stage in [Stage::OneFree, Stage::BothFree, Stage::Returned] {
                let spell = Spell::new(stage, start_ms);
                let length_ms = spell.left_ms(start_ms);
                assert!(spell.stage() == stage && (8_976..=11_024).contains(&length_ms));
                let left_after = |ms| spell.left_ms(start_ms.wrapping_add(ms));
                assert_eq!([length_ms - 1, length_ms].map(left_after), [1, 0]);
                assert_eq!(left_after(length_ms + 100_000), 0);
                assert_eq!(spell.left_ms(start_ms.wrapping_sub(1000)), length_ms + 1000);
            }
        }
    }
}
