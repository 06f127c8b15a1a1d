//! The chip on the bus against the chip that was named.

use std::cell::Cell;
use std::rc::Rc;

use embedded_hal::i2c::Operation::{self, Read, Write};
use fastrand::Rng;
use i2c_leds::sim::Output;

use super::{Bench, assert_says, blinkers, run};
use crate::board::Fault;
use crate::chips::ChipName::{self, *};

/// Chips that look the same to a reader, with the number of registers from their data sheets.
const LOOKALIKES: [(&[ChipName], usize); 6] = [
    (&[Pca9550, Pca9553], 6),
    (&[Pca9530, Pca9533], 6),
    (&[Pca9551], 7),
    (&[Pca9531], 7),
    (&[Pca9552, IbmPca9552], 10),
    (&[Pca9532, Lp3943, Lp3944], 10),
];

fn kind(chip: ChipName) -> (&'static [ChipName], usize) {
    let mut kinds = LOOKALIKES.into_iter();
    kinds.find(|(chips, _)| chips.contains(&chip)).unwrap()
}

/// The chips that a refusal names as fitting.
fn fitting(message: &str) -> Vec<ChipName> {
    let line = message.lines().nth(1).unwrap();
    let names = line
        .trim_start_matches("A ")
        .trim_end_matches(" would fit.");
    blinkers()
        .filter(|chip| names.split(" or ").any(|name| name == chip.to_string()))
        .collect()
}

#[test]
fn from_power_on_every_wrong_name_is_refused_but_for_lookalikes() {
    for real in blinkers() {
        for named in blinkers() {
            let bench = Bench::new(real);
            let outcome = run(&bench, named, "on 1").1;
            if kind(real).0.contains(&named) {
                assert_eq!((outcome, bench.chip().output(1)), (Ok(()), Output::On));
                assert_eq!(bench.progress.take(), "");
            } else {
                let message = outcome.unwrap_err();
                assert_says(&message, &[&format!("like a {named}"), "--force"]);
                let expected = kind(real)
                    .0
                    .iter()
                    .copied()
                    .filter(|&chip| chip != IbmPca9552);
                assert_eq!(fitting(&message), Vec::from_iter(expected), "{message}");
                assert_eq!(bench.writes().len(), 0);
            }
            assert_eq!(bench.board.bus.violations(), []);
        }
    }
}

#[test]
fn with_any_registers_the_right_chip_passes_and_another_size_is_refused() {
    let mut rng = Rng::with_seed(26);
    for real in blinkers() {
        let size = kind(real).1;
        for round in 0..60 {
            let bench = Bench::new(real);
            // With only a few values, the contents often repeat by themselves.
            let is_plain = round % 2 == 0;
            let few = [[0x00; 3], [0xFF; 3], [0x00, 0x55, 0xFF]][round / 2 % 3];
            let mut value = |_| {
                if is_plain {
                    few[rng.usize(..3)]
                } else {
                    rng.u8(..)
                }
            };
            let count = bench.chip().registers().len();
            let command = 0x10 + (size - count) as u8;
            bench.write(&[vec![command], (0..count).map(&mut value).collect()].concat());
            for led in 0..bench.chip().outputs().len() {
                bench.chip().hold_low(led as u8, rng.u8(..4) == 0);
            }
            bench.board.bus.scatter(rng.u64(..));

            let held = bench.chip().registers();
            let outcome = run(&bench, real, "status").1;
            // Such a chip reads as a dead bus does, if its pins happen to be at that level too.
            let is_blank = [0x00, 0xFF]
                .iter()
                .any(|&byte| held.iter().all(|&value| value == byte));
            if is_blank
                && outcome
                    .as_ref()
                    .is_err_and(|message| message.contains("every register reads"))
            {
                continue;
            }
            assert_eq!(outcome, Ok(()), "round {round}");
            assert_eq!(bench.board.bus.violations(), []);
            for named in blinkers() {
                bench.write(&[vec![command], held.clone()].concat());
                match run(&bench, named, "off 0").1 {
                    Ok(()) => assert!(
                        kind(named).1 == size || is_plain,
                        "{named} in round {round}"
                    ),
                    Err(message) => {
                        assert!(
                            real == IbmPca9552 || fitting(&message).contains(&real),
                            "{message}"
                        );
                        assert_eq!(bench.writes().len(), 0);
                    }
                }
            }
        }
    }
}

#[test]
fn every_command_is_refused_on_the_wrong_chip_unless_it_is_forced() {
    for command in [
        "status",
        "on 4",
        "off 0",
        "dim 0 9",
        "blink 0 1s",
        "walk 0",
        "check 0",
    ] {
        for (named, evidence) in [
            (Pca9531, "finds 10 registers, and a PCA9531 has 7"),
            (Pca9552, "would pull LED0-LED15 low"),
        ] {
            let bench = Bench::new(Pca9532);
            let message = run(&bench, named, command).1.unwrap_err();
            assert_says(
                &message,
                &[evidence, "A PCA9532 or LP3943 or LP3944 would fit"],
            );
            assert_eq!(bench.writes().len(), 0);
        }
    }
    let bench = Bench::new(Pca9532);
    run(&bench, Pca9552, "--force off 0").1.unwrap();
    assert_eq!(bench.chip().output(0), Output::On);
    assert_says(
        &run(&bench, Pca9551, "--force check 0").0,
        &["finds 10 registers"],
    );
}

#[test]
fn chip_that_fits_neither_meaning_is_not_named() {
    let bench = Bench::new(Pca9552);
    run(&bench, Pca9552, "on 0").1.unwrap();
    bench.tamper(|_, operations| {
        if let [Write([0x00]), Read([inputs])] = operations {
            *inputs = 0xFF;
        }
        Ok(())
    });
    let message = run(&bench, Pca9552, "on 1").1.unwrap_err();
    assert_says(&message, &["pull LED0 low", "No other chip would fit"]);
}

/// Makes the bench answer every read from `byte(command, index)`.
fn unrelated(byte: fn(u8, u8) -> u8) -> Rc<Bench> {
    let bench = Bench::new(Pca9552);
    bench.tamper(move |_, operations| {
        if let [Write([command]), Read(buffer)] = operations {
            (0..)
                .zip(buffer.iter_mut())
                .for_each(|(index, slot)| *slot = byte(*command, index));
        }
        Ok(())
    });
    bench
}

#[test]
fn unrelated_chip_is_refused() {
    // The first has 256 registers and always increments. The second gives its status to any read.
    let chips: [fn(u8, u8) -> u8; 2] = [
        |command, index| (command + index).wrapping_mul(37),
        |_, index| [0xC0, 0x80, 0x00, 0x08, 0x00][usize::from(index % 5)],
    ];
    for chip in chips {
        for named in blinkers() {
            let bench = unrelated(chip);
            let message = run(&bench, named, "on 0").1.unwrap_err();
            assert_says(
                &message,
                &["any chip of its family", "--address", "--force"],
            );
            assert_eq!(bench.writes().len(), 0);
        }
    }
}

#[test]
fn chip_whose_size_cannot_be_told_gets_a_warning_and_goes_on() {
    let bench = unrelated(|_, _| 0x55);
    assert_eq!(run(&bench, Pca9552, "status").1, Ok(()));
    assert_says(
        &bench.progress.take(),
        &["warning", "6 or 7 or 10 registers"],
    );

    let bench = Bench::new(Pca9552);
    bench.tamper(|_, operations| {
        if let [_, Read(buffer)] = operations {
            buffer
                .iter_mut()
                .skip(8)
                .for_each(|beyond_the_last| *beyond_the_last = 0x33);
        }
        Ok(())
    });
    assert_eq!(run(&bench, Pca9552, "on 1").1, Ok(()));
    assert_says(&bench.progress.take(), &["warning", "does not wrap"]);
    assert_eq!(bench.chip().output(1), Output::On);
}

#[test]
fn one_wrong_byte_does_not_turn_a_good_chip_away() {
    for spoiled in 0..11 {
        let (bench, reads) = (Bench::new(Pca9552), Cell::new(0));
        run(&bench, Pca9552, "on 0-3").1.unwrap();
        bench.tamper(
            move |_, operations: &mut [Operation<'_>]| -> Result<(), Fault> {
                if let ([_, Read([first, ..])], true) =
                    (operations, reads.replace(reads.get() + 1) == spoiled)
                {
                    *first ^= 0xFF;
                }
                Ok(())
            },
        );
        assert_eq!(run(&bench, Pca9552, "status").1, Ok(()), "read {spoiled}");
    }
}
