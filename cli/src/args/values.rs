//! Buses, addresses, LEDs, duties and periods, in the forms in which people type them.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use i2c_leds::blinker::Chip;
use i2c_leds::{Duty, Light, Period};

use crate::chips::ChipName;
use crate::failure::Failure;

/// LEDs by their numbers, which may be beyond the chip's.
#[derive(Debug, PartialEq)]
pub enum LedList {
    All,
    Ranges(Vec<RangeInclusive<u32>>),
}

impl FromStr for LedList {
    type Err = Failure;

    fn from_str(typed: &str) -> Result<Self, Failure> {
        let text = typed.trim().to_lowercase().replace('–', "-");
        if text == "all" {
            return Ok(Self::All);
        }
        // Spaces separate LEDs as commas do, except around a dash and after the word LED.
        let text = Vec::from_iter(text.split_whitespace()).join(" ");
        let text = text
            .replace("led ", "led")
            .replace(" -", "-")
            .replace("- ", "-");
        let range = |item: &str| {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            Some(led_number(first)?..=led_number(last)?).filter(|range| !range.is_empty())
        };
        let items = text.split([',', ' ']).filter(|item| !item.is_empty());
        let ranges = items.map(range).collect::<Option<Vec<_>>>();
        let expected = "a list of LEDs, such as 0,4-7 or LED3 or all";
        ranges
            .filter(|ranges| !ranges.is_empty())
            .map(Self::Ranges)
            .ok_or_else(|| unreadable(typed, expected))
    }
}

impl LedList {
    pub fn one(typed: &str) -> Result<Self, Failure> {
        match typed.parse() {
            Ok(Self::Ranges(ranges)) if matches!(&ranges[..], [one] if one.start() == one.end()) => {
                Ok(Self::Ranges(ranges))
            }
            _ => Err(unreadable(typed, "one LED, such as 2 or LED2")),
        }
    }

    /// A chip's LEDs, in the order typed and each once.
    pub fn on<C: Chip>(&self, chip: ChipName) -> Result<Vec<C::Led>, Failure> {
        let Self::Ranges(ranges) = self else {
            return Ok(C::LEDS.to_vec());
        };
        let mut leds = vec![];
        for given in ranges.iter().cloned().flatten() {
            let count = C::LEDS.len();
            let led =
                C::LEDS
                    .get(given as usize)
                    .ok_or(Failure::NoSuchLed { given, chip, count })?;
            if !leds.contains(led) {
                leds.push(*led);
            }
        }
        Ok(leds)
    }
}

fn led_number(text: &str) -> Option<u32> {
    text.strip_prefix("led").unwrap_or(text).parse().ok()
}

/// A number stands for the bus of that number, and anything else is a path.
pub fn bus(typed: PathBuf) -> PathBuf {
    let text = typed.to_string_lossy().trim().to_lowercase();
    match text.strip_prefix("i2c-").unwrap_or(&text).parse::<u32>() {
        Ok(number) => format!("/dev/i2c-{number}").into(),
        Err(_) => typed,
    }
}

pub fn address(typed: &str) -> Result<u8, Failure> {
    let text = typed.trim().to_lowercase();
    let parsed = match text.strip_prefix("0x").or(text.strip_suffix('h')) {
        Some(hex) => u8::from_str_radix(hex, 16),
        None => text.parse(),
    };
    parsed.map_err(|_| unreadable(typed, "a 7-bit address, such as 0x61 or 97"))
}

/// A percentage. Only 0 is dark, and only 100 is fully lit.
pub fn duty(typed: &str) -> Result<Duty, Failure> {
    match number(typed) {
        Some((0.0, "" | "%")) => Ok(Duty::ZERO),
        Some((100.0, "" | "%")) => Ok(Duty::FULL),
        Some((percent @ ..100.0, "" | "%")) => Ok(Duty::from_256ths(
            (percent * 2.56).round().clamp(1.0, 255.0) as u16,
        )),
        _ => Err(unreadable(
            typed,
            "a duty cycle from 0% to 100%, such as 30% or 12.5%",
        )),
    }
}

/// A period or a rate with its unit, and then perhaps a duty.
pub fn blink(typed: &str) -> Result<Light, Failure> {
    let expected = || unreadable(typed, "a period with its unit, such as 250ms, 0.25s or 4Hz");
    let (value, rest) = number(typed).ok_or_else(expected)?;
    let (unit, rest) = rest.split_at(
        rest.find(|c: char| !c.is_alphabetic())
            .unwrap_or(rest.len()),
    );
    let micros = match unit.to_lowercase().as_str() {
        "ms" => value * 1e3,
        "s" => value * 1e6,
        "hz" => 1e6 / value,
        _ => return Err(expected()),
    };
    // Rounded up, as `Period::from_hertz` does, but not for the error of an `f64`.
    let period = Period::from_duration(Duration::from_micros((micros - 1e-3).ceil() as u64));
    match rest.trim() {
        "" => Ok(Light::Blink(period, Duty::from_percent(50))),
        rest => Ok(Light::Blink(period, duty(rest)?)),
    }
}

/// The number at the start of a text, which has no sign, and what follows it.
fn number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let end = text.find(|c: char| !c.is_ascii_digit() && c != '.');
    let (number, rest) = text.split_at(end.unwrap_or(text.len()));
    Some((number.parse().ok()?, rest.trim_start()))
}

fn unreadable(typed: &str, expected: &'static str) -> Failure {
    Failure::Unreadable(typed.into(), expected)
}
