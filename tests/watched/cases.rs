//! `Watched`, case by case.

use std::time::Duration;

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::pca9552::{Led, Pca9552, Pca9552Async};
use i2c_leds::saa1064::{Frame, Saa1064, Saa1064Async, Width};
use i2c_leds::{Error, Light, Millis, Pass, Refusal, Watched, sim};

use crate::common::{Bus, Fault, poll_times};
use crate::rig::{Rig, every_driver};

const SECOND: Millis = Millis(1000);

fn summary(pass: Pass<ErrorKind>) -> (u32, Option<Error<ErrorKind>>, bool) {
    (pass.wait.0, pass.error, pass.repaired)
}

#[test]
fn repair_is_one_read_and_one_write_of_the_new_picture() {
    let power_on = vec![0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x55];
    let transfers = [
        Transaction::write_read(0x60, vec![0x12], power_on.clone()),
        Transaction::write(
            0x60,
            vec![0x12, 0xFF, 0x80, 0xFF, 0x80, 0x54, 0x55, 0x55, 0x55],
        ),
        Transaction::write_read(0x60, vec![0x12], power_on),
        Transaction::write(0x60, vec![0x06, 0x50]),
    ];
    let (mut one, mut other) = (Mock::new(&transfers), Mock::new(&transfers));
    let mut blocking = Watched::new(
        Pca9552::new(Bus::Mock(one.clone()), Default::default()),
        SECOND,
    );
    let mut not_blocking = Watched::new(
        Pca9552Async::new(Bus::Mock(other.clone()), Default::default()),
        SECOND,
    );
    for (now, led, wait, repaired) in [
        (5, Led::Led0, 1000, false),
        (1004, Led::Led0, 1, false),
        (1005, Led::Led1, 1000, true),
    ] {
        let pass = blocking.animate(now, |scene| scene.set(led, Light::On));
        assert_eq!(summary(pass), (wait, None, repaired));
        let future = not_blocking.animate(now, |scene| scene.set(led, Light::On));
        assert_eq!(poll_times(Box::pin(future), 9), Some(pass));
    }
    assert_eq!(blocking.driver().light(Led::Led1), Light::On);
    assert_eq!(blocking.into_driver().light(Led::Led0), Light::On);
    one.done();
    other.done();
}

#[test]
fn swapped_card_is_right_within_the_interval() {
    for (kind, flavour) in every_driver() {
        let mut rig = Rig::new(kind, flavour, SECOND);
        let mut repairs = vec![];
        let mut run = |rig: &mut crate::rig::Rig, millis| {
            rig.bus
                .clone()
                .run_for(Duration::from_millis(millis), |now_ms| {
                    let pass = rig.show(0x21);
                    repairs.extend(pass.repaired.then_some(now_ms));
                    pass.wait
                })
        };
        assert_eq!(run(&mut rig, 2300), 3);
        let right = rig.registers();
        rig.brown_out();
        run(&mut rig, 5000);
        assert_eq!((rig.registers(), repairs), (right, vec![3000]));
    }
}

#[test]
fn cut_that_fails_a_write_is_reported_once_whatever_befalls_the_repair() {
    for (kind, flavour) in every_driver() {
        for fault in Fault::all(flavour, 22) {
            let (mut rig, mut healthy) = (
                Rig::new(kind, flavour, SECOND),
                Rig::new(kind, flavour, SECOND),
            );
            assert!(!rig.show(0x1).repaired && !healthy.show(0x3).repaired);
            // On a small blinker, the write that fails is of the only register that tells.
            rig.power(false);
            assert_eq!(rig.show(0x3).wait, Millis(100));
            assert!(rig.show(0x3).error.is_some());
            rig.power(true);
            rig.bus.take_traffic();

            let first = rig.suffer(fault, Some(0x3));
            let transfers = rig.bus.take_traffic().transfers;
            let flag_was_lost = transfers[0].read == [0x80] && !transfers[0].succeeded;
            let passes = [first, Some(rig.show(0x3)), Some(rig.show(0x3))];
            let reports = passes.iter().flatten().filter(|pass| pass.repaired).count();
            assert_eq!(reports, usize::from(!flag_was_lost), "{fault:?}");
            assert_eq!(rig.registers(), healthy.registers(), "{fault:?}");
        }
    }
}

#[test]
fn healthy_chip_is_never_repaired_whatever_fails() {
    for (kind, flavour) in every_driver() {
        for fault in Fault::all(flavour, 22) {
            let mut rig = Rig::new(kind, flavour, Millis(0));
            for picture in [0x1, 0x0, 0x21, 0x0] {
                assert!(
                    rig.suffer(fault, Some(picture))
                        .is_none_or(|pass| !pass.repaired)
                );
                assert_eq!(summary(rig.show(picture)), (1, None, false), "{fault:?}");
            }
            // A call through `driver_mut` turns the LED off, and fails to turn it on again.
            assert!(!rig.show(0x1).repaired && !rig.show(0x1).repaired);
            rig.show_unwatched(Fault::None, 0x0).unwrap();
            rig.show_unwatched(fault, 0x1);
            assert!(!rig.show(0x1).repaired, "{fault:?}");
        }
    }
}

#[test]
fn failure_of_the_inner_driver_brings_the_check_forward() {
    for (kind, flavour) in every_driver() {
        let (mut rig, mut healthy) = (
            Rig::new(kind, flavour, SECOND),
            Rig::new(kind, flavour, SECOND),
        );
        assert!(!rig.show(0x20).repaired && !healthy.show(0x20).repaired);
        healthy.show_unwatched(Fault::None, 0x21).unwrap();
        rig.power(false);
        assert_eq!(rig.show_unwatched(Fault::None, 0x21), None);
        rig.power(true);
        assert_eq!(
            rig.suffer(Fault::None, None).map(summary),
            Some((1000, None, true))
        );
        assert_eq!(rig.registers(), healthy.registers());
    }
}

#[test]
fn refused_frame_keeps_the_last_one_under_watch() {
    let (short, long) = (Frame::integer(42).unwrap(), Frame::integer(1234).unwrap());
    let bus = sim::Bus::new();
    let chips = [0x38, 0x39].map(|address| bus.add_display(address).unwrap());
    let mut blocking = Watched::new(Saa1064::new(bus.clone(), 0x38.try_into().unwrap()), SECOND);
    let mut not_blocking = Watched::new(
        Saa1064Async::new(bus.clone(), 0x39.try_into().unwrap()),
        SECOND,
    );
    blocking.driver_mut().set_width(Width::Two).unwrap();
    embassy_futures::block_on(not_blocking.driver_mut().set_width(Width::Two)).unwrap();
    let mut show = |now, frame| {
        let pass = blocking.show(now, frame);
        assert_eq!(
            embassy_futures::block_on(not_blocking.show(now, frame)),
            pass
        );
        summary(pass)
    };

    assert_eq!(show(0, short), (1000, None, false));
    chips.iter().for_each(sim::Display::power_off);
    chips.iter().for_each(sim::Display::power_on);
    assert_eq!(
        show(1000, long),
        (100, Some(Refusal::FrameTooWide.into()), true)
    );
    assert_eq!(sim::Display::text_of(&chips), "42  42  ");

    // No transfer has failed, so there is no check before the interval is up.
    bus.take_traffic();
    assert_eq!(show(1100, short), (900, None, false));
    assert_eq!(bus.take_traffic().bytes(), 0);
}
