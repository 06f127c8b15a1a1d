//! The manual's recipes do what it says, on every blinker that has the LEDs for them.
//!
//! The recipes name a PCA9552. Each chip's module gives that name to its own chip, and then
//! includes the recipes' code and their tests.

#![cfg(test)]

/// Includes the code under a heading of the manual. `build.rs` cuts it out.
macro_rules! recipe {
    ($heading:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $heading, ".rs"));
    };
}

mod any_chip;
mod board;
mod clearing;
mod hals;

macro_rules! chip {
    ($module:ident, $driver:ident, $chip:ident, [$($size:ident),+]) => {
        mod $module {
            $(mod $size {
                use i2c_leds::$module::{Led, Leds, $chip as Pca9552Chip, $driver as Pca9552};

                type Board = crate::board::Board<Pca9552Chip>;
                const MODEL: sim::Model = sim::Model::$driver;

                include!(concat!(stringify!($size), ".rs"));
            })+
        }
    };
}

chip!(pca9550, Pca9550, Pca9550Chip, [two_leds]);
chip!(pca9551, Pca9551, Pca9551Chip, [two_leds, four_leds]);
chip!(pca9552, Pca9552, Pca9552Chip, [two_leds, four_leds]);
chip!(pca9553, Pca9553, Pca9553Chip, [two_leds, four_leds]);
chip!(pca9530, Pca9530, Pca9530Chip, [two_leds]);
chip!(pca9531, Pca9531, Pca9531Chip, [two_leds, four_leds]);
chip!(pca9532, Pca9532, Pca9532Chip, [two_leds, four_leds]);
chip!(pca9533, Pca9533, Pca9533Chip, [two_leds, four_leds]);
chip!(lp3943, Lp3943, Lp3943Chip, [two_leds, four_leds]);
chip!(lp3944, Lp3944, Lp3944Chip, [two_leds, four_leds]);
