//! `Player::fade_to` in every iteration, against an exact follower in floating point.

use fastrand::Rng;
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::{Brightness, Duty, Light, Millis};

use crate::rig::dim;

/// The lit 256ths of a brightness from 0 to 255, by the CIE 1976 lightness curve.
fn cie_level(brightness: f64) -> f64 {
    256.0 * ((brightness / 2.55 + 16.0) / 116.0).powi(3)
}

fn level(player: &mut Player, now_ms: u32) -> u16 {
    player.poll(now_ms).light.duty().as_256ths()
}

/// Calls `fade_to` with each pause, target and length, and compares the light before and after.
fn follow(start_ms: u32, calls: impl Iterator<Item = (u32, u8, u32)>) -> u16 {
    let (mut player, mut now_ms, mut exact) = (Player::default(), start_ms, 0.0);
    for (pause_ms, target, length_ms) in calls {
        player.fade_to(now_ms, Brightness(target), Millis(length_ms));
        let mut compare = |now_ms, exact: f64, steps: f64| {
            let allowed = cie_level(exact - steps).round()..=cie_level(exact + steps).round();
            let level = f64::from(level(&mut player, now_ms));
            assert!(
                allowed.contains(&level) || (level == 0.0 && exact < steps),
                "{level} for {exact}"
            );
        };
        // The light is on a whole brightness, and closes a gap that is measured from there. Each
        // of those can cost one step, and a step that is due at the next call costs a third.
        compare(now_ms, exact, 2.0);
        now_ms = now_ms.wrapping_add(pause_ms);
        exact +=
            (f64::from(target) - exact) * (f64::from(pause_ms) / f64::from(length_ms)).min(1.0);
        compare(now_ms, exact, 3.0);
    }
    level(&mut player, now_ms)
}

#[test]
fn light_follows_ramps_jumps_and_jitter_at_every_call_rate_across_the_wrap() {
    let targets: [fn(u32, &mut Rng) -> u8; 5] = [
        |ms, _| (ms / 10).min(199) as u8,
        |ms, _| 255 - (ms / 12).min(255) as u8,
        |ms, _| [255, 0, 90, 91][ms as usize / 700 % 4],
        |_, rng| rng.u8(199..=200),
        |_, rng| rng.u8(..),
    ];
    let mut rng = Rng::with_seed(3);
    for interval_ms in 1..=100 {
        for target in targets {
            for length_ms in [30, 500, 4000] {
                let start_ms = u32::MAX - rng.u32(..3000);
                let times = (0..3000).step_by(interval_ms as usize);
                follow(
                    start_ms,
                    times.map(|ms| (interval_ms, target(ms, &mut rng), length_ms)),
                );
            }
        }
    }
}

#[test]
fn light_follows_with_uneven_calls_late_calls_and_changing_lengths() {
    let mut rng = Rng::with_seed(4);
    let call = |_| {
        let pause_ms = [0, 1, 1, rng.u32(..100), rng.u32(..3000)][rng.usize(..5)];
        (
            pause_ms,
            rng.u8(..),
            [100, 1000, rng.u32(1..9000)][rng.usize(..3)],
        )
    };
    follow(0, (0..20_000).map(call));
}

#[test]
fn knob_that_jitters_between_199_and_200_gives_their_light() {
    for interval_ms in [1, 2, 10, 100] {
        let calls = (0..5000 / interval_ms).map(|call| (interval_ms, 199 + (call % 2) as u8, 500));
        assert!((136..=138).contains(&follow(0, calls)));
    }
}

#[test]
fn light_comes_to_rest_exactly_on_a_target_that_stays() {
    for interval_ms in [1, 7, 100] {
        let stay = |target| (0..3500 / interval_ms).map(move |_| (interval_ms, target, 500));
        assert_eq!(follow(0, stay(255)), 256);
        assert_eq!(follow(0, stay(255).chain(stay(0))), 0);
    }
}

#[test]
fn fade_of_an_hour_follows_calls_a_millisecond_apart() {
    assert!(follow(0, (0..300_000).map(|_| (1, 255, 3_600_000))) >= 2);
}

#[test]
fn follower_leaves_any_first_level_without_a_step_the_wrong_way() {
    for first in 0..=256 {
        for (to, last) in [(0, 0), (200, 138), (254, 253), (255, 256)] {
            let steps = [Step::hold(dim(first), Millis(5))];
            let mut player = Player::repeat(Pattern::new(&steps));
            let mut seen = Vec::from_iter((0..1500).step_by(3).map(|now_ms| {
                player.fade_to(now_ms, Brightness(to), Millis(200));
                level(&mut player, now_ms)
            }));
            assert_eq!((seen[0], seen[499]), (first, last));
            if first > last {
                seen.reverse();
            }
            assert!(seen.is_sorted(), "{first} to {to}");
        }
    }
}

#[test]
fn single_call_is_a_plain_fade_whatever_came_long_before() {
    let mut player = Player::default();
    for now_ms in 0..77 {
        player.fade_to(now_ms, Brightness(128), Millis(300));
    }
    assert_eq!(player.poll(1000).light, Light::Dim(Duty::from_256ths(48)));
    player.fade_to(2000, Brightness(7), Millis(900));
    let mut plain = Player::once(Pattern::fade(Brightness(128), Brightness(7), Millis(900)));
    for now_ms in 2000..3000 {
        assert_eq!(player.poll(now_ms), plain.poll(now_ms));
    }
}
