//! `Scene::mix`.

use fastrand::Rng;
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::{Brightness, Duty, Light, Millis};

use crate::drawing::Draw::{self, Invert, Mix, Repeat, Scale, Set};
use crate::nearest::{ON_OR_OFF, least_error};
use crate::rig::{Call, HALF, Rig, SECOND, dim, every_driver, levels, period_ms, rigs};

const RGB: u16 = 0b111;

fn colour(parts: [u16; 3]) -> Vec<Draw> {
    (0..3).map(|led| Set(1 << led, dim(parts[led]))).collect()
}

/// A player that fades from one brightness to another in the first second.
fn fading_player(from: u8, to: u8) -> Player<'static> {
    let mut player = Player::default();
    player.fade_to(0, Brightness(from), Millis(0));
    player.fade_to(0, Brightness(to), Millis(1000));
    player
}

fn squared_error(shown: &[u16], wanted: &[u16]) -> u32 {
    let pairs = shown.iter().zip(wanted);
    pairs.map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2)).sum()
}

#[test]
fn faint_part_goes_dark_only_if_it_is_mixed() {
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds > 2) {
        // These brightnesses are 205, 75 and 2 in 256.
        let parts = [(1, 234), (2, 156), (4, 18)];
        let mut scene = Vec::from(parts.map(|(led, from)| Draw::play(led, fading_player(from, 0))));
        let mut rig = Rig::new(chip, flavour);
        rig.animate(&scene);
        assert_eq!(levels(&rig), [256, 75, 2]);
        scene.push(Mix(RGB));
        rig.animate(&scene);
        assert_eq!(levels(&rig), [205, 75, 0]);
    }
}

#[test]
fn mix_holds_only_for_the_named_leds_and_what_was_drawn_before_it() {
    for mut rig in rigs() {
        let faint_pair = [Set(1, dim(205)), Set(2, dim(75)), Set(0b1100, dim(2))];
        rig.driver.ok(Call::Dim(0x10, Duty::from_256ths(205)));
        rig.driver.ok(Call::Dim(0x20, Duty::from_256ths(75)));

        rig.animate(&[&faint_pair[..], &[Mix(RGB)]].concat());
        assert_eq!(levels(&rig), [205, 75, 0, 75]);
        rig.animate(&[&[Mix(0xF)], &faint_pair[..]].concat());
        assert_eq!(levels(&rig), [205, 75, 75, 75]);
        rig.animate(&[&faint_pair[..], &[Mix(0xF), Set(4, dim(3))]].concat());
        assert_eq!(levels(&rig), [205, 75, 75, 0]);
    }
}

#[test]
fn random_colours_are_the_nearest_that_the_channels_allow() {
    let mut rng = Rng::with_seed(25);
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds > 2) {
        for _ in 0..40 {
            let mut rig = Rig::new(chip, flavour);
            let parts = [(); 3].map(|()| rng.u16(..=256) >> rng.u8(..6));
            let is_effect = rng.bool();
            let mut scene = colour(parts);
            if is_effect {
                let hold = |part| Pattern::new(vec![Step::hold(dim(part), Millis(9))].leak());
                scene = Vec::from_iter((0..3).map(|led| Repeat(1 << led, hold(parts[led]))));
            }

            let (factor, inverted) = ([256, rng.u16(1..256)][rng.usize(..2)], rng.u16(..8));
            let scaled = |part: u16| match f64::from(part) * f64::from(factor) / 256.0 {
                0.0 => 0,
                light => light.round().max(1.0) as u16,
            };
            let mut wanted = Vec::from_iter((0..3).map(|led| match inverted >> led & 1 {
                0 => (scaled(parts[led]), ON_OR_OFF),
                _ => (256 - scaled(parts[led]), ON_OR_OFF),
            }));
            let mixed_at = 3 + rng.usize(..3);
            scene.extend([Scale(RGB, Duty::from_256ths(factor)), Invert(inverted)]);
            scene.insert(mixed_at, Mix(RGB));

            // LED3 is a status LED, which may take a channel before the colour does.
            let status = rng.u16(1..256);
            let (mut held, mut free) = (vec![], 1);
            match rng.u8(..5) {
                0 => drop(rig.driver.ok(Call::Blink(8, SECOND, HALF))),
                1 => {
                    rig.driver.ok(Call::Dim(8, Duty::from_256ths(status)));
                    held.push(status);
                }
                2 if is_effect => {
                    scene.push(Set(8, dim(status)));
                    held.push(status);
                }
                // It competes with the colour as an equal, and must stay lit.
                2 => {
                    let may_go_dark = wanted.iter().map(|part| part.0).filter(|&part| part < 128);
                    let status = status.max(may_go_dark.max().unwrap_or(0));
                    scene.push(Set(8, dim(status)));
                    wanted.push((status, &[256]));
                    free = 2;
                }
                _ => {
                    scene.push(Set(8, Light::Blink(SECOND, HALF)));
                    free = 2;
                }
            }

            rig.animate(&scene);
            let shown: [u16; 4] = levels(&rig);
            let targets = Vec::from_iter(wanted.iter().map(|part| part.0));
            assert_eq!(
                squared_error(&shown, &targets),
                least_error(&wanted, &held, free),
                "{scene:?}"
            );
            assert!(shown[3] != 0 && held.iter().all(|&level| level == shown[3]));
        }
    }
}

#[test]
fn status_led_that_is_fainter_than_the_colour_stays_lit() {
    let (mut rng, mut rig) = (Rng::with_seed(26), rigs().next().unwrap());
    for _ in 0..500 {
        let (parts, status) = (
            [(); 3].map(|()| rng.u16(..=256) >> rng.u8(..4)),
            rng.u16(1..9),
        );
        rig.animate(&[colour(parts), vec![Mix(RGB), Set(8, dim(status))]].concat());
        let shown: [u16; 4] = levels(&rig);
        assert_ne!(shown[3], 0);
        for (part, level) in parts.into_iter().zip(shown) {
            let others = shown.iter().chain(ON_OR_OFF);
            assert_eq!(
                others.map(|other| other.abs_diff(part)).min(),
                Some(level.abs_diff(part))
            );
        }
    }
}

#[test]
fn colour_stays_nearest_while_only_some_of_its_players_fade() {
    for mut rig in rigs() {
        // Green rests at 75 in 256 and blue at 2, while red fades up from dark.
        let mut blue = Player::default();
        blue.fade_to(0, Brightness(18), Millis(0));
        let players = [fading_player(0, 255), fading_player(156, 156), blue];
        let mut scene = Vec::from_iter(
            (0..)
                .zip(players)
                .map(|(led, player)| Draw::play(1 << led, player)),
        );
        scene.push(Mix(RGB));

        // The same fade alone on another chip tells what red should be.
        let (mut alone, red) = (
            rigs().next().unwrap(),
            [Draw::play(1, fading_player(0, 255))],
        );
        for now_ms in (0..1100).step_by(50) {
            rig.driver.ok(Call::Animate(now_ms, scene.clone()));
            alone.driver.ok(Call::Animate(now_ms, red.to_vec()));
            let wanted = [levels::<1>(&alone)[0], 75, 2];
            let least = least_error(&wanted.map(|part| (part, ON_OR_OFF)), &[], 2);
            assert_eq!(
                squared_error(&levels::<3>(&rig), &wanted),
                least,
                "at {now_ms}"
            );
        }
    }
}

#[test]
fn colour_at_rest_keeps_its_channels_from_an_effect_and_from_another_fading_player() {
    for mut rig in rigs() {
        let scene = [
            Draw::play(1, fading_player(234, 234)),
            Draw::play(2, fading_player(156, 156)),
            Draw::play(4, Player::repeat(Pattern::breathe(period_ms(700)))),
            Draw::play(8, fading_player(0, 255)),
            Mix(RGB),
        ];
        for _ in 0..30 {
            rig.run(&scene, 33);
            assert_eq!(levels(&rig), [205, 75]);
        }
    }
}
