//! The proof behind [`Pass::repaired`](super::Pass::repaired) for a blinker.
//!
//! A register that differs from the driver's copy proves a loss only if no failed write explains
//! it. A sent register has no such excuse. An unsent one may hold the wanted value or any older
//! one. But if none of those was its power-on value, then finding that value there proves a loss
//! too.

use crate::blinker::{Bank, Chip};
use crate::shadow::{MAX_REGISTERS, differences};

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Evidence {
    /// Bit n is set if a healthy chip cannot have the power-on value in register n, whichever
    /// writes have failed.
    non_default_registers: u8,
}

impl Evidence {
    /// Go back to this before changes that cannot be followed one by one.
    pub(super) const NONE: Self = Self {
        non_default_registers: 0,
    };

    /// Call this before each change to the bank, because the change overwrites values that the
    /// chip may go on holding.
    pub(super) fn before_change<C: Chip>(&mut self, bank: &Bank<C>) {
        let shadow = bank.shadow();
        let has_no_older_default = self.non_default_registers | !shadow.unsent();
        self.non_default_registers =
            has_no_older_default & differences(shadow.wanted(), &const { C::MAP.power_on() });
    }

    pub(super) fn proves_loss<C: Chip>(&self, bank: &Bank<C>, read: [u8; MAX_REGISTERS]) -> bool {
        let (shadow, held) = (bank.shadow(), C::MAP.without_missing_leds(read));
        let wrong = differences(shadow.wanted(), &held);
        let default = !differences(&held, &const { C::MAP.power_on() });
        wrong & !shadow.unsent() != 0 || default & self.non_default_registers != 0
    }
}
