//! The levels at which the free channels come closest to a set of dimmed LEDs.

use core::mem::replace;

use super::{Plan, Setting, Want};
use crate::Duty;

/// One LED that an added level could bring nearer to its duty.
#[derive(Clone, Copy)]
struct Target {
    /// In 256ths.
    level: u16,
    /// How far off the LED is with no added level.
    miss: u8,
    /// The best one level for the targets before this one, or 0, and what it saves.
    before: u8,
    saved_before: i32,
}

/// Sorts after every real target.
const UNUSED: Target = Target {
    level: u16::MAX,
    miss: 0,
    before: 0,
    saved_before: 0,
};

/// 2¹⁵ / n, rounded up, for n from 1 to 16. That gives an exact mean, far sooner than division.
const SHARES: [u16; 16] = [
    32768, 16384, 10923, 8192, 6554, 5462, 4682, 4096, 3641, 3277, 2979, 2731, 2521, 2341, 2185,
    2048,
];

impl Plan<'_> {
    /// Adds the levels that leave the least sum of squared errors, and no more of them than help.
    pub(crate) fn add_levels(&mut self, wants: impl Iterator<Item = Want>) {
        if self.free() == 0 {
            return;
        }
        let mut targets = [UNUSED; 16];
        for want in wants {
            let (mut leds, miss) = (want.leds, self.miss(&want));
            while leds != 0 && miss != 0 {
                leds &= leds - 1;
                insert(&mut targets, want.setting.duty().as_256ths(), miss as u8);
            }
        }
        for &level in &best_levels(&mut targets, self.free()) {
            if level != 0 {
                self.add(Setting::new(0, Duty::from_256ths(level.into())));
            }
        }
    }
}

/// Keeps the targets sorted from dark to bright: every brighter one moves up a place.
fn insert(targets: &mut [Target; 16], mut level: u16, mut miss: u8) {
    for target in targets {
        if target.level > level {
            level = replace(&mut target.level, level);
            miss = replace(&mut target.miss, miss);
            if level == UNUSED.level {
                return;
            }
        }
    }
}

/// The best levels for this many free channels, the darker first. 0 is none.
///
/// Each LED takes its nearest level, so the LEDs on an added level are a run of the sorted
/// targets, and the best level for a run is its mean. That leaves at most 136 runs to try, each
/// alone and with the best run that ends before it.
fn best_levels(targets: &mut [Target; 16], free: u8) -> [u8; 2] {
    let (mut one, mut one_saves) = (0, 0);
    let (mut two, mut two_save) = ([0; 2], 0);
    for last in 0..targets.len() {
        let target = &mut targets[last];
        if target.level == UNUSED.level {
            break;
        }
        (target.before, target.saved_before) = (one, one_saves);

        let (mut count, mut sum, mut base) = (0, 0, 0);
        for first in targets[..last + 1].iter().rev() {
            let (level, miss) = (i32::from(first.level), i32::from(first.miss));
            let share = i32::from(SHARES[count as usize % 16]);
            count += 1;
            sum += level;
            base += miss * miss - level * level;
            let mean = ((sum + (count >> 1)) * share) >> 15;
            // The sum of miss² - (level - mean)² over the run.
            let saves = base + mean * (2 * sum - count * mean);
            if saves > one_saves {
                (one, one_saves) = (mean as u8, saves);
            }
            if first.saved_before + saves > two_save {
                (two, two_save) = ([first.before, mean as u8], first.saved_before + saves);
            }
        }
    }
    if free == 2 && two_save > one_saves {
        two
    } else {
        [one, 0]
    }
}
