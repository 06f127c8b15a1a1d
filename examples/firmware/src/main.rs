//! The board: a Raspberry Pi Pico, with both chips on I2C0 and a button. `lib.rs` has the panel,
//! and `bus.rs` corrects the HAL's I²C driver.

#![no_std]
#![no_main]

mod bus;

use core::cell::RefCell;

use bus::CheckedBus;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::InputPin;
use embedded_hal_bus::i2c::RefCellDevice;
use pico_starter::{Panel, Status};
use rp2040_hal::fugit::{ExtU32, RateExtU32};
use rp2040_hal::gpio::{FunctionI2C, Pins, PullUp};
use rp2040_hal::{Clock, I2C, Sio, Timer, Watchdog, clocks, pac};
use {defmt_rtt as _, panic_probe as _};

/// The boot ROM runs this first. It sets up the Pico's flash chip, and then starts the firmware.
#[unsafe(link_section = ".boot2")]
#[used]
static BOOT_LOADER: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

const CRYSTAL_HZ: u32 = 12_000_000;

/// The SAA1064 is too slow for more.
const I2C_HZ: u32 = 100_000;

/// A chip that has lost power is restored within this time.
const REFRESH_MS: u32 = 250;

/// The HAL waits for ever on a stuck bus. The watchdog restarts a loop that has stalled this long.
const WATCHDOG_MS: u32 = 1000;

#[rp2040_hal::entry]
fn main() -> ! {
    let mut pico = pac::Peripherals::take().unwrap();
    let resets = &mut pico.RESETS;
    let mut watchdog = Watchdog::new(pico.WATCHDOG);
    let clocks = clocks::init_clocks_and_plls(
        CRYSTAL_HZ,
        pico.XOSC,
        pico.CLOCKS,
        pico.PLL_SYS,
        pico.PLL_USB,
        resets,
        &mut watchdog,
    )
    .unwrap();
    let mut timer = Timer::new(pico.TIMER, resets, &clocks);
    let gpio = Sio::new(pico.SIO).gpio_bank0;
    let pins = Pins::new(pico.IO_BANK0, pico.PADS_BANK0, gpio, resets);
    let mut button = pins.gpio15.into_pull_up_input();
    watchdog.start(WATCHDOG_MS.millis());

    // A chip cannot see a START while SCL is held low. If the restart left it in mid-transfer, it
    // would take the next transfer's bytes as data.
    let mut scl = pins.gpio5.into_pull_up_input();
    while scl.is_low() == Ok(true) {}

    let sda = pins.gpio4.reconfigure::<FunctionI2C, PullUp>();
    let scl = scl.reconfigure::<FunctionI2C, PullUp>();
    let system_clock = clocks.system_clock.freq();
    let i2c = I2C::i2c0(pico.I2C0, sda, scl, I2C_HZ.Hz(), resets, system_clock);

    // Each driver owns its bus, so each gets a handle to the one that they share.
    let bus = RefCell::new(CheckedBus::new(i2c));
    let mut panel = Panel::new(RefCellDevice::new(&bus), RefCellDevice::new(&bus));

    let mut last_result = None;
    loop {
        watchdog.feed();

        // This stands for your application. It counts seconds, and the button makes a fault.
        let seconds = timer.get_counter().duration_since_epoch().to_secs();
        let status = Status {
            reading: (seconds % 10_000) as i32,
            has_fault: button.is_low() == Ok(true),
        };

        // Only a change is logged, so that an absent chip does not flood the log.
        let result = panel.refresh(status);
        if last_result.replace(result) != Some(result) {
            match result {
                Ok(()) => defmt::info!("the panel works"),
                Err(error) => defmt::warn!("the panel failed: {}", error),
            }
        }
        timer.delay_ms(REFRESH_MS);
    }
}
