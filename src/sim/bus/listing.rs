//! Prints transfers as a list of `embedded-hal-mock` transactions.

use core::fmt;
use std::format;
use std::string::String;
use std::vec::Vec;

use super::report::{Traffic, Transfer};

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
    fn registers_of(&self, transfer: &Transfer) -> Option<String> {
        let Some((&command, data)) = transfer.written.split_first() else {
            return (!transfer.read.is_empty()).then(|| self.plain_read.into());
        };
        let (first, increments) = match self.auto_increment_bit {
            Some(bit) => (command & !bit, command & bit != 0),
            None => (command, true),
        };
        let count = if increments {
            data.len() + transfer.read.len()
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

/// Prints one line for each transfer, ready to paste into `embedded-hal-mock`'s `Mock::new`.
///
/// A comment names the registers, if the bus had a chip at that address. A transfer that failed is
/// all comment. Each transfer is printed as the `write`, `read` or `write_read` that would make it,
/// so a mock needs other lines for your own calls of `transaction`.
///
/// ```
/// use i2c_leds::pca9552::{Address, Led, Pca9552};
/// use i2c_leds::sim;
///
/// let bus = sim::Bus::new();
/// bus.add_blinker(sim::Model::Pca9552, 0x60)?;
/// let mut leds = Pca9552::new(bus.clone(), Address::default());
/// leds.flush()?;
/// bus.take_traffic();
///
/// leds.on(Led::Led5)?;
/// let printed = bus.take_traffic().to_string();
/// assert_eq!(printed, "Transaction::write(0x60, vec![0x07, 0x51]), // LS1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl fmt::Display for Traffic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, transfer) in self.transfers.iter().enumerate() {
            if index > 0 {
                f.write_str("\n")?;
            }
            if !transfer.succeeded {
                f.write_str("// failed: ")?;
                if transfer.written.is_empty() && transfer.read.is_empty() {
                    write!(
                        f,
                        "a transfer to {:#04X}, before any data",
                        transfer.address
                    )?;
                    continue;
                }
            }
            let (written, read) = (hex_vec(&transfer.written), hex_vec(&transfer.read));
            let (call, data) = match (transfer.written.is_empty(), transfer.read.is_empty()) {
                (_, true) => ("write", written),
                (true, false) => ("read", read),
                (false, false) => ("write_read", format!("{written}, {read}")),
            };
            write!(f, "Transaction::{call}({:#04X}, {data}),", transfer.address)?;
            let map = self.register_maps.get(&transfer.address);
            if let Some(registers) = map.and_then(|map| map.registers_of(transfer)) {
                write!(f, " // {registers}")?;
            }
        }
        Ok(())
    }
}

fn hex_vec(bytes: &[u8]) -> String {
    let bytes = Vec::from_iter(bytes.iter().map(|byte| format!("{byte:#04X}")));
    format!("vec![{}]", bytes.join(", "))
}
