//! Prints transfers as a list of `embedded-hal-mock` transactions.

use core::fmt;
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use embedded_hal::i2c::ErrorKind;

use super::register_map::RegisterMap;
use super::report::Traffic;
use super::transfer::Transfer;

/// Prints one line for each transfer. Paste the lines into `embedded-hal-mock`'s `Mock::new`, and
/// the mock replays the run. The test needs `Mock`, `Transaction`, `ErrorKind` and
/// `NoAcknowledgeSource` in scope.
///
/// - Each line is the call as it was made, with the result that it got. So a flipped bit shows in a
///   read and not in a write, and a write whose NACK was hidden succeeds.
/// - A failed transfer prints as the whole call that was attempted, with the error that it got. The
///   bytes of a failed read are zeros, since a mock uses only their number.
/// - A mock has no line for a future that was dropped, so that transfer prints as a comment. So
///   does a failed [`Transfer`] that you have built yourself, since it holds no error.
/// - A comment at the end names the registers, if the bus had a chip at that address.
/// - Each line is a `write`, a `read` or a `write_read`. If your own code calls `transaction`, the
///   mock needs other lines for that.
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
/// bus.fail_after(1);
/// assert!(leds.on(Led::Led5).is_err());
/// leds.flush()?;
/// let expected = "\
/// Transaction::write(0x60, vec![0x07, 0x51]).with_error(ErrorKind::Bus), // LS1
/// Transaction::write(0x60, vec![0x07, 0x51]), // LS1";
/// assert_eq!(bus.take_traffic().to_string(), expected);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl fmt::Display for Traffic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, transfer) in self.transfers.iter().enumerate() {
            if index > 0 {
                f.write_str("\n")?;
            }
            write_line(f, transfer, self.register_maps.get(&transfer.address))?;
        }
        Ok(())
    }
}

fn write_line(
    f: &mut fmt::Formatter<'_>,
    transfer: &Transfer,
    map: Option<&RegisterMap>,
) -> fmt::Result {
    let attempt = transfer.attempt.as_deref();
    let (written, read) = match attempt {
        Some(attempt) if transfer.succeeded => (&attempt.to_write, &transfer.read),
        Some(attempt) => (&attempt.to_write, &vec![0; attempt.bytes_to_read]),
        None => (&transfer.written, &transfer.read),
    };
    let call = call(transfer.address, written, read);
    match attempt.map(|attempt| attempt.error) {
        Some(Some(error)) => write!(f, "{call}.with_error({}),", expression_of(error))?,
        _ if transfer.succeeded => write!(f, "{call},")?,
        Some(None) => write!(f, "// dropped: {call},")?,
        None => write!(f, "// failed: {call},")?,
    }
    match map.and_then(|map| map.registers_of(written, read)) {
        Some(registers) => write!(f, " // {registers}"),
        None => Ok(()),
    }
}

fn call(address: u8, written: &[u8], read: &[u8]) -> String {
    let (name, data) = match (written, read) {
        (_, []) => ("write", hex_vec(written)),
        ([], _) => ("read", hex_vec(read)),
        _ => (
            "write_read",
            format!("{}, {}", hex_vec(written), hex_vec(read)),
        ),
    };
    format!("Transaction::{name}({address:#04X}, {data})")
}

fn hex_vec(bytes: &[u8]) -> String {
    let bytes = Vec::from_iter(bytes.iter().map(|byte| format!("{byte:#04X}")));
    format!("vec![{}]", bytes.join(", "))
}

fn expression_of(error: ErrorKind) -> String {
    match error {
        ErrorKind::NoAcknowledge(source) => {
            format!("ErrorKind::NoAcknowledge(NoAcknowledgeSource::{source:?})")
        }
        other => format!("ErrorKind::{other:?}"),
    }
}
