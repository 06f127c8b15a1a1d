//! Fault codes, and players that end.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::{Brightness, Duty, Light, Millis};

use crate::drawing::Draw::{self, Invert, Scale, Set};
use crate::rig::{
    Answer, Call, HALF, QUARTER, Rig, SECOND, dim, every_driver, flashes, levels, ms, rigs,
};

const NEVER: u32 = u32::MAX;
const FLASH: Pattern = Pattern::flash(Millis(100), Millis(100));
const GLOW: Pattern = Pattern::new(&[
    Step::hold(Light::On, Millis(100)),
    Step::hold(Light::Dim(HALF), Millis(0)),
]);

#[test]
fn code_is_a_gap_then_long_flashes_then_short_ones() {
    for (chip, flavour) in every_driver() {
        let mut rig = Rig::new(chip, flavour);
        rig.run(&[Draw::play(1, Player::repeat(Pattern::code(2, 1)))], 7000);
        assert_eq!(
            flashes(&rig, 0),
            [
                (1500, 2300),
                (2600, 3400),
                (3700, 3900),
                (5700, 6500),
                (6800, 7000)
            ]
        );
    }
}

#[test]
fn code_has_any_counts() {
    for (long, short) in [(0, 0), (0, 255), (255, 0), (255, 255)] {
        let mut rig = rigs().next().unwrap();
        let player = Player::once(Pattern::code(long, short)).starting_at(0);
        let length = 1500 + 1100 * u32::from(long) + 500 * u32::from(short);
        assert!(!player.has_ended(length - 1) && player.has_ended(length));

        rig.run(&[Draw::play(1, player)], 500_000);
        let lengths: Vec<_> = flashes(&rig, 0)
            .iter()
            .map(|(from, to)| to - from)
            .collect();
        assert_eq!(
            lengths,
            [vec![800; long.into()], vec![200; short.into()]].concat()
        );
    }
}

#[test]
fn code_raised_at_any_time_over_a_lit_led_counts_right_the_first_time() {
    let mut rng = Rng::with_seed(18);
    for trial in 0..175 {
        for mut rig in rigs() {
            // The first few are raised just before the clock wraps.
            let raised = if trial < 20 {
                u32::MAX - rng.u32(..4000)
            } else {
                rng.u32(1..)
            };
            rig.run(&[Set(1, Light::On)], raised);
            rig.bus.clone().run_for(ms(4900), |_| {
                let player = Player::repeat(Pattern::code(0, 4)).starting_at(raised);
                Millis(rig.animate(&[Set(1, Light::On), Draw::play(1, player)]))
            });
            let raised = u128::from(raised);
            let four = [1500, 2000, 2500, 3000].map(|at| (raised + at, raised + at + 200));
            assert_eq!(flashes(&rig, 0), [&[(0, raised)], &four[..]].concat());
        }
    }
}

#[test]
fn start_of_a_used_player_is_that_of_its_round() {
    let mut player = Player::times(FLASH, 3).starting_at(0);
    assert_eq!(player.poll(350).light, Light::Off);
    let mut player = player.starting_at(1000);
    assert_eq!(player.poll(1010).wait, Some(Millis(90)));
    assert!(!player.has_ended(1399) && player.has_ended(1400));
}

#[test]
fn starting_twice_is_starting_once_though_the_first_step_has_no_length() {
    let mut player = Player::times(Pattern::flash(Millis(0), Millis(100)), 3).starting_at(0);
    assert_eq!(player.poll(250).wait, Some(Millis(50)));
    let player = player.starting_at(900).starting_at(1000);
    assert!(!player.has_ended(1099) && player.has_ended(1100));
}

#[test]
fn queued_effect_starts_on_time_though_the_last_ended_dark() {
    for mut rig in rigs() {
        let mut queue = vec![
            Player::once(Pattern::flash(Millis(50), Millis(0))),
            Player::times(FLASH, 2),
        ];
        let player = Rc::new(RefCell::new(Player::default()));
        let passes = rig.bus.clone().run_for(ms(5000), |now_ms| {
            if player.borrow().has_ended(now_ms) {
                player.replace(queue.pop().unwrap_or_default());
            }
            Millis(rig.animate(&[Set(1, Light::Off), Draw::Play(1, player.clone())]))
        });
        assert_eq!(flashes(&rig, 0), [(0, 100), (200, 300), (400, 450)]);
        assert_eq!(passes, 6);
    }
}

#[test]
fn end_is_a_wake_up_however_the_player_is_hidden() {
    const HALF_WAY: Pattern = Pattern::flash(Millis(1 << 31), Millis(1 << 31));
    for (player, end) in [
        (Player::times(FLASH, 3), 550),
        (Player::times(FLASH, 21_474_836), 4_294_967_150),
        (Player::times(FLASH, 21_474_837), NEVER),
        (
            Player::times(Pattern::flash(Millis(0), Millis(3)), 1_431_655_781),
            4_294_967_293,
        ),
        (
            Player::times(Pattern::flash(Millis(0), Millis(3)), 1_431_655_782),
            NEVER,
        ),
        (Player::once(HALF_WAY), NEVER - 49),
        (Player::times(HALF_WAY, u32::MAX), NEVER),
        (Player::repeat(FLASH), NEVER),
    ] {
        for (leds, cover) in [
            (1, Set(1, Light::On)),
            (1, Scale(1, Duty::ZERO)),
            (0, Invert(1)),
        ] {
            for mut rig in rigs() {
                let scene = vec![
                    Draw::play(leds, player.clone().starting_at(0)),
                    cover.clone(),
                ];
                assert_eq!(
                    rig.driver.ok(Call::Animate(50, scene)),
                    Answer::Wait(end),
                    "{player:?}"
                );
            }
        }
    }
}

#[test]
fn finish_lets_the_round_run_out() {
    for (asked, end) in [(0, 200), (50, 200), (199, 200), (200, 400), (1150, 1200)] {
        for mut player in
            [Player::repeat(FLASH), Player::times(FLASH, 9)].map(|player| player.starting_at(0))
        {
            player.finish(asked);
            player.finish(end - 1);
            assert_eq!(player.poll(end - 1).wait, Some(Millis(1)));
            assert_eq!(player.poll(end).wait, None);
            player.finish(end + 5);
            assert!(player.has_ended(end + 5));
        }
    }
    let mut unstarted = Player::repeat(FLASH);
    unstarted.finish(u32::MAX - 99);
    assert!(!unstarted.has_ended(99) && unstarted.has_ended(100));
}

#[test]
fn asking_neither_starts_a_player_nor_takes_a_step_back_for_its_end() {
    let mut player = Player::once(FLASH);
    assert!(!player.has_ended(0) && !player.has_ended(5000));
    assert_eq!(player.poll(9000).wait, Some(Millis(100)));
    assert!(!player.has_ended(8000) && player.has_ended(9200));
    assert!(Player::repeat(Pattern::new(&[])).has_ended(0));
}

#[test]
fn default_player_has_ended_and_never_draws() {
    let mut finished = Player::default();
    finished.finish(0);
    for player in [
        Player::default(),
        Player::default().starting_at(0),
        finished,
    ] {
        assert!(player.has_ended(0));
        for mut rig in rigs() {
            rig.driver.ok(Call::On(1));
            assert_eq!(rig.animate(&[Draw::play(1, player.clone())]), NEVER);
            assert_eq!(levels(&rig), [256]);
        }
    }
}

#[test]
fn fade_to_dark_leaves_the_led_off() {
    for (chip, flavour) in every_driver() {
        for length in [0, 30, 100, 1000] {
            let mut rig = Rig::new(chip, flavour);
            rig.driver.ok(Call::On(1));
            let fade = Pattern::fade(Brightness(255), Brightness(0), Millis(length));
            rig.run(&[Draw::play(1, Player::once(fade))], 2000);
            assert_eq!(rig.driver.light(0), Light::Off);
        }
    }
}

#[test]
fn final_level_shows_once_on_every_chip_where_nothing_else_is_drawn() {
    let scene = [
        Set(0b0_0001, Light::Off),
        Draw::play(0b1_1111, Player::once(GLOW).starting_at(0)),
        Set(0b0_0010, Light::On),
        Scale(0b0_1000, HALF),
        Draw::play(0b1_0000, Player::once(FLASH).starting_at(0)),
    ];
    let mut chips: Vec<_> = rigs().collect();
    // The scene is late, and finds both players ended.
    for rig in &mut chips {
        rig.driver.ok(Call::On(0b1_1111));
        assert_eq!(
            rig.driver.ok(Call::Animate(777, scene.to_vec())),
            Answer::Wait(NEVER)
        );
        assert_eq!(levels(rig), [0, 256, 128, 64, 0]);
    }
    for rig in &mut chips {
        rig.driver.ok(Call::On(0b1_1111));
        rig.driver.ok(Call::Animate(778, scene.to_vec()));
        assert_eq!(levels(rig), [0, 256, 256, 256, 256]);
    }
}

#[test]
fn final_level_is_not_drawn_again_when_the_clock_comes_round() {
    for mut rig in rigs() {
        let scene = vec![Draw::play(1, Player::once(GLOW).starting_at(0))];
        rig.driver.ok(Call::Animate(100, scene.clone()));
        assert_eq!(levels(&rig), [128]);
        rig.driver.ok(Call::On(1));
        for now_ms in [101, 1 << 31, u32::MAX, 0, 50, 100] {
            let wait = rig.driver.ok(Call::Animate(now_ms, scene.clone()));
            assert_eq!((wait, levels(&rig)), (Answer::Wait(NEVER), [256]));
        }
    }
}

#[test]
fn restarted_player_ends_as_it_did_the_first_time() {
    let fade = Pattern::fade(Brightness(255), Brightness(0), Millis(300));
    let mut finished = Player::repeat(FLASH);
    finished.finish(0);
    let mut lamp = Player::default();
    lamp.fade_to(0, Brightness(128), Millis(300));

    for player in [
        Player::once(fade),
        Player::times(FLASH, 3),
        Player::times(GLOW, 2),
        finished,
        lamp,
    ] {
        for mut rig in rigs() {
            let player = Rc::new(RefCell::new(player.clone()));
            let rounds = [0, 1000, 2000].map(|start_ms| {
                player.replace_with(|player| player.clone().starting_at(start_ms));
                rig.run(&[Draw::Play(1, player.clone())], 1000);
                let window = ms(start_ms.into())..rig.bus.now();
                let seen = rig.chip.trace(0, window).levels();
                Vec::from_iter(
                    seen.into_iter()
                        .map(|(span, level)| (span.end - span.start, level)),
                )
            });
            assert!(
                rounds[0].len() > 1 && rounds[1] == rounds[0] && rounds[2] == rounds[0],
                "{rounds:?}"
            );
        }
    }
}

#[test]
fn finish_after_the_end_leaves_the_rounds_for_a_restart() {
    let mut player = Player::times(FLASH, 3).starting_at(0);
    player.finish(600);
    let player = player.starting_at(1000);
    assert!(!player.has_ended(1599) && player.has_ended(1600));
}

#[test]
fn poll_does_not_use_up_the_final_level() {
    for mut rig in rigs() {
        let mut player = Player::once(GLOW).starting_at(0);
        assert_eq!(player.poll(500).wait, None);
        rig.driver
            .ok(Call::Animate(600, vec![Draw::play(1, player)]));
        assert_eq!(levels(&rig), [128]);
    }
}

#[test]
fn final_level_takes_no_channel_from_a_steady_led() {
    for mut rig in rigs() {
        let scene = [
            Set(1, dim(51)),
            Set(2, dim(33)),
            Draw::play(4, Player::once(GLOW)),
        ];
        rig.run(&scene, 101);
        assert_eq!(levels(&rig), [51, 33, 51]);
    }
}

#[test]
fn final_level_leaves_other_leds_inverted_and_is_not_inverted_by_an_earlier_call() {
    for mut rig in rigs() {
        // With both channels held, a dimmed LED is fully lit: low, or high if it is inverted.
        rig.driver.ok(Call::Update(vec![
            Call::Blink(4, SECOND, HALF),
            Call::Blink(8, SECOND, QUARTER),
        ]));
        let ended = Draw::play(2, Player::once(GLOW).starting_at(0));
        rig.driver
            .ok(Call::Animate(500, vec![Set(1, dim(9)), Invert(3), ended]));
        assert_eq!(levels(&rig), [0, 256]);
    }
}
