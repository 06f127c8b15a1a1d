//! What the tool must know of each chip, beyond what its driver tells.

use std::fmt;

use i2c_leds::sim::Model;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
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
    Saa1064,
}

impl ChipName {
    /// The simulator's model, unless it is the display.
    pub fn model(self) -> Option<Model> {
        Some(match self {
            Self::Pca9550 => Model::Pca9550,
            Self::Pca9551 => Model::Pca9551,
            Self::Pca9552 => Model::Pca9552,
            Self::Pca9553 => Model::Pca9553,
            Self::Pca9530 => Model::Pca9530,
            Self::Pca9531 => Model::Pca9531,
            Self::Pca9532 => Model::Pca9532,
            Self::Pca9533 => Model::Pca9533,
            Self::Lp3943 => Model::Lp3943,
            Self::Lp3944 => Model::Lp3944,
            Self::Saa1064 => return None,
        })
    }

    /// The chips with the same addresses and registers but the opposite meanings, each with its
    /// number of LEDs.
    pub fn opposites(self) -> &'static [(Self, u8)] {
        match self {
            Self::Pca9550 => &[(Self::Pca9530, 2)],
            Self::Pca9551 => &[(Self::Pca9531, 8)],
            Self::Pca9552 => &[(Self::Pca9532, 16), (Self::Lp3943, 16), (Self::Lp3944, 8)],
            Self::Pca9553 => &[(Self::Pca9533, 4)],
            Self::Pca9530 => &[(Self::Pca9550, 2)],
            Self::Pca9531 => &[(Self::Pca9551, 8)],
            Self::Pca9532 | Self::Lp3943 | Self::Lp3944 => &[(Self::Pca9552, 16)],
            Self::Pca9533 => &[(Self::Pca9553, 4)],
            Self::Saa1064 => &[],
        }
    }
}

/// As it is printed on the chip.
impl fmt::Display for ChipName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_uppercase())
    }
}
