//! The levels at which the free channels come closest to a set of dimmed LEDs.

use super::{Plan, Setting};
use crate::Duty;

/// The dimmed LEDs of a request, from the darkest to the brightest.
pub(crate) struct Levels {
    targets: [Target; 16],
    count: usize,
}

#[derive(Clone, Copy)]
struct Target {
    level: u8,
    /// How far off the LED is with no added level, in 256ths.
    miss: u8,
    /// The best one level for the targets before this one, and what it saves.
    before: u8,
    saved_before: i32,
}

impl Levels {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        let unused = Target {
            level: 0,
            miss: 0,
            before: 0,
            saved_before: 0,
        };
        Self {
            targets: [unused; 16],
            count: 0,
        }
    }

    /// Counts one LED in, which shows `steady` unless a channel is nearer to its duty.
    pub(crate) fn push(&mut self, duty: Duty, steady: Duty) {
        if duty == steady {
            return;
        }
        let mut entry = (duty.as_256ths() as u8, duty.distance(steady) as u8);
        // Every brighter target moves up a place, the last into the one that is new.
        for (index, target) in self.targets.iter_mut().enumerate() {
            if index == self.count || target.level > entry.0 {
                (entry, (target.level, target.miss)) = ((target.level, target.miss), entry);
            }
            if index == self.count {
                break;
            }
        }
        self.count += 1;
    }

    /// Adds to a plan the levels that leave the least sum of squared errors, and no more than help.
    ///
    /// Each LED takes its nearest level, so the LEDs on an added level are a run of the sorted
    /// targets, and the best level for a run is its mean. That leaves at most 136 runs to try, each
    /// alone and with the best run that ends before it.
    pub(crate) fn add_best(&mut self, plan: &mut Plan<'_>) {
        let (mut one, mut one_saves) = (0, 0);
        let (mut two, mut two_save) = ([0; 2], 0);
        for last in 0..self.count.min(16) {
            let target = &mut self.targets[last];
            (target.before, target.saved_before) = (one, one_saves);
            for slot in 0..2 {
                let held = plan.miss(slot, 0, duty(target.level));
                target.miss = held.min(target.miss.into()) as u8;
            }

            let mut mean = i32::from(target.level);
            let (mut count, mut sum, mut base) = (0, 0, 0);
            for first in self.targets.iter().take(last + 1).rev() {
                let (level, miss) = (i32::from(first.level), i32::from(first.miss));
                count += 1;
                sum += level;
                base += miss * miss - level * level;
                // The run grows at its dark end, so its rounded mean only falls: no need to divide.
                while mean * count > sum + count / 2 {
                    mean -= 1;
                }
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
        if plan.free() < 2 || two_save <= one_saves {
            two = [one, 0];
        }
        for level in two {
            if level != 0 {
                plan.add(Setting::new(0, duty(level)));
            }
        }
    }
}

fn duty(level: u8) -> Duty {
    Duty::from_256ths(level.into())
}
