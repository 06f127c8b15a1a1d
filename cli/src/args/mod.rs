//! The command line, and the request that it stands for.

mod syntax;
mod values;

use std::path::PathBuf;

use i2c_leds::Light;

use crate::chips::ChipName;
use crate::failure::Failure;
pub use syntax::parse;
use syntax::{Arguments, Words};
pub use values::LedList;

pub struct Request {
    pub target: Target,
    pub chip: ChipName,
    /// `None` is the chip's lowest.
    pub address: Option<u8>,
    pub force: bool,
    pub command: Command,
}

#[derive(Debug, PartialEq)]
pub enum Target {
    Bus(PathBuf),
    Sim,
}

#[derive(Debug, PartialEq)]
pub enum Command {
    Status,
    Set(LedList, Light),
    Walk(LedList),
    Check(LedList),
    Show(String),
    Wiring,
}

impl TryFrom<Arguments> for Request {
    type Error = Failure;

    fn try_from(arguments: Arguments) -> Result<Self, Failure> {
        let target = match (arguments.bus, arguments.sim) {
            (Some(bus), false) => Target::Bus(values::bus(bus)),
            (None, true) => Target::Sim,
            _ => return Err(Failure::NoBus),
        };
        // A shell splits `250 ms` and `0, 4` into several words.
        let joined = |first: String, rest: Vec<String>| [vec![first], rest].concat().join(" ");
        let command = match arguments.command {
            Words::Status => Command::Status,
            Words::On { leds } => Command::Set(leds.join(" ").parse()?, Light::On),
            Words::Off { leds } => Command::Set(leds.join(" ").parse()?, Light::Off),
            Words::Dim { leds, duty, unit } => Command::Set(
                leds.parse()?,
                Light::Dim(values::duty(&joined(duty, unit))?),
            ),
            Words::Blink { leds, period, duty } => {
                Command::Set(leds.parse()?, values::blink(&joined(period, duty))?)
            }
            Words::Walk { leds } => Command::Walk(leds.join(" ").parse()?),
            Words::Check { led } => Command::Check(LedList::one(&led)?),
            Words::Show { text, more } => Command::Show(joined(text, more)),
            Words::Wiring => Command::Wiring,
        };
        Ok(Self {
            target,
            chip: arguments.chip.ok_or(Failure::NoChip)?,
            address: arguments
                .address
                .as_deref()
                .map(values::address)
                .transpose()?,
            force: arguments.force,
            command,
        })
    }
}
