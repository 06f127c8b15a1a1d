// The tests of the recipes that fit every blinker. `lib.rs` includes this once for each.

use std::cell::RefCell;
use std::collections::VecDeque;

use embedded_hal::digital::InputPin;
use embedded_hal::i2c::I2c;
use i2c_leds::blinker::{Blinker, Chip, Pin, Scene};
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::pca9533::{self, Pca9533};
use i2c_leds::sim::{self, Output};
use i2c_leds::{Brightness, Duty, Error, Light, Millis, Period, Watched};

use crate::board::{ANY_START, WRAP_MS, ms};

fn boards() -> [Board; 3] {
    ANY_START.map(|start_ms| Board::new(MODEL, start_ms))
}

recipe!("Show a fault code");

#[test]
fn fault_code() {
    for board in boards() {
        let mut code = Player::default();
        let board = board.show(1000, |scene, _, elapsed_ms| {
            if elapsed_ms == 1000 {
                raise_fault(&mut code, 21);
            }
            status(scene, &mut code);
        });
        board.assert_pictured("Show a fault code");
    }
}

#[test]
fn cleared_fault_code_leaves_the_led_lit_unless_something_is_drawn_beneath_as_the_recipe_warns() {
    for (beneath, expected) in [(None, Output::On), (Some(Light::Off), Output::Off)] {
        let mut code = Player::default();
        raise_fault(&mut code, 21);
        // The first long flash lasts from 1.5 s to 2.3 s.
        let board = Board::new(MODEL, 0).show(1000, |scene, _, elapsed_ms| {
            if elapsed_ms == 2000 {
                code = Player::default();
            }
            beneath.inspect(|&light| scene.set(Led::Led0, light));
            scene.play(Led::Led0, &mut code);
        });
        assert_eq!(board.chip.output(0), expected);
    }
}

recipe!("Play an effect once, from a start time");

#[test]
fn effect_from_a_start_time_does_not_play_again_when_the_clock_comes_round() {
    for board in boards() {
        let mut started_ms = None;
        let board = board.show(1000, |scene, now_ms, elapsed_ms| {
            if elapsed_ms == 1000 {
                started_ms = Some(now_ms);
            }
            confirm(scene, now_ms, &mut started_ms);
        });
        board.assert_pictured("Play an effect once, from a start time");

        board.bus.advance(ms(WRAP_MS - 6000));
        let board = board.show(1000, |scene, now_ms, _| {
            confirm(scene, now_ms, &mut started_ms)
        });
        assert_eq!(board.flashes(0).len(), 3);
    }
}

recipe!("Play effects one after another");

#[test]
fn queue_skips_empty_effects() {
    for board in boards() {
        let mut state = Effects::default();
        state.queue.extend([
            Player::times(Pattern::flash(Millis(200), Millis(200)), 3),
            Player::times(Pattern::HEARTBEAT, 0),
            Player::default(),
            Player::once(Pattern::breathe(Period::from_millis(2000))),
            Player::once(Pattern::flash(Millis(1000), Millis(0))),
        ]);
        let board = board.show(6000, |scene, now_ms, _| effects(scene, now_ms, &mut state));
        board.assert_pictured("Play effects one after another");
    }
}

recipe!("Dim a lamp smoothly");

#[test]
fn dimmed_lamp() {
    for board in boards() {
        let mut lamp = Player::default();
        let board = board.show(1000, |scene, now_ms, elapsed_ms| {
            match elapsed_ms {
                0 => set_level(&mut lamp, now_ms, 255),
                3000 => set_level(&mut lamp, now_ms, 160),
                _ => {}
            }
            scene.play(Led::Led0, &mut lamp);
        });
        board.assert_pictured("Dim a lamp smoothly");
    }
}

#[test]
fn lamp_turns_round_in_mid_fade_and_stays_at_its_level() {
    let mut lamp = Player::default();
    let board = Board::new(MODEL, 0).show(100, |scene, now_ms, _| {
        match now_ms {
            0 => set_level(&mut lamp, now_ms, 255),
            1700 => set_level(&mut lamp, now_ms, 150),
            _ => {}
        }
        scene.play(Led::Led0, &mut lamp);
    });
    let bars = Vec::from_iter(board.trace(0).picture(60).to_string().chars());
    assert!(bars[1..17].is_sorted() && bars[17..].iter().rev().is_sorted());
    // A brightness of 150 is 27 % of the light.
    assert!(bars[17] >= '▅' && bars[37..] == ['▂'; 23]);
}

#[test]
fn lamp_follows_the_knob_and_ends_dark() {
    for board in boards() {
        let mut lamp = Player::default();
        let board = board.show(10, |scene, now_ms, elapsed_ms| {
            let knob = if elapsed_ms < 3500 {
                (elapsed_ms / 8).min(255)
            } else {
                0
            };
            follow_knob(&mut lamp, now_ms, knob as u8);
            scene.play(Led::Led0, &mut lamp);
        });
        board.assert_shows("LED0  ▁▁▁▁▁▁▁▁▁▁▁▁▁▂▂▂▃▃▄▅▅▆▇▇▇▇█████████▆▂▁▁▁▁▁▁▁▁▁▁▁▁▁▁▁▁▁······");
        assert_eq!(board.chip.output(0), Output::Off);
    }
}

recipe!("Hold a button to dim");

#[test]
fn ten_taps_of_five_add_fifty() {
    for board in boards() {
        let mut lamp = Player::default();
        let board = board.show(100, |scene, now_ms, elapsed_ms| {
            match elapsed_ms {
                0 => nudge(&mut lamp, now_ms, 1),
                1..=1000 => nudge(&mut lamp, now_ms, 5),
                _ => {}
            }
            scene.play(Led::Led0, &mut lamp);
        });
        let now_ms = board.bus.now_ms();
        assert_eq!(lamp.brightness(now_ms), Brightness(51));
        // That is a lightness of 20, and so 3 % of the light.
        assert!(matches!(
            board.chip.output(0),
            Output::Pulsed { lit_256ths: 8, .. }
        ));
        nudge(&mut lamp, now_ms, -100);
        assert_eq!(lamp.brightness(now_ms), Brightness(0));
    }
}

#[test]
fn lamp_that_a_boot_loader_left_at_half_goes_on_from_there() {
    let changes: [fn(&mut Player<'_>); 2] =
        [|lamp| nudge(lamp, 1, 5), |lamp| set_level(lamp, 1, 255)];
    for change in changes {
        let Board {
            bus,
            chip,
            mut leds,
            ..
        } = Board::new(MODEL, 0);
        leds.dim(Led::Led0, Duty::from_256ths(128)).unwrap();
        bus.advance(ms(1));
        let driver = Pca9552::new(bus.clone(), Default::default());
        let mut leds = Watched::new(driver, Millis(1000)).adopting();
        let mut lamp = lamp_as_found(&mut leds, 1).unwrap();
        change(&mut lamp);
        bus.run_for(ms(3000), |now_ms| {
            leds.animate(now_ms, |scene| scene.play(Led::Led0, &mut lamp))
                .wait
        });
        let levels = chip.trace(0, ms(0)..ms(3000)).levels();
        let levels = Vec::from_iter(levels.iter().map(|(_, level)| level.as_256ths()));
        assert!(
            levels[0] == 128 && levels.len() > 1 && levels.is_sorted(),
            "{levels:?}"
        );
    }
}

recipe!("Cross-fade between two LEDs");

#[test]
fn sum_of_a_cross_fade_is_always_full() {
    for board in boards() {
        let start = board.bus.now();
        let board = board.show(6000, |scene, _, _| cross_fade(scene));
        let traces = [0, 1].map(|led| board.trace(led));
        let levels = |at_ms| {
            traces
                .each_ref()
                .map(|trace| trace.level_at(start + ms(at_ms)).as_256ths())
        };
        assert!((0..6000).map(levels).all(|[one, other]| one + other == 256));
        assert!(traces[0].levels().len() > 150);
    }
}

recipe!("Play a bit mask, or Morse code");

#[test]
fn mask_spells_sos() {
    for start_ms in [0, WRAP_MS] {
        let board = Board::new(MODEL, start_ms).show(6000, |scene, _, _| play_bits(scene, SOS));
        board.assert_pictured("Play a bit mask, or Morse code");
    }
}

recipe!("Change a blink's speed smoothly");

#[test]
fn blink_that_doubles_its_speed_in_ten_seconds_flashes_fourteen_times() {
    for start_ms in [3_600_000, WRAP_MS - 3500] {
        let (mut board, mut round) = (Board::new(MODEL, start_ms), Player::default());
        board.bus.clone().run_for(ms(10_000), |now_ms| {
            let period = Period::from_millis(1000 - now_ms.wrapping_sub(start_ms as u32) / 20);
            let wait = board
                .leds
                .animate(now_ms, |scene| hurry(scene, now_ms, period, &mut round));
            wait.unwrap().min(Millis(10))
        });
        assert_eq!(board.flashes(0).len(), 14);
    }
}

#[test]
fn inverted_blink_is_not_shifted_as_the_recipe_warns() {
    let blink = Light::Blink(Period::from_hertz(1), Duty::from_percent(50));
    let board = Board::new(MODEL, 0).show(6000, |scene, _, _| {
        scene.set(Led::Led0 | Led::Led1, blink);
        scene.invert(Led::Led1);
    });
    assert!(board.trace(0).in_step_with(&board.trace(1), ms(0)));
}

recipe!("Flash on activity");

#[test]
fn activity_light() {
    for board in boards() {
        let mut flash = Player::default();
        let board = board.show(1000, |scene, now_ms, elapsed_ms| {
            let busy = elapsed_ms == 1000 || (3000..5000).contains(&elapsed_ms);
            activity(scene, now_ms, busy, &mut flash);
        });
        board.assert_pictured("Flash on activity");
    }
}

recipe!("Read a debounced button");

#[test]
fn bouncing_button_counts_once_for_each_press_and_a_power_cut_loses_nothing() {
    for start_ms in [0, WRAP_MS - 105] {
        let Board {
            bus, chip, leds, ..
        } = Board::new(MODEL, start_ms);
        let leds = RefCell::new(Watched::new(leds.with_inputs(Led::Led1), Millis(1000)));
        let mut switch = Switch::default();
        // Each character lasts 10 ms. `X` is a closed contact, and `!` is no power.
        for contact in ".....X.X.XXXXXXXXXX.X.XXX.....!.XXXXX...X...".chars() {
            chip.hold_low(1, contact == 'X');
            match contact {
                '!' => chip.power_off(),
                _ => chip.power_on(),
            }
            bus.run_for(ms(10), |now_ms| poll(&leds, now_ms, &mut switch));
        }
        let expected = [
            (120, Output::On),
            (300, Output::Off),
            (310, Output::On),
            (350, Output::Off),
        ];
        let expected = expected.map(|(at, output)| (ms(start_ms + at), output));
        assert_eq!(chip.changes(0, ms(0)), expected);
    }
}

recipe!("Set LEDs from your state");

#[test]
fn each_tick_is_one_write() {
    let mut board = Board::new(MODEL, 0);
    // An active-high LED is lit while its pin is off.
    for (has_fault, pins) in [
        (false, [Output::On; 2]),
        (true, [Output::Off; 2]),
        (true, [Output::On, Output::Off]),
    ] {
        tick(&mut board.leds, has_fault).unwrap();
        assert_eq!(board.chip.outputs()[..2], pins);
        assert_eq!(board.bus.take_traffic().transfers.len(), 1);
    }
}

recipe!("Find an LED by name, on chips of several kinds");

#[test]
fn name_reaches_its_own_chip_and_an_unknown_one_changes_nothing() {
    let Board {
        bus, chip, leds, ..
    } = Board::new(MODEL, 0);
    let rear = bus.add_blinker(sim::Model::Pca9533, 0x63).unwrap();
    let mut both = (
        leds,
        Pca9533::new(bus.clone(), pca9533::Address::VARIANT_02),
    );
    assert_eq!(set(&mut both, "other", Light::On), Ok(false));
    let refusal = set_in(&mut both.1, &[("typo", 4)], "typo", Light::On).unwrap_err();
    assert!(refusal.to_string().contains("no LED4"));
    assert_eq!(bus.take_traffic().bytes(), 0);

    let blink = Light::Blink(Period::from_hertz(1), Duty::from_percent(25));
    for (name, light) in [
        ("power", Light::On),
        ("fault", blink),
        ("locate", Light::On),
    ] {
        assert_eq!(set(&mut both, name, light), Ok(true));
    }
    let blink = Output::Pulsed {
        period: ms(1000),
        lit_256ths: 64,
    };
    assert_eq!(chip.outputs()[..2], [Output::On, blink]);
    assert_eq!(
        rear.outputs(),
        [Output::Off, Output::Off, Output::Off, Output::On]
    );
}

recipe!("Drive chips behind a multiplexer");

#[test]
fn each_card_is_marked_only_if_the_multiplexer_answers() {
    let boards = [(); 8].map(|()| Board::new(MODEL, 0));
    let chips = boards.each_ref().map(|board| board.chip.clone());
    let (mut cards, mut mux) = (boards.map(|board| board.leds), sim::Bus::new());
    assert!(mark(&mut mux, &mut cards).is_err());
    assert!(chips.iter().all(|chip| chip.output(0) == Output::Off));

    // Any chip that acknowledges a byte can stand in for the multiplexer.
    mux.add_display(0x70).unwrap();
    mux.take_traffic();
    mark(&mut mux, &mut cards).unwrap();
    let ports = Vec::from_iter(
        mux.take_traffic()
            .transfers
            .iter()
            .map(|write| write.written[0]),
    );
    assert_eq!(ports, [1, 2, 4, 8, 16, 32, 64, 128]);
    assert!(chips.iter().all(|chip| chip.output(0) == Output::On));
}
