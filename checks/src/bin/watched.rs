//! A `Watched` PCA9552 with the scene of `recover`.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use i2c_leds::pca9552::{Address, Leds, Pca9552};
use i2c_leds::{Duty, Light, Millis, Period, Watched};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut leds = Watched::new(Pca9552::new(Stub, Address::default()), Millis(input()));
    loop {
        let pass = leds.animate(input(), |scene| {
            scene.set(Leds::all(), Light::Off);
            let period = Period::from_millis(input());
            scene.set(
                Leds::from_bits_retain(input() as u16),
                Light::Blink(period, Duty::from_percent(50)),
            );
        });
        output(pass.wait.0);
        output(pass.error.is_some().into());
        output(pass.repaired.into());
    }
}
