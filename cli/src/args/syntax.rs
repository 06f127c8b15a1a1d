//! The options, the commands and their help.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{CommandFactory, Parser, Subcommand};

use crate::chips::ChipName;

const EXAMPLES: &str = "\
Examples:
  i2c-leds --sim --chip pca9552 blink 3 250ms
  i2c-leds --bus 1 --chip pca9552 --address 0x61 status
  i2c-leds --bus 1 --chip pca9552 on 0,4-7
  i2c-leds --bus 1 --chip pca9552 off all
  i2c-leds --bus 1 --chip pca9552 dim 5 30%
  i2c-leds --bus 1 --chip pca9552 blink LED3 4Hz 25%
  i2c-leds --bus 1 --chip pca9552 walk 0-7
  i2c-leds --bus 1 --chip pca9552 check 2
  i2c-leds --bus 1 --chip saa1064 show -1.25
  i2c-leds --bus 1 --chip saa1064 wiring

Boards keep resets and fuses on these pins, so only the LEDs that you name change.";

const LEDS: &str = "Numbers, ranges or names, such as 0,4-7 or LED3, or all";

/// Lights, tests and maps the LEDs of an I2C LED chip
#[derive(Parser)]
#[command(name = "i2c-leds", version, after_help = EXAMPLES)]
pub struct Arguments {
    /// The Linux I2C bus, by its number or its path: 1 or /dev/i2c-1
    #[arg(long, global = true)]
    pub(super) bus: Option<PathBuf>,
    /// Use a newly powered simulated chip instead of a bus, and draw what it shows
    #[arg(long, global = true)]
    pub(super) sim: bool,
    /// The chip on the board
    #[arg(long, global = true, ignore_case = true)]
    pub(super) chip: Option<ChipName>,
    /// The 7-bit address, such as 0x61 or 97 [default: the chip's lowest]
    #[arg(long, global = true)]
    pub(super) address: Option<String>,
    /// Go on even if the pins suggest another chip
    #[arg(long, global = true)]
    pub(super) force: bool,
    #[command(subcommand)]
    pub(super) command: Words,
}

/// A command as it was typed.
#[derive(Subcommand)]
pub(super) enum Words {
    /// Print what each LED does and its pin's level. It writes no register
    Status,
    /// Turn LEDs on
    On {
        #[arg(required = true, allow_negative_numbers = true, help = LEDS)]
        leds: Vec<String>,
    },
    /// Turn LEDs off
    Off {
        #[arg(required = true, allow_negative_numbers = true, help = LEDS)]
        leds: Vec<String>,
    },
    /// Dim LEDs
    Dim {
        #[arg(help = LEDS)]
        leds: String,
        /// The duty cycle, from 0% to 100%
        #[arg(allow_hyphen_values = true)]
        duty: String,
        #[arg(hide = true)]
        unit: Vec<String>,
    },
    /// Blink LEDs. The chip keeps it up after the tool has ended
    Blink {
        #[arg(help = LEDS)]
        leds: String,
        /// Such as 250ms, 0.25s or 4Hz
        #[arg(allow_hyphen_values = true)]
        period: String,
        /// The lit part of the period [default: 50%]
        #[arg(allow_negative_numbers = true)]
        duty: Vec<String>,
    },
    /// Light each LED in turn and name it, then put the registers back
    Walk {
        #[arg(required = true, allow_negative_numbers = true, help = LEDS)]
        leds: Vec<String>,
    },
    /// Test the chip against its data sheet on one LED, then put the registers back
    Check {
        /// The LED to test on. Its pin needs a pull-up
        led: String,
    },
    /// Show a number or a text on an SAA1064. A longer text scrolls by once
    Show {
        /// Such as -1.25 or "21°C"
        #[arg(allow_hyphen_values = true)]
        text: String,
        #[arg(hide = true, allow_negative_numbers = true)]
        more: Vec<String>,
    },
    /// Light each segment and digit of an SAA1064, ask which it is, and print the board's Wiring
    Wiring,
}

/// Reads the command line. The names of commands and options may have any letter case.
pub fn parse(words: impl IntoIterator<Item = OsString>) -> Result<Arguments, clap::Error> {
    let mut syntax = Arguments::command().mut_subcommands(with_examples);
    syntax.build();
    let mut has_command = false;
    let words = Vec::from_iter(words.into_iter().map(|word| {
        let Some(text) = word.to_str() else {
            return word;
        };
        let (name, value) = text.split_at(text.find('=').unwrap_or(text.len()));
        let name = name.to_lowercase();
        let is_option = |option: &clap::Arg| {
            option
                .get_long()
                .is_some_and(|long| name == format!("--{long}"))
        };
        let is_command = !has_command && syntax.find_subcommand(&name).is_some();
        has_command |= is_command;
        if is_command || syntax.get_arguments().any(is_option) {
            (name + value).into()
        } else {
            word
        }
    }));
    clap::FromArgMatches::from_arg_matches(&syntax.try_get_matches_from(words)?)
}

/// Gives a command's own help its lines from the examples.
fn with_examples(command: clap::Command) -> clap::Command {
    let is_its = |line: &&str| {
        line.starts_with("  ") && line.split(' ').any(|word| word == command.get_name())
    };
    let lines = Vec::from_iter(EXAMPLES.lines().filter(is_its)).join("\n");
    command.after_help(format!("Example:\n{lines}"))
}
