//! `set_interval` and `request_check`, on all four drivers.

use std::time::Duration;

use i2c_leds::Millis;

use crate::common::Fault;
use crate::rig::{Rig, every_driver};

#[test]
fn longest_interval_ends_the_checks_and_a_new_one_counts_from_the_last_check() {
    for (kind, flavour) in every_driver() {
        let mut rig = Rig::new(kind, flavour, Millis(1000));
        assert_eq!(rig.show(0x21).wait, Millis(1000));
        rig.bus.take_traffic();

        rig.driver.set_interval(Millis::MAX);
        rig.bus.advance(Duration::from_secs(60));
        assert_eq!(rig.show(0x21).wait, Millis::MAX);
        rig.driver.set_interval(Millis(61_000));
        assert_eq!(rig.show(0x21).wait, Millis(1000));
        assert_eq!(rig.bus.take_traffic().bytes(), 0);

        rig.driver.set_interval(Millis(500));
        assert_eq!(
            (rig.show(0x21).wait, rig.was_checked()),
            (Millis(500), true)
        );
    }
}

#[test]
fn requested_check_repairs_a_chip_although_the_clock_has_stopped_and_outlasts_a_failure() {
    for (kind, flavour) in every_driver() {
        for fault in Fault::all(flavour, 1).chain([Fault::None]) {
            let mut rig = Rig::new(kind, flavour, Millis::MAX);
            assert_eq!(rig.show(0x21).error, None);
            let right = rig.registers();
            rig.brown_out();
            rig.bus.take_traffic();
            rig.driver.request_check();
            assert_eq!(rig.bus.take_traffic().bytes(), 0);

            let passes = [rig.suffer(fault, Some(0x21)), Some(rig.show(0x21))];
            assert_eq!(
                passes.iter().flatten().filter(|pass| pass.repaired).count(),
                1
            );
            assert_eq!(rig.registers(), right);
            rig.bus.take_traffic();
            assert_eq!(
                (rig.show(0x21).wait, rig.was_checked()),
                (Millis::MAX, false)
            );
        }
    }
}
