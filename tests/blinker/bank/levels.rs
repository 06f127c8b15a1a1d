//! `set_levels` against a search of every pair of levels.

use fastrand::Rng;
use i2c_leds::blinker::{Channel, Selector};
use i2c_leds::{Duty, Light};

use crate::chips::{CHIPS, LP3943, PCA9533};
use crate::common::{FLAVOURS, Flavour};
use crate::nearest::{ON_OR_OFF, least_error};
use crate::rig::Call::{self, *};
use crate::rig::{HALF, Rig, SECOND, Script, every_driver, pulsed};

fn lit(lit_256ths: u16) -> Duty {
    Duty::from_256ths(lit_256ths)
}

/// Duties for LED0, LED1 and so on.
fn levels(duties: &[u16]) -> Call {
    SetLevels(
        (0..)
            .zip(duties)
            .map(|(led, duty)| (led, lit(*duty)))
            .collect(),
    )
}

fn obtained(rig: &Rig, count: u8) -> Vec<u16> {
    (0..count)
        .map(|led| rig.driver.light(led).duty().as_256ths())
        .collect()
}

/// The least sum of squared errors with off, on, the `held` levels and `free` levels of any value.
fn brute_force(targets: &[u16], held: &[u16], free: usize) -> u32 {
    let targets = Vec::from_iter(targets.iter().map(|&target| (target, ON_OR_OFF)));
    least_error(&targets, held, free)
}

#[test]
fn error_is_the_least_possible_and_other_leds_are_untouched() {
    let mut rng = Rng::with_seed(6);
    for case in 0..600 {
        let chip = CHIPS[case % 10];
        let mut rig = Rig::new(chip, FLAVOURS[case / 10 % 2]);
        let mut order: Vec<u8> = (0..chip.leds).collect();
        rng.shuffle(&mut order);
        let (named, others) = order.split_at(rng.usize(1..=order.len()));

        // The named LEDs start anywhere. Each channel is free, or another LED dims or blinks on it.
        let (mut held, mut free) = (vec![], 0);
        for (index, channel) in [Channel::Zero, Channel::One].into_iter().enumerate() {
            let (psc, pwm) = (rng.u8(..3) / 2, rng.u8(..));
            let mut followers = named
                .iter()
                .filter(|_| rng.bool())
                .map(|led| 1 << led)
                .sum();
            match others.get(index).filter(|_| rng.bool()) {
                Some(other) => {
                    followers += 1 << other;
                    held.extend((psc == 0).then_some(chip.pick(256 - u16::from(pwm), pwm.into())));
                }
                None => free += 1,
            }
            rig.driver.ok(Update(vec![
                SetTimer(channel, psc, pwm),
                Select(followers, Selector::Channel(channel)),
            ]));
        }

        let (centre, spread) = (rng.u16(..=256), [3, 40, 256, 256][rng.usize(..4)]);
        let range = centre.saturating_sub(spread)..=(centre + spread).min(256);
        let targets: Vec<u16> = named.iter().map(|_| rng.u16(range.clone())).collect();
        let request = SetLevels(
            named
                .iter()
                .zip(&targets)
                .map(|(led, duty)| (*led, lit(*duty)))
                .collect(),
        );
        let before = rig.chip.outputs();
        rig.driver.ok(request.clone());

        let mut error = 0;
        for (&led, target) in named.iter().zip(&targets) {
            let light = rig.driver.light(led);
            assert!(
                !matches!(light, Light::Blink(..)),
                "case {case}: LED{led} blinks"
            );
            error += u32::from(light.duty().as_256ths().abs_diff(*target)).pow(2);
        }
        assert_eq!(
            error,
            brute_force(&targets, &held, free),
            "case {case}: {targets:?}, {held:?}, {free} free"
        );
        for &led in others {
            assert_eq!(
                rig.chip.output(led),
                before[usize::from(led)],
                "case {case}"
            );
        }
        rig.bus.take_traffic();
        rig.driver.ok(request);
        assert_eq!(
            rig.bus.take_traffic().bytes(),
            0,
            "case {case}: the same levels again"
        );
    }
}

#[test]
fn two_closest_of_three_colours_share_a_channel() {
    Script::run(PCA9533, |leds| {
        leds.sends(
            levels(&[200, 60, 40]),
            &[&[0x11, 0x00, 50, 0x00, 200, 0b00_10_10_11]],
        );
    });
}

#[test]
fn level_that_stays_keeps_its_channel_when_the_other_passes_it() {
    Script::run(PCA9533, |leds| {
        leds.sends(
            levels(&[100, 150]),
            &[&[0x11, 0x00, 100, 0x00, 150, 0b1110]],
        );
        leds.sends(levels(&[200, 150]), &[&[0x02, 200]]);
        // Both change, and both keep their selectors.
        leds.sends(levels(&[210, 140]), &[&[0x12, 210, 0x00, 140]]);
        // The levels stay where they are, and the LEDs change places.
        leds.sends(levels(&[140, 210]), &[&[0x05, 0b1011]]);
    });
}

#[test]
fn no_channel_is_taken_that_would_not_help() {
    let mut rig = Rig::new(LP3943, Flavour::Blocking);
    // One level at 101 is as good as two would be, and leaves a channel for LED9.
    rig.driver.ok(levels(&[0, 101, 101, 256]));
    rig.driver.ok(Blink(1 << 9, SECOND, HALF));
    assert_eq!(obtained(&rig, 4), [0, 101, 101, 256]);
}

#[test]
fn channel_that_only_repeats_a_held_level_is_given_up() {
    let mut rig = Rig::new(LP3943, Flavour::Blocking);
    for (mask, channel) in [(1, Channel::Zero), (1 << 8, Channel::One)] {
        rig.driver.ok(SetTimer(channel, 0, 100));
        rig.driver.ok(Select(mask, Selector::Channel(channel)));
    }
    rig.driver.ok(levels(&[100]));
    assert_eq!(rig.driver.selector(0), Selector::Channel(Channel::One));
}

#[test]
fn one_level_takes_the_channel_that_dim_would() {
    Script::run_flushed(PCA9533, |leds| {
        leds.sends(SetTimer(Channel::One, 0, 101), &[&[0x04, 101]]);
        leds.sends(levels(&[101, 101]), &[&[0x05, 0b1111]]);
    });
}

#[test]
fn with_both_channels_blinking_levels_fall_to_off_or_on() {
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds > 2) {
        let mut rig = Rig::new(chip, flavour);
        rig.driver.ok(Update(vec![
            Blink(4, SECOND, HALF),
            Blink(8, SECOND, lit(10)),
        ]));
        rig.driver.ok(levels(&[127, 128]));
        assert_eq!(obtained(&rig, 2), [0, 256]);
        assert_eq!(
            rig.chip.outputs()[2..4],
            [pulsed(1000, 128), pulsed(1000, 10)]
        );
    }
}

#[test]
fn off_is_preferred_to_a_channel_that_is_no_nearer() {
    let mut rig = Rig::new(PCA9533, Flavour::Blocking);
    rig.driver
        .ok(Update(vec![Dim(4, lit(20)), Blink(8, SECOND, HALF)]));
    rig.driver.ok(levels(&[10, 11]));
    assert_eq!(obtained(&rig, 2), [0, 20]);
}

#[test]
fn last_duty_of_a_repeated_led_counts() {
    let mut rig = Rig::new(LP3943, Flavour::Blocking);
    rig.driver.ok(SetLevels(
        (1..=200)
            .map(|duty| ((duty % 2) as u8, lit(duty)))
            .collect(),
    ));
    assert_eq!(obtained(&rig, 2), [200, 199]);
}

#[test]
fn led_half_way_between_two_levels_takes_channel_zero() {
    for (zero, one) in [(11, 13), (13, 11)] {
        let mut rig = Rig::holding(LP3943, Flavour::Blocking, &[0, zero, 0, one, 0, 0, 0, 0]);
        // LED0 is named twice, and only its first duty is half way.
        let duties = [(0, 12), (0, 11), (1, 12), (2, 13), (3, 11), (4, 13)];
        rig.driver
            .ok(SetLevels(duties.map(|(led, duty)| (led, lit(duty))).into()));
        assert_eq!(obtained(&rig, 3), [11, zero.into(), 13]);
    }
}
