//! Every way in which a command fails, each with its cause and what to do.

use std::path::PathBuf;
use std::{fmt, io};

use i2c_leds::{Error, Refusal};

use crate::board::BusError;
use crate::chips::ChipName;

#[derive(Debug)]
pub enum Failure {
    NoBus,
    NoChip,
    /// What was typed, and what it should have been.
    Unreadable(String, &'static str),
    NoSuchLed {
        given: u32,
        chip: ChipName,
        count: usize,
    },
    NotForThisChip(ChipName),
    Refused(Refusal),
    /// Who holds each channel.
    NoFreeChannel(String),
    /// The bus, and the address.
    Open(PathBuf, u8, io::Error),
    Bus(BusError),
    WrongChip {
        named: ChipName,
        pins: String,
        fitting: Vec<ChipName>,
    },
    NotRestored(Box<Self>),
    CheckFailed,
    // Only a real bus can be interrupted, and those need Linux.
    #[cfg_attr(not(target_os = "linux"), allow(dead_code))]
    Interrupted,
    NoMoreAnswers,
    Console(io::Error),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Console(error)
    }
}

impl From<Error<BusError>> for Failure {
    fn from(error: Error<BusError>) -> Self {
        match error {
            Error::Bus(error) => Self::Bus(error),
            Error::Refused(refusal) => Self::Refused(refusal),
            other => Self::Console(io::Error::other(other)),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoBus => f.write_str(
                "name either a bus, such as --bus 1, or a simulated chip with --sim.\n\
                 `i2cdetect -l` lists the buses.",
            ),
            Self::NoChip => {
                f.write_str("name the chip, such as --chip pca9552. --help lists the chips.")
            }
            Self::Unreadable(typed, expected) => write!(f, "{typed:?} is not {expected}."),
            Self::NoSuchLed { given, chip, count } => {
                write!(
                    f,
                    "there is no LED{given}: the {chip} has LED0 to LED{}.",
                    count - 1
                )
            }
            Self::NotForThisChip(ChipName::Saa1064) => f.write_str(
                "the SAA1064 drives a display. Its commands are status, show and wiring.",
            ),
            Self::NotForThisChip(chip) => write!(
                f,
                "the {chip} drives no display. Its commands are status, on, off, dim, blink, walk and check."
            ),
            Self::Refused(refusal @ Refusal::EightBitAddress { seven_bit, .. }) => {
                write!(f, "{refusal}. Use --address {seven_bit:#04X}.")
            }
            Self::Refused(refusal @ Refusal::AddressOutOfRange { .. }) => write!(
                f,
                "{refusal}, the addresses that this chip can have. Write hexadecimal with 0x."
            ),
            Self::Refused(refusal) => write!(f, "{refusal}."),
            Self::NoFreeChannel(holders) => write!(
                f,
                "both PWM channels are in use: {holders}.\n\
                 Turn off the LEDs of one channel, or use the same setting as they do."
            ),
            Self::Open(path, address, error) => {
                let path = path.display();
                match error.kind() {
                    io::ErrorKind::NotFound => write!(
                        f,
                        "there is no such bus as {path}.\n\
                         Enable I2C, and run `sudo modprobe i2c-dev`. `i2cdetect -l` lists the buses."
                    ),
                    io::ErrorKind::PermissionDenied => write!(
                        f,
                        "you have no permission to use {path}.\n\
                         Run `sudo usermod -aG i2c $USER` and log in again, or use sudo."
                    ),
                    io::ErrorKind::ResourceBusy => write!(
                        f,
                        "a kernel driver has the address {address:#04X} on {path}.\n\
                         Use its files in /sys/class/leds, or unbind it in /sys/bus/i2c/drivers first."
                    ),
                    io::ErrorKind::Unsupported => {
                        f.write_str("a real bus needs Linux. Use --sim here.")
                    }
                    _ => write!(
                        f,
                        "cannot use {path} as an I2C bus: {error}.\n`i2cdetect -l` lists the buses."
                    ),
                }
            }
            Self::Bus(BusError { cause, .. }) if cause.kind() == io::ErrorKind::Unsupported => {
                f.write_str("this adapter cannot even do SMBus byte transfers. Use another bus.")
            }
            Self::Bus(BusError { address, cause }) => write!(
                f,
                "no answer from {address:#04X}: {cause}.\n\
                 Check the chip's power, its RESET pin, the wiring and pull-ups of SDA and SCL, \
                 and that --address matches its address pins."
            ),
            Self::WrongChip {
                named,
                pins,
                fitting,
            } => {
                writeln!(
                    f,
                    "this does not look like a {named}: it would pull {pins} low, and that reads high."
                )?;
                let fitting = Vec::from_iter(fitting.iter().map(ChipName::to_string)).join(" or ");
                match fitting.as_str() {
                    "" => writeln!(
                        f,
                        "No chip with the same registers would fit. Is a pin tied to the supply?"
                    )?,
                    _ => writeln!(
                        f,
                        "A {fitting} would fit: it has the same registers, with opposite meanings."
                    )?,
                }
                f.write_str("Nothing was written. Check the chip's marking and --chip, or add --force to go on.")
            }
            Self::NotRestored(cause) => write!(f, "the registers could not be put back: {cause}"),
            Self::CheckFailed => f.write_str("the chip failed the check. The report says why."),
            Self::Interrupted => f.write_str("interrupted. The registers are as they were."),
            Self::NoMoreAnswers => {
                f.write_str("the input ended before the last answer. Run it in a terminal.")
            }
            Self::Console(error) => error.fmt(f),
        }
    }
}
