//! A PCA9552 with a scene and `recover`, but no timing for it. `watched` is compared with this.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use i2c_leds::pca9552::{Address, Leds, Pca9552};
use i2c_leds::{Duty, Light, Period};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut leds = Pca9552::new(Stub, Address::default());
    loop {
        let wait = leds.animate(input(), |scene| {
            scene.set(Leds::all(), Light::Off);
            let period = Period::from_millis(input());
            scene.set(
                Leds::from_bits_retain(input() as u16),
                Light::Blink(period, Duty::from_percent(50)),
            );
        });
        output(wait.map_or(0, |wait| wait.0));
        if input() != 0 {
            output(leds.recover().map_or(2, u32::from));
        }
    }
}
