//! A PCA9552 with `on`, `off`, `blink` and `read_inputs`.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use i2c_leds::pca9552::{Address, Leds, Pca9552};
use i2c_leds::{Duty, Period};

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
        let named = Leds::from_bits_retain(input() as u16);
        let (period, duty) = (
            Period::from_millis(input()),
            Duty::from_percent(input() as u8),
        );
        output(leds.blink(named, period, duty).is_ok().into());
        output(leds.read_inputs().map_or(0, |high| high.bits().into()));
    }
}
