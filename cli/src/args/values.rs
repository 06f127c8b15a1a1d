//! The value parsers, which read the forms in which people type things. clap prints an error after
//! the value that was typed.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use clap::ValueEnum;
use i2c_leds::saa1064::{Current, Width, Wiring};
use i2c_leds::{Duty, Period, Refusal};

use crate::chips::ChipName;

/// Tells a hyphen, or any dash or minus sign that a word processor puts in its place.
pub fn is_dash(c: char) -> bool {
    matches!(
        c,
        '-' | '\u{2010}'
            ..='\u{2015}' | '\u{2212}' | '\u{02D7}' | '\u{FE58}' | '\u{FE63}' | '\u{FF0D}'
    )
}

pub fn plain_dashes(text: &str) -> String {
    text.replace(is_dash, "-")
}

/// LEDs by their numbers, which may be beyond the chip's.
#[derive(Clone)]
pub enum LedList {
    All,
    Ranges(Vec<RangeInclusive<u32>>),
}

impl LedList {
    /// The LEDs in the order typed and each once, or the first that a chip with `count` lacks.
    pub fn numbers(self, count: u8) -> Result<Vec<u8>, u32> {
        let Self::Ranges(ranges) = self else {
            return Ok((0..count).collect());
        };
        let mut numbers = vec![];
        for given in ranges.into_iter().flatten() {
            let number = (0..count)
                .find(|&led| u32::from(led) == given)
                .ok_or(given)?;
            if !numbers.contains(&number) {
                numbers.push(number);
            }
        }
        Ok(numbers)
    }
}

pub fn leds(typed: &str) -> Result<LedList, &'static str> {
    let text = plain_dashes(typed.trim()).to_lowercase();
    if text == "all" {
        return Ok(LedList::All);
    }
    // Spaces separate LEDs as commas do, except around a dash and after the word LED.
    let text = Vec::from_iter(text.split_whitespace()).join(" ");
    let text = text
        .replace("led ", "led")
        .replace(" -", "-")
        .replace("- ", "-");
    let number = |name: &str| name.strip_prefix("led").unwrap_or(name).parse().ok();
    let range = |item: &str| {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        Some(number(first)?..=number(last)?).filter(|range| !range.is_empty())
    };
    let items = text.split([',', ' ']).filter(|item| !item.is_empty());
    let ranges = items.map(range).collect::<Option<Vec<_>>>();
    ranges
        .filter(|ranges| !ranges.is_empty())
        .map(LedList::Ranges)
        .ok_or("it is not a list of LEDs, such as 0,4-7 or LED3 or all")
}

pub fn one_led(typed: &str) -> Result<LedList, &'static str> {
    match leds(typed) {
        Ok(LedList::Ranges(ranges)) if matches!(&ranges[..], [one] if one.start() == one.end()) => {
            Ok(LedList::Ranges(ranges))
        }
        _ => Err("it is not one LED, such as 2 or LED2"),
    }
}

/// A number stands for the bus of that number, and anything else is a path.
pub fn bus(typed: PathBuf) -> PathBuf {
    let text = typed.to_string_lossy().trim().to_lowercase();
    match text.strip_prefix("i2c-").unwrap_or(&text).parse::<u32>() {
        Ok(number) => format!("/dev/i2c-{number}").into(),
        Err(_) => typed,
    }
}

/// A chip's name or its whole part number, such as PCA9552PW. Gives the chip's default address too.
pub fn chip(typed: &str) -> Result<(ChipName, u8), String> {
    let text = plain_dashes(typed.trim()).to_lowercase();
    let named = |&chip: &ChipName| {
        let suffix = text.strip_prefix(&chip.option_value())?;
        // A further digit would make it another part, and not a package.
        (!suffix.starts_with(|c: char| c.is_ascii_digit())).then_some((chip, suffix))
    };
    let Some((chip, suffix)) = ChipName::value_variants().iter().find_map(named) else {
        return Err(format!("the tool knows no such chip [{}]", chip_choices()));
    };
    let (first, last) = chip.addresses().into_inner();
    if !matches!(chip, ChipName::Pca9533 | ChipName::Pca9553) {
        return Ok((chip, first));
    }
    // Sellers write the variant /02 as /2, -02 or 02 too. A packing code such as 118 may follow.
    let mut numbers = suffix.split(|c: char| !c.is_ascii_digit());
    match numbers.find(|number| !number.is_empty()).unwrap_or("01") {
        number if number == "2" || number.starts_with("02") => Ok((chip, last)),
        number if number == "1" || number.starts_with("01") || number.len() > 2 => {
            Ok((chip, first))
        }
        _ => Err(format!("the {chip} has only the variants /01 and /02")),
    }
}

pub fn chip_choices() -> String {
    let names = ChipName::value_variants()
        .iter()
        .map(|chip| chip.option_value());
    format!("possible values: {}", Vec::from_iter(names).join(", "))
}

#[derive(Clone, Copy)]
pub struct TypedAddress {
    pub value: u8,
    /// What a decimal number would be if it had been meant as hexadecimal.
    pub as_hexadecimal: Option<u8>,
}

pub fn address(typed: &str) -> Result<TypedAddress, String> {
    let text = typed.trim().to_lowercase();
    let hexadecimal = |digits| u8::from_str_radix(digits, 16).ok();
    let (value, as_hexadecimal) = match text.strip_prefix("0x").or(text.strip_suffix('h')) {
        Some(digits) => (hexadecimal(digits), None),
        None => (text.parse().ok(), hexadecimal(&text)),
    };
    match (value, as_hexadecimal) {
        (Some(value), _) => Ok(TypedAddress {
            value,
            as_hexadecimal,
        }),
        (None, Some(meant)) => Err(format!("write hexadecimal with 0x, as in {meant:#04X}")),
        (None, None) => Err("it is not a 7-bit address, such as 0x61 or 97".into()),
    }
}

/// A percentage. Only 0 is dark, and only 100 is fully lit.
pub fn duty(typed: &str) -> Result<Duty, &'static str> {
    match number(typed) {
        Some((0.0, "" | "%")) => Ok(Duty::ZERO),
        Some((100.0, "" | "%")) => Ok(Duty::FULL),
        Some((percent @ ..100.0, "" | "%")) => {
            let lit_256ths = (percent * 2.56).round().clamp(1.0, 255.0);
            Ok(Duty::from_256ths(lit_256ths as u16))
        }
        _ => Err("it is not a duty cycle from 0% to 100%, such as 30% or 12.5%"),
    }
}

/// A period or a rate, with its unit.
pub fn period(typed: &str) -> Result<Period, &'static str> {
    /// An `f64` may lie this far above a whole number of microseconds that was typed exactly.
    const ROUNDING_ERROR: f64 = 1e-3;
    let micros = match number(&typed.to_lowercase()) {
        Some((millis, "ms")) => millis * 1e3,
        Some((seconds, "s")) => seconds * 1e6,
        Some((hertz, "hz")) => 1e6 / hertz,
        _ => return Err("it is not a period with its unit, such as 250ms, 0.25s or 4Hz"),
    };
    // `Period::from_hertz` rounds up too.
    let micros = (micros - ROUNDING_ERROR).ceil() as u64;
    Ok(Period::from_duration(Duration::from_micros(micros)))
}

pub fn width(typed: &str) -> Result<Width, &'static str> {
    match typed.trim() {
        "2" => Ok(Width::Two),
        "4" => Ok(Width::Four),
        _ => Err("the SAA1064 drives either 2 static digits or 4 multiplexed ones"),
    }
}

pub fn current(typed: &str) -> Result<Current, &'static str> {
    let current = match number(&typed.to_lowercase()) {
        Some((milliamps, "" | "ma")) => {
            let mut currents = Current::ALL.into_iter();
            currents.find(|current| f64::from(current.as_milliamps()) == milliamps)
        }
        _ => None,
    };
    current.ok_or("it is not one of 0, 3, 6, 9, 12, 15, 18 or 21 mA")
}

/// The two lists that `Wiring::new` takes.
#[derive(Clone, Copy)]
pub struct Orders {
    pub segments: [u8; 8],
    pub digits: [u8; 4],
}

impl Orders {
    pub const STANDARD: Self = Self {
        segments: [0, 1, 2, 3, 4, 5, 6, 7],
        digits: [1, 2, 3, 4],
    };

    pub fn wiring(self) -> Result<Wiring, Refusal> {
        Wiring::new(self.segments, self.digits)
    }
}

/// The form that `--wiring` takes.
impl fmt::Display for Orders {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |numbers: &[u8]| Vec::from_iter(numbers.iter().map(u8::to_string)).join(",");
        write!(f, "{}/{}", list(&self.segments), list(&self.digits))
    }
}

pub fn orders(typed: &str) -> Result<Orders, String> {
    let list = |text: &str| -> Option<Vec<u8>> {
        let items = text.trim().trim_matches(['[', ']']).split(',');
        items.map(|item| item.trim().parse().ok()).collect()
    };
    let read = || {
        let (segments, digits) = typed.split_once('/')?;
        Some(Orders {
            segments: list(segments)?.try_into().ok()?,
            digits: match list(digits)?[..] {
                // A board with two digits has no use for the others.
                [left, right] => [left, right, 3, 4],
                ref all => all.try_into().ok()?,
            },
        })
    };
    let advice = "The command `wiring` finds them";
    let orders = read().ok_or_else(|| {
        format!(
            "it is not the orders of eight segments and four digits, such as {}. {advice}",
            Orders::STANDARD
        )
    })?;
    orders
        .wiring()
        .map_err(|refusal| format!("{refusal}. {advice}"))?;
    Ok(orders)
}

/// The number at the start of a text, which has no sign, and what follows it. It may have a decimal
/// comma, unless that could also separate thousands, as in 1,000.
fn number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let end = text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',');
    let (number, rest) = text.split_at(end.unwrap_or(text.len()));
    if let Some((whole, decimals)) = number.split_once(',') {
        if whole.is_empty() || decimals.is_empty() || (decimals.len() == 3 && whole != "0") {
            return None;
        }
    }
    Some((number.replace(',', ".").parse().ok()?, rest.trim_start()))
}
