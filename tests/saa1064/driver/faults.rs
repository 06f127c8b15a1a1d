//! Failed transfers, dropped futures and power cuts.

use i2c_leds::Error;
use i2c_leds::saa1064::{Blanking, Current, Width};

use crate::common::{FLAVOURS, Fault};
use crate::rig::Call::*;
use crate::rig::{Rig, text};

const SHOWN: [u8; 4] = [0x06, 0x5B, 0x4F, 0x66];

#[test]
fn frame_cut_short_after_any_byte_is_delivered_by_flush() {
    for flavour in FLAVOURS {
        for fault in Fault::all(flavour, 6) {
            let mut rig = Rig::new(flavour, None);
            rig.driver.ok(Show(text("8888")));
            assert!(
                !matches!(rig.suffer(fault, &Show(text("1234"))), Some(Ok(_))),
                "{fault:?}"
            );
            rig.driver.ok(Flush);
            assert_eq!(rig.chip.visible(), SHOWN, "{fault:?}");
        }
    }
}

#[test]
fn no_failed_read_or_rewrite_loses_the_need_to_restore_the_display() {
    for flavour in FLAVOURS {
        for (call, bytes) in [(ReadPowerReset, 2), (Recover, 2 + 7)] {
            for fault in Fault::all(flavour, bytes) {
                for (next, answer) in [
                    (Flush, None),
                    (Show(text("1234")), None),
                    (Recover, Some(true)),
                ] {
                    let mut rig = Rig::new(flavour, None);
                    rig.driver.ok(Show(text("1234")));
                    rig.driver.ok(Recover);
                    rig.brown_out();
                    assert!(
                        !matches!(rig.suffer(fault, &call), Some(Ok(_))),
                        "{fault:?}"
                    );
                    assert_eq!(rig.driver.ok(next), answer);
                    assert_eq!(
                        (rig.chip.visible(), rig.chip.milliamps()),
                        (SHOWN, 3),
                        "{call:?}, {fault:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn absent_chip_fails_every_call_that_needs_the_bus() {
    for flavour in FLAVOURS {
        let mut rig = Rig::new(flavour, None);
        rig.chip.power_off();
        let calls = [
            Show(text("1")),
            Show(text("1")),
            SetWidth(Width::Four),
            SetCurrent(Current::Ma6),
            SetBlanking(Blanking::None),
            SetSegmentTest(false),
            Update(vec![]),
            Flush,
            Recover,
            ReadPowerReset,
        ];
        for call in calls {
            assert!(matches!(rig.driver.call(call), Err(Error::Bus(_))));
        }
    }
}
