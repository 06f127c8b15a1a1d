//! Every way in which a command fails, each with its cause and what to do.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use i2c_leds::{Error, Refusal};

use crate::board::{BusError, Interrupted};
use crate::chips::ChipName;

#[derive(Debug)]
pub enum Failure {
    /// The library refuses a value from the command line.
    Refused(Refusal),
    NoFreeChannel {
        holders: String,
    },
    Open {
        path: PathBuf,
        address: u8,
        cause: io::Error,
    },
    Bus(BusError),
    OnlyZeros,
    OnlyOnes,
    ReadsDisagree,
    /// This is no status byte that an SAA1064 can give.
    ImpossibleStatus(u8),
    UnrelatedChip(ChipName),
    WrongChip {
        named: ChipName,
        evidence: String,
        fitting: Vec<ChipName>,
    },
    /// The registers from number `psc0` on should have been given these values again.
    NotRestored {
        cause: Box<Self>,
        psc0: u8,
        values: Vec<u8>,
    },
    CheckFailed,
    Interrupted,
    NoMoreAnswers,
    Console(io::Error),
}

impl Failure {
    /// A mistake in the command line gives 2, as clap's own errors do.
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Refused(_) => 2,
            _ => 1,
        }
    }
}

impl From<BusError> for Failure {
    fn from(error: BusError) -> Self {
        Self::Bus(error)
    }
}

impl From<Interrupted> for Failure {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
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
            Self::Refused(refusal @ Refusal::UnknownCharacter(_)) => {
                write!(f, "{refusal}. Leave it out, or write it in ASCII.")
            }
            Self::Refused(refusal) => write!(f, "{refusal}. Choose another value."),
            Self::NoFreeChannel { holders } => write!(
                f,
                "both PWM channels are in use: {holders}.\n\
                 Turn off the LEDs of one channel, or use the same setting as they do."
            ),
            Self::Open {
                path,
                address,
                cause,
            } => explain_open(f, path, *address, cause),
            Self::Bus(error) => error.fmt(f),
            Self::OnlyZeros => f.write_str(
                "every register reads 0x00, inputs included, so SDA may be held low.\n\
                 No register was written. Check that SDA has a pull-up and rests high, or add --force to go on.",
            ),
            Self::OnlyOnes => f.write_str(
                "every register reads 0xFF, inputs included, so there may be nothing at this address.\n\
                 No register was written. Check --address and the chip's power, or add --force to go on.",
            ),
            Self::ReadsDisagree => f.write_str(
                "the chip's registers read differently each time.\n\
                 No register was written. Check its power and its wires, and stop any other program \
                 that writes to it, or add --force to go on.",
            ),
            Self::ImpossibleStatus(status) => write!(
                f,
                "the status byte reads {status:#04X}, and an SAA1064 can set only bit 7. There may be \
                 nothing at this address, or another chip.\n\
                 Check --address and the chip's power, or add --force to go on."
            ),
            Self::UnrelatedChip(named) => write!(
                f,
                "this does not look like a {named}, or any chip of its family: a long read of its \
                 registers disagrees with single reads.\n\
                 No register was written. Check --bus, --address and the chip's marking, or add --force to go on."
            ),
            Self::WrongChip {
                named,
                evidence,
                fitting,
            } => {
                writeln!(f, "this does not look like a {named}: {evidence}.")?;
                match Vec::from_iter(fitting.iter().map(ChipName::to_string))
                    .join(" or ")
                    .as_str()
                {
                    "" => writeln!(
                        f,
                        "No other chip would fit either. Is a pin tied to the supply?"
                    )?,
                    fitting => writeln!(f, "A {fitting} would fit.")?,
                }
                f.write_str("No register was written. Check the chip's marking and --chip, or add --force to go on.")
            }
            Self::NotRestored {
                cause,
                psc0,
                values,
            } => {
                const NAMES: [&str; 8] =
                    ["PSC0", "PWM0", "PSC1", "PWM1", "LS0", "LS1", "LS2", "LS3"];
                writeln!(f, "the registers could not be put back: {cause}")?;
                f.write_str(
                    "Once the chip answers again, write these values, for example with i2cset:",
                )?;
                for ((register, name), value) in (*psc0..).zip(NAMES).zip(values) {
                    write!(f, "\n  register {register}  {name:4} {value:#04X}")?;
                }
                Ok(())
            }
            Self::CheckFailed => f.write_str(
                "the chip failed the check. See the report's FAILED lines for what to try.",
            ),
            Self::Interrupted => f.write_str("interrupted. The registers are as they were."),
            Self::NoMoreAnswers => {
                f.write_str("the input ended before the last answer. Run it in a terminal.")
            }
            Self::Console(error) => write!(
                f,
                "the tool's own input or output failed: {error}. Check where it is redirected."
            ),
        }
    }
}

fn explain_open(
    f: &mut fmt::Formatter<'_>,
    path: &Path,
    address: u8,
    cause: &io::Error,
) -> fmt::Result {
    let path = path.display();
    match cause.kind() {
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
             Use its files in /sys/class/leds, or unbind it in /sys/bus/i2c/drivers first.\n\
             Unbinding turns its LEDs off, which also releases any reset line among them."
        ),
        io::ErrorKind::Unsupported => f.write_str("a real bus needs Linux. Use --sim here."),
        _ => write!(
            f,
            "cannot use {path} as an I2C bus: {cause}.\n`i2cdetect -l` lists the buses."
        ),
    }
}
