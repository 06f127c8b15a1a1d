//! The async main loops, chosen by `IMAGE` as in `image.rs`. Unlike those, they can link a panic.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use checks::stub_async::{run, start_async};
use i2c_leds::pca9552::{Address, Leds, Pca9552Async};
use i2c_leds::{Duty, Period};

const MAIN_LOOP: fn() -> ! = match option_env!("IMAGE") {
    None => empty_async,
    Some(name) => match name.as_bytes() {
        b"empty_async" => empty_async,
        b"blink_async" => blink_async,
        _ => panic!("there is no such image"),
    },
};

#[unsafe(no_mangle)]
extern "C" fn a_panic_is_reachable() -> ! {
    loop {
        output(0);
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    MAIN_LOOP()
}

/// This has only an executor and the async stub bus. Its size is taken off the other's.
fn empty_async() -> ! {
    run(async {
        start_async().await;
        loop {
            output(input());
        }
    })
}

fn blink_async() -> ! {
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
