//! Decides whether a blinker has lost its registers, for [`Pass::repaired`](super::Pass::repaired).
//!
//! If a register was written successfully, a different value means that the chip lost it. If its
//! last write failed, a healthy chip may hold the new value or any older one, so a different value
//! means nothing by itself. But if none of those values was the power-on value, then finding that
//! value also means that the chip lost the register.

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
    /// Reset the evidence to this before changes that `before_change` will not see.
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
