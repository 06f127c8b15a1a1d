// The tests of the recipes that need three or four LEDs. `lib.rs` includes this once for each chip.

use embedded_hal::digital::PinState;
use embedded_hal::i2c::I2c;
use i2c_leds::blinker::Scene;
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::sim::{self, Output};
use i2c_leds::{Brightness, Duty, Error, Light, Millis, Period, Watched};

use crate::board::{ANY_START, ROUND_START, WRAP_MS, ms};

recipe!("Fade from one colour to another");

#[test]
fn colour_fade_ends_on_the_nearest_colour() {
    for start_ms in ANY_START {
        let mut parts = Default::default();
        let board = Board::new(MODEL, start_ms).show(1000, |scene, now_ms, elapsed_ms| {
            match elapsed_ms {
                0 => set_colour(&mut parts, now_ms, [255, 156, 0]),
                3000 => set_colour(&mut parts, now_ms, [18, 156, 234]),
                _ => {}
            }
            colour_lamp(scene, &mut parts);
        });
        board.assert_pictured("Fade from one colour to another");
        // Those brightnesses are 2, 75 and 205 in 256.
        let level = |led| board.trace(led).level_at(ms(start_ms + 5500)).as_256ths();
        assert_eq!([0, 1, 2].map(level), [0, 75, 205]);
    }
}

recipe!("Hold or breathe a colour");

#[test]
fn colour_is_held_and_then_breathes() {
    for start_ms in ROUND_START {
        let board = Board::new(MODEL, start_ms).show(1000, |scene, _, elapsed_ms| {
            orange(scene, elapsed_ms >= 2000)
        });
        board.assert_pictured("Hold or breathe a colour");
    }
    // A breath starts afresh when the clock wraps, and is at its top two seconds later.
    let board = Board::new(MODEL, WRAP_MS - 1000).show(6000, |scene, _, _| orange(scene, true));
    let red = |at_ms| board.trace(0).level_at(ms(WRAP_MS + at_ms)).as_256ths();
    assert_eq!([0, 2000].map(red), [0, 256]);
}

recipe!("Show a status colour beside a backlight");

#[test]
fn backlight_fades_as_it_would_alone_whatever_the_colour_does() {
    const COLOURS: [[u16; 3]; 3] = [[128, 0, 200], [256, 40, 0], [0, 0, 0]];
    for start_ms in ANY_START {
        let [alone, beside] = [&COLOURS[2..], &COLOURS[..]].map(|colours| {
            let mut backlight = Player::default();
            backlight.fade_to(start_ms as u32, Brightness(200), Millis(5000));
            Board::new(MODEL, start_ms).show(500, |scene, _, elapsed_ms| {
                let colour = colours[elapsed_ms as usize / 500 % colours.len()];
                front(scene, colour.map(Duty::from_256ths), &mut backlight);
            })
        });
        assert_eq!(beside.trace(3).levels(), alone.trace(3).levels());
        let level = |led| beside.trace(led).level_at(ms(start_ms + 5250)).as_256ths();
        assert_eq!([0, 1, 2, 3].map(level), [256, 40, 0, 138]);
    }
}

#[test]
fn scaled_amber_turns_plain_red_beside_a_reserved_channel_as_the_recipe_warns() {
    let amber = [100, 31, 0].map(Duty::from_percent);
    let board = Board::new(MODEL, 0).show(6000, |scene, _, _| {
        front(scene, amber, &mut Player::default());
        scene.scale(Leds::all(), Duty::from_percent(20));
    });
    assert!(matches!(
        board.chip.outputs()[..2],
        [Output::Pulsed { lit_256ths: 51, .. }, Output::Off]
    ));
}

recipe!("Light LEDs in turn");

#[test]
fn chase_does_not_freeze_when_the_clock_wraps() {
    for start_ms in ROUND_START {
        let board = Board::new(MODEL, start_ms).show(6000, |scene, _, _| chase(scene));
        board.assert_pictured("Light LEDs in turn");
    }
    // The clock wraps after 1,296 ms, where all three start a new round.
    let board = Board::new(MODEL, WRAP_MS - 1296).show(6000, |scene, _, _| chase(scene));
    assert_eq!(board.flashes(0)[..3], [0..200, 1000..1200, 1296..1496]);
    assert_eq!(board.flashes(1)[..3], [200..400, 1200..1296, 1496..1696]);
    assert_eq!(board.flashes(2)[..3], [400..600, 1696..1896, 2696..2896]);
}

recipe!("Scenes");

#[test]
fn panel_at_night_shows_a_countable_code_and_never_moves_the_reset_line() {
    for start_ms in ANY_START {
        let mut board = Board::new(MODEL, start_ms);
        board.leds = board.leds.with_outputs(Led::Led3);
        board.leds.set_pins(Led::Led3, PinState::Low).unwrap();
        let mut panel = Panel {
            active: Leds::LED0 | Leds::LED2,
            rebuilding: Leds::LED1,
            failing: Leds::LED0,
            fault_code: Player::repeat(Pattern::code(0, 2)),
            lamp_test: Player::once(Pattern::flash(Millis(800), Millis(200))),
            brightness: Duty::from_percent(25),
        };
        let bus = board.bus.clone();
        bus.run_for(ms(3000), |_| {
            show(&mut board.leds, &mut panel, bus.now().as_millis() as u64).unwrap()
        });

        assert_eq!(board.flashes(0), [0..800, 1500..1700, 2000..2200]);
        assert!(matches!(
            board.chip.output(2),
            Output::Pulsed {
                lit_256ths: 192,
                ..
            }
        ));
        assert_eq!(board.chip.changes(3, ms(0)), [(ms(start_ms), Output::On)]);
    }
}

recipe!("Declare your pins");

#[test]
fn lamp_test_and_restart_leave_the_gpios_alone_and_a_power_cut_is_repaired() {
    let Board { bus, chip, .. } = Board::new(MODEL, 0);
    let run = |leds: &mut _| {
        let mut lamp_test = Player::once(Pattern::flash(Millis(800), Millis(200)));
        bus.run_for(ms(2000), |now_ms| run_once(leds, now_ms, &mut lamp_test));
    };
    run(&mut start(bus.clone()));
    let mut leds = start(bus.clone());
    run(&mut leds);
    chip.power_off();
    chip.power_on();
    leds.request_check();
    run(&mut leds);

    assert_eq!(chip.trace(0, ms(0)..ms(6000)).flashes().len(), 3);
    assert_eq!(chip.changes(1, ms(0)), []);
    for enable in [2, 3] {
        let moves = [(0, Output::On), (4000, Output::Off), (4000, Output::On)]
            .map(|(at_ms, output)| (ms(at_ms), output));
        assert_eq!(chip.changes(enable, ms(0)), moves);
    }
}
