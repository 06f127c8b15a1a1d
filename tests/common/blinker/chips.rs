//! The facts of each chip, from its data sheet.

use i2c_leds::blinker::Oscillator;
use i2c_leds::sim::Model;
use i2c_leds::{
    lp3943, lp3944, pca9530, pca9531, pca9532, pca9533, pca9550, pca9551, pca9552, pca9553,
};

use crate::common::{Bus, FLAVOURS, Flavour};
use crate::rig::{Driver, build};

#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub model: Model,
    pub address: u8,
    pub leds: u8,
    pub hertz: u32,
    pub dimmer: bool,
    pub psc0: u8,
    pub build: fn(Flavour, Bus, u8, Option<Oscillator>) -> Box<dyn Driver>,
}

#[rustfmt::skip]
mod table {
    use super::*;
    pub const PCA9550: Facts = Facts { model: Model::Pca9550, address: 0x61, leds: 2,  hertz: 38,  dimmer: false, psc0: 1, build: build::<pca9550::Pca9550Chip> };
    pub const PCA9551: Facts = Facts { model: Model::Pca9551, address: 0x65, leds: 8,  hertz: 38,  dimmer: false, psc0: 1, build: build::<pca9551::Pca9551Chip> };
    pub const PCA9552: Facts = Facts { model: Model::Pca9552, address: 0x60, leds: 16, hertz: 44,  dimmer: false, psc0: 2, build: build::<pca9552::Pca9552Chip> };
    pub const PCA9553: Facts = Facts { model: Model::Pca9553, address: 0x63, leds: 4,  hertz: 44,  dimmer: false, psc0: 1, build: build::<pca9553::Pca9553Chip> };
    pub const PCA9530: Facts = Facts { model: Model::Pca9530, address: 0x60, leds: 2,  hertz: 152, dimmer: true,  psc0: 1, build: build::<pca9530::Pca9530Chip> };
    pub const PCA9531: Facts = Facts { model: Model::Pca9531, address: 0x66, leds: 8,  hertz: 152, dimmer: true,  psc0: 1, build: build::<pca9531::Pca9531Chip> };
    pub const PCA9532: Facts = Facts { model: Model::Pca9532, address: 0x67, leds: 16, hertz: 152, dimmer: true,  psc0: 2, build: build::<pca9532::Pca9532Chip> };
    pub const PCA9533: Facts = Facts { model: Model::Pca9533, address: 0x62, leds: 4,  hertz: 152, dimmer: true,  psc0: 1, build: build::<pca9533::Pca9533Chip> };
    pub const LP3943:  Facts = Facts { model: Model::Lp3943,  address: 0x67, leds: 16, hertz: 160, dimmer: true,  psc0: 2, build: build::<lp3943::Lp3943Chip> };
    pub const LP3944:  Facts = Facts { model: Model::Lp3944,  address: 0x64, leds: 8,  hertz: 160, dimmer: true,  psc0: 2, build: build::<lp3944::Lp3944Chip> };
}
pub use table::*;

pub const CHIPS: [Facts; 10] = [
    PCA9550, PCA9551, PCA9552, PCA9553, PCA9530, PCA9531, PCA9532, PCA9533, LP3943, LP3944,
];

/// Every chip in both flavours. It prints each, so that a failing test shows which it was on.
pub fn every_driver() -> impl Iterator<Item = (Facts, Flavour)> {
    CHIPS
        .into_iter()
        .flat_map(|chip| FLAVOURS.map(|flavour| (chip, flavour)))
        .inspect(|(chip, flavour)| println!("{:?}, {flavour:?}", chip.model))
}

impl Facts {
    pub fn all_leds(self) -> u16 {
        u16::MAX >> (16 - self.leds)
    }

    /// One of two values, by the chip's encoding.
    pub fn pick<T>(self, blinker: T, dimmer: T) -> T {
        if self.dimmer { dimmer } else { blinker }
    }

    /// The registers from PSC0 on at power-on, with zeros for LEDs that the chip lacks.
    pub fn power_on(self) -> Vec<u8> {
        let (psc, off) = self.pick(
            (0xFF, if self.leds == 2 { 0x05 } else { 0x55 }),
            (0x00, 0x00),
        );
        [
            vec![psc, 0x80, psc, 0x80],
            vec![off; self.leds.div_ceil(4).into()],
        ]
        .concat()
    }
}
