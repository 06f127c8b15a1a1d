//! The README's main loop, through bus errors and power cuts.

use core::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use embedded_hal::{delay::DelayNs, i2c::I2c};
use embedded_hal_bus::i2c::RefCellDevice;
use i2c_leds::pca9552::{self, Led, Pca9552};
use i2c_leds::saa1064::{self, Current, Frame, Saa1064};
use i2c_leds::sim::{self, Output};
use i2c_leds::{Duty, Light, Period, checked};

use crate::board::ms;

recipe!("Use it");

/// The loop never returns, so the test unwinds out of it with this.
struct Stop;

#[test]
fn both_chips_are_right_one_round_after_any_fault() {
    let bus = sim::Bus::new();
    let leds = bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
    let display = bus.add_display(0x38).unwrap();
    let cut_power = || {
        leds.power_off();
        display.power_off();
    };
    let give_power = || {
        leds.power_on();
        display.power_on();
    };
    let mut round = 0;
    let read_level = || {
        let level = [42, 19, 19, 10_000][round % 4];
        if round % 4 == 3 {
            let blink = Output::Pulsed {
                period: ms(1000),
                lit_256ths: 64,
            };
            assert_eq!(leds.outputs()[..3], [blink, Output::On, Output::On]);
            assert_eq!((display.text().as_str(), display.milliamps()), ("  19", 3));
        }
        if round % 4 == 0 && round > 0 {
            assert_eq!(leds.outputs()[1..3], [Output::Off; 2]);
            assert_eq!(display.text(), "----");
        }
        // Each four rounds start with a fault: no power, a brown-out, or a transfer that fails.
        match (round / 4, round % 4) {
            (40, _) => resume_unwind(Box::new(Stop)),
            (0, 1) | (1, 1) => give_power(),
            (1, 0) => cut_power(),
            (2, 1) => {
                cut_power();
                give_power();
            }
            (bytes @ 3.., 1) => bus.fail_after((bytes - 3) % 24),
            _ => {}
        }
        round += 1;
        level
    };
    cut_power();
    let ended = catch_unwind(AssertUnwindSafe(|| {
        run(bus.clone(), bus.delay(), read_level)
    }));
    assert!(ended.is_err_and(|cause| cause.is::<Stop>()));
    assert_eq!((bus.now(), bus.violations()), (ms(80_000), vec![]));
}
