//! The commands for blinkers, except `check`'s findings.

use std::rc::Rc;
use std::time::Duration;

use embedded_hal::i2c::Operation;
use i2c_leds::sim::Output;

use super::{Bench, assert_says, blinkers, run};
use crate::board::{Fault, Traced};
use crate::chips::ChipName::{self, *};

/// The data sheet's example: LED0-3 on, LED4-5 at 1 s and 50 %, LED6-7 at 250 ms and 25 %.
fn example() -> Rc<Bench> {
    let bench = Bench::new(Pca9552);
    bench.write(&[0x12, 0x2B, 0x80, 0x0A, 0xC0, 0x00, 0xFA, 0x55, 0x55]);
    bench
}

/// A chip on which all LEDs but LED1 blink.
fn busy(chip: ChipName) -> Rc<Bench> {
    let bench = Bench::new(chip);
    run(&bench, chip, "blink all 1s 10%").1.unwrap();
    run(&bench, chip, "off 1").1.unwrap();
    bench.outputs.take();
    bench
}

#[test]
fn status_has_a_line_for_each_led_and_writes_nothing() {
    let bench = example();
    bench.chip().hold_low(15, true);
    let (output, outcome) = run(&bench, Pca9552, "status");
    let lines = Vec::from_iter(output.lines());
    assert_eq!(
        (outcome, lines.len(), bench.writes().len()),
        (Ok(()), 17, 0)
    );
    assert_eq!(
        [0, 1, 5, 8, 15, 16].map(|line| lines[line]),
        [
            "PCA9552 at 0x60 on the bench",
            "LED0  on                     pin low",
            "LED4  blink 1000 ms, 50 %    pin high",
            "LED7  blink 250 ms, 25 %     pin high",
            "LED14 off                    pin high",
            "LED15 off                    pin low",
        ]
    );
}

#[test]
fn lights_are_the_data_sheet_s_bytes() {
    let bench = Bench::new(Pca9552);
    for command in ["on 0-3", "blink 4,5 1s", "blink 6-7 4Hz 25%"] {
        run(&bench, Pca9552, command).1.unwrap();
    }
    assert_eq!(bench.chip().registers(), example().chip().registers());
    assert_eq!(
        run(&bench, Pca9552, "dim 5,4,5 0.1").0,
        "LED5  dim 0.4 %\nLED4  dim 0.4 %\n"
    );
}

#[test]
fn only_the_named_led_ever_changes() {
    for chip in blinkers() {
        for command in ["on 1", "dim 1 30%", "blink 1 200ms", "walk 1", "check 1"] {
            let bench = busy(chip);
            let before = bench.chip().outputs();
            run(&bench, chip, command).1.unwrap();

            let seen = bench.outputs.take();
            assert!(
                seen.iter().any(|outputs| outputs[1] != Output::Off),
                "{command}"
            );
            for mut outputs in seen {
                outputs[1] = Output::Off;
                assert_eq!(outputs, before, "{command}");
            }
            assert_eq!(bench.board.bus.violations(), []);
        }
    }
}

#[test]
fn walk_lights_each_in_turn_and_names_it() {
    let bench = example();
    let (output, outcome) = run(&bench, Pca9552, "walk 9,3-4");
    assert_eq!(
        (output.as_str(), outcome),
        (
            "LED9  is lit  (1 of 3)\nLED3  is lit  (2 of 3)\nLED4  is lit  (3 of 3)\n",
            Ok(())
        )
    );
    let picture = |led| {
        bench
            .chip()
            .trace(led, Duration::ZERO..Duration::from_secs(3))
            .picture(3)
    };
    assert_eq!(
        [9, 3, 4].map(picture),
        ["█··", "·█·", "··█"].map(Into::into)
    );
}

#[test]
fn walk_and_check_put_the_registers_back_whenever_they_are_interrupted() {
    for chip in blinkers() {
        for (command, millis) in [
            ("walk all", [1, 1500, 99_000]),
            ("check 0", [300, 5100, 99_000]),
            ("check 1", [600, 2000, 99_000]),
        ] {
            for millis in millis {
                let bench = busy(chip);
                let before = bench.chip().registers();
                bench.interrupt.set(Duration::from_millis(millis));
                let outcome = run(&bench, chip, command).1;
                assert_eq!(outcome.is_ok(), millis == 99_000, "{command}: {outcome:?}");
                assert_eq!(
                    bench.chip().registers(),
                    before,
                    "{command} for {millis} ms"
                );
            }
        }
    }
}

#[test]
fn walk_puts_the_registers_back_after_a_failure_at_any_byte() {
    for bytes in 0..140 {
        let bench = example();
        bench.board.bus.fail_after(bytes);
        let outcome = run(&bench, Pca9552, "walk 3,4").1;
        assert_eq!(
            bench.chip().registers(),
            example().chip().registers(),
            "{bytes}: {outcome:?}"
        );
    }
}

#[test]
fn registers_that_cannot_be_put_back_are_printed() {
    let bench = example();
    bench.tamper(|bench, operations| {
        if let [Operation::Write(_)] = operations {
            bench.chip().power_off();
        }
        Ok(())
    });
    let message = run(&bench, Pca9552, "walk 8").1.unwrap_err();
    let lines = [
        "could not be put back: no answer",
        "2  PSC0 0x2B",
        "5  PWM1 0xC0",
        "7  LS1  0xFA",
        "9  LS3  0x55",
    ];
    assert_says(&message, &lines);
}

#[test]
fn ibm_s_part_is_driven_at_its_own_addresses() {
    let bench = Bench::new(IbmPca9552);
    run(&bench, IbmPca9552, "--address 0x31 on 1").1.unwrap();
    assert_eq!(bench.writes(), [[0x06, 0x51]]);
    assert_says(
        &run(&bench, IbmPca9552, "--address 0x37 status").0,
        &["IBM PCA9552 at 0x37"],
    );
    assert_says(
        &run(&bench, IbmPca9552, "--address 0x38 status")
            .1
            .unwrap_err(),
        &["0x30 to 0x37"],
    );
}

#[test]
fn refusals_name_their_cause_and_write_nothing() {
    for (command, says) in [
        (
            "on 3-16",
            "there is no LED16: the PCA9552 has LED0 to LED15",
        ),
        ("on 0-4000000000", "there is no LED16"),
        ("blink 0 10s", "22.727 ms to 5818.182 ms"),
        ("blink 0 0Hz", "22.727 ms to 5818.182 ms"),
        ("blink 0 0s", "22.727 ms to 5818.182 ms"),
        (
            "dim 0 30%",
            "LED4, LED5 (blink 1000 ms, 50 %) and LED6, LED7 (blink 250 ms, 25 %)",
        ),
        (
            "--address 0xC2 on 0",
            "8-bit address; its 7-bit form is 0x61. Use --address 0x61",
        ),
        ("--address 61 on 0", "0x3D is outside 0x60 to 0x67"),
        ("show 1", "the PCA9552 drives no display"),
    ] {
        let bench = example();
        assert_says(&run(&bench, Pca9552, command).1.unwrap_err(), &[says]);
        assert_eq!(bench.writes().len(), 0, "{command}");
    }
    let bench = example();
    bench.chip().power_off();
    assert_says(
        &run(&bench, Pca9552, "on 0").1.unwrap_err(),
        &["no answer from 0x60", "power"],
    );
}

#[test]
fn trace_marks_a_failed_transfer_and_leaves_out_one_that_was_never_started() {
    let bench = Bench::new(ChipName::Pca9552);
    let traced = Traced::new(bench.clone(), &bench.board);
    let line = |fault| traced.line(&[Operation::Write(&[0x07, 0x51])], &Err(fault));
    assert_eq!(
        line(Fault::NoAnswer).unwrap(),
        "// failed: Transaction::write(0x60, vec![0x07, 0x51]), // LS1\n"
    );
    assert_eq!(line(Fault::Unsupported), None);
}
