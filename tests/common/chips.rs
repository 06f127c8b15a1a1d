//! The tests' one list of blinker chips, with the facts of each from its data sheet.
//! `tests/blinker/driver/names.rs` checks it against `src/chips/`.

// Each suite uses a part of this file.
#![allow(dead_code, unused_macros)]

use i2c_leds::sim::Model;

/// Hands the list to another macro, after that macro's own arguments in brackets.
#[rustfmt::skip]
macro_rules! with_chips {
    ($macro:ident $arguments:tt) => { $macro! { $arguments
        // Facts  module  driver  chip type   LEDs RESET  the other facts, in the order of `Facts`
        (PCA9550 pca9550 Pca9550 Pca9550Chip  2  true  ([0x60, 0x61], 0x61,  38, false, 1))
        (PCA9551 pca9551 Pca9551 Pca9551Chip  8  true  ([0x60, 0x67], 0x65,  38, false, 1))
        (PCA9552 pca9552 Pca9552 Pca9552Chip 16  true  ([0x60, 0x67], 0x60,  44, false, 2))
        (PCA9553 pca9553 Pca9553 Pca9553Chip  4  false ([0x62, 0x63], 0x63,  44, false, 1))
        (PCA9530 pca9530 Pca9530 Pca9530Chip  2  true  ([0x60, 0x61], 0x60, 152, true,  1))
        (PCA9531 pca9531 Pca9531 Pca9531Chip  8  true  ([0x60, 0x67], 0x66, 152, true,  1))
        (PCA9532 pca9532 Pca9532 Pca9532Chip 16  true  ([0x60, 0x67], 0x67, 152, true,  2))
        (PCA9533 pca9533 Pca9533 Pca9533Chip  4  false ([0x62, 0x63], 0x62, 152, true,  1))
        (LP3943  lp3943  Lp3943  Lp3943Chip  16  true  ([0x60, 0x67], 0x67, 160, true,  2))
        (LP3944  lp3944  Lp3944  Lp3944Chip   8  true  ([0x60, 0x67], 0x64, 160, true,  2))
    }};
}

#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub model: Model,
    pub module: &'static str,
    pub leds: u8,
    /// The chip's first and last address.
    pub addresses: [u8; 2],
    /// The address that the tests use.
    pub address: u8,
    pub hertz: u32,
    /// The selector 00 turns an LED off, and PWM counts the lit time.
    pub zero_is_off: bool,
    pub psc0: u8,
}

macro_rules! define_facts {
    ([] $((
        $name:ident $module:ident $driver:ident $chip:ident $leds:tt $reset:tt
        ($addresses:expr, $address:expr, $hertz:expr, $zero_is_off:expr, $psc0:expr)
    ))*) => {
        $(pub const $name: Facts = Facts {
            model: Model::$driver,
            module: stringify!($module),
            leds: $leds,
            addresses: $addresses,
            address: $address,
            hertz: $hertz,
            zero_is_off: $zero_is_off,
            psc0: $psc0,
        };)*
        pub const CHIPS: &[Facts] = &[$($name),*];
    };
}
with_chips!(define_facts []);

/// `on_chip!(model, function(arguments))` calls a generic function with that model's chip type.
macro_rules! on_chip {
    ([$model:expr, $function:ident $arguments:tt] $(($name:ident $module:ident $driver:ident $chip:ident $($rest:tt)*))*) => {
        match $model {
            $(i2c_leds::sim::Model::$driver => $function::<i2c_leds::$module::$chip> $arguments,)*
            other => panic!("{other:?} is not in the list of chips"),
        }
    };
    ($model:expr, $function:ident $arguments:tt) => {
        with_chips!(on_chip [$model, $function $arguments])
    };
}

/// Calls `test::<Chip>(model, arguments)` for every chip.
macro_rules! every_blinker {
    ($test:ident $(, $argument:expr)*) => {
        for chip in crate::chips::every_chip() {
            on_chip!(chip.model, $test(chip.model $(, $argument)*));
        }
    };
}

/// Prints each chip as it comes, so that a failing test shows which it was on.
pub fn every_chip() -> impl Iterator<Item = Facts> {
    CHIPS
        .iter()
        .copied()
        .inspect(|chip| println!("{:?}", chip.model))
}

impl Facts {
    pub fn of(model: Model) -> Self {
        *CHIPS.iter().find(|chip| chip.model == model).unwrap()
    }

    pub fn all_leds(self) -> u16 {
        u16::MAX >> (16 - self.leds)
    }

    /// One of two values, by the chip's encoding.
    pub fn pick<T>(self, if_zero_is_on: T, if_zero_is_off: T) -> T {
        if self.zero_is_off {
            if_zero_is_off
        } else {
            if_zero_is_on
        }
    }

    /// The bytes that write these values to the registers from PSC0 on.
    pub fn write_of(self, registers: &[u8]) -> Vec<u8> {
        [&[0x10 + self.psc0], registers].concat()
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
