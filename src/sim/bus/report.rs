//! What the bus saw: transfers, and breaches of the data sheets.

use core::fmt;
use core::hash::{Hash, Hasher};
use std::collections::BTreeMap;
use std::vec::Vec;

use super::register_map::RegisterMap;
use super::transfer::Transfer;

/// The transfers on a bus, from [`Bus::take_traffic`](super::Bus::take_traffic).
///
/// Print it with `{}`, and you get a list to paste into a mock test, failed transfers included. Two
/// values are equal if their transfers are.
#[derive(Clone, Default)]
#[doc(alias("mock", "trace"))]
#[non_exhaustive]
pub struct Traffic {
    /// Every transfer, oldest first.
    pub transfers: Vec<Transfer>,
    /// The chips on the bus, by their addresses.
    pub(super) register_maps: BTreeMap<u8, RegisterMap>,
}

impl PartialEq for Traffic {
    fn eq(&self, other: &Self) -> bool {
        self.transfers == other.transfers
    }
}

impl Eq for Traffic {}

impl Hash for Traffic {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.transfers.hash(state);
    }
}

impl fmt::Debug for Traffic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Traffic")
            .field("transfers", &self.transfers)
            .finish()
    }
}

impl Traffic {
    /// The bytes on the wire, address bytes included.
    pub fn bytes(&self) -> usize {
        self.transfers.iter().map(|transfer| transfer.bytes).sum()
    }
}

/// Something that firmware did although the chip's data sheet forbids it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Violation {
    /// The 7-bit address of the chip.
    pub address: u8,
    /// What was done.
    pub rule: Rule,
}

/// A rule of the data sheets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Rule {
    /// On a PCA part, an auto-increment read started at register 0.
    AutoIncrementReadFromZero,
    /// This command byte had unused bits set.
    UnusedCommandBits(u8),
    /// This command byte pointed past the last register.
    NoSuchRegister(u8),
    /// RESET was low for less than 10 ns on the bus's clock, or 6 ns on a PCA9550.
    ResetTooShort,
    /// A PCA part was addressed within the 400 ns that its reset takes.
    AddressedDuringReset,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "chip {:#04X}: ", self.address)?;
        match self.rule {
            Rule::AutoIncrementReadFromZero => f.write_str("auto-increment read from register 0"),
            Rule::UnusedCommandBits(command) => {
                write!(f, "unused bits set in command {command:#04X}")
            }
            Rule::NoSuchRegister(command) => write!(f, "command {command:#04X} names no register"),
            Rule::ResetTooShort => f.write_str("RESET low for less than the data sheet asks"),
            Rule::AddressedDuringReset => f.write_str("addressed within 400 ns of a reset"),
        }
    }
}
