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

#[macro_use]
#[path = "../../../tests/common/chips.rs"]
mod chips;

mod any_chip;
mod board;
mod clearing;
mod costs;
mod hals;
mod lists;
#[cfg(feature = "defmt")]
mod logger;
mod readme;

macro_rules! chip_modules {
    ([] $(($name:tt $module:ident $driver:ident $chip:ident $leds:tt $($rest:tt)*))*) => {
        $(mod $module {
            chip_modules!(in_a_project, $module, $driver, $chip);
            chip_modules!(on_a_hal, $module, $driver, $chip);
            chip_modules!(gpios, $module, $driver, $chip);
            chip_modules!(two_leds, $module, $driver, $chip);
            chip_modules!(four_leds if $leds, $module, $driver, $chip);
        })*
    };
    (four_leds if 2, $($names:tt)*) => {};
    ($file:ident $(if $leds:tt)?, $module:ident, $driver:ident, $chip:ident) => {
        mod $file {
            // Not every file uses every name.
            #[allow(unused_imports)]
            use i2c_leds::$module::{Led, Leds, $chip as Pca9552Chip, $driver as Pca9552};

            type Board = crate::board::Board<Pca9552Chip>;
            const MODEL: sim::Model = sim::Model::$driver;

            include!(concat!(stringify!($file), ".rs"));
        }
    };
}
with_chips!(chip_modules []);
