//! The inside of an SAA1064: its registers, its flag and its outputs.

use core::time::Duration;

use crate::sim::bus::{Device, RegisterMap, Rule};
use crate::sim::observe::History;

// These are the bits of the control register, by their numbers in the data sheet.
const C0_MULTIPLEXED: usize = 0;
/// C2 is the same for digits 2 and 4.
const C1_SHOW_1_AND_3: usize = 1;
const C3_SEGMENT_TEST: usize = 3;
const C4_TO_C6_CURRENT: [usize; 3] = [4, 5, 6];

const POWER_RESET_FLAG: u8 = 0x80;

#[derive(Debug)]
pub(super) struct DisplayModel {
    /// Control, four digits and three reserved registers.
    pub(super) registers: [u8; 8],
    /// What has been visible.
    pub(super) history: History<[u8; 4]>,
    pub(super) powered: bool,
    /// `None` until the instruction byte has come.
    subaddress: Option<usize>,
    power_reset: bool,
    addressed: bool,
}

impl DisplayModel {
    pub(super) fn new() -> Self {
        Self {
            registers: [0; 8],
            history: History::new([0; 4]),
            powered: true,
            subaddress: None,
            power_reset: true,
            addressed: false,
        }
    }

    pub(super) fn visible(&self) -> [u8; 4] {
        let [control, digits @ ..] = self.registers;
        let bit = |n: usize| control >> n & 1 == 1;
        let has_current = C4_TO_C6_CURRENT.into_iter().any(bit);
        core::array::from_fn(|digit| {
            let driven = if bit(C0_MULTIPLEXED) {
                bit(C1_SHOW_1_AND_3 + digit % 2)
            } else {
                digit < 2
            };
            match (has_current && driven, bit(C3_SEGMENT_TEST)) {
                (false, _) => 0,
                (true, true) => 0xFF,
                (true, false) => digits[digit],
            }
        })
    }
}

impl Device for DisplayModel {
    fn awake(&self) -> bool {
        self.powered
    }

    fn addressed(&self) -> bool {
        self.addressed
    }

    fn drop_out(&mut self) {
        self.addressed = false;
    }

    fn power_off(&mut self, now: Duration) {
        (self.powered, self.addressed) = (false, false);
        (self.registers, self.power_reset) = ([0; 8], true);
        self.history.record(now, self.visible());
    }

    fn start(&mut self, _reading: bool, _now: Duration) -> Option<Rule> {
        (self.addressed, self.subaddress) = (true, None);
        None
    }

    fn write(&mut self, byte: u8, now: Duration) -> Option<Rule> {
        let Some(subaddress) = self.subaddress else {
            self.subaddress = Some(usize::from(byte % 8));
            return (byte >= 8).then_some(Rule::UnusedCommandBits(byte));
        };
        self.registers[subaddress] = byte;
        self.subaddress = Some((subaddress + 1) % 8);
        self.history.record(now, self.visible());
        None
    }

    fn read(&mut self, _now: Duration) -> u8 {
        if core::mem::take(&mut self.power_reset) {
            POWER_RESET_FLAG
        } else {
            0
        }
    }

    fn register_map(&self) -> RegisterMap {
        RegisterMap {
            names: &[
                "control", "digit 1", "digit 2", "digit 3", "digit 4", "reserved", "reserved",
                "reserved",
            ],
            auto_increment_bit: None,
            plain_read: "status",
        }
    }

    fn forget_before(&mut self, now: Duration) {
        self.history.forget_before(now);
    }
}
