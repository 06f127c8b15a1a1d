//! All that the handles of one bus share.

use core::time::Duration;
use std::collections::{BTreeMap, BTreeSet};
use std::vec::Vec;

use super::device::{Device, Shared, lock};
use super::faults::Faults;
use super::log::Log;
use super::report::{Rule, Violation};

#[derive(Debug, Default)]
pub(crate) struct State {
    pub(super) devices: BTreeMap<u8, Shared<dyn Device>>,
    /// The addresses whose chips are cut off from the wires.
    pub(super) disconnected: BTreeSet<u8>,
    pub(crate) now: Duration,
    pub(super) faults: Faults,
    #[cfg(feature = "async")]
    pub(super) schedule: super::schedule::Schedule,
    /// The seed from `Bus::scatter`, if that has been called.
    pub(super) seed: Option<u64>,
    pub(super) log: Log,
    pub(super) violations: Vec<Violation>,
}

impl State {
    pub(crate) fn report(&mut self, address: u8, broken_rule: Option<Rule>) {
        self.violations
            .extend(broken_rule.map(|rule| Violation { address, rule }));
    }

    pub(super) fn scatter(&self, address: u8, device: &Shared<dyn Device>) {
        if let Some(seed) = self.seed {
            let random = split_mix(split_mix(seed) ^ u64::from(address));
            lock(device).scatter(random, self.now);
        }
    }
}

/// One step of the `SplitMix64` generator. It is written out so that a seed keeps its meaning.
fn split_mix(state: u64) -> u64 {
    let bits = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}
