//! Async time, under a busy executor and under one that polls only what was woken.

use std::cell::RefCell;
use std::pin::{Pin, pin};
use std::task::{Context, Waker};

use embassy_futures::join::{join, join_array};
use embassy_futures::select::{Either, select};
use embassy_futures::{block_on, yield_now};
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;
use futures::executor::LocalPool;
use futures::task::LocalSpawnExt;
use i2c_leds::sim::{Bus, Model};

use crate::ms;

type Task = Pin<Box<dyn Future<Output = ()>>>;

/// Runs tasks side by side, under each executor in turn, each time on a new bus.
fn run<const N: usize>(tasks: impl Fn(&Bus) -> [Task; N], check: impl Fn(&Bus)) {
    for waker_driven in [false, true] {
        let bus = Bus::new();
        bus.add_blinker(Model::Lp3943, 0x60).unwrap();
        if waker_driven {
            let mut pool = LocalPool::new();
            let spawn = |task| pool.spawner().spawn_local_with_handle(task).unwrap();
            let mut all = pin!(join_array(tasks(&bus).map(spawn)));
            pool.run_until_stalled();
            let mut context = Context::from_waker(Waker::noop());
            assert!(
                all.as_mut().poll(&mut context).is_ready(),
                "a wake-up was lost"
            );
        } else {
            block_on(join_array(tasks(&bus)));
        }
        check(&bus);
    }
}

fn task<F: Future<Output = ()> + 'static>(bus: &Bus, body: impl FnOnce(Bus) -> F) -> Task {
    Box::pin(body(bus.clone()))
}

async fn sleep(bus: &Bus, millis: u32) {
    bus.delay().delay_ms(millis).await;
}

/// Writes a number that tells the transfer from the others.
async fn mark(bus: &Bus, number: u8) {
    bus.clone().write(0x60, &[0x02, number]).await.unwrap();
}

fn marks(bus: &Bus) -> Vec<u8> {
    let transfers = bus.take_traffic().transfers;
    transfers
        .iter()
        .map(|transfer| transfer.written[1])
        .collect()
}

#[test]
fn delays_overlap_and_each_ends_on_time() {
    run(
        |bus| {
            [100, 100, 30, 60_000].map(|period| {
                task(bus, async move |bus| {
                    for round in 1..=3 {
                        sleep(&bus, period).await;
                        mark(&bus, 0).await;
                        assert_eq!(bus.now(), ms((round * period).into()));
                    }
                })
            })
        },
        |bus| assert_eq!(bus.now(), ms(180_000)),
    );
    let bus = Bus::new();
    let (mut one, mut other) = (bus.delay(), bus.delay());
    block_on(join(one.delay_us(100_000), other.delay_ns(100_000_000)));
    assert_eq!(bus.now(), ms(100));
}

#[test]
fn write_beats_a_timeout_and_the_dropped_delay_moves_nothing() {
    let body = async |bus: Bus| {
        let mut long = bus.clone();
        let long = long.write(0x60, &[0x02; 200]);
        assert!(matches!(
            select(sleep(&bus, 1000), long).await,
            Either::Second(Ok(()))
        ));
        assert!(select(mark(&bus, 1), sleep(&bus, 1000)).await.is_first());
        assert_eq!(bus.now(), ms(0));
        assert!(select(sleep(&bus, 9000), sleep(&bus, 5)).await.is_second());
        assert!(select(sleep(&bus, 5), sleep(&bus, 5)).await.is_first());
    };
    run(|bus| [task(bus, body)], |bus| assert_eq!(bus.now(), ms(10)));
}

#[test]
fn endless_task_starves_neither_the_bus_nor_the_clock() {
    for pause in [0, 70] {
        let body = async move |bus: Bus| {
            let endless = async {
                loop {
                    mark(&bus, 1).await;
                    if pause > 0 {
                        sleep(&bus, pause).await;
                    }
                }
            };
            select(endless, mark(&bus, 2)).await;
        };
        run(
            |bus| [task(bus, body)],
            |bus| assert_eq!((marks(bus), bus.now()), (vec![1, 2], ms(0))),
        );
    }
}

#[test]
fn transfers_go_in_the_order_asked() {
    run(
        |bus| {
            [(1, 0), (3, 2), (2, 1)].map(|(number, late)| {
                task(bus, async move |bus| {
                    for _ in 0..late {
                        yield_now().await;
                    }
                    mark(&bus, number).await;
                    mark(&bus, 10 + number).await;
                })
            })
        },
        |bus| assert_eq!(marks(bus), [1, 2, 3, 11, 12, 13]),
    );
}

#[test]
fn transfer_dropped_in_the_queue_gives_up_its_place() {
    run(
        |bus| {
            [
                task(bus, async |bus| mark(&bus, 1).await),
                task(bus, async |bus| {
                    assert!(select(mark(&bus, 2), yield_now()).await.is_second());
                }),
                task(bus, async |bus| mark(&bus, 3).await),
            ]
        },
        |bus| assert_eq!(marks(bus), [1, 3]),
    );
}

#[test]
fn clock_waits_for_tasks_that_pass_messages() {
    let bus = Bus::new();
    let seen = RefCell::new(vec![]);
    let relay = async {
        for _ in 0..3 {
            sleep(&bus, 10).await;
            for _ in 0..25 {
                yield_now().await;
            }
            seen.borrow_mut().push(bus.now());
        }
    };
    block_on(join(sleep(&bus, 1000), relay));
    assert_eq!(seen.take(), [ms(10), ms(20), ms(30)]);
}

#[test]
fn delay_that_nobody_polls_holds_up_no_other() {
    let body = async |bus: Bus| {
        let mut parked = pin!(sleep(&bus, 10));
        select(&mut parked, async {}).await;
        sleep(&bus, 50).await;
        parked.await;
    };
    run(|bus| [task(bus, body)], |bus| assert_eq!(bus.now(), ms(50)));
}

#[test]
fn blocking_delays_add_up() {
    use embedded_hal::delay::DelayNs;
    let bus = Bus::new();
    DelayNs::delay_ms(&mut bus.delay(), u32::MAX);
    DelayNs::delay_us(&mut bus.delay(), 2000);
    assert_eq!(bus.now(), ms(u64::from(u32::MAX) + 2));
}

#[test]
fn short_delays_have_their_own_units() {
    let bus = Bus::new();
    block_on(bus.delay().delay_us(3));
    block_on(bus.delay().delay_ns(4));
    assert_eq!(bus.now().as_nanos(), 3004);
}

#[test]
fn delay_ends_though_an_equal_one_is_never_polled_again() {
    let (bus, mut context) = (Bus::new(), Context::from_waker(Waker::noop()));
    let (mut forgotten, mut polled) = (pin!(sleep(&bus, 5)), pin!(sleep(&bus, 5)));
    assert!(forgotten.as_mut().poll(&mut context).is_pending());
    assert!((0..1000).any(|_| polled.as_mut().poll(&mut context).is_ready()));
}

#[test]
fn finished_delays_leave_nothing_behind() {
    let bus = Bus::new();
    let size = format!("{bus:?}").len();
    (0..100).for_each(|_| block_on(sleep(&bus, 1)));
    assert!(format!("{bus:?}").len() < size + 100);
}
