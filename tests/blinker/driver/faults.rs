//! Failed transfers, dropped futures, brown-outs and restarts.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use i2c_leds::sim::Output;
use i2c_leds::{Error, Light};

use crate::chips::PCA9552;
use crate::common::{Fault, Flavour};
use crate::rig::Call::*;
use crate::rig::{Answer, HALF, QUARTER, Rig, SECOND, Script, every_driver, period_ms, pulsed};

#[test]
fn same_call_after_a_failed_write_is_sent_again() {
    Script::run_flushed(PCA9552, |leds| {
        let failing = leds.write(&[0x06, 0x54]).with_error(ErrorKind::Overrun);
        assert_eq!(
            leds.expect(On(1), &[failing]),
            Err(Error::Bus(ErrorKind::Overrun))
        );
        leds.sends(On(1), &[&[0x06, 0x54]]);
        leds.sends(On(1), &[]);
    });
}

#[test]
fn undoing_a_failed_write_is_sent_too_since_it_may_have_landed() {
    Script::run_flushed(PCA9552, |leds| {
        let failing = leds.write(&[0x06, 0x54]).with_error(ErrorKind::Other);
        leds.expect(On(1), &[failing]).unwrap_err();
        leds.sends(Off(1), &[&[0x06, 0x55]]);
    });
}

#[test]
fn write_that_succeeded_is_not_repeated_when_the_next_one_fails() {
    Script::run_flushed(PCA9552, |leds| {
        let writes = [
            leds.write(&[0x02, 0x2B]),
            leds.write(&[0x09, 0x95]).with_error(ErrorKind::Other),
        ];
        leds.expect(Blink(0x8000, SECOND, HALF), &writes)
            .unwrap_err();
        leds.sends(Flush, &[&[0x09, 0x95]]);
    });
}

#[test]
fn absent_chip_fails_every_call_that_needs_the_bus() {
    for (chip, flavour) in every_driver() {
        let mut rig = Rig::new(chip, flavour);
        rig.chip.power_off();
        let calls = [
            Off(1),
            Off(1),
            On(1),
            Dim(1, HALF),
            Blink(1, SECOND, HALF),
            Set(1, Light::On),
            SetLevels(vec![]),
            Update(vec![]),
            Flush,
            Adopt,
            Recover,
            ReadInputs,
            ReadPin(0),
        ];
        for call in calls {
            assert_eq!(
                rig.driver.call(call),
                Err(Error::Bus(ErrorKind::NoAcknowledge(
                    NoAcknowledgeSource::Address
                )))
            );
        }
    }
}

#[test]
fn request_cut_short_after_any_byte_is_delivered_by_flush() {
    for (chip, flavour) in every_driver() {
        let last = chip.leds - 1;
        let request = Blink(1 << last, SECOND, QUARTER);
        // Two writes on the chips with eight LEDs or more, and one on the others.
        for fault in Fault::all(flavour, 7) {
            let mut rig = Rig::new(chip, flavour);
            rig.driver.ok(On(1));
            assert!(
                !matches!(rig.suffer(fault, &request), Some(Ok(_))),
                "{fault:?}"
            );
            assert_eq!(rig.chip.output(0), Output::On);
            rig.driver.ok(Flush);
            assert_eq!(rig.chip.output(last), pulsed(1000, 64), "{fault:?}");
        }
    }
}

#[test]
fn future_that_was_never_polled_has_made_no_request() {
    let mut rig = Rig::new(PCA9552, Flavour::Async);
    assert_eq!(rig.suffer(Fault::DropAfterPolls(0), &On(1)), None);
    assert_eq!(rig.driver.light(0), Light::Off);
}

#[test]
fn recover_brings_the_leds_back_after_a_brown_out() {
    for (chip, flavour) in every_driver() {
        let mut rig = Rig::new(chip, flavour);
        rig.driver
            .ok(Update(vec![On(1), Blink(2, period_ms(500), QUARTER)]));
        assert_eq!(rig.driver.ok(Recover), Answer::Repaired(false));
        rig.brown_out();
        assert_eq!(rig.driver.ok(Recover), Answer::Repaired(true));
        assert_eq!(rig.chip.outputs()[..2], [Output::On, pulsed(500, 64)]);
        assert_eq!(rig.driver.ok(Recover), Answer::Repaired(false));
    }
}

#[test]
fn repair_cut_short_after_any_byte_is_finished_by_flush() {
    for (chip, flavour) in every_driver() {
        let read = 3 + chip.power_on().len();
        for fault in Fault::all(flavour, read + 7) {
            let mut rig = Rig::new(chip, flavour);
            rig.driver.ok(Blink(1, SECOND, QUARTER));
            rig.brown_out();
            rig.bus.take_traffic();
            assert!(
                !matches!(rig.suffer(fault, &Recover), Some(Ok(_))),
                "{fault:?}"
            );
            let was_read = rig.bus.take_traffic().transfers[0].succeeded;
            rig.driver.ok(Flush);
            assert_eq!(
                rig.chip.output(0),
                if was_read {
                    pulsed(1000, 64)
                } else {
                    Output::Off
                },
                "{fault:?}"
            );
        }
    }
}

#[test]
fn read_cut_short_after_any_byte_changes_nothing() {
    for (chip, flavour) in every_driver() {
        for (call, bytes) in [
            (Adopt, 3 + chip.power_on().len()),
            (ReadInputs, 4),
            (ReadPin(1), 4),
        ] {
            for fault in Fault::all(flavour, bytes) {
                let mut rig = Rig::new(chip, flavour);
                rig.driver.ok(On(1));
                rig.brown_out();
                assert!(
                    !matches!(rig.suffer(fault, &call), Some(Ok(_))),
                    "{call:?}, {fault:?}"
                );
                rig.bus.take_traffic();
                rig.driver.ok(Flush);
                assert_eq!(
                    (rig.driver.light(0), rig.bus.take_traffic().bytes()),
                    (Light::On, 0)
                );
            }
        }
    }
}

#[test]
fn first_write_watched_byte_by_byte_lights_no_led_that_was_not_asked_for() {
    for (chip, flavour) in every_driver() {
        for fault in Fault::all(flavour, 2 + chip.power_on().len()) {
            let mut rig = Rig::new(chip, flavour);
            rig.suffer(fault, &Blink(1, SECOND, HALF));
            assert!(
                rig.chip.outputs()[1..]
                    .iter()
                    .all(|led| *led == Output::Off),
                "{fault:?}"
            );
        }
    }
}

#[test]
fn restart_clears_what_the_chip_was_showing_unless_it_is_adopted() {
    for (chip, flavour) in every_driver() {
        for (first, led1) in [(Adopt, pulsed(1000, 64)), (ReadInputs, Output::Off)] {
            let mut rig = Rig::new(chip, flavour);
            rig.driver.ok(Blink(2, SECOND, QUARTER));
            rig.restart_microcontroller();
            rig.driver.ok(first);
            rig.driver.ok(On(1));
            assert_eq!(rig.chip.outputs()[..2], [Output::On, led1]);
        }
    }
}
