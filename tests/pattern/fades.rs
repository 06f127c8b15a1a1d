//! `Player::fade_to`.

use fastrand::Rng;
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::{Brightness, Duty, Light, Millis};

use crate::drawing::Draw::{self, Set};
use crate::rig::{HALF, Rig, SECOND, dim, every_driver, levels, ms, period_ms, rigs};

fn level(player: &mut Player, now_ms: u32) -> u16 {
    player.poll(now_ms).light.duty().as_256ths()
}

/// CIE 1976 lightness, from 0 to 255.
fn lightness(level: u16) -> f64 {
    2.55 * (116.0 * (f64::from(level) / 256.0).cbrt() - 16.0)
}

#[test]
fn fade_up_over_a_dark_base_stays_lit() {
    for (chip, flavour) in every_driver() {
        let mut rig = Rig::new(chip, flavour);
        let mut player = Player::default();
        player.fade_to(0, Brightness(128), Millis(1000));
        assert!(!player.has_ended(999) && player.has_ended(1000));

        let scene = [Set(1, Light::Off), Draw::play(1, player)];
        rig.run(&scene, 60_000);
        assert_eq!(rig.animate(&scene), u32::MAX);
        let seen = rig.chip.trace(0, ms(0)..rig.bus.now()).levels();
        assert!(seen.len() > 20 && seen.is_sorted_by_key(|stair| stair.1));
        let (since, last) = seen.last().unwrap();
        assert_eq!((since.start, last.as_256ths()), (ms(1000), 48));
    }
}

#[test]
fn settled_fade_is_steady_beside_two_breaths() {
    for mut rig in rigs() {
        let mut player = Player::default();
        player.fade_to(0, Brightness(128), Millis(0));
        let breath = |leds, period| Draw::Repeat(leds, Pattern::breathe(period_ms(period)));
        rig.run(
            &[Draw::play(1, player), breath(2, 700), breath(4, 1100)],
            3000,
        );
        assert_eq!(rig.chip.trace(0, ms(0)..ms(3000)).levels().len(), 1);
        assert_eq!(levels(&rig), [48]);
    }
}

#[test]
fn fade_from_any_level_starts_there_and_goes_straight_to_its_target() {
    for first in 0..=256 {
        for (to, last) in [(0, 0), (128, 48), (200, 138), (254, 253), (255, 256)] {
            let steps = [Step::hold(dim(first), Millis(5))];
            let mut player = Player::repeat(Pattern::new(&steps));
            player.fade_to(7, Brightness(to), Millis(300));
            let mut seen: Vec<_> = (7..=307).map(|now| level(&mut player, now)).collect();

            assert_eq!((seen[0], seen[300]), (first, last));
            let (start, half_way) = (lightness(first).max(0.0), lightness(seen[150]).max(0.0));
            // The darkest levels each span about ten brightnesses.
            let off = (half_way - (start + f64::from(to)) / 2.0).abs();
            assert!(
                off < if seen[150] < 20 { 12.0 } else { 5.0 },
                "{first} to {to}: {off}"
            );
            if first > last {
                seen.reverse();
            }
            assert!(seen.is_sorted(), "{first} to {to}");
        }
    }
}

#[test]
fn fade_from_a_duty_is_not_mistaken_for_a_level_one() {
    for mut rig in rigs() {
        const ALMOST: Pattern =
            Pattern::new(&[Step::hold(Light::Dim(Duty::from_256ths(254)), Millis(1))]);
        let mut player = Player::once(ALMOST);
        player.fade_to(0, Brightness(254), Millis(100));
        // If it counted as steady, it would take a channel from these two.
        let scene = [Set(1, dim(9)), Set(2, dim(10)), Draw::play(4, player)];
        rig.run(&scene, 50);
        assert_eq!(levels(&rig), [9, 10, 256]);
    }
}

#[test]
fn new_target_in_mid_fade_or_mid_breath_carries_on_from_the_same_brightness() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..300 {
        // Each of these gains one brightness in 10 ms.
        let mut lamp = Player::default();
        let start = rng.u32(..);
        lamp.fade_to(start, Brightness(255), Millis(2550));
        let breath = Player::repeat(Pattern::breathe(period_ms(5100))).starting_at(start);
        for mut player in [lamp, breath] {
            let (from, to) = (rng.u8(..), rng.u8(..));
            let now = start.wrapping_add(10 * u32::from(from));
            player.fade_to(now, Brightness(to), Millis(500));
            let fade = Pattern::fade(Brightness(from), Brightness(to), Millis(500));
            let mut expected = Player::once(fade);
            for later in [0, 1, 99, 250, 499, 500, 9000].map(|time| now.wrapping_add(time)) {
                assert_eq!(player.poll(later), expected.poll(later), "{from} to {to}");
            }
        }
    }
}

#[test]
fn knob_that_keeps_turning_does_not_stall_the_fading_player() {
    let mut player = Player::default();
    for now in (0..1000).step_by(20) {
        player.fade_to(now, Brightness(128), Millis(400));
    }
    assert!(level(&mut player, 1000) > 30);
}

#[test]
fn fade_from_a_blink_starts_lit_or_dark_as_the_clock_has_it() {
    const BLINK: Pattern = Pattern::new(&[Step::hold(Light::Blink(SECOND, HALF), Millis(9000))]);
    for (now, first) in [(2100, 256), (2600, 0)] {
        let mut player = Player::once(BLINK);
        player.fade_to(now, Brightness(128), Millis(100));
        assert_eq!(level(&mut player, now), first);
    }
}

#[test]
fn fade_has_any_length_on_any_player() {
    const LIT: Pattern = Pattern::new(&[Step::hold(Light::On, Millis(1))]);
    for (player, first) in [
        (Player::default(), 0),
        (Player::once(LIT), 256),
        (Player::once(LIT).starting_at(0), 256),
    ] {
        let (mut instant, mut longest) = (player.clone(), player);
        instant.fade_to(5000, Brightness(128), Millis(0));
        assert_eq!(
            (instant.has_ended(5000), level(&mut instant, 5000)),
            (true, 48)
        );

        longest.fade_to(5000, Brightness(128), Millis::MAX);
        longest.finish(4500);
        assert_eq!(level(&mut longest, 4999), first);
        assert!(longest.poll(1 << 31).wait.is_some());
        assert_eq!(
            (longest.has_ended(4999), level(&mut longest, 4999)),
            (true, 48)
        );
    }
}

#[test]
fn brightness_at_rest_is_exactly_what_was_asked_for() {
    let mut lamp = Player::default();
    assert_eq!(lamp.brightness(0), Brightness(0));
    for level in 0..=255 {
        let now_ms = (200 * u32::from(level)).wrapping_sub(1000);
        lamp.fade_to(now_ms, Brightness(level), Millis(100));
        for later_ms in [100, 3_600_000] {
            assert_eq!(
                lamp.brightness(now_ms.wrapping_add(later_ms)),
                Brightness(level)
            );
        }
    }
}

#[test]
fn brightness_is_where_the_next_fade_starts() {
    let mut rng = Rng::with_seed(37);
    for _ in 0..500 {
        let steps = [Step::hold(dim(rng.u16(..=256)), Millis(5000))];
        let patterns = [
            Pattern::new(&steps),
            Pattern::breathe(SECOND),
            Pattern::HEARTBEAT,
        ];
        let (mut player, mut now_ms) = (Player::repeat(patterns[rng.usize(..3)]), rng.u32(..));
        for _ in 0..10 {
            now_ms = now_ms.wrapping_add(rng.u32(..700));
            let (from, shown) = (
                player.brightness(now_ms),
                level(&mut player.clone(), now_ms),
            );
            // It is within one brightness step of the light, and no step is more than 3 in 256.
            assert!(Duty::from_brightness(from).as_256ths().abs_diff(shown) <= 3);

            // A fade of one step in each millisecond shows where it started.
            let (mut probe, to) = (player.clone(), if from.0 < 128 { 255 } else { 0 });
            probe.fade_to(now_ms, Brightness(to), Millis(from.0.abs_diff(to).into()));
            let expected = Brightness(if to == 0 { from.0 - 100 } else { from.0 + 100 });
            assert_eq!(
                level(&mut probe, now_ms.wrapping_add(100)),
                Duty::from_brightness(expected).as_256ths()
            );

            player.fade_to(now_ms, Brightness(rng.u8(..)), Millis(rng.u32(..1000)));
        }
    }
}
