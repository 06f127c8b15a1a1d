//! `Scene::reserve_channel`, case by case. `over_time.rs` checks random scenarios.

use std::cell::RefCell;

use embedded_hal::pwm::SetDutyCycle;
use i2c_leds::blinker::{Channel, PwmLed, Selector};
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::pca9533::{Led, Pca9533};
use i2c_leds::{Brightness, Duty, Light, Millis, sim};

use crate::actors::{Act, Actor};
use crate::chips::PCA9533;
use crate::common::FLAVOURS;
use crate::drawing::Draw::{self, Mix, Repeat, Reserve, Scale, Set};
use crate::drawing::draw;
use crate::rig::{
    Answer, Call, HALF, Rig, SECOND, Script, dim, every_driver, levels, ms, period_ms, pulsed, rigs,
};

const RGB: u16 = 0b0111;
const BACKLIGHT: u16 = 0b1000;

fn purple_and(rest: &[Draw]) -> Vec<Draw> {
    let colour = [Set(1, dim(128)), Set(2, dim(0)), Set(4, dim(200)), Mix(RGB)];
    [&colour, rest, &[Reserve(BACKLIGHT)]].concat()
}

#[test]
fn backlight_is_exact_at_every_level_and_never_changes_the_colour() {
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds > 2) {
        let mut rig = Rig::new(chip, flavour);
        for level in 0..=256 {
            rig.run(&purple_and(&[Set(BACKLIGHT, dim(level))]), 1);
            // The colour has one channel, and 128 and 200 meet half way.
            assert_eq!(levels(&rig), [164, 0, 164, level]);
        }
        assert_eq!(rig.chip.changes(0, ms(1)), []);
    }
}

#[test]
fn each_side_keeps_to_its_channel_on_the_wire() {
    Script::run(PCA9533, |script| {
        let writes: [(_, &[u8]); 3] = [
            (1, &[0x11, 0x00, 164, 0x00, 1, 0b11_10_00_10]),
            (256, &[0x05, 0b01_10_00_10]),
            (48, &[0x14, 48, 0b11_10_00_10]),
        ];
        for (level, bytes) in writes {
            let call = Call::Animate(0, purple_and(&[Set(BACKLIGHT, dim(level))]));
            assert_eq!(
                script.expect(call, &[script.write(bytes)]),
                Ok(Answer::Wait(u32::MAX))
            );
        }
    });
}

#[test]
fn status_flash_over_the_colour_leaves_the_backlight_alone() {
    for flavour in FLAVOURS {
        let mut rig = Rig::new(PCA9533, flavour);
        let flash = Draw::play(
            RGB,
            Player::times(Pattern::flash(Millis(100), Millis(100)), 3),
        );
        rig.run(&purple_and(&[Set(BACKLIGHT, dim(3)), flash]), 1000);
        assert_eq!(rig.chip.changes(3, ms(0)).len(), 1);
        assert_eq!(levels(&rig), [164, 0, 164, 3]);
    }
}

#[test]
fn backlight_that_fades_up_beside_a_breathing_colour_never_steps_down() {
    for flavour in FLAVOURS {
        let (mut rig, mut backlight) = (Rig::new(PCA9533, flavour), Player::default());
        backlight.fade_to(0, Brightness(255), Millis(5000));
        let breath = [
            Repeat(RGB, Pattern::breathe(SECOND)),
            Scale(1, HALF),
            Mix(RGB),
        ];
        rig.run(
            &purple_and(&[&breath[..], &[Draw::play(BACKLIGHT, backlight)]].concat()),
            6000,
        );
        let seen = rig.chip.trace(3, ms(0)..ms(6000)).levels();
        assert!(seen.len() > 100 && seen.is_sorted_by_key(|stair| stair.1));
    }
}

#[test]
fn fading_part_on_the_other_side_does_not_lower_a_colour_s_priority() {
    for mut rig in rigs() {
        let (mut resting, mut fading) = (Actor::new(1, Act::Knob(200)), Player::default());
        fading.fade_to(0, Brightness(100), Millis(0));
        fading.fade_to(0, Brightness(0), Millis(1000));
        let rest = [Draw::play(0b0110, fading), Mix(0b0011), Reserve(0b0010)];
        rig.animate(&[&resting.draw(0, 0).0[..], &rest].concat());
        assert!((138..=140).contains(&levels::<1>(&rig)[0]));
    }
}

#[test]
fn idle_reserved_channel_is_not_lent_and_an_empty_set_reserves_nothing() {
    for (reserved, expected) in [(BACKLIGHT, [30, 30]), (u16::MAX, [30, 30]), (0, [20, 40])] {
        for mut rig in rigs() {
            rig.animate(&[
                Reserve(reserved),
                Set(1, dim(20)),
                Reserve(0),
                Set(2, dim(40)),
            ]);
            assert_eq!(levels(&rig), expected);
        }
    }
}

#[test]
fn undrawn_leds_keep_their_lights_even_if_they_hold_both_channels() {
    for reserved in [0b0001, 0b0011, 0b0100, 0b0111] {
        for mut rig in rigs() {
            rig.driver.ok(Call::Update(vec![
                Call::Blink(1, SECOND, HALF),
                Call::Blink(2, period_ms(500), HALF),
            ]));
            rig.animate(&[Set(0b1100, dim(9)), Reserve(reserved)]);
            assert_eq!(
                rig.chip.outputs()[..4],
                [
                    pulsed(1000, 128),
                    pulsed(500, 128),
                    sim::Output::On,
                    sim::Output::On
                ]
            );
        }
    }
}

#[test]
fn reserved_side_stays_on_the_channel_that_most_leds_already_suit() {
    for channel in [Channel::Zero, Channel::One] {
        // LED0 is reserved. It shares a channel with these others, which the scene draws or not.
        for (sharing, is_drawn, stays) in
            [(0, true, true), (0b110, true, false), (0b010, false, false)]
        {
            for mut rig in rigs() {
                let select = Call::Select(1 | sharing, Selector::Channel(channel));
                rig.driver
                    .ok(Call::Update(vec![Call::SetTimer(channel, 0, 192), select]));
                let others = Set(sharing * u16::from(is_drawn), dim(64));
                rig.animate(&[Set(1, dim(9)), others, Reserve(1)]);
                assert_eq!(rig.driver.selector(0) == Selector::Channel(channel), stays);
                assert_eq!(levels(&rig), [9, if sharing == 0 { 0 } else { 64 }]);
            }
        }
    }
}

#[test]
fn drawn_leds_leave_the_channel_of_a_reserved_one_that_nothing_draws() {
    for mut rig in rigs() {
        rig.driver.ok(Call::Dim(RGB | BACKLIGHT, HALF));
        rig.animate(&[Set(RGB, dim(9)), Reserve(BACKLIGHT)]);
        assert_eq!(levels(&rig), [9, 9, 9, 128]);
    }
}

#[test]
fn pwm_led_that_is_reserved_in_every_scene_is_never_refused() {
    let blinks = [
        Set(1, Light::Blink(SECOND, HALF)),
        Set(2, Light::Blink(period_ms(250), HALF)),
    ];
    // At 64 the `PwmLed` joins the channel of the dimmed LEDs, until the next scene parts them.
    for others in [&blinks[..], &[Set(RGB, dim(64))]] {
        let bus = sim::Bus::new();
        bus.add_blinker(sim::Model::Pca9533, 0x62).unwrap();
        let leds = RefCell::new(Pca9533::new(bus, Default::default()));
        let mut backlight = PwmLed::new(&leds, Led::Led3);
        let scene = [others, &[Reserve(BACKLIGHT)]].concat();
        let first_light = || leds.borrow().light(Led::Led0);
        let animate = || {
            leds.borrow_mut()
                .animate(0, |canvas| draw(canvas, &scene))
                .unwrap()
        };
        animate();
        let expected = first_light();
        for level in [77, 256, 179, 64, 0, 64, 1, 64, 255] {
            backlight.set_duty_cycle(level).unwrap();
            animate();
            assert_eq!(
                leds.borrow().light(Led::Led3).duty(),
                Duty::from_256ths(level)
            );
            assert_eq!(first_light(), expected);
        }
    }
}

#[test]
fn scaled_and_inverted_blink_is_exact_only_with_a_channel_of_its_own() {
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds >= 4) {
        for (reserved, lit) in [(0, 230), (1, 26)] {
            let mut rig = Rig::new(chip, flavour);
            rig.animate(&[
                Set(1, Light::Blink(SECOND, HALF)),
                Draw::Scale(1, Duty::from_percent(10)),
                Draw::Invert(1),
                Set(2, dim(13)),
                Set(4, dim(26)),
                Reserve(reserved),
            ]);
            // The LED is lit while its pin is high.
            assert_eq!(256 - rig.driver.light(0).duty().as_256ths(), lit);
        }
    }
}
