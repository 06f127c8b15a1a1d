//! Firmware that runs the manual's test of a HAL once, and logs the verdict. It tests the starter's
//! wrapper, or the bare HAL if the button is down. `run` builds it in a copy of the starter.

#![no_std]
#![no_main]

#[path = "../bus.rs"]
mod bus;

use embedded_hal::digital::InputPin;
use rp2040_hal::fugit::RateExtU32;
use rp2040_hal::gpio::{FunctionI2C, Pins, PullUp};
use rp2040_hal::{Clock, I2C, Sio, Watchdog, clocks, pac};
use {defmt_rtt as _, panic_probe as _};

include!("../recipe.rs");

const UNUSED_ADDRESS: u8 = 0x55;

#[rp2040_hal::entry]
fn main() -> ! {
    let mut pico = pac::Peripherals::take().unwrap();
    let resets = &mut pico.RESETS;
    let (sys, usb, watchdog) = (pico.PLL_SYS, pico.PLL_USB, pico.WATCHDOG);
    let watchdog = &mut Watchdog::new(watchdog);
    let clocks = clocks::init_clocks_and_plls(
        12_000_000,
        pico.XOSC,
        pico.CLOCKS,
        sys,
        usb,
        resets,
        watchdog,
    );
    let system_clock = clocks.unwrap().system_clock.freq();
    let gpio = Sio::new(pico.SIO).gpio_bank0;
    let pins = Pins::new(pico.IO_BANK0, pico.PADS_BANK0, gpio, resets);
    let sda = pins.gpio4.reconfigure::<FunctionI2C, PullUp>();
    let scl = pins.gpio5.reconfigure::<FunctionI2C, PullUp>();
    let i2c = I2C::i2c0(pico.I2C0, sda, scl, 100.kHz(), resets, system_clock);

    let verdict = if pins.gpio15.into_pull_up_input().is_low() == Ok(true) {
        test_hal(i2c, Default::default(), UNUSED_ADDRESS)
    } else {
        test_hal(
            bus::CheckedBus::new(i2c),
            Default::default(),
            UNUSED_ADDRESS,
        )
    };
    defmt::info!("{}", defmt::Debug2Format(&verdict));
    loop {
        rp2040_hal::arch::wfi();
    }
}
