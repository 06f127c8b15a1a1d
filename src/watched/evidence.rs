//! Decides whether a blinker has lost its registers, for [`Pass::repaired`](super::Pass::repaired).
//!
//! If a register was written successfully, a different value means that the chip lost it. If its
//! last write failed, a healthy chip may hold the new value or any older one, so a different value
//! means nothing by itself. But if none of those values was the power-on value, then finding that
//! value also means that the chip lost the register.

use super::pass::Finding;
use crate::blinker::bank::ReadBack;
use crate::blinker::{Bank, Chip};
use crate::shadow::differences;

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

    /// Tells what a check's read means, and marks each register that the chip lacks as unsent.
    pub(super) fn check<C: Chip>(&self, bank: &mut Bank<C>, read: &ReadBack) -> Finding {
        if read.suggests_dead_bus(Bank::<C>::MASKS) {
            return Finding::DeadBus;
        }
        let is_lost = self.proves_loss(bank, read);
        bank.believe(read);
        if is_lost {
            Finding::Loss
        } else {
            Finding::Nothing
        }
    }

    fn proves_loss<C: Chip>(&self, bank: &Bank<C>, read: &ReadBack) -> bool {
        let (shadow, held) = (
            bank.shadow(),
            read.registers(Bank::<C>::MASKS).to_le_bytes(),
        );
        let wrong_registers = differences(shadow.wanted(), &held);
        let default_registers = !differences(&held, &const { C::MAP.power_on() });
        let has_lost_a_sent_value = wrong_registers & !shadow.unsent() != 0;
        let has_returned_to_its_default = default_registers & self.non_default_registers != 0;
        has_lost_a_sent_value || has_returned_to_its_default
    }
}
