//! The commands on a bus that succeeds with bytes that no chip sent.

use std::cell::Cell;
use std::rc::Rc;

use embedded_hal::i2c::Operation::Read;
use i2c_leds::sim::Output;

use super::{Bench, assert_says, blinkers, run};
use crate::chips::ChipName::{self, Pca9552, Saa1064};

/// Makes the reads that `spoils` picks by their number and length give only this byte.
fn spoil(bench: &Bench, byte: u8, spoils: impl Fn(usize, usize) -> bool + 'static) {
    let reads = Cell::new(0);
    bench.tamper(move |_, operations| {
        if let [.., Read(buffer)] = operations {
            if spoils(reads.replace(reads.get() + 1), buffer.len()) {
                buffer.fill(byte);
            }
        }
        Ok(())
    });
}

fn dead(chip: ChipName, byte: u8) -> Rc<Bench> {
    let bench = Bench::new(chip);
    spoil(&bench, byte, |_, _| true);
    bench
}

#[test]
fn every_command_is_refused_on_a_bus_of_zeros_or_ones_unless_it_is_forced() {
    for (byte, cause) in [
        (0x00, "SDA may be held low"),
        (0xFF, "nothing at this address"),
    ] {
        for chip in blinkers() {
            for command in [
                "status",
                "on 1",
                "off 0",
                "dim 0 9",
                "blink 0 1s",
                "walk 0",
                "check 0",
            ] {
                let bench = dead(chip, byte);
                let (output, outcome) = run(&bench, chip, command);
                assert_says(&outcome.unwrap_err(), &[cause, "--force"]);
                assert_eq!((output.as_str(), bench.writes().len()), ("", 0));
            }
            assert_eq!(
                run(&dead(chip, byte), chip, "--force on 1"),
                ("LED1  on\n".into(), Ok(()))
            );
        }
    }
}

#[test]
fn status_byte_with_any_bit_but_the_flag_is_refused_unless_it_is_forced() {
    for byte in [0xFF, 0x01, 0xC0] {
        let (output, outcome) = run(&dead(Saa1064, byte), Saa1064, "status");
        assert_says(&outcome.unwrap_err(), &["only bit 7", "--address"]);
        assert_eq!(output, "");
        assert_says(
            &run(&dead(Saa1064, byte), Saa1064, "--force status").0,
            &["answers"],
        );
    }
}

#[test]
fn any_one_read_may_be_made_up_and_only_the_named_led_moves() {
    for (byte, force) in [(0x00, ""), (0xFF, ""), (0xFF, "--force ")] {
        for chip in blinkers() {
            for (spoiled, command) in (0..14).flat_map(|read| [(read, "on 1"), (read, "walk 1")]) {
                let bench = Bench::new(chip);
                run(&bench, chip, "blink 0 1s").1.unwrap();
                let (registers, mut expected) = (bench.chip().registers(), bench.chip().outputs());
                bench.outputs.take();
                spoil(&bench, byte, move |read, _| read == spoiled);
                run(&bench, chip, &format!("{force}{command}")).1.unwrap();

                expected[1] = Output::On;
                assert_eq!(bench.outputs.take()[0], expected, "read {spoiled}");
                assert!(command == "on 1" || bench.chip().registers() == registers);
            }
        }
    }
}

#[test]
fn chip_whose_adopting_read_never_agrees_is_refused() {
    let bench = Bench::new(Pca9552);
    spoil(&bench, 0xFF, |_, length| length == 8);
    assert_says(
        &run(&bench, Pca9552, "on 3").1.unwrap_err(),
        &["read differently", "wires"],
    );
    assert_eq!(bench.writes().len(), 0);
}
