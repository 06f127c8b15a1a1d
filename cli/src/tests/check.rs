//! `check`, on good chips and on bad ones.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::i2c::Operation;

use super::{Bench, assert_says, blinkers, run, run_on};
use crate::board::{Board, Fault, Interrupted};
use crate::chips::ChipName::{self, *};

/// The report, and whether the check passed.
fn check(bench: &Rc<Bench>, chip: ChipName, command: &str) -> (String, bool) {
    let (report, outcome) = run(bench, chip, command);
    assert!(bench.now() < Duration::from_secs(9));
    let words = Vec::from_iter(report.split_whitespace());
    (words.join(" "), outcome.is_ok())
}

fn tuned(chip: ChipName, decihertz: u16) -> (String, bool) {
    let bench = Bench::new(chip);
    bench
        .chip()
        .set_oscillator_decihertz(decihertz.try_into().unwrap());
    check(&bench, chip, "check 1")
}

#[test]
fn good_chip_passes_at_any_phase() {
    for (seed, chip) in (0..).zip(blinkers()) {
        let bench = Bench::new(chip);
        bench.board.bus.scatter(seed);
        let (report, passed) = check(&bench, chip, "check 1");
        assert!(passed, "{report}");
        assert_says(
            &report,
            &[
                &format!("LED1 of the {chip}"),
                "long read finds",
                "low for 25 %",
                "does not restart",
                "4 passed, 0 failed, 0 not tested",
            ],
        );
    }
}

#[test]
fn oscillator_is_measured_and_judged() {
    for (chip, decihertz, verdict) in [
        (Pca9552, 380, "passed"),
        (Pca9552, 370, "noted"),
        (Pca9552, 310, "noted"),
        (Pca9552, 300, "FAILED"),
        (Pca9552, 120, "FAILED"),
        (Pca9552, 510, "noted"),
        (Pca9552, 570, "noted"),
        (Pca9552, 580, "FAILED"),
        (Pca9550, 440, "passed"),
        (Pca9551, 440, "noted"),
        (Pca9550, 330, "passed"),
    ] {
        let (report, passed) = tuned(chip, decihertz);
        let hertz = format!("{verdict} oscillator {}.0 Hz", decihertz / 10);
        assert_says(
            &report,
            &[
                &hertz,
                &format!(".with_oscillator(Oscillator::from_decihertz({decihertz})?)"),
            ],
        );
        assert_eq!(passed, verdict != "FAILED");
    }
    let (report, passed) = tuned(Pca9552, 10);
    assert_says(
        &report,
        &[
            "FAILED duty the pin did not blink",
            "2 passed, 1 failed, 2 not tested",
        ],
    );
    assert!(!passed);
}

/// Checks a 44 Hz chip, with one mishap just after the first transfer from `at_ms` on.
fn assert_unharmed(at_ms: u32, mishap: fn(&Bench, &mut [Operation<'_>])) {
    let (bench, has_happened) = (Bench::new(Pca9552), Cell::new(false));
    bench.tamper(move |bench, operations| {
        if bench.board.bus.now_ms() >= at_ms && !has_happened.replace(true) {
            mishap(bench, operations);
        }
        Ok(())
    });
    let (report, outcome) = run(&bench, Pca9552, "check 1");
    assert_eq!(outcome, Ok(()), "at {at_ms} ms: {report}");
    assert_says(
        &report,
        &["44.0 Hz", "low for 25 %", "does not restart", "4 passed"],
    );
}

/// Instants all through a check, and close around an edge that is timed and one after the rewrite.
fn instants() -> impl Iterator<Item = u32> {
    (0..6500)
        .step_by(97)
        .chain([200, 400])
        .chain(1372..1379)
        .chain(5372..5379)
}

#[test]
fn one_stall_changes_nothing() {
    for at_ms in instants() {
        assert_unharmed(at_ms, |bench, _| {
            bench.board.bus.advance(Duration::from_millis(200))
        });
    }
    for at_ms in instants().step_by(5) {
        assert_unharmed(at_ms, |bench, _| {
            bench.board.bus.advance(Duration::from_millis(1700))
        });
    }
}

#[test]
fn one_wrong_sample_changes_nothing() {
    for at_ms in instants() {
        assert_unharmed(at_ms, |_, operations| {
            if let [_, Operation::Read([inputs])] = operations {
                *inputs ^= 0xFF;
            }
        });
    }
}

#[test]
fn slow_adapter_still_measures_the_oscillator() {
    let bench = Bench::new(Pca9552);
    bench.tamper(|bench, _| {
        bench.board.bus.advance(Duration::from_micros(3300));
        Ok(())
    });
    let (report, passed) = check(&bench, Pca9552, "check 1");
    let is_near = ["43.9 Hz", "44.0 Hz", "44.1 Hz"]
        .iter()
        .any(|hertz| report.contains(hertz));
    assert!(
        passed && is_near && report.contains("does not restart"),
        "{report}"
    );
}

#[test]
fn other_encoding_fails_on_off_and_duty() {
    for (named, real) in [(Pca9552, Pca9532), (Pca9532, Pca9552)] {
        let (report, passed) = check(&Bench::new(real), named, "--force check 2");
        assert_says(
            &report,
            &["FAILED on", "FAILED off", "check --chip", "FAILED duty"],
        );
        assert!(!passed);
    }
}

#[test]
fn pin_held_low_fails_and_leaves_the_rest_untested() {
    let bench = Bench::new(Pca9552);
    bench.chip().hold_low(2, true);
    let (report, passed) = check(&bench, Pca9552, "check 2");
    assert_says(
        &report,
        &[
            "FAILED off",
            "holds it low",
            "no pull-up",
            "0 passed, 1 failed, 4 not tested",
        ],
    );
    assert!(!passed);
}

#[test]
fn lack_of_a_channel_is_no_failure() {
    let bench = Bench::new(Pca9552);
    bench.write(&[0x12, 0x2B, 0x80, 0x0A, 0xC0, 0x00, 0xFA, 0x55, 0x55]);
    let (report, passed) = check(&bench, Pca9552, "check 2");
    assert_says(
        &report,
        &[
            "not tested duty no free channel",
            "LED4, LED5",
            "2 passed, 0 failed, 3 not tested",
        ],
    );
    assert!(passed);
}

/// A chip that starts its period afresh when a channel is written. The simulator counts periods
/// from time zero, so its clock skips to the next, unseen by the tool.
struct Restarting {
    bench: Rc<Bench>,
    skipped: Cell<Duration>,
}

impl Board for Restarting {
    fn name(&self) -> String {
        self.bench.name()
    }

    fn transfer(&self, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        if let [Operation::Write([0x12, _, _, ..])] = operations {
            let skip = Duration::from_millis(500 - u64::from(self.bench.board.bus.now_ms()) % 500);
            self.bench.board.bus.advance(skip);
            self.skipped.set(self.skipped.get() + skip);
        }
        self.bench.transfer(operations)
    }

    fn now(&self) -> Duration {
        self.bench.now() - self.skipped.get()
    }

    fn sleep(&self, time: Duration) -> Result<(), Interrupted> {
        self.bench.sleep(time)
    }
}

#[test]
fn restart_on_a_rewrite_is_noticed_in_either_family() {
    for (chip, rewrite) in [(Pca9552, [0x12, 21, 192]), (Pca9532, [0x12, 75, 64])] {
        let board = Rc::new(Restarting {
            bench: Bench::new(chip),
            skipped: Cell::default(),
        });
        let (report, outcome) = run_on(
            board.clone(),
            &board.bench.progress,
            chip,
            "check 0",
            &mut std::io::empty(),
        );
        assert_says(&report, &["again restarts its blink"]);
        assert_eq!(outcome, Ok(()));
        // The rewrite is the last write before the registers are put back.
        assert_eq!(board.bench.writes()[3][..3], rewrite);
    }
}
