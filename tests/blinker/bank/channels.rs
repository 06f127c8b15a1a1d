//! Which channel a request takes, and that it changes no other LED.

use i2c_leds::blinker::Channel::{self, One, Zero};
use i2c_leds::blinker::Selector;
use i2c_leds::{Duty, Error, Light, Refusal};

use crate::chips::PCA9552;
use crate::common::FLAVOURS;
use crate::rig::Call::{self, *};
use crate::rig::{HALF, QUARTER, Rig, SECOND, every_driver, period_ms, pulsed};

/// The channel that LED0 takes for 1 s at 25 %, after these changes.
fn taken_after(changes: Vec<Call>) -> Option<Channel> {
    let [blocking, asynch] = FLAVOURS.map(|flavour| {
        let mut rig = Rig::new(PCA9552, flavour);
        rig.driver.ok(Update(changes.clone()));
        rig.driver.call(Blink(1, SECOND, QUARTER)).ok()?;
        assert_eq!(rig.chip.output(0), pulsed(1000, 64));
        let Selector::Channel(channel) = rig.driver.selector(0) else {
            panic!("LED0 has no channel")
        };
        Some(channel)
    });
    assert_eq!(blocking, asynch);
    blocking
}

fn follow(mask: u16, channel: Channel) -> Call {
    Select(mask, Selector::Channel(channel))
}

fn same_setting(channel: Channel) -> Call {
    SetChannel(channel, SECOND, QUARTER)
}

#[test]
fn channel_with_the_setting_in_use_comes_before_an_idle_one_with_it() {
    assert_eq!(
        taken_after(vec![same_setting(Zero), same_setting(One), follow(2, One)]),
        Some(One)
    );
}

#[test]
fn idle_channel_with_the_setting_comes_before_the_leds_own() {
    assert_eq!(
        taken_after(vec![same_setting(One), follow(1, Zero)]),
        Some(One)
    );
}

#[test]
fn leds_own_channel_comes_before_an_idle_one() {
    assert_eq!(taken_after(vec![follow(1, One)]), Some(One));
}

#[test]
fn shared_channel_is_left_for_an_idle_one() {
    assert_eq!(taken_after(vec![follow(0x8001, Zero)]), Some(One));
    assert_eq!(
        taken_after(vec![follow(0x8001, Zero), follow(2, One)]),
        None
    );
}

#[test]
fn ties_go_to_channel_zero() {
    assert_eq!(taken_after(vec![]), Some(Zero));
    assert_eq!(
        taken_after(vec![same_setting(Zero), same_setting(One)]),
        Some(Zero)
    );
    assert_eq!(
        taken_after(vec![
            same_setting(Zero),
            same_setting(One),
            follow(1, One),
            follow(2, Zero)
        ]),
        Some(Zero)
    );
}

#[test]
fn dimming_neither_changes_nor_shares_a_blink_of_the_same_duty() {
    for (chip, flavour) in every_driver() {
        let mut rig = Rig::new(chip, flavour);
        rig.driver.ok(Blink(1, SECOND, HALF));
        rig.driver.ok(Dim(2, HALF));
        assert_eq!(rig.chip.output(0), pulsed(1000, 128));
        assert_eq!(rig.driver.selector(1), Selector::Channel(One));
        assert_eq!(rig.driver.light(1), Light::Dim(HALF));
    }
}

#[test]
fn third_rate_is_refused_and_sends_nothing_until_a_channels_last_led_is_off() {
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds > 2) {
        let mut rig = Rig::new(chip, flavour);
        rig.driver.ok(Update(vec![
            Blink(0b0011, SECOND, HALF),
            Dim(0b0100, QUARTER),
        ]));
        let third = Blink(0b1000, period_ms(500), HALF);
        for user in [0b01, 0b10] {
            rig.bus.take_traffic();
            assert_eq!(
                rig.driver.call(third.clone()),
                Err(Error::Refused(Refusal::NoFreeChannel))
            );
            rig.driver.ok(Flush);
            assert_eq!(rig.bus.take_traffic().bytes(), 0);
            rig.driver.ok(Dim(0b1000, Duty::FULL));
            rig.driver.ok(Off(user));
        }
        rig.driver.ok(third);
        assert_eq!(rig.chip.output(3), pulsed(500, 128));
    }
}

#[test]
fn refused_update_undoes_its_earlier_changes() {
    for (chip, flavour) in every_driver() {
        let mut rig = Rig::new(chip, flavour);
        rig.driver.ok(Flush);
        rig.bus.take_traffic();
        assert!(
            rig.driver
                .call(Update(vec![
                    On(1),
                    Dim(2, QUARTER),
                    Blink(1, period_ms(0), HALF)
                ]))
                .is_err()
        );
        rig.driver.ok(Flush);
        assert_eq!([rig.driver.light(0), rig.driver.light(1)], [Light::Off; 2]);
        assert_eq!(rig.bus.take_traffic().bytes(), 0);
    }
}
