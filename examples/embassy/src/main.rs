//! The board: a Raspberry Pi Pico, with both chips on I2C0 and a button. `lib.rs` has the panel,
//! and `bus.rs` recovers from a stuck bus.

#![no_std]
#![no_main]

mod bus;

use bus::Bus;
use embassy_embedded_hal::shared_bus::asynch::i2c::I2cDevice;
use embassy_executor::Spawner;
use embassy_rp::gpio::{Input, Pull};
use embassy_sync::blocking_mutex::raw::{CriticalSectionRawMutex, NoopRawMutex};
use embassy_sync::mutex::Mutex;
use embassy_sync::signal::Signal;
use embassy_time::{Delay, Instant, Timer};
use pico_panel::{Event, Panel, Status};
use static_cell::StaticCell;
use {defmt_rtt as _, panic_probe as _};

type SharedBus = Mutex<NoopRawMutex, Bus>;

/// The latest status, from any task to the one that owns the LEDs.
static STATUS: Signal<CriticalSectionRawMutex, Status> = Signal::new();

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    static BUS: StaticCell<SharedBus> = StaticCell::new();
    let pico = embassy_rp::init(Default::default());
    let bus = BUS.init(Mutex::new(Bus::new(pico.I2C0, pico.PIN_5, pico.PIN_4)));

    spawner.must_spawn(panel(bus));
    spawner.must_spawn(work(Input::new(pico.PIN_15, Pull::Up)));
}

#[embassy_executor::task]
async fn panel(bus: &'static SharedBus) -> ! {
    // `as u32` wraps after 49 days, as the drivers expect. `try_into` would fail then.
    let now_ms = || Instant::now().as_millis() as u32;
    let report = |chip: &str, event| match event {
        Event::Failed(error) => defmt::warn!("{=str} failed: {}", chip, error),
        Event::Back => defmt::info!("{=str} is back", chip),
        Event::Repaired => defmt::info!("{=str} had lost its state, and is repaired", chip),
    };
    Panel::new(I2cDevice::new(bus), I2cDevice::new(bus))
        .run(&STATUS, now_ms, Delay, report)
        .await
}

/// Stands for your application: each press starts a job of three seconds, and every fifth fails.
#[embassy_executor::task]
async fn work(mut button: Input<'static>) -> ! {
    let mut status = Status::default();
    loop {
        button.wait_for_falling_edge().await;
        status.busy = true;
        STATUS.signal(status);

        Timer::after_secs(3).await;
        status.jobs = status.jobs.wrapping_add(1);
        (status.busy, status.fault) = (false, status.jobs % 5 == 0);
        STATUS.signal(status);
    }
}
