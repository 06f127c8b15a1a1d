//! The levels at which the free channels come closest to a set of dimmed LEDs.

use core::mem::replace;

use super::{LevelRequest, Plan, Setting};
use crate::Duty;

/// One LED that an added level could bring nearer to its duty.
#[derive(Clone, Copy)]
struct Target {
    /// In 256ths.
    level: u16,
    /// How far off the LED is with no added level.
    error_256ths: u8,
    /// The best one level for the targets before this one, or 0, and what it saves.
    best_level_before: u8,
    gain_of_best_before: i32,
}

/// Sorts after every real target.
const UNUSED: Target = Target {
    level: u16::MAX,
    error_256ths: 0,
    best_level_before: 0,
    gain_of_best_before: 0,
};

/// 2¹⁵ / n, rounded up, for n from 1 to 16. That gives an exact mean, far sooner than division.
const RECIPROCALS: [u16; 16] = [
    32768, 16384, 10923, 8192, 6554, 5462, 4682, 4096, 3641, 3277, 2979, 2731, 2521, 2341, 2185,
    2048,
];

impl Plan<'_> {
    /// Adds the levels that leave the least sum of squared errors, and no more of them than help.
    pub(crate) fn add_levels(&mut self, requests: impl Iterator<Item = LevelRequest>) {
        if self.free_channels() == 0 {
            return;
        }
        let mut targets = [UNUSED; 16];
        for request in requests {
            let (mut leds, error_256ths) = (request.leds, self.error_256ths(&request));
            while leds != 0 && error_256ths != 0 {
                leds &= leds - 1;
                insert(
                    &mut targets,
                    request.setting.duty().as_256ths(),
                    error_256ths as u8,
                );
            }
        }
        for &level in &best_levels(&mut targets, self.free_channels()) {
            if level != 0 {
                self.add(Setting::new(0, Duty::from_256ths(level.into())));
            }
        }
    }
}

/// Keeps the targets sorted from dark to bright: every brighter one moves up a place.
fn insert(targets: &mut [Target; 16], mut level: u16, mut error_256ths: u8) {
    for target in targets {
        if target.level > level {
            level = replace(&mut target.level, level);
            error_256ths = replace(&mut target.error_256ths, error_256ths);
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
fn best_levels(targets: &mut [Target; 16], free_channels: u8) -> [u8; 2] {
    let (mut best_single, mut single_gain) = (0, 0);
    let (mut best_pair, mut pair_gain) = ([0; 2], 0);
    for last in 0..targets.len() {
        let target = &mut targets[last];
        if target.level == UNUSED.level {
            break;
        }
        (target.best_level_before, target.gain_of_best_before) = (best_single, single_gain);

        let (mut count, mut sum, mut constant_part) = (0, 0, 0);
        for first in targets[..last + 1].iter().rev() {
            let (level, error_256ths) = (i32::from(first.level), i32::from(first.error_256ths));
            let reciprocal = i32::from(RECIPROCALS[count as usize % 16]);
            count += 1;
            sum += level;
            constant_part += error_256ths * error_256ths - level * level;
            let mean = ((sum + (count >> 1)) * reciprocal) >> 15;
            // The sum of miss² - (level - mean)² over the run.
            let gain = constant_part + mean * (2 * sum - count * mean);
            if gain > single_gain {
                (best_single, single_gain) = (mean as u8, gain);
            }
            if first.gain_of_best_before + gain > pair_gain {
                (best_pair, pair_gain) = (
                    [first.best_level_before, mean as u8],
                    first.gain_of_best_before + gain,
                );
            }
        }
    }
    if free_channels == 2 && pair_gain > single_gain {
        best_pair
    } else {
        [best_single, 0]
    }
}
