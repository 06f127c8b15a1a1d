//! A search of every pair of levels, for the least error that two channels allow.

/// A level in 256ths, and the levels that its LED may take without a channel.
pub type Target = (u16, &'static [u16]);

pub const ON_OR_OFF: &[u16] = &[0, 256];

/// The least sum of squared errors with the `held` levels and `free` dimmed levels of any value.
pub fn least_error(targets: &[Target], held: &[u16], free: usize) -> u32 {
    // Each row has every target's error with one more level. The first adds none.
    let with_one: Vec<Vec<u32>> = (0..256)
        .map(|added| {
            let error = |&(target, fallbacks): &Target| {
                let levels = fallbacks
                    .iter()
                    .chain(held)
                    .copied()
                    .chain((added != 0).then_some(added));
                levels
                    .map(|level| u32::from(target.abs_diff(level)).pow(2))
                    .min()
                    .unwrap()
            };
            targets.iter().map(error).collect()
        })
        .collect();
    let mut least = u32::MAX;
    for first in 0..if free >= 1 { 256 } else { 1 } {
        for second in 0..=if free == 2 { first } else { 0 } {
            let (mut sum, mut led) = (0, 0);
            while led < targets.len() && sum < least {
                sum += with_one[first][led].min(with_one[second][led]);
                led += 1;
            }
            least = least.min(sum);
        }
    }
    least
}
