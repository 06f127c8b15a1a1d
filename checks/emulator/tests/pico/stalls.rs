//! SCL or SDA held low, at the start and at any byte.

use std::collections::BTreeSet;
use std::time::Duration;

use pico_emulator::{Hold, Stored};

use crate::board::{Board, FAULT, FIRST_PASS_BYTES, ms, with_a_fault};

/// The example's timeout is 20 ms, and it tries again 100 ms after a pass that failed.
const STALLS: [Duration; 3] = [ms(5), ms(85), ms(300)];

const STUCK: [&str; 2] = [
    "PCA9552 failed: Bus(I2c(Stuck))",
    "SAA1064 failed: Bus(I2c(Stuck))",
];

fn scl_for(scl: Duration) -> Hold {
    Hold {
        scl,
        ..Hold::default()
    }
}

fn sda_for(sda: Duration) -> Hold {
    Hold {
        sda,
        ..Hold::default()
    }
}

fn sda_for_pulses(sda_pulses: u32) -> Hold {
    Hold {
        sda_pulses,
        ..Hold::default()
    }
}

/// Returns the bytes that a register has taken, although it takes none such without faults.
fn strays(board: &Board, meant: &BTreeSet<Stored>) -> Vec<Stored> {
    board.pico.stored().difference(meant).copied().collect()
}

/// Stalls the first pass at each of its bytes, and lists every run that goes wrong.
fn stall_at_each_byte(holds: &[Hold]) {
    let mut healthy = Board::new();
    healthy.run_until(1400);
    let mut failures = vec![];
    for (&hold, bytes) in holds
        .iter()
        .flat_map(|hold| (0..FIRST_PASS_BYTES).map(move |bytes| (hold, bytes)))
    {
        let mut board = Board::new();
        board.pico.hold_after(bytes, hold);
        board.run_until(950);
        let is_display_back = board.display.text() == "   0";
        board.run_until(1400);
        assert!(!board.pico.has_fault_to_come);

        let strays = strays(&board, healthy.pico.stored());
        let are_lights_back =
            board.has_beats(&[1000, 1250]) && board.leds.registers() == healthy.leds.registers();
        if !(strays.is_empty() && is_display_back && are_lights_back) {
            failures.push(format!(
                "{hold:?} after {bytes} bytes: {strays:X?}, {is_display_back}, {are_lights_back}"
            ));
        }
    }
    let runs = holds.len() * FIRST_PASS_BYTES;
    assert!(
        failures.is_empty(),
        "{} of {runs} runs failed: {failures:#?}",
        failures.len()
    );
}

#[test]
fn scl_held_at_any_byte_puts_no_byte_in_a_wrong_register() {
    stall_at_each_byte(&STALLS.map(scl_for));
}

/// The emulated chips take no pulse of a clear as data, so this does not show that a clear writes
/// nothing. On a real bus it can write one zero byte.
#[test]
fn sda_held_at_any_byte_is_recovered_from_and_no_transfer_continues_an_old_one() {
    stall_at_each_byte(&STALLS.map(sda_for));
}

#[test]
fn sda_that_needs_three_pulses_is_freed_at_any_byte_even_after_scl_was_held() {
    let both = Hold {
        scl: STALLS[1],
        ..sda_for_pulses(3)
    };
    stall_at_each_byte(&[sda_for_pulses(3), both]);
}

#[test]
fn running_panel_is_right_within_a_second_of_each_stall_and_power_cut() {
    let (mut board, blink) = with_a_fault();
    // A power cut has every register rewritten, with all that it is meant to take from now on.
    let cut_power = |board: &Board| {
        board.leds.power_off();
        board.leds.power_on();
        board.display.power_off();
        board.display.power_on();
    };
    cut_power(&board);
    board.run_until(22_500);
    let meant = board.pico.stored().clone();

    let holds = [
        STALLS.map(scl_for),
        STALLS.map(sda_for),
        [1, 3, 9].map(sda_for_pulses),
    ];
    for (hold, bytes) in holds
        .concat()
        .into_iter()
        .flat_map(|hold| (0..FIRST_PASS_BYTES).map(move |bytes| (hold, bytes)))
    {
        println!("{hold:?} after {bytes} bytes");
        cut_power(&board);
        board.pico.hold_after(bytes, hold);
        board.pico.run_for(ms(10));
        while board.pico.has_fault_to_come {
            board.pico.run_for(ms(10));
        }
        // The hold began at most 10 ms ago. A short one may go unnoticed, and leave the power cut
        // to the next check, which is within a second too.
        board.pico.run_for(hold.scl.max(hold.sda) + ms(1000));
        assert_eq!(strays(&board, &meant), []);
        assert_eq!(
            (board.leds.output(FAULT), board.display.text().as_str()),
            (blink, "   5")
        );
    }
}

#[test]
fn bus_whose_scl_is_held_is_reported_as_stuck_and_gets_no_pulse() {
    for sda_pulses in [0, 3] {
        let mut board = Board::new();
        board.pico.hold(Hold {
            sda_pulses,
            ..scl_for(ms(1500))
        });
        board.run_until(1400);
        board.assert_log(&STUCK);
        assert_eq!(
            (board.pico.pulses_and_stops, board.pico.stored().len()),
            ((0, 0), 0)
        );
        board.run_until(2400);
        board.assert_beats(&[2000, 2250]);
        assert_eq!(board.display.text(), "   0");
    }
}

#[test]
fn sda_that_is_held_at_the_start_is_freed_with_no_pulse_too_many_and_a_stop() {
    for pulses in 1..=9 {
        let mut board = Board::new();
        board.pico.hold(sda_for_pulses(pulses));
        board.run_until(1400);
        assert_eq!(board.pico.pulses_and_stops, (pulses.into(), 1));
        assert_eq!(board.display.text(), "   0");
        board.assert_beats(&[250, 1000, 1250]);
        board.assert_log(&[]);
    }
}

#[test]
fn sda_that_stays_low_is_logged_and_the_panel_starts_once_it_is_free() {
    let mut board = Board::new();
    board.pico.hold(sda_for_pulses(u32::MAX));
    board.run_until(2500);
    assert_eq!(board.pico.pulses_and_stops, (9, 0));
    board.assert_log(&STUCK);

    board.pico.hold(Hold::default());
    board.run_until(3400);
    board.assert_beats(&[3000, 3250]);
    assert_eq!(board.display.text(), "   0");
    let mut log = board.pico.take_log();
    log.sort();
    assert_eq!(log, ["PCA9552 is back", "SAA1064 is back"]);
}

#[test]
fn sda_held_for_300_ms_in_a_write_gets_one_clear_and_transfers_resume_once_it_is_free() {
    // These bytes of the first pass are the write to the PCA9552.
    for bytes in 22..25 {
        let mut board = Board::new();
        board.pico.hold_after(bytes, sda_for(ms(300)));
        board.run_until(420);
        assert_eq!(board.pico.pulses_and_stops.0, 9, "after {bytes} bytes");
        assert_eq!(board.display.text(), "   0");
    }
}

#[test]
fn clear_that_failed_is_repeated_only_after_five_seconds() {
    let mut board = Board::new();
    board.pico.hold(sda_for_pulses(20));
    for (until_ms, pulses) in [(4990, 9), (5200, 18), (9990, 18), (10_400, 20)] {
        assert_eq!(board.display.text(), "    ");
        board.run_until(until_ms);
        assert_eq!(board.pico.pulses_and_stops.0, pulses, "at {until_ms} ms");
    }
    assert_eq!(board.display.text(), "   0");
}

#[test]
fn bus_works_on_the_pads_own_pull_ups_which_stay_on_while_it_is_stuck() {
    let mut board = Board::new();
    board.pico.has_resistors = false;
    board.pico.hold(sda_for_pulses(3));
    board.run_until(1400);
    board.assert_beats(&[250, 1000, 1250]);
    assert_eq!(board.display.text(), "   0");

    board.pico.hold(sda_for(ms(1000)));
    board.run_until(2350);
    assert!(board.pico.is_scl_high);
    board.run_until(3400);
    board.assert_beats(&[3000, 3250]);
}
