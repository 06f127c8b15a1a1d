//! A PCA9552 with `on` and `off`.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use i2c_leds::pca9552::{Address, Leds, Pca9552};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut leds = Pca9552::new(Stub, Address::default());
    loop {
        output(
            leds.on(Leds::from_bits_retain(input() as u16))
                .is_ok()
                .into(),
        );
        output(
            leds.off(Leds::from_bits_retain(input() as u16))
                .is_ok()
                .into(),
        );
    }
}
