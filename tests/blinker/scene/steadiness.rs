//! LEDs that must stay as they are while others change. The random scenes and the campaign check
//! the same rules after every byte.

use std::cell::RefCell;
use std::rc::Rc;

use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::{Brightness, Duty, Light, Millis, Period};

use crate::actors::{Act, Actor, draw_all};
use crate::chips::{PCA9532, PCA9552};
use crate::common::FLAVOURS;
use crate::drawing::Draw::{self, Repeat, Set};
use crate::rig::{Call, HALF, Rig, dim, every_driver, flashes, levels, ms, period_ms, rigs};

const BREATH: Pattern = Pattern::breathe(Period::from_millis(2000));

/// The same lights, by each of the three calls that choose channels for many LEDs.
fn batches(levels: &[(u8, u16)]) -> [Call; 3] {
    let each = || levels.iter().map(|&(led, level)| (led, dim(level)));
    [
        Call::Animate(0, each().map(|(led, light)| Set(1 << led, light)).collect()),
        Call::SetLights(each().collect()),
        Call::SetLevels(each().map(|(led, light)| (led, light.duty())).collect()),
    ]
}

fn writes(rig: &Rig) -> Vec<Vec<u8>> {
    let transfers = rig.bus.take_traffic().transfers;
    transfers.into_iter().map(|write| write.written).collect()
}

#[test]
fn steady_orange_is_as_it_is_alone_beside_a_breath() {
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds > 2) {
        let mut rig = Rig::new(chip, flavour);
        rig.run(&[Set(1, dim(51)), Set(2, dim(33)), Repeat(4, BREATH)], 4000);
        let seen = |led| seen(&rig, led);
        assert_eq!((seen(0), seen(1)), (vec![51], vec![33]));
        // The breath takes the nearest light, and is dark only where it should be.
        assert_eq!(seen(2)[..7], [0, 33, 51, 256, 51, 33, 0]);
    }
}

/// A pattern with a single dimmed level.
const GLOW: Pattern = Pattern::new(&[Step::hold(Light::Dim(Duty::from_256ths(200)), Millis(500))]);

/// Every level that an LED has had so far.
fn seen(rig: &Rig, led: u8) -> Vec<u16> {
    let stairs = rig.chip.trace(led, ms(0)..rig.bus.now()).levels();
    stairs.iter().map(|stair| stair.1.as_256ths()).collect()
}

#[test]
fn effect_with_one_level_changes_no_led_that_was_set() {
    for effect in [Repeat(4, GLOW), Draw::play(4, Player::repeat(GLOW))] {
        for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds > 2) {
            let mut rig = Rig::new(chip, flavour);
            rig.run(&[Set(1, dim(26)), Set(2, dim(64)), effect.clone()], 1000);
            assert_eq!([0, 1, 2].map(|led| seen(&rig, led)), [[26], [64], [256]]);
        }
    }
}

#[test]
fn fading_player_keeps_one_priority_below_leds_that_were_set() {
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds > 2) {
        let (mut rig, lamp) = (
            Rig::new(chip, flavour),
            Rc::new(RefCell::new(Player::default())),
        );
        let scene = [
            Set(1, dim(26)),
            Set(2, dim(64)),
            Draw::Play(4, lamp.clone()),
        ];
        // It rests at 138 in 256, fades to 156, and rests again. All of those are nearest to 64.
        for (to, length) in [(200, 0), (210, 500)] {
            lamp.borrow_mut()
                .fade_to(rig.bus.now_ms(), Brightness(to), Millis(length));
            rig.run(&scene, 1000);
        }
        assert_eq!([0, 1, 2].map(|led| seen(&rig, led)), [[26], [64], [64]]);
    }
}

#[test]
fn effect_changes_no_settled_fade_even_if_it_is_told_its_level_on_every_pass() {
    for is_told_again in [false, true] {
        for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds > 2) {
            let (mut rig, lamp) = (
                Rig::new(chip, flavour),
                Rc::new(RefCell::new(Player::default())),
            );
            lamp.borrow_mut().fade_to(0, Brightness(200), Millis(0));
            let glow = Draw::play(4, Player::repeat(GLOW));
            let others = [Set(1, dim(26)), glow, Repeat(8, GLOW), Repeat(16, BREATH)];
            let scene = [&others[..], &[Draw::Play(2, lamp.clone())]].concat();
            for _ in 0..100 {
                if is_told_again {
                    lamp.borrow_mut()
                        .fade_to(rig.bus.now_ms(), Brightness(200), Millis(500));
                }
                rig.run(&scene, 10);
            }
            assert_eq!([0, 1].map(|led| seen(&rig, led)), [[26], [138]]);
        }
    }
}

#[test]
fn knobs_that_jitter_by_one_count_keep_their_priority() {
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds == 4) {
        let mut rig = Rig::new(chip, flavour);
        let acts = [
            (1, Act::Knob(200)),
            (2, Act::Knob(100)),
            (4, Act::Steady(13)),
        ];
        let mut actors = acts.map(|(leds, act)| Actor::new(leds, act));
        for now_ms in (0..30_000).step_by(20) {
            rig.run(&draw_all(&mut actors, now_ms, now_ms), 20);
        }
        let seen = seen(&rig, 0);
        assert!(seen.len() > 1 && seen.iter().all(|level| (138..=140).contains(level)));
    }
}

#[test]
fn fade_of_eight_steps_is_rest_and_one_of_nine_is_not() {
    for (to, expected) in [(192, 138), (208, 138), (191, 83), (209, 83)] {
        for mut rig in rigs() {
            // These start at 138 and 28 in 256, and share a channel if they have the same priority.
            let [slight, large] = [(200, to), (100, 0)].map(|(from, to)| {
                let mut lamp = Player::default();
                lamp.fade_to(0, Brightness(from), Millis(0));
                lamp.fade_to(0, Brightness(to), Millis(1000));
                lamp
            });
            rig.animate(&[
                Draw::play(1, slight),
                Draw::play(2, large),
                Set(4, dim(250)),
            ]);
            assert_eq!(levels(&rig), [expected]);
        }
    }
}

#[test]
fn final_level_is_exact_beside_a_dimmed_led_and_a_breath() {
    const TO_106: Pattern =
        Pattern::new(&[Step::ramp(Duty::FULL, Duty::from_256ths(106), Millis(900))]);
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds > 2) {
        let mut rig = Rig::new(chip, flavour);
        rig.run(
            &[
                Draw::play(1, Player::once(TO_106)),
                Set(2, dim(26)),
                Repeat(4, BREATH),
            ],
            3000,
        );
        assert_eq!(levels(&rig), [106, 26]);
    }
}

#[test]
fn three_levels_on_two_channels_move_as_the_manual_s_example_says() {
    for mut rig in rigs() {
        let three = [Set(1, dim(50)), Set(2, dim(80)), Set(4, dim(200))];
        for (more, expected) in [
            (vec![], [65, 65, 200]),
            (vec![Set(4, Light::On)], [50, 80, 256]),
            (vec![Draw::Reserve(4)], [65, 65, 200]),
            (vec![Draw::Reserve(4), Set(4, Light::On)], [65, 65, 256]),
        ] {
            rig.animate(&[&three[..], &more].concat());
            assert_eq!(levels(&rig), expected);
        }
    }
}

#[test]
fn led_has_the_priority_of_what_drew_it_last() {
    let mut lamp = Player::default();
    lamp.fade_to(0, Brightness(200), Millis(0));
    for beneath in [Set(4, dim(9)), Draw::play(4, lamp.clone())] {
        for mut rig in rigs() {
            let resting = Draw::play(2, lamp.clone());
            rig.animate(&[Set(1, dim(26)), resting, beneath.clone(), Repeat(4, GLOW)]);
            assert_eq!(levels(&rig), [26, 138, 256]);
        }
    }
}

#[test]
fn led_that_goes_off_does_not_show_the_new_level_of_others() {
    for flavour in FLAVOURS {
        for call in batches(&[(0, 250), (15, 0)]) {
            let mut rig = Rig::holding(
                PCA9552,
                flavour,
                &[0, 254, 0xFF, 0x80, 0x56, 0x55, 0x55, 0x95],
            );
            rig.driver.ok(call);
            assert_eq!(writes(&rig), [[0x14, 0x00, 6, 0x57, 0x55, 0x55, 0x55]]);
        }
    }
}

#[test]
fn channel_whose_leds_all_follow_it_is_retuned_in_place() {
    for flavour in FLAVOURS {
        for call in batches(&[(0, 250), (15, 250)]) {
            let mut rig = Rig::holding(
                PCA9552,
                flavour,
                &[0xFF, 0x80, 0, 254, 0x57, 0x55, 0x55, 0xD5],
            );
            rig.driver.ok(call);
            assert_eq!(writes(&rig), [[0x05, 6]]);
        }
    }
}

#[test]
fn led_that_stays_at_the_power_on_level_keeps_its_channel() {
    for flavour in FLAVOURS {
        for call in batches(&[(0, 30), (1, 30), (2, 30), (3, 128)]) {
            let mut rig = Rig::holding(PCA9532, flavour, &[0, 0x80, 0, 0x80, 0xAA, 0, 0, 0]);
            rig.driver.ok(call);
            assert_eq!(writes(&rig), [[0x15, 30, 0xBF]]);
        }
    }
}

#[test]
fn adopted_led_on_a_fully_lit_channel_is_not_disturbed() {
    for flavour in FLAVOURS {
        for call in batches(&[(0, 256), (1, 64)]) {
            let mut rig = Rig::holding(
                PCA9552,
                flavour,
                &[0, 0, 0xFF, 0x80, 0x56, 0x55, 0x55, 0x55],
            );
            rig.driver.ok(call);
            assert_eq!(writes(&rig), [[0x14, 0x00, 0xC0, 0x5C]]);
        }
    }
}

#[test]
fn blink_at_the_shortest_period_keeps_its_channel() {
    for flavour in FLAVOURS {
        let mut rig = Rig::holding(PCA9532, flavour, &[0, 0x80, 0, 0x80, 0xAA, 0, 0, 0]);
        rig.animate(&[
            Set(7, Light::Blink(period_ms(1000), HALF)),
            Set(8, Light::Blink(period_ms(7), HALF)),
        ]);
        assert_eq!(writes(&rig), [[0x14, 151, 0x80, 0xBF]]);
    }
}

#[test]
fn faintest_blink_from_the_clock_is_lit_for_a_millisecond() {
    let (period, duty) = (period_ms(40), Duty::from_percent(1));
    for blink in [
        Set(1, Light::Blink(period, duty)),
        Repeat(1, Pattern::blink(period, duty)),
    ] {
        for mut rig in rigs() {
            rig.run(&[blink.clone(), Set(2, dim(9)), Set(4, dim(99))], 100);
            assert_eq!(flashes(&rig, 0), [(0, 1), (40, 41), (80, 81)]);
            assert_eq!(levels(&rig), [0, 9, 99]);
        }
    }
}
