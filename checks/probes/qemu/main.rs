//! Drives QEMU's model of the PCA9552, which was written without this crate, from a Cortex-M0.
//! `checks/qemu` builds and runs it.

#![no_std]
#![no_main]

mod board;
mod checks;

use cortex_m_rt::entry;
use cortex_m_semihosting::{debug, hprintln};
use embedded_hal::i2c::ErrorKind;
use i2c_leds::pattern::Pattern;
use i2c_leds::pca9552::{Address, Led, Pca9552};
use i2c_leds::{Duty, Error, Millis, Period, Watched};

const POWER: Led = Led::Led0;
const NETWORK: Led = Led::Led1;
const ALIVE: Led = Led::Led2;

#[entry]
fn main() -> ! {
    let result = checks::run().and_then(|()| main_loop());
    match result {
        Ok(()) => {
            // LED0 on, LED1 on channel 0 at 500 ms and 50 %, LED2 between two heartbeats.
            checks::expect(
                "the main loop",
                [0x15, 0x80, 0xFF, 0x80, 0x58, 0x55, 0x55, 0x55],
            );
            exit(debug::EXIT_SUCCESS)
        }
        Err(error) => panic!("{error}"),
    }
}

fn main_loop() -> Result<(), Error<ErrorKind>> {
    let mut leds = Pca9552::new(board::Port, Address::try_from(0x60)?);
    leds.update(|bank| {
        bank.on(POWER);
        bank.blink(NETWORK, Period::from_millis(500), Duty::from_percent(50))
    })?;

    let mut leds = Watched::new(leds, Millis(1000));
    for now_ms in 0..3000 {
        let pass = leds.animate(now_ms, |scene| scene.repeat(ALIVE, Pattern::HEARTBEAT));
        if let Some(error) = pass.error {
            hprintln!("the LED chip failed: {}", error);
        }
        if pass.repaired {
            hprintln!("the LED chip had lost its settings");
        }
    }
    Ok(())
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    hprintln!("FAILED: {}", info);
    exit(debug::EXIT_FAILURE)
}

fn exit(status: debug::ExitStatus) -> ! {
    loop {
        debug::exit(status);
    }
}
