//! The README's main loop, through bus errors, power cuts and a dead bus.

use core::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};
use embedded_hal_bus::i2c::RefCellDevice;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::pca9552::{self, Led, Pca9552};
use i2c_leds::saa1064::{self, Frame, Saa1064};
use i2c_leds::sim::{self, Output};
use i2c_leds::{Duty, Error, Light, Period, checked};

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

/// While `is_dead` is set, this bus reports success, reaches no chip and reads as zeros.
#[derive(Clone)]
struct SometimesDead<'a> {
    bus: sim::Bus,
    is_dead: &'a Cell<bool>,
}

impl ErrorType for SometimesDead<'_> {
    type Error = ErrorKind;
}

impl I2c for SometimesDead<'_> {
    fn transaction(&mut self, address: u8, steps: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        if !self.is_dead.get() {
            return self.bus.transaction(address, steps);
        }
        if let [.., Operation::Read(buffer)] = steps {
            buffer.fill(0);
        }
        Ok(())
    }
}

fn drivers<I2C: Clone>(i2c: &I2C) -> (Pca9552<I2C>, Saa1064<I2C>) {
    (
        Pca9552::new(i2c.clone(), Default::default()),
        Saa1064::new(i2c.clone(), Default::default()),
    )
}

#[test]
fn digits_that_changed_while_the_bus_was_dead_are_right_afterwards() {
    let (bus, is_dead) = (sim::Bus::new(), &Cell::new(false));
    bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
    let chip = bus.add_display(0x38).unwrap();
    let (mut leds, mut display) = drivers(&SometimesDead { bus, is_dead });
    for (level, text) in [(99, "  99"), (100, "  99"), (101, " 101")] {
        is_dead.set(level == 100);
        refresh(&mut leds, &mut display, level);
        assert_eq!(chip.text(), text);
    }
}

#[test]
#[should_panic = "the driver refused a request"]
fn third_blink_rate_is_not_hidden() {
    let (mut leds, _) = drivers(&sim::Bus::new());
    for (led, hertz) in [(Led::Led0, 1), (Led::Led3, 2), (Led::Led4, 4)] {
        handle(leds.blink(led, Period::from_hertz(hertz), Duty::from_percent(50)));
    }
}

#[test]
fn loop_starts_with_an_output_declared_and_does_not_move_it() {
    let bus = sim::Bus::new();
    let chip = bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
    drivers(&bus).0.on(Led::Led15).unwrap();
    bus.advance(ms(1));

    let (leds, mut display) = drivers(&bus);
    let mut leds = leds.with_outputs(Led::Led15);
    handle(leds.blink(Led::Led0, Period::from_millis(1000), Duty::from_percent(25)));
    refresh(&mut leds, &mut display, 19);
    assert!(matches!(
        chip.outputs()[..3],
        [
            Output::Pulsed { lit_256ths: 64, .. },
            Output::On,
            Output::On
        ]
    ));
    assert_eq!(
        (chip.output(15), chip.changes(15, ms(1))),
        (Output::On, vec![])
    );
}

#[test]
fn pasted_list_of_a_power_cut_replays_the_loop() {
    let bus = sim::Bus::new();
    bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
    let chip = bus.add_display(0x38).unwrap();
    let (mut leds, mut display) = drivers(&bus);
    chip.power_off();
    refresh(&mut leds, &mut display, 42);
    chip.power_on();
    refresh(&mut leds, &mut display, 42);
    let printed = format!("[\n{}\n]", bus.take_traffic());
    let pasted = include_str!("readme_list.rs");
    assert!(printed.lines().eq(pasted.lines()), "it prints:\n{printed}");

    let mut i2c = Mock::new(&include!("readme_list.rs"));
    let (mut leds, mut display) = drivers(&i2c);
    refresh(&mut leds, &mut display, 42);
    refresh(&mut leds, &mut display, 42);
    i2c.done();
}
