//! The async main loops, chosen by `IMAGE` as in `image.rs`. Unlike those, they can link a panic.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use checks::stub_async::{run, start_async};
use embedded_hal::digital::PinState;
use i2c_leds::pca9552::{Address, Leds, Pca9552Async};
use i2c_leds::{Duty, Light, Millis, Period, Watched};

const MAIN_LOOP: fn() -> ! = match option_env!("IMAGE") {
    None => empty_async,
    Some(name) => match name.as_bytes() {
        b"empty_async" => empty_async,
        b"blink_async" => blink_async,
        b"gpio_async" => gpio_async,
        b"shelf_async" => shelf_async,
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

fn some() -> Leds {
    Leds::from_bits_retain(input() as u16)
}

fn blink_async() -> ! {
    run(async {
        start_async().await;
        let mut leds = Pca9552Async::new(Stub, Address::default());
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

fn gpio_async() -> ! {
    run(async {
        start_async().await;
        let mut leds = Pca9552Async::new(Stub, Address::default()).with_outputs(some());
        loop {
            output(leds.low_outputs().await.map_or(0, |low| low.bits().into()));
            let level = PinState::from(input() == 0);
            output(leds.set_pins(some(), level).await.is_ok().into());
            output(leds.on(some()).await.is_ok().into());
        }
    })
}

/// This is `shelf` of `image.rs`.
fn shelf_async() -> ! {
    run(async {
        start_async().await;
        let driver = Pca9552Async::new(Stub, Address::default());
        let mut leds = Watched::new(
            driver.with_inputs(some()).with_outputs(some()),
            Millis(1000),
        );
        let blink = |millis| Light::Blink(Period::from_millis(millis), Duty::from_percent(50));
        loop {
            leds.set_interval(Millis(input()));
            if input() == 0 {
                leds.request_check();
            }
            output(leds.check(input()).await.wait.0);
            let driver = leds.driver_mut();
            output(
                driver
                    .read_inputs()
                    .await
                    .map_or(0, |high| high.bits().into()),
            );
            output(
                driver
                    .low_outputs()
                    .await
                    .map_or(0, |low| low.bits().into()),
            );
            output(driver.set_pins(some(), PinState::Low).await.is_ok().into());
            let shown = driver.update(|bank| {
                bank.off(Leds::all());
                bank.set(some(), blink(250))?;
                bank.set(some(), blink(1000))
            });
            output(shown.await.is_ok().into());
        }
    })
}
