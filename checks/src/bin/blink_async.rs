//! An async PCA9552 with `on`, `off`, `blink` and `read_inputs`.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use checks::stub_async::{run, start_async};
use i2c_leds::pca9552::{Address, Leds, Pca9552Async};
use i2c_leds::{Duty, Period};

#[unsafe(no_mangle)]
extern "C" fn a_panic_is_reachable() -> ! {
    loop {
        output(0);
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    run(async {
        start_async().await;
        let mut leds = Pca9552Async::new(Stub, Address::default());
        let some = || Leds::from_bits_retain(input() as u16);
        loop {
            output(leds.on(some()).await.is_ok().into());
            output(leds.off(some()).await.is_ok().into());
            let (period, duty) = (
                Period::from_millis(input()),
                Duty::from_percent(input() as u8),
            );
            output(leds.blink(some(), period, duty).await.is_ok().into());
            output(
                leds.read_inputs()
                    .await
                    .map_or(0, |high| high.bits().into()),
            );
        }
    })
}
