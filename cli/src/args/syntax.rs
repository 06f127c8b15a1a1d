//! The options, the commands and their help.

use std::path::PathBuf;

use clap::builder::{EnumValueParser, PathBufValueParser, TypedValueParser};
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use i2c_leds::saa1064::{Current, Width};
use i2c_leds::{Duty, Period};

use super::values::{self, LedList, Orders, TypedAddress};
use crate::chips::ChipName;

const USAGE: &str = "i2c-leds <--bus <BUS>|--sim> --chip <CHIP> [OPTIONS]";

const EXAMPLES: &str = "\
Examples:
  i2c-leds --sim --chip pca9552 blink 3 250ms
  i2c-leds --bus 1 --chip pca9552 --address 0x61 status
  i2c-leds --bus 1 --chip pca9552 on 0,4-7
  i2c-leds --bus 1 --chip ibm-pca9552 --address 0x32 on 1
  i2c-leds --bus 1 --chip pca9552 --trace off all
  i2c-leds --bus 1 --chip pca9552 dim 5 30%
  i2c-leds --bus 1 --chip pca9552 blink LED3 4Hz 25%
  i2c-leds --bus 1 --chip pca9552 walk 0-7
  i2c-leds --bus 1 --chip pca9552 check 2
  i2c-leds --bus 1 --chip saa1064 show -1.25
  i2c-leds --bus 1 --chip saa1064 --digits 2 --current 3 show 42
  i2c-leds --bus 1 --chip saa1064 --wiring 5,4,2,1,7,6,3,0/4,3,2,1 show 7
  i2c-leds --bus 1 --chip saa1064 wiring
  i2c-leds completions bash

Boards keep resets and fuses on these pins, so only the LEDs that you name change, and a blinker is
identified by reading before anything is written. Commands on one bus take turns.

The exit code is 2 for a mistake in the command line, and 1 for a fault of the board.";

const LEDS: &str = "Numbers, ranges or names, such as 0,4-7 or LED3, or all";
const DISPLAY_HEADING: &str = "SAA1064 options";

/// Lights, tests and maps the LEDs of an I2C LED chip
#[derive(Parser)]
#[command(name = "i2c-leds", version, after_help = EXAMPLES)]
pub struct Arguments {
    /// The Linux I2C bus, by its number or its path: 1 or /dev/i2c-1
    #[arg(long, global = true, value_parser = PathBufValueParser::new().map(values::bus))]
    pub bus: Option<PathBuf>,
    /// Use a newly powered simulated chip instead of a bus, and draw what it shows
    #[arg(long, global = true)]
    pub sim: bool,
    #[arg(long, global = true, value_parser = values::chip)]
    #[arg(help = format!("The chip on the board [{}]", values::chip_choices()))]
    pub chip: Option<(ChipName, u8)>,
    /// The 7-bit address, such as 0x61 or 97 [default: the chip's lowest]
    #[arg(long, global = true, value_parser = values::address)]
    pub address: Option<TypedAddress>,
    /// Go on even if what is read suggests another chip, or none
    #[arg(long, global = true)]
    pub force: bool,
    /// Print every transfer on standard error, as a line for an embedded-hal-mock test
    #[arg(long, global = true)]
    pub trace: bool,
    /// 2 for static digits, or 4 for multiplexed ones [default: 4]
    #[arg(long, global = true, help_heading = DISPLAY_HEADING, value_parser = values::width)]
    pub digits: Option<Width>,
    /// Milliamperes through each segment, from 0 to 21 in steps of 3. Four digits at more than 3
    /// need transistors on MX1 and MX2 [default: 3]
    #[arg(long, global = true, help_heading = DISPLAY_HEADING, value_parser = values::current)]
    pub current: Option<Current>,
    /// The orders of the segments and the digits, as the command `wiring` prints them
    /// [default: 0,1,2,3,4,5,6,7/1,2,3,4]
    #[arg(long, global = true, help_heading = DISPLAY_HEADING, value_parser = values::orders)]
    pub wiring: Option<Orders>,
    #[command(subcommand)]
    pub command: TypedCommand,
}

#[derive(Subcommand)]
pub enum TypedCommand {
    /// Print what each LED does and its pin's level. It writes no register
    Status,
    /// Turn LEDs on
    On {
        #[arg(help = LEDS, value_parser = values::leds)]
        leds: LedList,
    },
    /// Turn LEDs off
    Off {
        #[arg(help = LEDS, value_parser = values::leds)]
        leds: LedList,
    },
    /// Dim LEDs
    Dim {
        #[arg(help = LEDS, value_parser = values::leds)]
        leds: LedList,
        /// The duty cycle, from 0% to 100%
        #[arg(value_parser = values::duty)]
        duty: Duty,
    },
    /// Blink LEDs. The chip keeps it up after the tool has ended
    Blink {
        #[arg(help = LEDS, value_parser = values::leds)]
        leds: LedList,
        /// Such as 250ms, 0.25s or 4Hz
        #[arg(value_parser = values::period)]
        period: Period,
        /// The lit part of the period
        #[arg(value_parser = values::duty, default_value = "50%")]
        duty: Duty,
    },
    /// Light each LED in turn and name it, then put the registers back
    Walk {
        #[arg(help = LEDS, value_parser = values::leds)]
        leds: LedList,
    },
    /// Test the chip against its data sheet on one LED, then put the registers back
    Check {
        /// The LED to test on. Its pin needs a pull-up
        #[arg(value_parser = values::one_led)]
        led: LedList,
    },
    /// Show a number or a text on an SAA1064. A longer one scrolls by once
    Show {
        /// Such as -1.25 or "21°C". Put -- before a text that looks like an option
        text: String,
    },
    /// Light each segment and digit of an SAA1064, ask which it is, and print the board's wiring
    Wiring,
    /// Print a shell's script for completing this tool's commands. It needs no bus or chip
    Completions {
        #[arg(ignore_case = true)]
        shell: Shell,
    },
}

pub fn completions(shell: Shell) -> String {
    // The real parsers take several spellings of each value, so clap does not know the choices.
    let mut syntax = Arguments::command()
        .mut_arg("chip", |chip| {
            chip.value_parser(EnumValueParser::<ChipName>::new())
        })
        .mut_arg("digits", |digits| digits.value_parser(["2", "4"]))
        .mut_arg("current", |current| {
            current.value_parser(["0", "3", "6", "9", "12", "15", "18", "21"])
        });
    let mut generate = |name| {
        let mut script = vec![];
        clap_complete::generate(shell, &mut syntax, name, &mut script);
        String::from_utf8_lossy(&script).into_owned()
    };
    match shell {
        // `clap_complete` 4.6 spells a hyphen in the program's name in two ways in its bash script,
        // which then completes nothing after a command. So the script is made for a name without
        // one. That name ends a line only where the script registers itself.
        Shell::Bash => generate("i2c_leds").replace(" i2c_leds\n", " i2c-leds\n"),
        _ => generate("i2c-leds"),
    }
}

pub fn build() -> clap::Command {
    let mut syntax = Arguments::command()
        .override_usage(format!("{USAGE} <COMMAND>"))
        .mut_subcommands(with_usage_and_examples);
    syntax.build();
    syntax
}

fn with_usage_and_examples(command: clap::Command) -> clap::Command {
    let name = command.get_name();
    let values = command.get_arguments().map(|value| {
        let placeholder = value.get_id().as_str().to_uppercase();
        match value.is_required_set() {
            true => format!(" <{placeholder}>"),
            false => format!(" [{placeholder}]"),
        }
    });
    let start = if name == "completions" {
        "i2c-leds"
    } else {
        USAGE
    };
    let usage = format!("{start} {name}{}", String::from_iter(values));
    let is_its_example =
        |line: &&str| line.starts_with("  ") && line.split(' ').any(|word| word == name);
    let examples = Vec::from_iter(EXAMPLES.lines().filter(is_its_example)).join("\n");
    command
        .override_usage(usage)
        .after_help(format!("Example:\n{examples}"))
}
