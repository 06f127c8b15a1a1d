//! What a person sees on a healthy board, and how much the core sleeps meanwhile.

use i2c_leds::sim::{Level, Output};

use crate::board::{BUSY, Board, FAN, FAULT, LATENCY, ms};

#[test]
fn heartbeat_keeps_time_and_nothing_else_happens() {
    let mut board = Board::new();
    board.run_until(60_400);
    board.assert_beats(&Vec::from_iter(
        (1..=60).flat_map(|second| [1000 * second, 1000 * second + 250]),
    ));
    assert!((1..16).all(|led| board.leds.changes(led, ms(0)).is_empty()));
    assert_eq!(
        (board.display.text().as_str(), board.pico.pulses_and_stops),
        ("   0", (0, 0))
    );
    board.assert_log(&[]);
}

#[test]
fn press_starts_a_breath_at_once_and_counts_a_job_three_seconds_later() {
    let mut board = Board::new();
    board.run_until(1400);
    board.press();
    board.run_until(5400);

    let changes = board.leds.changes(BUSY, ms(0));
    let (first, last) = (changes[0], changes[changes.len() - 1]);
    assert!(first.0 - ms(1400) < LATENCY && last.0 - ms(4400) < LATENCY);
    assert_eq!(last.1, Output::Off);

    let fan = board.leds.trace(FAN, ms(0)..ms(5400)).flashes();
    assert!(fan.len() == 1 && fan[0].start - ms(1400) < LATENCY && fan[0].end - ms(4400) < LATENCY);

    // A breath takes a second. It rises from dark to fully lit, and falls again.
    let stairs = board
        .leds
        .trace(BUSY, ms(2000) + LATENCY..ms(3000))
        .levels();
    let levels = Vec::from_iter(stairs.iter().map(|stair| stair.1));
    let top = levels
        .iter()
        .position(|&level| level == Level::FULL)
        .unwrap();
    assert!(levels.len() > 35 && levels[0].as_256ths() == 0);
    assert!(levels[..=top].is_sorted() && levels[top..].iter().rev().is_sorted());
    assert!(stairs[top].0.start - ms(2500) < LATENCY);

    let history = board.display.history(ms(100)..ms(5400));
    assert_eq!(
        Vec::from_iter(history.iter().map(|shown| &shown.1)),
        ["   0", "   1"]
    );
    assert!(history[1].0.start - ms(4400) < LATENCY);
    board.assert_beats(&[2000, 2250, 3000, 3250, 4000, 4250, 5000, 5250]);
}

#[test]
fn fifth_job_fails_and_blinks_at_4_hz_until_the_next_succeeds() {
    let mut board = Board::new();
    board.run_until(500);
    for job in 1..=6 {
        board.press();
        board.run_until(500 + 4000 * job);
        let blink = Output::Pulsed {
            period: ms(250),
            lit_256ths: 128,
        };
        assert_eq!(board.display.text(), format!("{job:4}"));
        assert_eq!(
            board.leds.output(FAULT),
            if job == 5 { blink } else { Output::Off }
        );
    }
    // The sixth job's breath does not disturb it.
    assert_eq!(board.leds.changes(FAULT, ms(0)).len(), 2);
    assert!(
        board
            .leds
            .trace(FAULT, ms(19_600)..ms(23_400))
            .has_period(ms(250), ms(1))
    );
    board.assert_log(&[]);
}

#[test]
fn heartbeat_job_and_checks_go_on_when_the_millisecond_clock_wraps() {
    const WRAP_MS: u64 = 1 << 32;
    // The clock wraps 296 ms into a second, in the middle of a beat. The next round starts there.
    let mut board = Board::starting_at(ms(WRAP_MS - 2800));
    board.run_until(WRAP_MS - 1000);
    board.press();
    board.run_until(WRAP_MS - 100);
    board.display.power_off();
    board.display.power_on();
    board.run_until(WRAP_MS + 1000);
    assert_eq!(board.display.text(), "   0");
    board.run_until(WRAP_MS + 2400);

    board.assert_beats(&[1296, 1046, 296].map(|before_ms| WRAP_MS - before_ms));
    board.assert_beats(&[250, 1000, 1250, 2000, 2250].map(|after_ms| WRAP_MS + after_ms));
    assert!(
        board
            .leds
            .trace(BUSY, ms(WRAP_MS)..ms(WRAP_MS + 1000))
            .levels()
            .len()
            > 35
    );
    assert_eq!(board.display.text(), "   1");
    board.assert_log(&["SAA1064 had lost its state"]);
}

#[test]
fn core_sleeps_as_much_as_the_manual_says() {
    let mut board = Board::new();
    board.run_until(1000);
    let idle = 100.0 * board.run_until(11_000);
    board.press();
    board.run_until(11_500);
    let breathing = 100.0 * board.run_until(13_500);
    println!(
        "The core sleeps {idle:.2} % of the time when idle, and {breathing:.2} % while an LED breathes."
    );
    assert!(idle >= 99.9 && breathing >= 99.3);

    for (row, measured) in [("| Idle", idle), ("| While an LED breathes", breathing)] {
        let manual = include_str!("../../../../docs/performance.md");
        let line = manual.lines().find(|line| line.starts_with(row)).unwrap();
        let stated: f64 = line
            .split('|')
            .nth(2)
            .unwrap()
            .trim_matches([' ', '%'])
            .parse()
            .unwrap();
        // This allows for the rounding, and for a tenth more or less work from another compiler.
        assert!(
            (stated - measured).abs() <= 0.005 + 0.1 * (100.0 - stated),
            "{line}"
        );
    }
}
