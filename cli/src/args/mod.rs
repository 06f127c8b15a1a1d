//! The command line, and the request that it stands for. Every error here is clap's, and so exits
//! with 2.

mod regroup;
mod syntax;
mod typos;
mod values;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::FromArgMatches;
use clap::error::ErrorKind;
use clap_complete::Shell;
use i2c_leds::saa1064::{Current, Width};
use i2c_leds::{Light, Refusal};

use crate::chips::ChipName;
pub use syntax::completions;
use syntax::{Arguments, TypedCommand};
use values::TypedAddress;
pub use values::{Orders, plain_dashes};

pub enum Task {
    OnChip(Request),
    Completions(Shell),
}

pub struct Request {
    pub target: Target,
    pub chip: ChipName,
    pub address: u8,
    pub force: bool,
    pub trace: bool,
    pub display: DisplayOptions,
    pub command: Command,
}

#[derive(Debug, PartialEq)]
pub enum Target {
    Bus(PathBuf),
    Sim,
}

pub struct DisplayOptions {
    pub width: Width,
    pub current: Current,
    pub orders: Orders,
}

/// A command that suits the chip. Its LEDs are numbers that the chip has, each given once.
#[derive(Debug, PartialEq)]
pub enum Command {
    Blinker(BlinkerCommand),
    Display(DisplayCommand),
}

#[derive(Debug, PartialEq)]
pub enum BlinkerCommand {
    Status,
    Set(Vec<u8>, Light),
    Walk(Vec<u8>),
    Check(u8),
}

#[derive(Debug, PartialEq)]
pub enum DisplayCommand {
    Status,
    Show(String),
    Wiring,
}

pub fn parse(words: impl IntoIterator<Item = OsString>) -> Result<Task, clap::Error> {
    let mut syntax = syntax::build();
    let words = regroup::regroup(&syntax, words)
        .map_err(|mistake| syntax.error(ErrorKind::UnknownArgument, mistake))?;
    let arguments = Arguments::from_arg_matches(&syntax.try_get_matches_from_mut(words)?)?;
    if let TypedCommand::Completions { shell } = arguments.command {
        return Ok(Task::Completions(shell));
    }
    let request =
        request(arguments).map_err(|mistake| syntax.error(ErrorKind::ValueValidation, mistake))?;
    Ok(Task::OnChip(request))
}

/// Checks what depends on more than one argument. clap cannot require an option that may also
/// stand after the command, so the bus and the chip are required here too.
fn request(arguments: Arguments) -> Result<Request, String> {
    let target = match (arguments.bus, arguments.sim) {
        (Some(bus), false) => Target::Bus(bus),
        (None, true) => Target::Sim,
        _ => {
            return Err(
                "name either a bus, such as --bus 1, or a simulated chip with --sim.\n\
                        `i2cdetect -l` lists the buses."
                    .into(),
            );
        }
    };
    let (chip, default_address) = arguments
        .chip
        .ok_or("name the chip, such as --chip pca9552. --help lists the chips.")?;
    let has_display_option =
        arguments.digits.is_some() || arguments.current.is_some() || arguments.wiring.is_some();
    if has_display_option && chip != ChipName::Saa1064 {
        return Err(format!(
            "--digits, --current and --wiring are for the SAA1064. Leave them out for the {chip}."
        ));
    }
    Ok(Request {
        target,
        chip,
        address: match arguments.address {
            Some(typed) => address(chip, typed)?,
            None => default_address,
        },
        force: arguments.force,
        trace: arguments.trace,
        display: DisplayOptions {
            width: arguments.digits.unwrap_or(Width::Four),
            current: arguments.current.unwrap_or(Current::Ma3),
            orders: arguments.wiring.unwrap_or(Orders::STANDARD),
        },
        command: match chip.map() {
            Some(map) => Command::Blinker(blinker_command(arguments.command, chip, map.leds)?),
            None => Command::Display(display_command(arguments.command)?),
        },
    })
}

fn address(chip: ChipName, typed: TypedAddress) -> Result<u8, String> {
    let (given, addresses) = (typed.value, chip.addresses());
    if addresses.contains(&given) {
        return Ok(given);
    }
    let seven_bit = given >> 1;
    if addresses.contains(&seven_bit) {
        let refusal = Refusal::EightBitAddress { given, seven_bit };
        return Err(format!("{refusal}. Use --address {seven_bit:#04X}."));
    }
    let advice = match typed.as_hexadecimal.filter(|hex| addresses.contains(hex)) {
        Some(hex) => format!(
            "{given} is decimal, but i2cdetect prints hexadecimal. Use --address {hex:#04X}."
        ),
        None if ChipName::IbmPca9552.addresses().contains(&given) => {
            "For IBM's part at this address, use --chip ibm-pca9552.".into()
        }
        None => "Check --chip and the chip's address pins, and write hexadecimal with 0x.".into(),
    };
    let (first, last) = addresses.into_inner();
    let refusal = Refusal::AddressOutOfRange { given, first, last };
    Err(format!("{refusal}, the addresses of the {chip}.\n{advice}"))
}

fn blinker_command(
    typed: TypedCommand,
    chip: ChipName,
    count: u8,
) -> Result<BlinkerCommand, String> {
    let missing = |led| {
        format!(
            "there is no LED{led}: the {chip} has LED0 to LED{}.",
            count - 1
        )
    };
    let numbers = |leds: values::LedList| leds.numbers(count).map_err(missing);
    Ok(match typed {
        TypedCommand::Status => BlinkerCommand::Status,
        TypedCommand::On { leds } => BlinkerCommand::Set(numbers(leds)?, Light::On),
        TypedCommand::Off { leds } => BlinkerCommand::Set(numbers(leds)?, Light::Off),
        TypedCommand::Dim { leds, duty } => BlinkerCommand::Set(numbers(leds)?, Light::Dim(duty)),
        TypedCommand::Blink { leds, period, duty } => {
            BlinkerCommand::Set(numbers(leds)?, Light::Blink(period, duty))
        }
        TypedCommand::Walk { leds } => BlinkerCommand::Walk(numbers(leds)?),
        TypedCommand::Check { led } => BlinkerCommand::Check(numbers(led)?[0]),
        TypedCommand::Show { .. } | TypedCommand::Wiring | TypedCommand::Completions { .. } => {
            return Err(format!(
                "the {chip} drives no display. Its commands are status, on, off, dim, blink, walk and check."
            ));
        }
    })
}

fn display_command(typed: TypedCommand) -> Result<DisplayCommand, String> {
    match typed {
        TypedCommand::Status => Ok(DisplayCommand::Status),
        TypedCommand::Show { text } => Ok(DisplayCommand::Show(text)),
        TypedCommand::Wiring => Ok(DisplayCommand::Wiring),
        _ => Err("the SAA1064 drives a display. Its commands are status, show and wiring.".into()),
    }
}
