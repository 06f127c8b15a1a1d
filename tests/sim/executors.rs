//! Async time on real executors, with the firmware as a spawned task and the test as the main
//! future, which tokio and smol poll seldom.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use embassy_futures::select::select;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;
use futures::executor::{LocalPool, block_on};
use futures::task::SpawnExt;
use i2c_leds::sim::{Bus, Model};

use crate::ms;

type Firmware = Pin<Box<dyn Future<Output = ()> + Send>>;

fn board() -> Bus {
    let bus = Bus::new();
    bus.add_blinker(Model::Pca9552, 0x60).unwrap();
    bus
}

fn on_each_executor(firmware: impl Fn(Bus) -> Firmware, test: impl AsyncFn(Bus)) {
    let runtime = || {
        tokio::runtime::Builder::new_current_thread()
            .build()
            .unwrap()
    };

    println!("tokio");
    let (bus, tokio) = (board(), runtime());
    tokio.spawn(firmware(bus.clone()));
    tokio.block_on(test(bus));

    println!("tokio's LocalSet");
    let (bus, set) = (board(), tokio::task::LocalSet::new());
    set.spawn_local(firmware(bus.clone()));
    set.block_on(&runtime(), test(bus));

    println!("smol");
    let (bus, smol) = (board(), async_executor::LocalExecutor::new());
    smol.spawn(firmware(bus.clone())).detach();
    block_on(smol.run(test(bus)));

    println!("futures");
    let (bus, mut pool) = (board(), LocalPool::new());
    pool.spawner().spawn(firmware(bus.clone())).unwrap();
    pool.run_until(test(bus));

    println!("embassy-futures");
    let bus = board();
    embassy_futures::block_on(select(firmware(bus.clone()), test(bus)));
}

async fn write(bus: &Bus) {
    bus.clone().write(0x60, &[0x02, 0x2B]).await.unwrap();
}

async fn sleep(bus: &Bus, millis: u32) {
    bus.delay().delay_ms(millis).await;
}

/// Firmware that writes and sleeps for ever.
fn every(millis: u32) -> impl Fn(Bus) -> Firmware {
    move |bus| {
        Box::pin(async move {
            loop {
                write(&bus).await;
                sleep(&bus, millis).await;
            }
        })
    }
}

#[test]
fn writes_take_no_time() {
    for period in [1, 100, u32::MAX] {
        on_each_executor(every(period), async |bus| {
            for _ in 0..3 {
                write(&bus).await;
                assert_eq!(bus.now(), ms(0));
            }
        });
    }
}

#[test]
fn delays_are_exact() {
    for period in [5, 14, 100, u32::MAX] {
        on_each_executor(every(period), async |bus| {
            for round in 1..=50 {
                sleep(&bus, 14).await;
                assert_eq!(bus.now(), ms(14 * round));
            }
        });
    }
}

#[test]
fn firmware_keeps_time_and_equal_delays_end_in_order() {
    let wake_ups = Arc::new(Mutex::new(Vec::<Duration>::new()));
    let firmware = |bus: Bus| -> Firmware {
        let wake_ups = wake_ups.clone();
        Box::pin(async move {
            loop {
                sleep(&bus, 10).await;
                wake_ups.lock().unwrap().push(bus.now());
            }
        })
    };
    on_each_executor(firmware, async |bus| {
        // This delay began before the firmware's fourth, which ends with it.
        sleep(&bus, 40).await;
        let seen = std::mem::take(&mut *wake_ups.lock().unwrap());
        assert_eq!(seen, [10, 20, 30].map(ms));
    });
}

#[test]
fn future_that_nobody_polls_costs_one_long_wait() {
    /// The polls that a hundred delays take.
    fn polls(bus: &Bus, millis: u32) -> u32 {
        let mut delays = pin!(async {
            for _ in 0..100 {
                sleep(bus, millis).await;
            }
        });
        let count = Cell::new(0);
        block_on(poll_fn(|context| {
            count.set(count.get() + 1);
            delays.as_mut().poll(context)
        }));
        count.get()
    }
    let bus = board();
    let alone = polls(&bus, 2);
    assert!(alone < 100 * 40, "{alone}");

    for parked_ms in [1, 2] {
        let mut parked = pin!(select(write(&bus), sleep(&bus, parked_ms)));
        block_on(select(&mut parked, async {}));
        assert!(polls(&bus, 2) < alone + 1100);
    }
    assert_eq!(bus.now(), ms(600));
}

#[test]
fn parked_transfer_holds_the_clock_again_once_it_goes_on() {
    on_each_executor(
        |bus| {
            Box::pin(async move {
                loop {
                    sleep(&bus, 1).await
                }
            })
        },
        async |bus| {
            let mut parked = pin!(write(&bus));
            select(&mut parked, async {}).await;
            sleep(&bus, 3).await;
            parked.await;
            write(&bus).await;
            assert_eq!(bus.now(), ms(3));
        },
    );
}
