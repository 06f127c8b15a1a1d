//! Blinks that lose their channel and get it back. `over_time.rs` checks random scenarios.

use fastrand::Rng;
use i2c_leds::blinker::Scene;
use i2c_leds::pca9552::{Led, Pca9552};
use i2c_leds::{Duty, Light, Period, sim};

use crate::actors::{Act, Actor, draw_all};
use crate::chips::PCA9552;
use crate::common::FLAVOURS;
use crate::drawing::Draw::{self, Reserve, Set};
use crate::rig::{Call, HALF, Rig, SECOND, dim, every_driver, flashes, ms, period_ms, rigs};

const NEVER: u32 = u32::MAX;
const SLOW: Light = Light::Blink(SECOND, HALF);
const FAST: Light = Light::Blink(Period::from_millis(250), HALF);

fn has_channel(rig: &Rig, led: u8) -> bool {
    matches!(rig.driver.light(led), Light::Blink(..))
}

/// Runs a 1 Hz blink on LED0 for a minute, beside these on the next LEDs. Counts its moves.
fn moves_in_a_minute(rig: &mut Rig, others: &[Act]) -> usize {
    let acts = [&[Act::Blink(1000)], others].concat();
    let mut actors = Vec::from_iter((0..).zip(acts).map(|(led, act)| Actor::new(1 << led, act)));
    let mut seen = Vec::from_iter((0..60_000).step_by(50).map(|now_ms| {
        rig.run(&draw_all(&mut actors, now_ms, now_ms), 50);
        has_channel(rig, 0)
    }));
    seen.dedup();
    seen.len() - 1
}

#[test]
fn blink_moves_three_times_beside_a_dimmed_led_and_something_busy() {
    for busy in [
        Act::Flash([64, 0], 300),
        Act::Knob(0),
        Act::Knob(254),
        Act::Lamp([0, 255], 5000),
    ] {
        for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds == 4) {
            let moves = moves_in_a_minute(&mut Rig::new(chip, flavour), &[Act::Steady(26), busy]);
            assert!((2..=3).contains(&moves), "{moves} moves beside {busy:?}");
        }
    }
}

#[test]
fn slower_of_two_blinks_keeps_its_rate_while_a_flash_covers_a_dimmed_led() {
    for mut rig in rigs() {
        rig.bus.scatter(7);
        moves_in_a_minute(&mut rig, &[Act::Blink(250), Act::Flash([256, 26], 700)]);
        assert!((60..=61).contains(&flashes(&rig, 0).len()));
        assert_eq!(rig.chip.changes(1, ms(1)), []);
    }
}

/// LED0 blinks and LED1 is dimmed. During an event, LED2 takes the second channel.
fn scene(is_event: bool) -> [Draw; 3] {
    [
        Set(1, SLOW),
        Set(2, dim(26)),
        Set(4, dim(99 * u16::from(is_event))),
    ]
}

/// Shows an event, and tells whether the blink has its channel as soon as that is over.
fn returns_at_once(rig: &mut Rig, length_ms: u32) -> bool {
    rig.run(&scene(true), length_ms);
    assert!(!has_channel(rig, 0));
    let wait = rig.animate(&scene(false));
    assert_eq!(wait == NEVER, has_channel(rig, 0));
    wait == NEVER
}

#[test]
fn firmware_can_sleep_after_each_lone_event() {
    for mut rig in rigs() {
        for (gap_ms, length_ms) in [(0, 100), (11_100, 100), (60_000, 30_000), (3_600_000, 1)] {
            rig.run(&scene(false), gap_ms);
            assert!(returns_at_once(&mut rig, length_ms), "after {gap_ms} ms");
        }
    }
}

#[test]
fn second_event_keeps_the_blink_in_software_until_a_channel_has_been_free_for_ten_seconds() {
    for start_ms in [0, 777, 1500, u32::MAX - 5000, u32::MAX - 45_000] {
        for mut rig in rigs() {
            rig.bus.advance(ms(start_ms.into()));
            assert!(returns_at_once(&mut rig, 100));
            // Neither a long event nor a short pause ends the hold-off.
            for (gap_ms, length_ms) in [(8900, 100), (100, 30_000), (8900, 100)] {
                rig.run(&scene(false), gap_ms);
                assert!(!returns_at_once(&mut rig, length_ms));
            }
            rig.run(&scene(false), 8900);
            assert!(!has_channel(&rig, 0));
            rig.run(&scene(false), 2200);
            assert!(has_channel(&rig, 0) && returns_at_once(&mut rig, 100));
        }
    }
}

#[test]
fn second_event_starts_a_hold_off_however_long_it_lasts() {
    for mut rig in rigs() {
        assert!(returns_at_once(&mut rig, 100) && !returns_at_once(&mut rig, 30_000));
    }
}

fn held_off(mut rig: Rig) -> Rig {
    assert!(returns_at_once(&mut rig, 100) && !returns_at_once(&mut rig, 100));
    rig
}

#[test]
fn new_blink_takes_a_free_channel_while_another_is_held_back() {
    for mut rig in rigs().map(held_off) {
        rig.animate(&[Set(1, SLOW), Set(6, Light::Off), Set(8, FAST)]);
        assert_eq!([0, 3].map(|led| has_channel(&rig, led)), [false, true]);
        // A held LED that changes to a running blink joins it, and does not drag it off its
        // channel.
        rig.animate(&[Set(0b1001, FAST)]);
        assert_eq!([0, 3].map(|led| has_channel(&rig, led)), [true, true]);
    }
}

#[test]
fn slower_new_blink_takes_the_channel_that_a_held_one_is_not_waiting_for() {
    for mut rig in rigs().map(held_off) {
        rig.animate(&[
            Set(1, SLOW),
            Set(6, Light::Off),
            Set(8, Light::Blink(period_ms(2000), HALF)),
        ]);
        assert_eq!([0, 3].map(|led| has_channel(&rig, led)), [false, true]);
    }
}

#[test]
fn time_without_a_free_channel_does_not_count_even_if_no_pass_was_made() {
    for mut rig in rigs().map(held_off) {
        rig.animate(&scene(true));
        rig.bus.advance(ms(20_000));
        rig.animate(&scene(false));
        assert!(!has_channel(&rig, 0));
    }
}

#[test]
fn led_that_joins_a_held_blink_stays_in_step_with_it() {
    for joined in [[Set(1, SLOW), Set(8, SLOW)], [Set(8, SLOW), Set(1, SLOW)]] {
        for mut rig in rigs().map(held_off) {
            rig.animate(&joined);
            assert_eq!([0, 3].map(|led| has_channel(&rig, led)), [false, false]);
        }
    }
}

#[test]
fn adopting_the_chip_ends_a_hold_off() {
    for mut rig in rigs().map(held_off) {
        rig.driver.ok(Call::Adopt);
        assert_eq!(rig.animate(&scene(false)), NEVER);
    }
}

#[test]
fn hold_off_ends_after_its_blink_has_gone() {
    for mut rig in rigs().map(held_off) {
        rig.run(&scene(true), 100);
        assert_eq!(rig.run(&[Set(7, Light::Off)], 20_000), 1);
        assert!(returns_at_once(&mut rig, 100));
    }
}

#[test]
fn two_blinks_get_their_channels_back_at_once_after_one_event_that_ends_in_two_steps() {
    for mut rig in rigs() {
        for (levels, expected) in [
            ([9, 99], [false; 2]),
            ([9, 0], [false, true]),
            ([0, 0], [true; 2]),
        ] {
            rig.run(
                &[
                    Set(1, SLOW),
                    Set(2, FAST),
                    Set(4, dim(levels[0])),
                    Set(8, dim(levels[1])),
                ],
                1000,
            );
            assert_eq!([0, 1].map(|led| has_channel(&rig, led)), expected);
        }
    }
}

#[test]
fn loss_counts_even_in_a_pass_in_which_another_blink_returns() {
    for mut rig in rigs() {
        for (level, night, expected) in [
            (9, HALF, false),
            (0, HALF, true),
            (9, Duty::FULL, false),
            (0, Duty::FULL, false),
        ] {
            rig.run(
                &[
                    Set(1, SLOW),
                    Set(2, FAST),
                    Draw::Scale(2, night),
                    Set(4, dim(level)),
                ],
                100,
            );
            assert_eq!(has_channel(&rig, 0), expected);
        }
    }
}

#[test]
fn third_blink_that_never_has_a_channel_does_not_keep_a_hold_off_going() {
    for mut rig in rigs() {
        for is_event in [true, false, true, false] {
            let third = Set(8, Light::Blink(period_ms(2000), HALF));
            let scene = [&scene(is_event)[..], &[third]].concat();
            rig.animate(&scene);
            assert_eq!(has_channel(&rig, 0), !is_event);
            rig.run(&scene, 20_000);
        }
    }
}

#[test]
fn held_blink_that_never_changes_in_software_is_woken_for_its_channel() {
    for mut rig in rigs().map(held_off) {
        let nearly_on = Light::Blink(period_ms(100), Duty::from_256ths(255));
        assert!((10_000..10_256).contains(&rig.animate(&[Set(1, nearly_on)])));
        assert_eq!(rig.run(&[Set(1, nearly_on)], 60_000), 2);
        assert!(has_channel(&rig, 0));
    }
}

#[test]
fn hold_off_on_one_side_holds_no_blink_on_the_other() {
    for (reserved, flavour) in [0b0011, 0b1100]
        .into_iter()
        .flat_map(|leds| FLAVOURS.map(|flavour| (leds, flavour)))
    {
        let mut rig = Rig::new(PCA9552, flavour);
        for levels in [[9, 0], [0, 0], [9, 9], [0, 0]] {
            let dimmed = [Set(2, dim(levels[0])), Set(8, dim(levels[1]))];
            rig.run(
                &[&[Set(5, SLOW), Reserve(reserved)], &dimmed[..]].concat(),
                100,
            );
        }
        assert_eq!([0, 2].map(|led| has_channel(&rig, led)), [false, true]);
    }
}

/// LED0 blinks fast and LED1 slowly, while LED2 and LED3 are dimmed to these levels.
fn two_blinks(levels: [u16; 2]) -> [Draw; 4] {
    [
        Set(1, FAST),
        Set(2, SLOW),
        Set(4, dim(levels[0])),
        Set(8, dim(levels[1])),
    ]
}

#[test]
fn blink_gets_the_quiet_channel_while_the_other_stays_busy() {
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds >= 4) {
        let mut rig = Rig::new(chip, flavour);
        for round in 0..24 {
            rig.run(&two_blinks([9, if round < 2 { 99 } else { 0 }]), 1000);
            // The second channel falls free for good at 6 s, so it has been quiet by 16.3 s.
            assert_eq!(has_channel(&rig, 0), round >= 4, "round {round}");
            rig.run(&two_blinks([0, 0]), 4000);
            assert_eq!(
                [0, 1].map(|led| has_channel(&rig, led)),
                [round == 0 || round >= 3, round == 0]
            );
        }
    }
}

#[test]
fn lone_event_on_the_quiet_channel_is_not_taken_for_the_other_s_hold_off() {
    for mut rig in rigs() {
        for round in 0..20 {
            let is_lone_event = round % 5 == 4;
            rig.run(&two_blinks([9, 99 * u16::from(is_lone_event)]), 1000);
            assert_eq!(has_channel(&rig, 0), !is_lone_event);
            rig.animate(&two_blinks([0, 0]));
            assert_eq!([0, 1].map(|led| has_channel(&rig, led)), [true, round == 0]);
            rig.run(&two_blinks([0, 0]), 4000);
        }
    }
}

#[test]
fn random_events_that_need_one_channel_never_keep_the_faster_blink_off_a_quiet_one() {
    let mut rng = Rng::with_seed(36);
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds >= 4) {
        let (mut rig, mut quiet_ms, mut checks) = (Rig::new(chip, flavour), 0, 0);
        for _ in 0..400 {
            let levels = [[0, 0], [9, 0], [0, 99]][rng.usize(..3)];
            let (takes_both, length_ms) = (rng.u8(..8) == 0, rng.u32(1..4000));
            rig.run(
                &two_blinks(if takes_both { [9, 99] } else { levels }),
                length_ms,
            );
            quiet_ms = if takes_both { 0 } else { quiet_ms + length_ms };
            if quiet_ms > 10_500 {
                assert!(has_channel(&rig, 0), "after {quiet_ms} ms");
                checks += 1;
            }
        }
        assert!(checks > 100);
    }
}

#[test]
fn lone_event_is_lone_however_long_firmware_has_slept() {
    for mut rig in rigs() {
        for gap_s in (11..300).chain([3600, 14_400]) {
            assert_eq!(rig.run(&scene(false), gap_s * 1000), 1);
            assert!(returns_at_once(&mut rig, 100), "after {gap_s} s");
        }
    }
}

#[test]
fn blink_that_is_too_slow_for_the_chip_takes_no_part() {
    for mut rig in rigs() {
        let too_slow = Set(8, Light::Blink(period_ms(20_000), HALF));
        let mut run = |scene: &[Draw], length_ms| {
            rig.run(
                &[scene, std::slice::from_ref(&too_slow)].concat(),
                length_ms,
            );
            has_channel(&rig, 0)
        };
        assert_eq!(
            [true, false, true].map(|is_event| run(&scene(is_event), 100)),
            [false, true, false]
        );
        // The blink that is held off goes, while both channels stay taken.
        run(
            &[Set(1, Light::Off), Set(2, dim(26)), Set(4, dim(99))],
            20_000,
        );
        assert_eq!(
            [true, false].map(|is_event| run(&scene(is_event), 100)),
            [false, true]
        );
    }
}

#[test]
fn manual_s_timeline_is_what_the_driver_does() {
    let marks = |label| {
        let mut lines = include_str!("../../../docs/panels.md").lines();
        let row = lines.find_map(|line| line.strip_prefix(label)).unwrap();
        Vec::from_iter(row.trim().chars().map(|mark| mark == '█'))
    };
    for mut rig in rigs() {
        let seen = marks("An event takes the channel")
            .into_iter()
            .map(|is_event| {
                rig.run(&scene(is_event), 1000);
                has_channel(&rig, 0)
            });
        assert_eq!(Vec::from_iter(seen), marks("The blink has the channel"));
    }
}

#[test]
fn each_blink_is_held_off_by_the_time_of_its_own_return() {
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds >= 4) {
        let mut rig = Rig::new(chip, flavour);
        // The fast blink returns at 1 s, and the slow one at 6 s. Both lose their channels at 12 s.
        for (levels, length_ms, expected) in [
            ([9, 99], 1000, [false, false]),
            ([9, 0], 5000, [true, false]),
            ([0, 0], 6000, [true, true]),
            ([9, 99], 1000, [false, false]),
            ([0, 0], 1, [true, false]),
            ([0, 0], 9900, [true, false]),
            ([0, 0], 400, [true, true]),
        ] {
            rig.run(&two_blinks(levels), length_ms);
            assert_eq!([0, 1].map(|led| has_channel(&rig, led)), expected);
        }
    }
}

/// Four blinks on LED0 to LED3 come and go, while LED4 and LED5 take channels now and then.
fn four_blinks(rng: &mut Rng) -> Vec<Draw> {
    let mut scene = vec![Set(u16::MAX, Light::Off)];
    for (led, millis) in (0..).zip([250, 500, 1000, 1500]) {
        if rng.u8(..3) != 0 {
            scene.push(Set(1 << led, Light::Blink(period_ms(millis), HALF)));
        }
    }
    for (led, level) in [(4, 9), (5, 99)] {
        scene.push(Set(1 << led, dim(level * u16::from(rng.u8(..3) == 0))));
    }
    scene
}

#[test]
fn early_calls_change_nothing_and_eleven_quiet_seconds_leave_no_trace() {
    let mut rng = Rng::with_seed(44);
    let on_channel = |rig: &Rig| [0, 1, 2, 3].map(|led| has_channel(rig, led));
    let mut held_off = 0;
    for (chip, flavour) in every_driver().filter(|(chip, _)| chip.leds >= 8) {
        for _ in 0..10 {
            let [mut on_time, mut eager] = [(); 2].map(|()| Rig::new(chip, flavour));
            let reserve = Reserve([0, 0, 0b01_0101][rng.usize(..3)]);
            for change in 0..20 {
                let mut scene = four_blinks(&mut rng);
                scene.push(reserve.clone());
                let length_ms = if change == 19 {
                    11_000
                } else {
                    rng.u32(1..8000)
                };
                on_time.run(&scene, length_ms);
                // Each `run` starts with a call, whether or not one is due.
                let mut left_ms = length_ms;
                while left_ms > 0 {
                    let part_ms = rng.u32(1..=left_ms);
                    eager.run(&scene, part_ms);
                    left_ms -= part_ms;
                }
                assert_eq!(on_channel(&on_time), on_channel(&eager), "{scene:?}");

                let mut new = Rig::new(chip, flavour);
                new.animate(&scene);
                let is_as_new = on_channel(&on_time) == on_channel(&new);
                assert!(is_as_new || change < 19, "{scene:?}");
                held_off += usize::from(!is_as_new);
            }
        }
    }
    assert!(held_off > 200, "only {held_off} scenes held a blink off");
}

#[test]
fn hold_off_outlasts_a_clock_that_steps_back_by_a_second_and_no_more() {
    for (step_back_ms, is_held) in [(1024, true), (1025, false)] {
        let bus = sim::Bus::new();
        bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
        let mut leds = Pca9552::new(bus, Default::default());
        let mut has_channel_at = |now_ms, is_event: bool| {
            let draw = |scene: &mut Scene<'_, _>| {
                scene.set(Led::Led0, SLOW);
                scene.set(Led::Led1, dim(26));
                scene.set(Led::Led2, dim(99 * u16::from(is_event)));
            };
            leds.animate(now_ms, draw).unwrap();
            leds.light(Led::Led0) == SLOW
        };
        // This time is the start of one of the timer's ticks.
        let now_ms = 256_000;
        let seen = [true, false, true, false].map(|is_event| has_channel_at(now_ms, is_event));
        assert_eq!(seen, [false, true, false, false]);
        assert_eq!(has_channel_at(now_ms - step_back_ms, false), !is_held);
    }
}
