//! Scenes, case by case. `campaign.rs` checks random ones.

use i2c_leds::blinker::{Channel, Oscillator, Selector};
use i2c_leds::pattern::{Millis, Pattern, Player, Step};
use i2c_leds::{Brightness, Duty, Light, Period, sim};

use crate::chips::{PCA9533, PCA9552};
use crate::common::{FLAVOURS, Fault};
use crate::drawing::Draw::{self, Invert, Repeat, Scale, Set};
use crate::rig::{
    Answer, Call, HALF, QUARTER, Rig, SECOND, Script, dim, every_driver, flashes, levels, ms,
    period_ms, pulsed, rigs,
};

const ALL: u16 = u16::MAX;
const NEVER: u32 = u32::MAX;
const SLOW: Light = Light::Blink(SECOND, HALF);
const FAST: Light = Light::Blink(Period::from_millis(250), HALF);

#[test]
fn data_sheet_example_is_one_write_and_then_silence() {
    let scene = vec![
        Set(ALL, Light::Off),
        Set(0x000F, Light::On),
        Set(0x0030, SLOW),
        Set(0x00C0, Light::Blink(period_ms(250), QUARTER)),
    ];
    Script::run(PCA9552, |script| {
        let write = script.write(&[0x12, 0x0A, 0xC0, 0x2B, 0x80, 0x00, 0xAF, 0x55, 0x55]);
        assert_eq!(
            script.expect(Call::Animate(0, scene.clone()), &[write]),
            Ok(Answer::Wait(NEVER))
        );
        assert_eq!(
            script.expect(Call::Animate(777, scene.clone()), &[]),
            Ok(Answer::Wait(NEVER))
        );
    });
}

#[test]
fn third_rate_is_the_slowest_and_comes_from_the_clock() {
    let scene = [
        Set(1, Light::Blink(period_ms(500), HALF)),
        Set(2, Light::Blink(period_ms(500), Duty::from_percent(80))),
        Set(4, Light::Blink(period_ms(300), HALF)),
    ];
    for mut rig in rigs() {
        assert_eq!(rig.run(&scene, 1000), 4);
        assert_eq!(rig.chip.output(0), pulsed(500, 128));
        assert_eq!(flashes(&rig, 1), [(0, 400), (500, 900)]);
        assert!(
            rig.chip
                .trace(2, ms(0)..ms(1000))
                .has_period(ms(300), ms(12))
        );
    }
}

#[test]
fn layers_with_the_same_level_leave_a_channel_for_a_blink() {
    for mut rig in rigs() {
        rig.run(&[Set(1, dim(26)), Set(2, FAST), Set(4, dim(26))], 1000);
        assert_eq!(rig.chip.output(1), pulsed(250, 128));
    }
}

#[test]
fn level_that_an_undrawn_led_already_has_leaves_a_channel_for_a_blink() {
    for mut rig in rigs() {
        rig.run(&[Set(1, dim(26))], 100);
        rig.run(&[Set(2, FAST), Set(4, dim(26))], 1000);
        assert_eq!(rig.chip.output(1), pulsed(250, 128));
    }
}

#[test]
fn night_dimming_locate_rebuild_and_a_fault_all_show() {
    for mut rig in rigs() {
        let scene = [
            Set(1, dim(26)),
            Set(2, FAST),
            Set(4, SLOW),
            Set(8, Light::On),
        ];
        rig.run(&scene, 2000);
        assert_eq!(levels::<1>(&rig), [26]);
        assert_eq!(rig.chip.output(1), pulsed(250, 128));
        assert_eq!(flashes(&rig, 2), [(0, 500), (1000, 1500)]);
        assert_eq!(flashes(&rig, 3), [(0, 2000)]);
    }
}

#[test]
fn fault_shows_again_when_what_covers_it_ends() {
    for mut rig in rigs() {
        let identify = Player::times(Pattern::flash(Millis(100), Millis(100)), 2);
        let scene = [Set(1, Light::On), Draw::play(1, identify)];
        assert_eq!(rig.run(&scene, 1000), 5);
        assert_eq!(flashes(&rig, 0), [(0, 100), (200, 300), (400, 1000)]);
    }
}

#[test]
fn end_of_a_player_wakes_even_if_it_cannot_be_seen() {
    const FLASH: Pattern = Pattern::flash(Millis(100), Millis(100));
    for beneath in [
        Set(2, Light::On),
        Set(1, Light::Off),
        Set(1, Light::On),
        Repeat(1, Pattern::HEARTBEAT),
        Set(1, Light::Blink(period_ms(100), Duty::from_256ths(1))),
    ] {
        for mut rig in rigs() {
            let scene = [beneath.clone(), Draw::play(1, Player::once(FLASH))];
            rig.run(&scene, 100);
            assert_eq!(rig.animate(&scene), 100, "{beneath:?}");
        }
    }
}

#[test]
fn patterns_keep_step_from_time_zero_whenever_they_start() {
    const fn hold(light: Light, millis: u32) -> Step {
        Step::hold(light, Millis(millis))
    }
    const GREEN: Pattern = Pattern::flash(Millis(500), Millis(500));
    const RED: Pattern = Pattern::new(&[
        hold(Light::Off, 600),
        hold(Light::On, 100),
        hold(Light::Off, 100),
        hold(Light::On, 100),
        hold(Light::Off, 100),
    ]);
    for mut rig in rigs() {
        let amber_and_blue = [Repeat(0b11, GREEN), Invert(0b10)];
        rig.run(&amber_and_blue, 1234);
        rig.run(&[&amber_and_blue[..], &[Repeat(4, RED)]].concat(), 766);
        assert_eq!(flashes(&rig, 0), [(0, 500), (1000, 1500)]);
        assert_eq!(flashes(&rig, 1), [(500, 1000), (1500, 2000)]);
        assert_eq!(flashes(&rig, 2), [(1600, 1700), (1800, 1900)]);
    }
}

#[test]
fn inverted_led_sinks_while_it_is_to_be_dark() {
    for mut rig in rigs() {
        rig.animate(&[Set(1, Light::On), Invert(ALL)]);
        assert_eq!(rig.chip.outputs(), [sim::Output::Off; 16]);
        rig.animate(&[Set(1, Light::Blink(SECOND, QUARTER)), Invert(1)]);
        assert_eq!(rig.chip.output(0), pulsed(1000, 192));
    }
}

#[test]
fn lit_led_never_goes_dark_for_lack_of_a_channel_or_by_scaling() {
    for mut rig in rigs() {
        rig.animate(&[
            Set(1, dim(1)),
            Set(2, dim(3)),
            Set(4, dim(150)),
            Set(8, dim(160)),
        ]);
        assert_eq!(levels(&rig), [2, 2, 155, 155]);
        rig.animate(&[
            Set(1, dim(1)),
            Set(2, dim(101)),
            Set(12, Light::On),
            Scale(3, QUARTER),
            Scale(4, Duty::ZERO),
        ]);
        assert_eq!(levels(&rig), [1, 25, 0, 256]);

        rig.driver.ok(Call::Update(vec![
            Call::Off(ALL),
            Call::Set(1 << 8, SLOW),
            Call::Set(1 << 9, FAST),
        ]));
        rig.animate(&[Set(7, dim(1)), Invert(6), Set(4, dim(255))]);
        assert_eq!(levels(&rig), [256, 0, 256]);
        rig.animate(&[Set(1, dim(1)), Invert(1), Invert(1)]);
        assert_eq!(levels(&rig), [256]);
    }
}

#[test]
fn scaled_blink_is_played_between_dark_and_the_dimmed_level() {
    for mut rig in rigs() {
        assert_eq!(rig.animate(&[Set(1, SLOW), Scale(1, Duty::FULL)]), NEVER);
        let night = [Set(1, SLOW), Scale(1, QUARTER)];
        assert_eq!((rig.animate(&night), levels(&rig)), (500, [64]));
        assert_eq!(rig.run(&night, 2000), 4);
        assert_eq!(flashes(&rig, 0), [(0, 500), (1000, 1500)]);
        assert_eq!(
            rig.animate(&[Repeat(1, Pattern::breathe(SECOND)), Scale(1, Duty::ZERO)]),
            NEVER
        );
    }
}

#[test]
fn breath_moves_no_faster_than_the_chip() {
    let scene = [Repeat(1, Pattern::breathe(period_ms(2000)))];
    for mut rig in rigs() {
        rig.run(&scene, 2000);
        rig.bus.take_traffic();
        // The chip has 88 periods in 2 s, and the darkest few share a duty.
        assert!((80..=88).contains(&rig.run(&scene, 2000)));
        let bytes = rig.bus.take_traffic().bytes();
        assert!((240..=272).contains(&bytes), "{bytes}");

        // A loop that never sleeps sends no more.
        for _ in 0..2000 {
            rig.run(&scene, 1);
        }
        assert_eq!(rig.bus.take_traffic().bytes(), bytes);
        let stairs = rig.chip.trace(0, ms(4000)..ms(6000)).levels();
        assert!(
            stairs
                .iter()
                .all(|(when, _)| when.end - when.start >= ms(23))
        );
        let top = stairs
            .iter()
            .position(|stair| stair.1 == sim::Level::FULL)
            .unwrap();
        assert!(stairs[..=top].is_sorted_by_key(|stair| stair.1));
        assert_eq!(stairs[top].0, ms(5000)..ms(5024));
    }
}

#[test]
fn fade_follows_a_calibrated_oscillator() {
    const RAMP: Pattern = Pattern::new(&[Step::ramp(Duty::ZERO, Duty::FULL, Millis(1000))]);
    Script::run_with(PCA9552, Oscillator::from_decihertz(1000).ok(), |script| {
        let write = script.write(&[0x12, 0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x55]);
        let answer = script.expect(Call::Animate(0, vec![Repeat(1, RAMP)]), &[write]);
        assert_eq!(answer, Ok(Answer::Wait(10)));
    });
}

#[test]
fn scene_s_debug_output_gives_its_time() {
    let mut leds = i2c_leds::pca9552::Pca9552::new(sim::Bus::new(), Default::default());
    let mut text = String::new();
    // There is no chip, and the scene is drawn all the same.
    assert!(
        leds.animate(1234, |scene| text = format!("{scene:?}"))
            .is_err()
    );
    assert!(text.contains("now_ms: 1234"), "{text}");
}

#[test]
fn colour_breathes_on_two_channels() {
    const RAMP: Pattern = Pattern::new(&[Step::ramp(Duty::ZERO, Duty::FULL, Millis(2560))]);
    for flavour in FLAVOURS {
        let mut rig = Rig::new(PCA9533, flavour);
        let orange = vec![Repeat(7, RAMP), Scale(2, HALF), Scale(4, Duty::ZERO)];
        rig.driver.ok(Call::Animate(2000, orange));
        assert_eq!(levels(&rig), [200, 100, 0]);
    }
}

#[test]
fn pattern_that_dims_keeps_its_claim_while_it_is_dark() {
    const GLOW: Pattern = Pattern::new(&[
        Step::hold(Light::Off, Millis(900)),
        Step::fade(Brightness(0), Brightness(255), Millis(100)),
    ]);
    const LEVEL: Pattern = Pattern::new(&[Step::ramp(Duty::FULL, Duty::FULL, Millis(100))]);
    for mut rig in rigs() {
        assert_eq!(
            rig.animate(&[Repeat(1, GLOW), Set(2, FAST), Set(4, SLOW)]),
            500
        );
        assert_eq!(
            rig.chip.outputs()[1..3],
            [pulsed(250, 128), sim::Output::On]
        );
        assert_eq!(
            rig.animate(&[Repeat(1, LEVEL), Set(2, FAST), Set(4, SLOW)]),
            NEVER
        );
    }
}

#[test]
fn blink_keeps_its_channel_though_the_other_has_its_setting_too() {
    let one = Selector::Channel(Channel::One);
    for newcomer in [Light::Off, FAST] {
        for mut rig in rigs() {
            rig.driver.ok(Call::Update(vec![
                Call::Set(0xFFFE, SLOW),
                Call::SetChannel(Channel::One, SECOND, HALF),
                Call::Select(0x00FF, one),
            ]));
            rig.animate(&[Set(ALL, Light::Off), Set(1, SLOW), Set(0x00FE, newcomer)]);
            assert_eq!(rig.driver.selector(0), one);
        }
    }
}

#[test]
fn blink_beyond_the_range_is_a_dimming_or_comes_from_the_clock() {
    for mut rig in rigs() {
        for (period, light, wait) in [
            (0, dim(64), NEVER),
            (22, dim(64), NEVER),
            (5830, Light::On, 1458),
            (u32::MAX, Light::On, 1 << 30),
        ] {
            let got = rig.animate(&[Set(1, Light::Blink(period_ms(period), QUARTER))]);
            assert_eq!((rig.driver.light(0), got), (light, wait), "{period} ms");
        }
        let crowded = [
            Set(2, dim(9)),
            Set(4, dim(99)),
            Set(1, Light::Blink(period_ms(24), QUARTER)),
        ];
        assert_eq!((rig.animate(&crowded), levels(&rig)), (6, [256, 9, 99]));
    }
}

#[test]
fn blink_that_rounds_to_steady_in_software_causes_no_wake_up() {
    // The faintest blink is lit for 1 ms, so only the brightest is steady.
    for (lit, wait) in [(1, 1), (255, NEVER)] {
        for mut rig in rigs() {
            let blink = Light::Blink(period_ms(100), Duty::from_256ths(lit));
            let crowded = [Set(1, blink), Set(2, dim(9)), Set(4, dim(99))];
            assert_eq!((rig.animate(&crowded), levels(&rig)), (wait, [256]));
        }
    }
}

#[test]
fn pattern_of_two_levels_shares_its_claim_with_neither() {
    const TWO: Pattern = Pattern::new(&[
        Step::hold(Light::Dim(HALF), Millis(900)),
        Step::hold(Light::Dim(QUARTER), Millis(900)),
    ]);
    for mut rig in rigs() {
        assert_eq!(
            rig.animate(&[Repeat(1, TWO), Set(2, Light::Dim(HALF)), Set(4, FAST)]),
            125
        );
    }
}

#[test]
fn nothing_is_due_for_patterns_that_are_empty_or_never_change() {
    const STILL: Pattern = Pattern::new(&[
        Step::hold(Light::On, Millis(1)),
        Step::hold(Light::Off, Millis(0)),
    ]);
    for (chip, flavour) in every_driver() {
        let mut rig = Rig::new(chip, flavour);
        for pattern in [
            Pattern::new(&[]),
            Pattern::blink(period_ms(0), HALF),
            Pattern::breathe(period_ms(0)),
            STILL,
        ] {
            let scene = [
                Set(ALL, Light::On),
                Repeat(1, pattern),
                Draw::play(2, Player::repeat(pattern)),
            ];
            assert_eq!(
                (rig.animate(&scene), levels(&rig)),
                (NEVER, [256; 2]),
                "{pattern:?}"
            );
        }
        assert_eq!((rig.animate(&[]), levels(&rig)), (NEVER, [256; 2]));
    }
}

#[test]
fn wrap_of_the_clock_starts_every_period_afresh() {
    // 2³² ms is 7,296 ms into a period of 10 s.
    for (percent, to_wrap, before, wait) in [
        (50, 100, Light::Off, 100),
        (50, 2296, Light::Off, 2296),
        (75, 100, Light::On, 100 + 7500),
    ] {
        let (period, duty) = (period_ms(10_000), Duty::from_percent(percent));
        for draw in [
            Set(1, Light::Blink(period, duty)),
            Repeat(1, Pattern::blink(period, duty)),
        ] {
            for mut rig in rigs() {
                let answer = rig.driver.ok(Call::Animate(
                    0_u32.wrapping_sub(to_wrap),
                    vec![draw.clone()],
                ));
                assert_eq!(
                    (rig.driver.light(0), answer),
                    (before, Answer::Wait(wait)),
                    "{draw:?}"
                );
            }
        }
    }
}

#[test]
fn scene_is_delivered_after_any_fault() {
    let call = Call::Animate(0, vec![Set(1, SLOW), Set(2, dim(9))]);
    for (chip, flavour) in every_driver() {
        for fault in Fault::all(flavour, 10) {
            let mut rig = Rig::new(chip, flavour);
            rig.suffer(fault, &call);
            rig.driver.ok(Call::Flush);
            assert_eq!(rig.chip.output(0), pulsed(1000, 128), "{fault:?}");
            assert_eq!(
                rig.chip.trace(1, ms(0)..ms(9)).level_at(ms(5)).as_256ths(),
                9
            );
        }
    }
}

#[test]
fn manual_draws_each_ready_made_pattern() {
    let fade = Pattern::fade(Brightness(255), Brightness(0), Millis(1000));
    for (name, pattern) in [
        ("HEARTBEAT", Pattern::HEARTBEAT),
        ("blink(1 s, 25 %)", Pattern::blink(SECOND, QUARTER)),
        (
            "flash(100, 1400)",
            Pattern::flash(Millis(100), Millis(1400)),
        ),
        ("error_code(3)", Pattern::error_code(3)),
        ("code(1, 1)", Pattern::code(1, 1)),
        ("fade(255, 0, 1000)", fade),
        ("breathe(3 s)", Pattern::breathe(period_ms(3000))),
    ] {
        let mut rig = Rig::new(PCA9533, FLAVOURS[0]);
        rig.run(&[Repeat(1, pattern)], 3000);
        let line = format!(
            "{name:20}{}\n",
            rig.chip.trace(0, ms(0)..ms(3000)).picture(60)
        );
        assert!(
            include_str!("../../../docs/panels.md").contains(&line),
            "{line}"
        );
    }
}
