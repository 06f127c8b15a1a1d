//! The cheapest writes, and what a driver owes its chip.

use i2c_leds::sim;

/// The writes that carry the `unsent` registers in the fewest bytes, and among those in the fewest
/// transfers, found by trying every way to split them.
pub fn cheapest_writes(unsent: &[usize]) -> Vec<std::ops::RangeInclusive<usize>> {
    let Some(&first) = unsent.first() else {
        return Vec::new();
    };
    (1..=unsent.len())
        .map(|taken| {
            [
                vec![first..=unsent[taken - 1]],
                cheapest_writes(&unsent[taken..]),
            ]
            .concat()
        })
        .min_by_key(|writes| {
            (
                writes
                    .iter()
                    .map(|write| 2 + write.clone().count())
                    .sum::<usize>(),
                writes.len(),
            )
        })
        .unwrap()
}

/// What a driver owes a chip, kept by the documented rules alone.
#[derive(Clone, Debug)]
pub struct Ledger {
    pub wanted: Vec<u8>,
    pub unsent: Vec<bool>,
}

impl Ledger {
    pub fn new(wanted: Vec<u8>) -> Self {
        Self {
            unsent: vec![true; wanted.len()],
            wanted,
        }
    }

    pub fn mark_differences(&mut self, other: &[u8]) {
        for (index, value) in other.iter().enumerate() {
            self.unsent[index] |= self.wanted[index] != *value;
        }
    }

    pub fn want(&mut self, registers: Vec<u8>) {
        self.mark_differences(&registers);
        self.wanted = registers;
    }

    /// Checks that `transfers` are the cheapest writes, or their beginning if the call did not
    /// `finish`, and books those that succeeded.
    pub fn settle(
        &mut self,
        transfers: &[sim::Transfer],
        finished: bool,
        base: u8,
        auto_increment: u8,
    ) {
        let unsent: Vec<usize> = (0..self.wanted.len())
            .filter(|&index| self.unsent[index])
            .collect();
        let writes = cheapest_writes(&unsent);
        assert!(
            transfers.len() <= writes.len(),
            "{transfers:02X?} for {writes:?}"
        );
        for (transfer, write) in transfers.iter().zip(writes) {
            let flag = if write.start() == write.end() {
                0
            } else {
                auto_increment
            };
            let expected = [
                &[base + *write.start() as u8 + flag],
                &self.wanted[write.clone()],
            ]
            .concat();
            if transfer.succeeded {
                assert_eq!(transfer.written, expected);
                self.unsent[write].fill(false);
            } else {
                assert!(
                    !finished && expected.starts_with(&transfer.written),
                    "{transfer:02X?}"
                );
            }
        }
        assert!(
            !finished || !self.unsent.contains(&true),
            "{self:02X?} after {transfers:02X?}"
        );
    }
}
