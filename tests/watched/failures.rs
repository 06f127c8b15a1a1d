//! Transfers that fail outside a pass, and `resend`.

use embedded_hal::i2c::I2c;
use i2c_leds::Millis;

use crate::common::{Fault, Flavour};
use crate::rig::{Rig, every_driver};

/// A driver that makes no timed checks, after its first pass.
fn started(kind: crate::rig::Kind, flavour: Flavour) -> Rig {
    let mut rig = Rig::new(kind, flavour, Millis::MAX);
    assert_eq!(rig.show(0x20).error, None);
    rig.bus.take_traffic();
    rig
}

#[test]
fn failed_read_during_a_power_cut_makes_the_next_pass_repair() {
    for (kind, flavour) in every_driver() {
        let mut rig = started(kind, flavour);
        let right = rig.registers();
        rig.power(false);
        assert!(!rig.read(Fault::None));
        rig.power(true);
        assert!(rig.read(Fault::None));
        assert_eq!(rig.show(0x20).error, None);
        assert_eq!(rig.registers(), right);
    }
}

#[test]
fn failed_write_makes_the_next_pass_repair_though_a_later_write_succeeded() {
    for (kind, flavour) in every_driver() {
        let (mut rig, mut healthy) = (started(kind, flavour), started(kind, flavour));
        rig.power(false);
        assert_eq!(rig.show_unwatched(Fault::None, 0x21), None);
        rig.power(true);
        assert!(rig.show_unwatched(Fault::None, 0x21).is_some());
        assert!(rig.show(0x21).repaired && !healthy.show(0x21).repaired);
        assert_eq!(rig.registers(), healthy.registers());
    }
}

#[test]
fn next_pass_checks_exactly_if_a_transfer_failed_or_was_dropped() {
    let calls: [fn(&mut Rig, Fault) -> bool; 3] = [
        |rig, fault| rig.read(fault),
        |rig, fault| rig.show_unwatched(fault, 0x21).is_some(),
        |rig, fault| rig.resend(fault),
    ];
    for (kind, flavour) in every_driver() {
        for fault in Fault::all(flavour, 12).chain([Fault::None]) {
            for call in calls {
                let mut rig = started(kind, flavour);
                let succeeded = call(&mut rig, fault);
                assert!(call(&mut rig, Fault::None));
                rig.bus.take_traffic();
                for is_due in [!succeeded, false] {
                    assert!(!rig.show(0x21).repaired, "{fault:?}");
                    assert_eq!(rig.was_checked(), is_due, "{fault:?}");
                }
            }
        }
    }
}

#[test]
fn resend_undoes_another_master_s_write_in_one_transfer_even_after_a_failure() {
    for (kind, flavour) in every_driver() {
        for fault in Fault::all(flavour, 10).chain([Fault::None]) {
            let mut rig = started(kind, flavour);
            let right = rig.registers();
            // Register 4 is a digit of the SAA1064, and a channel's register on every blinker.
            rig.bus
                .clone()
                .write(rig.chip.address, &[0x04, 0x3C])
                .unwrap();
            assert_ne!(rig.registers(), right);
            rig.bus.take_traffic();

            if !rig.resend(fault) {
                rig.bus.take_traffic();
                rig.show_unwatched(Fault::None, 0x20).unwrap();
            }
            let transfers = rig.bus.take_traffic().transfers;
            assert_eq!(transfers.len(), 1);
            // The LP3944's last two registers are dummies, which no driver writes.
            assert!(right.starts_with(&transfers[0].written[1..]));
            assert_eq!(rig.registers(), right, "{fault:?}");
        }
    }
}
