//! Why a transfer failed, by Linux's page `i2c/fault-codes`, and what to try next.

use std::{fmt, io};

use embedded_hal::i2c::{self, ErrorKind};

// Only a real bus has most of these, and real buses need Linux.
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
#[derive(Debug)]
pub enum Fault {
    NoAnswer,
    ArbitrationLost,
    TimedOut,
    Busy,
    Unsupported,
    Garbled,
    AdapterGone,
    Other(io::Error),
}

#[cfg(target_os = "linux")]
impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        match error.raw_os_error() {
            // The page names only ENXIO, but many drivers report a NACK as EREMOTEIO.
            Some(libc::ENXIO | libc::EREMOTEIO) => Self::NoAnswer,
            Some(libc::EAGAIN) => Self::ArbitrationLost,
            Some(libc::ETIMEDOUT) => Self::TimedOut,
            Some(libc::EBUSY) => Self::Busy,
            Some(libc::EOPNOTSUPP) => Self::Unsupported,
            Some(libc::EPROTO | libc::EBADMSG) => Self::Garbled,
            Some(libc::ESHUTDOWN | libc::ENODEV) => Self::AdapterGone,
            _ => Self::Other(error),
        }
    }
}

#[derive(Debug)]
pub struct BusError {
    pub address: u8,
    pub fault: Fault,
}

impl i2c::Error for BusError {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

impl fmt::Display for BusError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let address = self.address;
        match &self.fault {
            Fault::NoAnswer => write!(
                f,
                "no answer from {address:#04X}.\n\
                 Check the chip's power, its RESET pin, the wiring of SDA and SCL, and that \
                 --address matches its address pins."
            ),
            Fault::ArbitrationLost => f.write_str(
                "the adapter lost arbitration on every try.\n\
                 Stop any other master on the bus. If there is none, check whether SDA is held low.",
            ),
            Fault::TimedOut => write!(
                f,
                "a transfer to {address:#04X} timed out: either the bus is stuck, or no chip has that \
                 address.\n\
                 Some adapters, such as the CP2112, report a missing chip like this, so check its power \
                 and --address. Then check that SDA and SCL have pull-ups and rest high."
            ),
            Fault::Busy => f.write_str(
                "the adapter found the bus busy or stuck.\n\
                 `dmesg` may say why. If a chip holds SDA or SCL low, reset it or cut its power.",
            ),
            Fault::Unsupported => {
                f.write_str("this adapter cannot even do SMBus byte transfers. Use another bus.")
            }
            Fault::Garbled => f.write_str(
                "the adapter saw a transfer that breaks the protocol.\n\
                 Try shorter wires, stronger pull-ups or a slower bus.",
            ),
            Fault::AdapterGone => f.write_str(
                "the adapter is unplugged or suspended.\n\
                 Plug it in or wake it, and find its bus with `i2cdetect -l`.",
            ),
            Fault::Other(error) => write!(
                f,
                "a transfer to {address:#04X} failed, and the adapter says only: {error}.\n\
                 `dmesg` may say more. Some adapters report a missing chip like this, so check its \
                 power and --address too."
            ),
        }
    }
}
