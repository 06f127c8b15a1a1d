//! Random scenes that sleep exactly as told, checked one LED and one millisecond at a time.

use std::time::Duration;

use fastrand::Rng;
use i2c_leds::{Duty, Light};

use crate::common::Flavour;
use crate::drawing::Draw;
use crate::oracle::{CHANNELS, Oracle};
use crate::rig::{Call, Rig, every_driver};
use crate::sketch::{Ink, Sketch, inked};

/// How long each scene is shown.
const SCENE_MS: u32 = 400;

#[test]
fn random_scenes_keep_the_rules() {
    campaign(5, 40);
}

#[test]
#[ignore = "60,000 scenes; CONTRIBUTING.md has the command"]
fn many_random_scenes_keep_the_rules() {
    campaign(6, 3000);
}

fn campaign(seed: u64, scenes: usize) {
    let mut rng = Rng::with_seed(seed);
    let (mut silent, mut crowded) = (0, 0);
    for (chip, flavour) in every_driver() {
        let mut rig = Rig::new(chip, flavour);
        rig.driver.ok(Call::Flush);
        for _ in 0..scenes {
            rig.bus.advance(Duration::from_millis(rng.u64(..5000)));
            // Each scene gets a new driver, since `over_time.rs` tests what one remembers.
            rig.restart_microcontroller();
            rig.driver.ok(Call::Adopt);
            let on_off = rng.bool();
            let sketch = Sketch::random(&mut rng, chip, rig.bus.now_ms(), on_off);
            let calls = show(&mut rig, &sketch, on_off, &mut rng);
            silent += usize::from(calls == 1);
            crowded += usize::from(calls > 8);
        }
        assert_eq!(rig.bus.violations(), []);
    }
    assert!(silent > scenes && crowded > scenes, "{silent}, {crowded}");
}

/// Steady LEDs show what they would on the same chip if all that moves were off. This compares the
/// driver with itself, because the rule is about two of its results.
fn check_steady(before: &Oracle, after: &Oracle, inks: &[Option<Ink>], context: &str) {
    let mut scene = vec![];
    for (led, ink) in inked(inks) {
        let level = if ink.is_steady() { ink.level } else { 0 };
        let inverted = ink.is_steady() && ink.inverted;
        let drawn = Duty::from_256ths(if inverted { 256 - level } else { level });
        scene.push(Draw::Set(1 << led, Light::Dim(drawn)));
        scene.push(Draw::Invert(u16::from(inverted) << led));
    }
    let mut alone = Rig::holding(before.chip, Flavour::Blocking, &before.encode());
    alone.animate(&scene);
    let alone = Oracle::decode(before.chip, &alone.chip.registers());
    for (led, _) in inked(inks).filter(|(_, ink)| ink.is_steady()) {
        assert_eq!(after.light(led), alone.light(led), "LED{led} {context}");
    }
}

/// Where nothing is dimmed, a blink runs in software only if each channel has a faster one, or
/// belongs to an LED outside the scene.
fn check_fastest_first(after: &Oracle, drawn: u16, waiting: (u8, u16), context: &str) {
    for users in CHANNELS.map(|channel| after.users(channel)) {
        assert_ne!(users, 0, "a channel is idle {context}");
        let is_faster = after.light(users.trailing_zeros() as u8) < waiting;
        assert!(is_faster || users & !drawn != 0, "{context}");
    }
}

/// Shows one scene for `SCENE_MS`, and counts the wake-ups.
fn show(rig: &mut Rig, sketch: &Sketch, on_off: bool, rng: &mut Rng) -> usize {
    let (chip, draws) = (sketch.chip, sketch.draws());
    let (mut now, end, mut calls) = (sketch.start, sketch.start + SCENE_MS, 0);
    let mut last_blinks = None;
    while now < end {
        let context = format!("at {now} from {}: {:?}", sketch.start, sketch.ops);
        let before = Oracle::decode(chip, &rig.chip.registers());
        rig.bus.take_traffic();
        let wait = rig.animate(&draws);
        let after = Oracle::decode(chip, &rig.chip.registers());
        let inks = sketch.inks(now);
        let drawn = sketch.check_pass(now, &before, &after);
        let writes = rig.bus.take_traffic().transfers;
        before.check_bystanders(drawn, &writes);
        before.check_flashes(drawn, &writes);
        check_steady(&before, &after, &inks, &context);

        let (on_channel, from_clock): (Vec<_>, Vec<_>) =
            inked(&inks).partition(|&(led, ink)| ink.blink == Some(after.light(led)));
        for &(led, _) in &on_channel {
            let stays = before.light(led) == after.light(led);
            assert!(
                !stays || before.look(led) == after.look(led),
                "LED{led} moved {context}"
            );
        }
        for waiting in from_clock
            .iter()
            .filter_map(|(_, ink)| ink.blink.filter(|_| on_off))
        {
            check_fastest_first(&after, drawn, waiting, &context);
        }
        // Only a player's end changes the scene, and so only that may move a blink.
        let stage = (drawn, sketch.next_end(now).saturating_add(now));
        let blinks = Vec::from_iter(on_channel.iter().map(|&(led, _)| led));
        if let Some((last_stage, last)) = last_blinks.replace((stage, blinks.clone())) {
            assert!(last_stage != stage || last == blinks, "{context}");
        }

        // Sleep, with an early call and the same call again, which must change nothing.
        assert!(0 < wait && wait <= sketch.next_end(now), "{wait} {context}");
        let sleep = wait.min(end - now);
        let early = rng.u32(..sleep);
        rig.bus.advance(Duration::from_millis(early.into()));
        if sketch.inks(now + early) == inks {
            let again = rig.animate(&draws);
            let left = if wait == u32::MAX { wait } else { wait - early };
            assert_eq!(again, left, "{context}");
            assert_eq!(rig.bus.take_traffic().bytes(), 0, "{context}");
        }
        rig.bus
            .advance(Duration::from_millis((sleep - early).into()));

        // Nothing changes during the sleep, and in an on/off scene something does at its end.
        let changes = |time: u32| {
            let differs = |&(led, ink): &(u8, &Ink)| {
                sketch
                    .ink(led, time)
                    .is_some_and(|then| then.level != ink.level)
            };
            from_clock.iter().any(differs)
        };
        assert_eq!(
            (now..now + sleep).find(|&time| changes(time)),
            None,
            "missed {context}"
        );
        if on_off && wait != sketch.next_end(now) {
            assert!(changes(now + wait), "idle wake-up after {wait} {context}");
        }
        if from_clock.iter().all(|(_, ink)| ink.levels.len() == 1) {
            assert_eq!(wait, sketch.next_end(now), "{context}");
        }
        now += sleep;
        calls += 1;
    }
    calls
}
