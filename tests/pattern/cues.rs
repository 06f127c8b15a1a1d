//! `Pattern::at`, against a scene and against its own later answers.

use fastrand::Rng;
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::{Brightness, Duty, Light, Millis};

use crate::chips::LP3943;
use crate::common::Flavour;
use crate::drawing::Draw::{Repeat, Set};
use crate::rig::{Call, HALF, QUARTER, Rig, SECOND, dim, period_ms};

fn cue(pattern: Pattern, now_ms: u32) -> (Light, Option<u32>) {
    let cue = pattern.at(now_ms);
    assert_eq!(cue.is_lit(), cue.light != Light::Off);
    (cue.light, cue.wait.map(|wait| wait.0))
}

#[test]
fn wait_is_the_time_to_the_next_change() {
    const BLINK: Pattern = Pattern::new(&[Step::hold(Light::Blink(SECOND, QUARTER), Millis(100))]);
    const RAMP: Pattern = Pattern::new(&[Step::ramp(Duty::ZERO, Duty::FULL, Millis(256))]);
    for (pattern, now, expected) in [
        (Pattern::HEARTBEAT, 3000, (Light::On, Some(70))),
        (Pattern::HEARTBEAT, 3320, (Light::Off, Some(680))),
        // 2³² ms is 296 ms into a beat, and the wrap starts a new one.
        (Pattern::HEARTBEAT, u32::MAX, (Light::On, Some(71))),
        (Pattern::code(1, 0), 0, (Light::Off, Some(1500))),
        (
            Pattern::blink(period_ms(40), Duty::from_percent(1)),
            80,
            (Light::On, Some(1)),
        ),
        (BLINK, 2010, (Light::On, Some(240))),
        (RAMP, 5, (dim(5), Some(1))),
        (
            Pattern::flash(Millis::MAX, Millis(1)),
            9,
            (Light::On, Some(u32::MAX - 9)),
        ),
    ] {
        assert_eq!(cue(pattern, now), expected, "{pattern:?} at {now}");
    }
}

#[test]
fn pattern_that_never_changes_has_no_wait() {
    const TOO_FAST: Pattern = Pattern::new(&[Step::hold(
        Light::Blink(i2c_leds::Period::from_hertz(2000), HALF),
        Millis(9),
    )]);
    const NO_LENGTH: Pattern = Pattern::new(&[Step::hold(Light::On, Millis(0))]);
    for (pattern, light) in [
        (Pattern::new(&[]), Light::Off),
        (NO_LENGTH, Light::Off),
        (Pattern::code(0, 0), Light::Off),
        (Pattern::blink(SECOND, Duty::FULL), Light::On),
        (TOO_FAST, dim(128)),
    ] {
        assert_eq!(cue(pattern, 12_345), (light, None), "{pattern:?}");
    }
    assert!(Player::once(TOO_FAST).poll(0).is_lit());

    // A whole millisecond is a blink, and all of it is lit.
    let shortest = [Step::hold(Light::Blink(period_ms(1), HALF), Millis(9))];
    assert_eq!(Pattern::new(&shortest).at(0).light, Light::On);
}

#[test]
fn light_is_that_of_repeat_and_no_wait_sleeps_through_a_change() {
    let mut rng = Rng::with_seed(3);
    let mut rig = Rig::new(LP3943, Flavour::Blocking);
    for _ in 0..1500 {
        // The fades and blinks are slow enough for the chip.
        let steps = (0..rng.u8(..5)).map(|_| {
            let (duty, length) = (Duty::from_256ths(rng.u16(..300)), Millis(rng.u32(..4) * 77));
            match rng.u8(..4) {
                0 => Step::hold(Light::Blink(period_ms(rng.u32(7..300)), duty), length),
                1 => Step::fade(
                    Brightness(rng.u8(150..160)),
                    Brightness(rng.u8(150..160)),
                    length,
                ),
                _ => Step::hold(Light::Dim(duty), length),
            }
        });
        let pattern = Pattern::new(steps.collect::<Vec<_>>().leak());
        let now = if rng.bool() {
            rng.u32(..)
        } else {
            rng.u32(..400).wrapping_sub(300)
        };

        let (light, wait) = cue(pattern, now);
        rig.driver.ok(Call::Animate(
            now,
            vec![Set(1, Light::Off), Repeat(1, pattern)],
        ));
        assert_eq!(rig.driver.light(0), light, "{pattern:?} at {now}");
        assert_ne!(wait, Some(0));
        for later in 1..wait.unwrap_or(u32::MAX).min(400) {
            assert_eq!(
                pattern.at(now.wrapping_add(later)).light,
                light,
                "{pattern:?} at {now}"
            );
        }
    }
}
