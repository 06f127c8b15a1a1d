//! A PCA9552 with `set_levels`.

#![no_std]
#![no_main]

use core::hint::black_box;

use checks::stub::{Stub, output, start};
use i2c_leds::pca9552::{Address, Pca9552};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut leds = Pca9552::new(Stub, Address::default());
    loop {
        output(leds.set_levels(black_box(&[])).is_ok().into());
    }
}
