//! Random scenes that change over time, with fades, colours and jittering knobs, on chips
//! whose oscillators are scattered. Each test states one property of what a person sees.

use fastrand::Rng;
use i2c_leds::Light;

use crate::actors::{Act, Actor, CYCLE_MS, Priority, cast, draw_all};
use crate::chips::Facts;
use crate::common::Flavour;
use crate::drawing::Draw;
use crate::rig::{Rig, every_driver, ms};

const ITERATION_MS: u32 = 100;

/// Runs one random scenario, and tells whether it was one in which the property could have failed.
type Property = fn(&mut Rng, Facts, Flavour) -> bool;

/// Each property, with the percentage of scenarios that must put it to the test. The real shares are
/// a few points higher.
const PRIORITIES: (Property, usize) = (priorities, 18);
const SIDES: (Property, usize) = (sides, 93);
const HYSTERESIS: (Property, usize) = (hysteresis, 32);

/// Checks a property on this many scenarios for each driver.
fn campaign((property, least_percent): (Property, usize), seed: u64, scenarios: usize) {
    let (mut rng, mut telling, mut all) = (Rng::with_seed(seed), 0, 0);
    for (chip, flavour) in every_driver() {
        for _ in 0..scenarios {
            telling += usize::from(property(&mut rng, chip, flavour));
            all += 1;
        }
    }
    println!("{telling} of {all} scenarios could have failed");
    assert!(100 * telling >= least_percent * all);
}

#[test]
fn turning_off_every_led_of_a_lower_priority_changes_no_led_of_a_higher_one() {
    campaign(PRIORITIES, 30, 3);
}

#[test]
fn nothing_drawn_on_one_side_of_a_reservation_changes_a_light_on_the_other() {
    campaign(SIDES, 31, 3);
}

#[test]
fn blink_moves_at_most_three_times_before_it_is_held_off_and_then_has_its_channel_again() {
    campaign(HYSTERESIS, 32, 3);
}

#[test]
#[ignore = "18,000 scenarios; CONTRIBUTING.md has the command"]
fn long_campaign_keeps_every_property() {
    for property in [PRIORITIES, SIDES, HYSTERESIS] {
        campaign(property, 33, 300);
    }
}

/// Rigs whose chips are alike, and whose clocks wrap during half of the scenarios.
fn twins<const N: usize>(rng: &mut Rng, chip: Facts, flavour: Flavour) -> [Rig; N] {
    let start_ms = [rng.u32(..), u32::MAX - rng.u32(..20_000)][rng.usize(..2)];
    let seed = rng.u64(..);
    [(); N].map(|()| {
        let rig = Rig::new(chip, flavour);
        rig.bus.scatter(seed);
        rig.bus.advance(ms(start_ms.into()));
        rig
    })
}

/// Shows a scene, and checks that the same call again sends nothing.
fn animate_twice(rig: &mut Rig, scene: &[Draw]) -> u32 {
    let wait = rig.animate(scene);
    rig.bus.take_traffic();
    assert_eq!(rig.animate(scene), wait, "{scene:?}");
    assert_eq!(rig.bus.take_traffic().bytes(), 0, "{scene:?}");
    wait
}

fn lights(rig: &Rig, leds: u16) -> Vec<Light> {
    let named = (0..16).filter(|led| leds >> led & 1 == 1);
    named.map(|led| rig.driver.light(led)).collect()
}

fn priorities(rng: &mut Rng, chip: Facts, flavour: Flavour) -> bool {
    let [mut whole, mut upper] = twins(rng, chip, flavour);
    let mut actors = cast(rng, chip.all_leds());
    let in_colour = Vec::from_iter(actors.iter().map(|_| rng.u8(..3) == 0));
    let parts = actors.iter().zip(&in_colour).filter(|part| *part.1);
    let colour: u16 = parts.map(|(actor, _)| actor.leds).sum();
    let reserved = [0, 0, rng.u16(..)][rng.usize(..3)] & !colour;
    let finish = [
        Draw::Mix(colour),
        Draw::Invert(rng.u16(..) & rng.u16(..)),
        Draw::Reserve(reserved),
    ];

    let mut is_crowded = false;
    for elapsed_ms in (0..2 * CYCLE_MS).step_by(ITERATION_MS as usize) {
        let now_ms = whole.bus.now_ms();
        let mut drawn = Vec::from_iter(
            actors
                .iter_mut()
                .map(|actor| actor.draw(now_ms, elapsed_ms)),
        );
        // The fades of one colour count as finished only when all of them are.
        let is_fading = |part: usize| {
            let is_lamp = matches!(actors[part].act, Act::Lamp(..));
            in_colour[part] && is_lamp && drawn[part].1 == Priority::Fading
        };
        if (0..actors.len()).any(is_fading) {
            for ((_, priority), _) in drawn.iter_mut().zip(&in_colour).filter(|part| *part.1) {
                *priority = if *priority == Priority::Resting {
                    Priority::Fading
                } else {
                    *priority
                };
            }
        }
        let down_to = |last: Priority| {
            let (mut scene, mut kept) = (vec![], 0);
            for (actor, (calls, priority)) in actors.iter().zip(&drawn) {
                if *priority <= last {
                    scene.extend(calls.clone());
                    kept |= actor.leds;
                } else {
                    scene.push(Draw::Set(actor.leds, Light::Off));
                }
            }
            ([&scene[..], &finish].concat(), kept)
        };

        animate_twice(&mut whole, &down_to(Priority::Blink).0);
        for last in [
            Priority::Set,
            Priority::Resting,
            Priority::Fading,
            Priority::Pattern,
        ] {
            let (scene, kept) = down_to(last);
            upper.animate(&scene);
            assert_eq!(
                lights(&whole, kept),
                lights(&upper, kept),
                "{last:?} at {elapsed_ms}: {actors:?}"
            );
        }
        let dimmed = |actor: &&Actor| matches!(lights(&whole, actor.leds)[0], Light::Dim(_));
        is_crowded |= actors.iter().filter(dimmed).count() > 2;
        for rig in [&whole, &upper] {
            rig.bus.advance(ms(ITERATION_MS.into()));
        }
    }
    is_crowded
}

fn sides(rng: &mut Rng, chip: Facts, flavour: Flavour) -> bool {
    let mut rigs: [Rig; 2] = twins(rng, chip, flavour);
    let watched = rng.u16(1..chip.all_leds());
    let others = chip.all_leds() & !watched;
    let reserved = [watched, others][rng.usize(..2)];
    // A colour may have parts on both sides.
    let (colour, scenario) = (rng.u16(..), rng.fork());
    let mut casts = [(); 2].map(|()| {
        let mut actors = cast(&mut scenario.clone(), watched);
        actors.extend(cast(rng, others));
        actors
    });

    let (start, mut differed) = (rigs[0].bus.now(), false);
    for elapsed_ms in (0..4 * CYCLE_MS).step_by(ITERATION_MS as usize) {
        for (rig, actors) in rigs.iter_mut().zip(&mut casts) {
            let mut scene = draw_all(actors, rig.bus.now_ms(), elapsed_ms);
            scene.push(Draw::Mix(colour));
            let part = rng.u16(..);
            for leds in [reserved & part, reserved & (!part | rng.u16(..))] {
                scene.insert(rng.usize(..=scene.len()), Draw::Reserve(leds));
            }
            animate_twice(rig, &scene);
            rig.bus.advance(ms(ITERATION_MS.into()));
        }
        differed |= lights(&rigs[0], others) != lights(&rigs[1], others);
    }
    // These lists have every change, even one between two bytes.
    for led in (0..chip.leds).filter(|led| watched >> led & 1 == 1) {
        let [one, other] = rigs.each_ref().map(|rig| rig.chip.changes(led, start));
        assert_eq!(one, other, "LED{led} of {casts:?}");
    }
    differed
}

fn hysteresis(rng: &mut Rng, chip: Facts, flavour: Flavour) -> bool {
    let [mut rig, mut fresh] = twins(rng, chip, flavour);
    let blinks = [0b01, 0b11][usize::from(chip.leds > 2 && rng.bool())];
    let mut actors = cast(rng, chip.all_leds() & !blinks);
    actors.push(Actor::new(1, Act::Blink(1000)));
    actors.extend((blinks == 0b11).then(|| Actor::new(2, Act::Blink(400))));
    let reserve = Draw::Reserve([0, 0, rng.u16(..)][rng.usize(..3)]);
    let on_channel = |rig: &Rig| {
        let lights = lights(rig, blinks).into_iter();
        Vec::from_iter(lights.map(|light| matches!(light, Light::Blink(..))))
    };

    let mut seen = vec![];
    for elapsed_ms in (0..8 * CYCLE_MS).step_by(ITERATION_MS as usize) {
        let mut scene = draw_all(&mut actors, rig.bus.now_ms(), elapsed_ms);
        scene.push(reserve.clone());
        animate_twice(&mut rig, &scene);
        seen.push(on_channel(&rig));
        rig.bus.advance(ms(ITERATION_MS.into()));
    }
    // A knob's jitter can leave one channel quiet for ten seconds, which ends that blink's
    // hold-off.
    let most_moves_in_a_row = |blink: usize| {
        let (mut moves, mut most) = (0, 0);
        for stay in seen.chunk_by(|one, next| one[blink] == next[blink]) {
            most = most.max(moves);
            let has_settled = stay[0][blink] && stay.len() as u32 * ITERATION_MS >= 10_000;
            moves = if has_settled { 1 } else { moves + 1 };
        }
        most
    };
    let most_moves = (0..seen[0].len()).map(most_moves_in_a_row).max().unwrap();
    assert!(most_moves <= 3, "{most_moves} moves: {actors:?}");

    actors.retain(|actor| actor.leds & blinks != 0);
    let mut quiet = vec![Draw::Set(u16::MAX, Light::Off), reserve];
    quiet.extend(draw_all(&mut actors, 0, 0));
    rig.run(&quiet, 11_100);
    fresh.animate(&quiet);
    assert_eq!(on_channel(&rig), on_channel(&fresh));
    most_moves > 1
}
