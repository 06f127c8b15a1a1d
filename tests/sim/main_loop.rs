//! `run_for`, the millisecond clock, and long runs.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::I2c;
use i2c_leds::sim::{Bus, Model};

use crate::ms;

/// The times of the iterations of a loop that always asks for the same sleep.
fn passes(bus: &Bus, length: Duration, sleep: Duration) -> Vec<u32> {
    let mut times = vec![];
    let count = bus.run_for(length, |now_ms| {
        times.push(now_ms);
        sleep
    });
    assert_eq!(count, times.len());
    times
}

#[test]
fn loop_sleeps_as_told_and_stops_at_its_end() {
    let bus = Bus::new();
    assert_eq!(passes(&bus, ms(30), ms(10)), [0, 10, 20]);
    assert_eq!(passes(&bus, ms(25), ms(10)), [30, 40, 50]);
    assert_eq!(passes(&bus, ms(3), ms(0)), [55, 56, 57]);
    assert_eq!(passes(&bus, ms(0), ms(1)), [0; 0]);
    assert_eq!(passes(&bus, ms(942), Duration::MAX), [58]);
    assert_eq!(bus.now(), ms(1000));
    assert_eq!(passes(&bus, Duration::MAX, Duration::MAX), [1000]);
}

#[test]
fn time_that_a_pass_takes_counts() {
    let bus = Bus::new();
    let count = bus.run_for(ms(100), |_| {
        bus.delay().delay_ms(40);
        ms(30)
    });
    assert_eq!((count, bus.now()), (2, ms(110)));
}

#[test]
fn millisecond_clock_wraps() {
    let bus = Bus::new();
    bus.advance(ms(u32::MAX.into()) + Duration::from_micros(999));
    assert_eq!(passes(&bus, ms(3), ms(1)), [u32::MAX, 0, 1]);
}

#[test]
fn forgetting_frees_the_past_and_keeps_the_present() {
    let mut bus = Bus::new();
    let chip = bus.add_blinker(Model::Pca9533, 0x62).unwrap();
    let display = bus.add_display(0x38).unwrap();
    let size = format!("{bus:?}").len();
    for count in 0..=255 {
        bus.advance(ms(1));
        bus.write(0x62, &[0x05, count % 2]).unwrap();
        bus.write(0x38, &[0x00, 0x17, count]).unwrap();
    }
    bus.forget_history();
    assert!(format!("{bus:?}").len() < size + 100);
    assert_eq!(bus.take_traffic().bytes(), 0);

    let window = ms(256)..ms(300);
    assert_eq!(chip.trace(0, window.clone()).flashes()[0], window);
    assert_eq!(display.history(window.clone()), [(window, "8.   ".into())]);
}

#[test]
#[should_panic = "4ms is forgotten: `forget_history` was called at 5ms"]
fn forgotten_time_is_not_made_up() {
    let bus = Bus::new();
    let chip = bus.add_blinker(Model::Pca9533, 0x62).unwrap();
    bus.advance(ms(5));
    bus.forget_history();
    chip.trace(0, ms(4)..ms(9));
}
