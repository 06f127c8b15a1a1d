//! Patterns and their player.

use fastrand::Rng;
use i2c_leds::pattern::{Millis, Pattern, Player, Step};
use i2c_leds::{Brightness, Duty, Error, Light, Refusal, sim};

use crate::chips::PCA9552;
use crate::common::FLAVOURS;
use crate::rig::Call::*;
use crate::rig::{HALF, QUARTER, Rig, SECOND, period_ms, pulsed};
use Light::{Off as DARK, On as LIT};

fn cue(player: &mut Player, now: u32) -> (Light, Option<u32>) {
    let cue = player.poll(now);
    (cue.light, cue.wait.map(|wait| wait.0))
}

/// Polls exactly when asked to, and gives each change of light with its time.
fn changes(mut player: Player, start: u32, until: u32) -> Vec<(u32, Light)> {
    let mut changes: Vec<(u32, Light)> = vec![];
    let mut time = 0;
    while time < until {
        let (light, wait) = cue(&mut player, start.wrapping_add(time));
        if changes.last().is_none_or(|last| last.1 != light) {
            changes.push((time, light));
        }
        let Some(wait) = wait else { break };
        assert!(wait > 0);
        time = time.saturating_add(wait);
    }
    changes
}

fn bright(level: u8) -> Light {
    match level {
        0 => DARK,
        255 => LIT,
        _ => Light::Dim(Duty::from_brightness(Brightness(level))),
    }
}

#[test]
fn heartbeat_is_the_same_wherever_the_clock_starts_or_wraps() {
    let beats = [
        (0, LIT),
        (70, DARK),
        (250, LIT),
        (320, DARK),
        (1000, LIT),
        (1070, DARK),
        (1250, LIT),
    ];
    for start in [0, 12_345, u32::MAX - 1000, u32::MAX - 69, u32::MAX] {
        assert_eq!(
            changes(Player::repeat(Pattern::HEARTBEAT), start, 1300),
            beats
        );
    }
}

#[test]
fn blink_has_any_period() {
    const DAY: u32 = 86_400_000;
    let daily = Player::repeat(Pattern::blink(period_ms(DAY), QUARTER));
    assert_eq!(
        changes(daily, 7, 2 * DAY),
        [(0, LIT), (DAY / 4, DARK), (DAY, LIT), (DAY + DAY / 4, DARK)]
    );
    let longest = Player::repeat(Pattern::blink(period_ms(u32::MAX), HALF));
    assert_eq!(changes(longest, 7, u32::MAX), [(0, LIT), (1 << 31, DARK)]);
    assert_eq!(
        changes(
            Player::repeat(Pattern::blink(period_ms(10), Duty::FULL)),
            0,
            50
        ),
        [(0, LIT)]
    );
    assert_eq!(
        changes(
            Player::repeat(Pattern::blink(period_ms(10), Duty::ZERO)),
            0,
            50
        ),
        [(0, DARK)]
    );
}

#[test]
fn error_code_flashes_its_number_and_pauses() {
    let two = [(0, LIT), (200, DARK), (500, LIT), (700, DARK), (2500, LIT)];
    assert_eq!(
        changes(Player::repeat(Pattern::error_code(2)), 0, 2600),
        two
    );
    for count in [0, 1, 7, 255] {
        let once = changes(Player::once(Pattern::error_code(count)), 0, u32::MAX);
        assert_eq!(
            once.iter().filter(|(_, light)| *light == LIT).count(),
            count.into()
        );
    }
}

#[test]
fn fade_passes_each_brightness_at_an_even_pace_and_ends_on_the_last() {
    let mut up = Player::once(Pattern::fade(Brightness(100), Brightness(104), Millis(10)));
    let mut down = Player::once(Pattern::fade(Brightness(204), Brightness(200), Millis(10)));
    for (time, passed, wait) in [
        (0, 0, Some(3)),
        (2, 0, Some(1)),
        (3, 1, Some(2)),
        (5, 2, Some(3)),
        (8, 3, Some(2)),
        (10, 4, None),
    ] {
        assert_eq!(cue(&mut up, time), (bright(100 + passed), wait));
        assert_eq!(cue(&mut down, time), (bright(204 - passed), wait));
    }
    let mut level = Player::once(Pattern::fade(Brightness(9), Brightness(9), Millis(500)));
    assert_eq!(cue(&mut level, 0), (bright(9), Some(500)));
}

#[test]
fn breathing_rises_and_falls_once_a_period() {
    let mut player = Player::repeat(Pattern::breathe(period_ms(5101)));
    for (time, level) in [
        (0, 0),
        (1280, 128),
        (2550, 255),
        (3826, 128),
        (5100, 1),
        (5101, 0),
        (7651, 255),
    ] {
        assert_eq!(player.poll(time).light, bright(level), "at {time}");
    }
}

#[test]
fn pattern_played_once_keeps_its_final_level() {
    const STEPS: Pattern = Pattern::new(&[
        Step::hold(LIT, Millis(10)),
        Step::hold(Light::Dim(HALF), Millis(0)),
    ]);
    let mut player = Player::once(STEPS);
    assert_eq!(cue(&mut player, 0), (LIT, Some(10)));
    for now in [10, 11, u32::MAX, 5] {
        assert_eq!(cue(&mut player, now), (Light::Dim(HALF), None));
    }
}

#[test]
fn pattern_of_no_length_ends_at_once_even_when_repeated() {
    let instant = [
        Step::hold(DARK, Millis(0)),
        Step::fade(Brightness(0), Brightness(255), Millis(0)),
    ];
    for (pattern, light) in [
        (Pattern::new(&[]), DARK),
        (Pattern::new(&instant), LIT),
        (Pattern::blink(period_ms(0), HALF), DARK),
        (Pattern::breathe(period_ms(0)), DARK),
    ] {
        let mut player = Player::repeat(pattern);
        assert_eq!(
            [cue(&mut player, 3), cue(&mut player, 9)],
            [(light, None); 2]
        );
    }
}

#[test]
fn polls_at_any_times_see_what_a_perfect_clock_would() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..500 {
        let mut length = || [0, 1, 7, 1000, u32::MAX][rng.usize(..5)];
        let lengths = [length(), length(), length(), length().max(1)];
        let light = |index: usize| Light::Dim(Duty::from_256ths(1 + index as u16));
        let steps: Vec<_> = (0..4)
            .map(|index| Step::hold(light(index), Millis(lengths[index])))
            .collect();
        let round: u64 = lengths.iter().map(|&length| u64::from(length)).sum();

        let mut player = Player::repeat(Pattern::new(&steps));
        let (start, mut elapsed) = (rng.u32(..), 0);
        for _ in 0..30 {
            let (mut index, mut into) = (0, elapsed % round);
            while into >= lengths[index].into() {
                into -= u64::from(lengths[index]);
                index += 1;
            }
            let expected = (light(index), Some(lengths[index] - into as u32));
            assert_eq!(
                cue(&mut player, start.wrapping_add(elapsed as u32)),
                expected,
                "{lengths:?} at {elapsed}"
            );
            elapsed += u64::from(rng.u32(..) >> rng.u8(..32));
        }
    }
}

#[test]
fn refused_third_rate_falls_back_to_a_pattern() {
    for flavour in FLAVOURS {
        let mut rig = Rig::new(PCA9552, flavour);
        rig.driver.ok(Update(vec![
            Blink(1, SECOND, HALF),
            Blink(2, period_ms(250), HALF),
        ]));
        assert_eq!(
            rig.driver.call(Blink(4, period_ms(400), QUARTER)),
            Err(Error::Refused(Refusal::NoFreeChannel))
        );
        rig.bus.take_traffic();

        let mut player = Player::repeat(Pattern::blink(period_ms(400), QUARTER));
        for now in 0..800 {
            rig.driver.ok(Set(4, player.poll(now).light));
            assert_eq!(rig.chip.output(2) == sim::Output::On, now % 400 < 100);
        }
        assert_eq!(
            rig.chip.outputs()[..2],
            [pulsed(1000, 128), pulsed(250, 128)]
        );
        assert_eq!(rig.bus.take_traffic().bytes(), 4 * 3);
    }
}

#[test]
fn flash_is_exact_to_the_millisecond() {
    let player = Player::repeat(Pattern::flash(Millis(2000), Millis(10_000)));
    assert_eq!(
        changes(player, 5, 15_000),
        [(0, LIT), (2000, DARK), (12_000, LIT), (14_000, DARK)]
    );
}

#[test]
fn counted_pattern_ends_after_its_rounds_however_it_is_polled() {
    const FLASH: Pattern = Pattern::flash(Millis(30), Millis(70));
    let seven: Vec<_> = (0..7)
        .flat_map(|round| [(100 * round, LIT), (100 * round + 30, DARK)])
        .collect();
    assert_eq!(
        changes(Player::times(FLASH, 7), u32::MAX - 200, u32::MAX),
        seven
    );
    for (late, expected) in [
        (100, (LIT, Some(30))),
        (600, (LIT, Some(30))),
        (699, (DARK, Some(1))),
        (700, (DARK, None)),
        (1 << 31, (DARK, None)),
    ] {
        for between in [0, 99, 100, 350] {
            let mut player = Player::times(FLASH, 7);
            cue(&mut player, 0);
            cue(&mut player, between.min(late));
            assert_eq!(cue(&mut player, late), expected, "{between}, {late}");
        }
    }
    assert_eq!(Player::times(FLASH, 1), Player::once(FLASH));

    const STAYS_LIT: Pattern = Pattern::new(&[Step::hold(LIT, Millis(1))]);
    assert_eq!(cue(&mut Player::times(STAYS_LIT, 0), 0), (DARK, None));
    let mut most = Player::times(STAYS_LIT, u32::MAX);
    for (now, wait) in [
        (0, Some(1)),
        (1 << 31, Some(1)),
        (u32::MAX - 1, Some(1)),
        (u32::MAX, None),
        (9, None),
    ] {
        assert_eq!(cue(&mut most, now), (LIT, wait), "at {now}");
    }
}

#[test]
fn ramp_is_straight_in_light() {
    let up = [Step::ramp(Duty::ZERO, Duty::FULL, Millis(1000))];
    let down = [Step::ramp(Duty::FULL, Duty::ZERO, Millis(1000))];
    let (mut up, mut down) = (
        Player::once(Pattern::new(&up)),
        Player::once(Pattern::new(&down)),
    );
    for (time, lit) in [(0, 0), (250, 64), (500, 128), (750, 192), (1000, 256)] {
        assert_eq!(up.poll(time).light.duty().as_256ths(), lit);
        assert_eq!(down.poll(time).light.duty().as_256ths(), 256 - lit);
    }
}

#[test]
fn slope_of_any_length_is_where_exact_arithmetic_puts_it() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..5000 {
        let (from, to) = (rng.u16(..=256), rng.u16(..=256));
        let length = (rng.u32(..u32::MAX - 1000) >> rng.u8(..32)).max(1);
        let time = rng.u32(..length);
        let levels = u64::from(from.abs_diff(to));
        let passed = u64::from(time) * levels / u64::from(length);
        let until = ((passed + 1) * u64::from(length)).div_ceil(levels.max(1)) as u32;
        let level = if from < to {
            from + passed as u16
        } else {
            from - passed as u16
        };

        let steps = [Step::ramp(
            Duty::from_256ths(from),
            Duty::from_256ths(to),
            Millis(length),
        )];
        let mut player = Player::once(Pattern::new(&steps));
        cue(&mut player, 0);
        let (light, wait) = cue(&mut player, time);
        assert_eq!(
            (light.duty().as_256ths(), wait),
            (level, Some(until - time)),
            "{steps:?} at {time}"
        );
    }
}

#[test]
fn steps_are_equal_and_hash_alike_by_their_arguments() {
    use std::hash::{BuildHasher, RandomState};

    const FADE: Step = Step::fade(Brightness(1), Brightness(9), Millis(5));
    let fade = Step::fade(
        Brightness(1),
        Brightness(std::hint::black_box(9)),
        Millis(5),
    );
    let ramp = Step::ramp(Duty::from_256ths(1), Duty::from_256ths(9), Millis(5));
    let hasher = RandomState::new();
    assert_eq!((fade, hasher.hash_one(fade)), (FADE, hasher.hash_one(FADE)));
    assert_ne!(fade, ramp);
    assert_ne!(hasher.hash_one(fade), hasher.hash_one(ramp));
    assert!(format!("{fade:?}").contains("Fade") && format!("{ramp:?}").contains("Ramp"));
}

#[test]
fn step_back_of_up_to_a_second_is_no_time() {
    let mut player = Player::once(Pattern::flash(Millis(100), Millis(100)));
    for (now, expected) in [
        (500, (LIT, Some(100))),
        (499, (LIT, Some(100))),
        (500_u32.wrapping_sub(1000), (LIT, Some(100))),
        (510, (LIT, Some(90))),
        (510_u32.wrapping_sub(1001), (DARK, None)),
    ] {
        assert_eq!(cue(&mut player, now), expected, "at {now}");
    }
}

#[test]
fn slope_is_exact_where_its_product_first_needs_more_than_32_bits() {
    let ramp = [Step::ramp(Duty::ZERO, Duty::FULL, Millis(1 << 25))];
    let mut player = Player::once(Pattern::new(&ramp)).starting_at(0);
    assert_eq!(cue(&mut player, 1 << 24), (Light::Dim(HALF), Some(1 << 17)));
}

#[test]
fn step_that_is_shorter_than_the_loop_s_delay_can_be_missed() {
    let mut player = Player::repeat(Pattern::flash(Millis(30), Millis(970)));
    let polls = (0..60_000).step_by(70);
    assert_eq!(
        polls.filter(|&now_ms| player.poll(now_ms).is_lit()).count(),
        26
    );
}
