//! Names the registers that a transfer uses.

use std::format;
use std::string::String;

/// How to tell from a transfer which of a chip's registers it used.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RegisterMap {
    /// The registers' names in the data sheet, by their numbers.
    pub(crate) names: &'static [&'static str],
    /// The bit of the command byte that asks for auto-increment. Without one, it is always on.
    pub(crate) auto_increment_bit: Option<u8>,
    /// What a read without a command byte gives.
    pub(crate) plain_read: &'static str,
}

impl RegisterMap {
    /// Returns `None` if the transfer used no register that the chip has.
    pub(super) fn registers_of(&self, written: &[u8], read: &[u8]) -> Option<String> {
        let Some((&command, data)) = written.split_first() else {
            return (!read.is_empty()).then(|| self.plain_read.into());
        };
        let (first, increments) = match self.auto_increment_bit {
            Some(bit) => (command & !bit, command & bit != 0),
            None => (command, true),
        };
        let count = if increments {
            data.len() + read.len()
        } else {
            1
        };
        let names = self.names.get(usize::from(first)..)?;
        let (first, last) = (names.first()?, names.last()?);
        Some(match count {
            0 | 1 => (*first).into(),
            _ if count > names.len() => format!("{first} to {last}, and round again"),
            _ => format!("{first} to {}", names[count - 1]),
        })
    }
}
