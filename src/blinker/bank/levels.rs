//! Chooses the levels for the free channels that come closest to a set of dimmed LEDs.
//!
//! Closest means the least sum of squared errors. Each LED takes its nearest level, so once the
//! LEDs are sorted by duty, those that share a level are a run of neighbours. The best level for a
//! run is its mean. Sixteen LEDs have only 136 runs, so each is tried alone, and paired with the
//! best run that ends before it. A run's *gain* is how much it lowers the sum.
//!
//! An LED that may go dark breaks the run if it lies above one that may not. The levels can then be
//! a little off the best, which is why `Scene::mix` has a caveat.

use core::mem::replace;

use super::{LevelRequest, Plan, Setting};
use crate::Duty;
use crate::blinker::chip::MAX_LEDS;

/// A dark level needs no channel, so it can stand for none.
const NO_LEVEL: u8 = 0;

/// One LED that an added level could bring nearer to its duty.
#[derive(Clone, Copy)]
struct Target {
    /// The LED's duty, in 256ths.
    level: u16,
    /// How far from its duty the LED is if no level is added.
    error_256ths: u8,
    /// The best single level for the targets before this one, or [`NO_LEVEL`].
    best_level_before: u8,
    gain_of_best_before: i32,
}

/// This fills the end of the list, since it sorts after every real target.
const UNUSED: Target = Target {
    level: u16::MAX,
    error_256ths: 0,
    best_level_before: NO_LEVEL,
    gain_of_best_before: 0,
};

/// Entry n - 1 is 2¹⁵ / n, rounded up. Multiplying by it gives an exact mean, far sooner than a
/// division does.
const RECIPROCALS: [u16; MAX_LEDS] = [
    32768, 16384, 10923, 8192, 6554, 5462, 4682, 4096, 3641, 3277, 2979, 2731, 2521, 2341, 2185,
    2048,
];

impl Plan<'_> {
    /// Adds the levels that leave the least sum of squared errors, and no more of them than help.
    pub(crate) fn add_levels(&mut self, requests: impl Iterator<Item = LevelRequest>) {
        if self.free_channels() == 0 {
            return;
        }
        let mut targets = [UNUSED; MAX_LEDS];
        for request in requests {
            let (mut leds, error_256ths) = (request.leds, self.error_256ths(&request));
            while leds != 0 && error_256ths != 0 {
                // Each LED is a target of its own, so a level that many share weighs more.
                leds &= leds - 1;
                insert(
                    &mut targets,
                    request.setting.duty().as_256ths(),
                    error_256ths as u8,
                );
            }
        }
        for &level in &best_levels(&mut targets, self.free_channels()) {
            if level != NO_LEVEL {
                self.add(Setting::dimmed(Duty::from_256ths(level.into())));
            }
        }
    }
}

/// Inserts a target so that the list stays sorted from dark to bright.
fn insert(targets: &mut [Target; MAX_LEDS], mut level: u16, mut error_256ths: u8) {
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

/// Returns the best levels for this many free channels, the darker first.
fn best_levels(targets: &mut [Target; MAX_LEDS], free_channels: u8) -> [u8; 2] {
    let (mut best_single, mut single_gain) = (NO_LEVEL, 0);
    let (mut best_pair, mut pair_gain) = ([NO_LEVEL; 2], 0);
    for last in 0..targets.len() {
        let target = &mut targets[last];
        if target.level == UNUSED.level {
            break;
        }
        (target.best_level_before, target.gain_of_best_before) = (best_single, single_gain);

        let (mut count, mut sum, mut constant_part) = (0, 0, 0);
        for first in targets[..last + 1].iter().rev() {
            let (level, error_256ths) = (i32::from(first.level), i32::from(first.error_256ths));
            count += 1;
            sum += level;
            constant_part += error_256ths * error_256ths - level * level;
            let mean = rounded_mean(sum, count);
            // This is the sum of error² - (level - mean)² over the run, multiplied out.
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
        [best_single, NO_LEVEL]
    }
}

fn rounded_mean(sum: i32, count: i32) -> i32 {
    const RECIPROCAL_BITS: u32 = 15;
    // The count is always in range, and the remainder lets the compiler see that nothing panics.
    let reciprocal = i32::from(RECIPROCALS[(count - 1) as usize % MAX_LEDS]);
    ((sum + (count >> 1)) * reciprocal) >> RECIPROCAL_BITS
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The best levels for LEDs that are otherwise off or on, whichever is nearer.
    fn best(levels: &[u16], free_channels: u8) -> [u8; 2] {
        let mut targets = [UNUSED; MAX_LEDS];
        for &level in levels {
            insert(&mut targets, level, level.min(256 - level) as u8);
        }
        best_levels(&mut targets, free_channels)
    }

    #[test]
    fn nearest_two_of_three_levels_meet_half_way() {
        assert_eq!(best(&[200, 40, 60], 2), [50, 200]);
    }

    #[test]
    fn level_that_is_nearly_dark_or_nearly_full_gets_no_channel() {
        assert_eq!(best(&[205, 75, 2], 2), [75, 205]);
        assert_eq!(best(&[250, 100, 3], 1), [100, NO_LEVEL]);
    }

    #[test]
    fn no_channel_is_taken_that_does_not_help() {
        assert_eq!(best(&[90, 90, 90], 2), [90, NO_LEVEL]);
        assert_eq!(best(&[], 2), [NO_LEVEL; 2]);
    }

    #[test]
    fn mean_is_exact_for_every_run() {
        for count in 1..=16 {
            for sum in 0..=255 * count {
                assert_eq!(rounded_mean(sum, count), (2 * sum + count) / (2 * count));
            }
        }
    }
}
