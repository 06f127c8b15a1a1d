//! A PCA9552 and a PCA9533, each with `on` and `blink`.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use i2c_leds::blinker::{Blinker, Chip, Flags};
use i2c_leds::{Duty, Period, pca9533, pca9552};

fn drive<C: Chip>(leds: &mut Blinker<C, Stub>, period: Period, duty: Duty) {
    output(
        leds.on(C::Leds::from_bits_retain(input() as u16))
            .is_ok()
            .into(),
    );
    let named = C::Leds::from_bits_retain(input() as u16);
    output(leds.blink(named, period, duty).is_ok().into());
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut sixteen = pca9552::Pca9552::new(Stub, Default::default());
    let mut four = pca9533::Pca9533::new(Stub, Default::default());
    loop {
        let (period, duty) = (
            Period::from_millis(input()),
            Duty::from_percent(input() as u8),
        );
        drive(&mut sixteen, period, duty);
        drive(&mut four, period, duty);
    }
}
