//! Finds out by reading whether a chip can be the one that was named.
//!
//! An auto-increment read wraps to register 0 after the last register. So a long read repeats after
//! as many bytes as the chip has registers, which gives its size. Single reads of the same
//! registers must agree, which they do on few unrelated chips. Last, a pin that a chip pulls low
//! cannot read high, which tells a PCA955x from the chips whose selectors mean the opposite.
//!
//! A dead bus passes those tests, so a chip that reads as only zeros or only ones is refused first.

use std::io::ErrorKind;

use clap::ValueEnum;
use embedded_hal::i2c::Operation::{Read, Write};

use super::words;
use crate::board::{BusError, Fault, Port};
use crate::chips::{AUTO_INCREMENT, ChipName, Encoding, Map};
use crate::console::{Console, YELLOW};
use crate::failure::Failure;

/// The PCA parts forbid a start at register 0, and register 1 is an input on some chips.
const FIRST_REGISTER: u8 = 2;
/// This is three rounds of the largest map, and within the 32 bytes of an SMBus block.
const LONG_READ: usize = 30;

/// What the long read says about the number of registers.
#[derive(PartialEq)]
enum Size {
    /// These sizes fit, the smallest first. Several do if nearly all bytes are the same.
    Fits(Vec<u8>),
    NoneFits,
    NoLongReads,
    /// The long read and the single reads disagree.
    Unrelated,
}

pub struct Findings {
    named: ChipName,
    map: Map,
    size: Size,
    /// The registers from 0 on, for the largest size that the chip may have.
    registers: Vec<u8>,
}

impl Findings {
    /// Reads the chip. It looks twice before it blames one, since noise can spoil a single byte.
    pub fn read(port: &Port, named: ChipName, map: Map) -> Result<Self, BusError> {
        let first = Self::read_once(port, named, map)?;
        match first.confirm() {
            Ok(()) => Ok(first),
            Err(_) => Self::read_once(port, named, map),
        }
    }

    fn read_once(port: &Port, named: ChipName, map: Map) -> Result<Self, BusError> {
        // These come first because every adapter can make them, so they show what kind it is.
        let mut registers = port.read_singly(0..FIRST_REGISTER)?;
        let long = long_read(port)?;
        let fits = |&size: &u8| long.is_some_and(|long| repeats_with_size(&long, size));
        let sizes = Vec::from_iter(Map::SIZES.into_iter().filter(fits));

        // A command byte must not point past the last register.
        let safe_size = sizes.first().copied().unwrap_or(map.size);
        let singles = port.read_singly(FIRST_REGISTER..safe_size)?;
        registers.extend(&singles);
        let size = match long {
            None => Size::NoLongReads,
            Some(long) if !long.starts_with(&singles) => Size::Unrelated,
            Some(_) if sizes.is_empty() => Size::NoneFits,
            Some(long) => {
                registers.extend(&long[singles.len()..]);
                Size::Fits(sizes)
            }
        };
        Ok(Self {
            named,
            map,
            size,
            registers,
        })
    }

    /// Fails unless the chip can be the named one.
    pub fn confirm(&self) -> Result<(), Failure> {
        let all_read = |byte| self.registers.iter().all(|&register| register == byte);
        let evidence = if all_read(0x00) {
            return Err(Failure::OnlyZeros);
        } else if all_read(0xFF) {
            return Err(Failure::OnlyOnes);
        } else if self.size == Size::Unrelated {
            return Err(Failure::UnrelatedChip(self.named));
        } else if !self.may_have_size(self.map.size) {
            format!(
                "{}, and a {} has {}",
                self.size_in_words(),
                self.named,
                self.map.size
            )
        } else {
            match &self.high_though_lit(self.map)[..] {
                [] => return Ok(()),
                pins => format!(
                    "it would pull {} low, and that reads high",
                    words::leds(pins)
                ),
            }
        };
        let fits = |chip: &ChipName| {
            let fits =
                |map: Map| self.may_have_size(map.size) && self.high_though_lit(map).is_empty();
            // IBM's part fits whenever the PCA9552 does, so naming it would tell nothing.
            *chip != ChipName::IbmPca9552 && chip.map().is_some_and(fits)
        };
        Err(Failure::WrongChip {
            named: self.named,
            evidence,
            fitting: ChipName::value_variants()
                .iter()
                .copied()
                .filter(fits)
                .collect(),
        })
    }

    /// The named chip's registers from PSC0 on, with zeros for LEDs that it lacks.
    pub fn settings(&self) -> Vec<u8> {
        let (channels, selectors) = self.registers[Map::psc0(self.map.size).into()..].split_at(4);
        let leds = usize::from(self.map.leds);
        let used_bits = 0xFF >> (2 * 4_usize.saturating_sub(leds));
        let selectors = selectors[..leds.div_ceil(4)]
            .iter()
            .map(|four| four & used_bits);
        channels.iter().copied().chain(selectors).collect()
    }

    /// Warns unless the long read gave exactly one size. No real chip has confirmed the wrap yet,
    /// so a good board must not be turned away for that.
    pub fn warn_if_unsure(&self, console: &mut Console<'_>) {
        if !matches!(&self.size, Size::Fits(sizes) if sizes.len() == 1) {
            let _ = writeln!(
                console.progress,
                "{YELLOW}warning:{YELLOW:#} {}, so this may not be a {}. Check the chip's marking.",
                self.size_in_words(),
                self.named
            );
        }
    }

    pub fn size_in_words(&self) -> String {
        match &self.size {
            Size::Fits(sizes) => {
                let sizes = Vec::from_iter(sizes.iter().map(u8::to_string)).join(" or ");
                format!("a long read finds {sizes} registers")
            }
            Size::NoneFits => "a long read does not wrap as the data sheets say".into(),
            Size::NoLongReads => {
                "this adapter has no long reads to count the registers with".into()
            }
            Size::Unrelated => "a long read disagrees with single reads".into(),
        }
    }

    /// Without a size from the chip, the named one is taken on trust.
    fn may_have_size(&self, size: u8) -> bool {
        match &self.size {
            Size::Fits(sizes) => sizes.contains(&size),
            _ => size == self.map.size,
        }
    }

    /// The pins that read high although a chip with this map would hold them low.
    fn high_though_lit(&self, map: Map) -> Vec<u8> {
        let (inputs, rest) = self.registers.split_at(Map::psc0(map.size).into());
        let (channels, selectors) = rest.split_at(4);
        let [pwm0, pwm1] = [channels[1], channels[3]];
        let is_wrong = |&led: &u8| {
            let is_high = inputs[usize::from(led / 8)] >> (led % 8) & 1 == 1;
            let selector = selectors[usize::from(led / 4)] >> (2 * (led % 4)) & 0b11;
            let is_lit = match (map.encoding, selector) {
                (Encoding::ZeroIsOn, 0b00) | (Encoding::ZeroIsOff, 0b01) => true,
                (Encoding::ZeroIsOn, 0b10) => pwm0 == 0,
                (Encoding::ZeroIsOn, 0b11) => pwm1 == 0,
                _ => false,
            };
            is_high && is_lit
        };
        (0..map.leds).filter(is_wrong).collect()
    }
}

/// Gives `None` if the adapter cannot make the read in one transfer.
fn long_read(port: &Port) -> Result<Option<[u8; LONG_READ]>, BusError> {
    let mut bytes = [0; LONG_READ];
    match port.transfer(&mut [Write(&[AUTO_INCREMENT | FIRST_REGISTER]), Read(&mut bytes)]) {
        Ok(()) => Ok(Some(bytes)),
        Err(error) => match &error.fault {
            Fault::Unsupported => Ok(None),
            // Some drivers give EINVAL for a length that they cannot handle.
            Fault::Other(cause) if cause.kind() == ErrorKind::InvalidInput => Ok(None),
            _ => Err(error),
        },
    }
}

/// The input registers are left out, because a pin may change during the read.
fn repeats_with_size(long: &[u8], size: u8) -> bool {
    let registers = (0..size).cycle().skip(FIRST_REGISTER.into());
    let rounds = long.iter().zip(&long[size.into()..]);
    registers
        .zip(rounds)
        .all(|(register, (earlier, later))| register < Map::psc0(size) || earlier == later)
}
