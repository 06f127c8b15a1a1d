//! The commands for the SAA1064.

use std::io::{self, BufReader, Read};
use std::time::Duration;

use i2c_leds::saa1064::{self, Frame, Wiring};
use i2c_leds::sim;

use super::{Bench, answer, assert_says, run};
use crate::board::Simulated;
use crate::board::simulated::Device;
use crate::chips::ChipName::Saa1064;

// What `wiring` must print for the shuffled board. Including it proves that it compiles.
include!("wiring_line.rs");

#[test]
fn numbers_stand_at_the_right_and_words_at_the_left() {
    for (text, reads) in [
        ("-1.25", "-1.25"),
        ("42", "  42"),
        ("-0,5", " -0.5"),
        ("Err", "Err "),
        ("1e3", "1E3 "),
        ("----", "----"),
        ("21°C", "21°C"),
    ] {
        let bench = Bench::new(Saa1064);
        run(&bench, Saa1064, &format!("show {text}")).1.unwrap();
        assert_eq!(bench.display().text(), reads);
    }
}

#[test]
fn longer_text_scrolls_by_once() {
    let bench = Bench::new(Saa1064);
    run(&bench, Saa1064, "show HELP 42").1.unwrap();
    let history = bench
        .display()
        .history(Duration::ZERO..Duration::from_secs(9));
    assert_eq!(
        Vec::from_iter(history.iter().map(|entry| &entry.1)),
        ["HELP", "ELP ", "LP 4", "P 42"]
    );
    assert_eq!(history[3].0.start, Duration::from_millis(1200));
}

#[test]
fn status_reads_the_flag_and_refusals_write_nothing() {
    let bench = Bench::new(Saa1064);
    assert_says(&run(&bench, Saa1064, "status").0, &["answers", "was set"]);
    assert_says(&run(&bench, Saa1064, "status").0, &["was clear"]);
    for (command, says) in [
        ("show 12345€", "no glyph for '€'"),
        ("on 1", "status, show and wiring"),
        ("--address 0x70 show 1", "Use --address 0x38"),
    ] {
        assert_says(&run(&bench, Saa1064, command).1.unwrap_err(), &[says]);
    }
    assert_eq!(bench.writes().len(), 0);
}

/// A person who looks at the board. Before each right answer come a wrong one and the last one.
struct Person {
    display: sim::Display,
    last: String,
}

impl Read for Person {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The picture has three lines, and four columns for each digit.
        let picture = self.display.picture().to_string();
        let lines = Vec::from_iter(
            picture
                .split('\n')
                .map(|line| format!("{line:16}").into_bytes()),
        );
        let strokes = [
            (0, 1),
            (1, 2),
            (2, 2),
            (2, 1),
            (2, 0),
            (1, 0),
            (1, 1),
            (2, 3),
        ];
        let right = match self.display.text().find("8.") {
            Some(place) => (place + 1).to_string(),
            None => {
                let lit = strokes
                    .iter()
                    .position(|&(line, column)| lines[line][column] != b' ');
                ["a", "B", " c ", "d\r", "e", "f", "g", "DP"][lit.unwrap()].into()
            }
        };
        let typed = format!("x\n{}\n{right}\n", self.last);
        self.last = right;
        typed.as_bytes().read(buffer)
    }
}

#[test]
fn wiring_of_a_shuffled_board_is_a_line_that_compiles_and_works() {
    let bus = sim::Bus::new();
    let display = bus
        .add_wired_display(0x38, [5, 4, 2, 1, 7, 6, 3, 0], [3, 1, 4, 2])
        .unwrap();
    let bench = Bench::of(Simulated {
        bus: bus.clone(),
        address: 0x38,
        device: Device::Display(display.clone()),
    });
    let person = Person {
        display: display.clone(),
        last: String::new(),
    };

    let (output, outcome) = answer(&bench, Saa1064, "wiring", &mut BufReader::new(person));
    assert_eq!((outcome, display.text().as_str()), (Ok(()), "12.34"));
    assert!(output.ends_with(include_str!("wiring_line.rs")), "{output}");
    assert_eq!(output.matches("was given before").count(), 7 + 3);
    assert_says(
        &output,
        &["\"x\" is not one of the choices. These are left: a b c d e f g\n"],
    );

    let mut driver = saa1064::Saa1064::new(bus, Default::default()).with_wiring(WIRING);
    driver.show(Frame::text("5.678").unwrap()).unwrap();
    assert_eq!(display.text(), "5.678");
}

#[test]
fn wiring_stops_when_the_answers_do() {
    let (output, outcome) = answer(
        &Bench::new(Saa1064),
        Saa1064,
        "wiring",
        &mut &b"a\n\xFF\n"[..],
    );
    assert_says(&outcome.unwrap_err(), &["the input ended"]);
    assert!(!output.contains("Wiring"));
}
