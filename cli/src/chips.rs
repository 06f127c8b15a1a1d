//! What the tool must know of each chip, beyond what its driver tells.

use std::fmt;
use std::ops::RangeInclusive;

use clap::ValueEnum;
use i2c_leds::sim::Model;

/// The bit of a blinker's command byte that asks for auto-increment. An SAA1064's never has it.
pub const AUTO_INCREMENT: u8 = 0x10;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum ChipName {
    Pca9550,
    Pca9551,
    Pca9552,
    Pca9553,
    Pca9530,
    Pca9531,
    Pca9532,
    Pca9533,
    Lp3943,
    Lp3944,
    IbmPca9552,
    Saa1064,
}

/// A blinker's register map.
#[derive(Clone, Copy)]
pub struct Map {
    pub model: Model,
    pub leds: u8,
    /// How many registers there are, the inputs included.
    pub size: u8,
    pub encoding: Encoding,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    /// On a PCA955x, selector 00 is on, and a channel whose PWM is zero is always lit.
    ZeroIsOn,
    /// On the other chips, selector 01 is on, and no channel is always lit.
    ZeroIsOff,
}

impl ChipName {
    /// The register map, unless this is the display.
    #[rustfmt::skip]
    pub fn map(self) -> Option<Map> {
        use Encoding::{ZeroIsOn, ZeroIsOff};
        let (model, leds, size, encoding) = match self {
            Self::Pca9550    => (Model::Pca9550,  2,  6, ZeroIsOn),
            Self::Pca9551    => (Model::Pca9551,  8,  7, ZeroIsOn),
            Self::Pca9552    => (Model::Pca9552, 16, 10, ZeroIsOn),
            Self::Pca9553    => (Model::Pca9553,  4,  6, ZeroIsOn),
            Self::Pca9530    => (Model::Pca9530,  2,  6, ZeroIsOff),
            Self::Pca9531    => (Model::Pca9531,  8,  7, ZeroIsOff),
            Self::Pca9532    => (Model::Pca9532, 16, 10, ZeroIsOff),
            Self::Pca9533    => (Model::Pca9533,  4,  6, ZeroIsOff),
            Self::Lp3943     => (Model::Lp3943,  16, 10, ZeroIsOff),
            Self::Lp3944     => (Model::Lp3944,   8, 10, ZeroIsOff),
            Self::IbmPca9552 => (Model::Pca9552, 16, 10, ZeroIsOn),
            Self::Saa1064    => return None,
        };
        Some(Map { model, leds, size, encoding })
    }

    pub fn addresses(self) -> RangeInclusive<u8> {
        match self {
            Self::Pca9550 | Self::Pca9530 => 0x60..=0x61,
            Self::Pca9553 | Self::Pca9533 => 0x62..=0x63,
            Self::Pca9551 | Self::Pca9552 | Self::Pca9531 | Self::Pca9532 => 0x60..=0x67,
            Self::Lp3943 | Self::Lp3944 => 0x60..=0x67,
            Self::IbmPca9552 => 0x30..=0x37,
            Self::Saa1064 => 0x38..=0x3B,
        }
    }

    /// The name as `--chip` takes it.
    pub fn option_value(self) -> String {
        self.to_string().to_lowercase().replace(' ', "-")
    }
}

impl Map {
    /// Every size that a chip of the family has.
    pub const SIZES: [u8; 3] = [6, 7, 10];

    /// The number of the register PSC0 in a map of this size. The inputs come before it.
    pub fn psc0(size: u8) -> u8 {
        if size == 10 { 2 } else { 1 }
    }
}

/// The name as it is printed on the chip.
impl fmt::Display for ChipName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::IbmPca9552 => f.write_str("IBM PCA9552"),
            _ => f.write_str(&format!("{self:?}").to_uppercase()),
        }
    }
}
