//! The commands for the SAA1064.

use std::io::{self, BufReader, Read};
use std::time::Duration;

use i2c_leds::saa1064::{self, Frame, Wiring};
use i2c_leds::sim;

use super::{Bench, answer, assert_says, run};
use crate::args::Orders;
use crate::chips::ChipName::Saa1064;

// What `wiring` must print for the shuffled board. Including it proves that it compiles.
include!("wiring_line.rs");

#[test]
fn numbers_stand_at_the_right_and_words_at_the_left() {
    for (text, reads) in [
        ("-1.25", "-1.25"),
        ("42", "  42"),
        ("42\n", "  42"),
        ("42\r\n", "  42"),
        ("42_", "42  "),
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
fn settings_go_out_with_the_first_frame() {
    // The control byte has the current in bits 6 to 4, both pairs shown, and multiplexing in bit 0.
    for (command, bytes) in [
        ("show 42", [0x00, 0x17, 0x00, 0x00, 0x66, 0x5B]),
        ("--current 12 show 7", [0x00, 0x47, 0x00, 0x00, 0x00, 0x07]),
        (
            "show 7 --current 12 mA",
            [0x00, 0x47, 0x00, 0x00, 0x00, 0x07],
        ),
        (
            "--current=12 MA show 7",
            [0x00, 0x47, 0x00, 0x00, 0x00, 0x07],
        ),
        ("--digits 2 show 42", [0x00, 0x16, 0x66, 0x5B, 0x00, 0x00]),
        (
            "--digits 2 --current 3mA show 7",
            [0x00, 0x16, 0x00, 0x07, 0x00, 0x00],
        ),
        (
            "--digits 2 --wiring 0,1,2,3,4,5,6,7/2,1 show 42",
            [0x00, 0x16, 0x5B, 0x66, 0x00, 0x00],
        ),
        (
            "--wiring 5,4,2,1,7,6,3,0/4,3,2,1 show 7",
            [0x00, 0x17, 0x34, 0x00, 0x00, 0x00],
        ),
    ] {
        let bench = Bench::new(Saa1064);
        run(&bench, Saa1064, command).1.unwrap();
        assert_eq!(bench.writes(), [bytes], "{command}");
    }
}

#[test]
fn text_scrolls_over_two_digits() {
    let bench = Bench::new(Saa1064);
    run(&bench, Saa1064, "--digits 2 show 1234").1.unwrap();
    let history = bench
        .display()
        .history(Duration::ZERO..Duration::from_secs(9));
    assert_eq!(
        Vec::from_iter(history.iter().map(|entry| entry.1.trim())),
        ["12", "23", "34", ""]
    );
}

#[test]
fn no_part_of_a_number_stays_after_it_has_scrolled_by() {
    for (text, stays) in [
        ("-1234", ""),
        ("12345", ""),
        ("−12,34", ""),
        (".1234", ""),
        ("-12.5°C", ""),
        ("Err 12345", ""),
        ("Err 1234", "1234"),
        ("1 HELP", "HELP"),
    ] {
        let bench = Bench::new(Saa1064);
        run(&bench, Saa1064, &format!("show {text}")).1.unwrap();
        assert_eq!(bench.display().text().trim(), stays, "{text}");
    }
    let bench = Bench::new(Saa1064);
    run(&bench, Saa1064, "show --current 3mA mA").1.unwrap();
    assert_eq!(
        bench.display().registers()[1..],
        Frame::text("mA").unwrap().bytes()
    );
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
    let orders = Orders {
        segments: [5, 4, 2, 1, 7, 6, 3, 0],
        digits: [3, 1, 4, 2],
    };
    let bench = Bench::wired(Saa1064, orders);
    let display = bench.display().clone();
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

    let option = "--wiring 5,4,2,1,7,6,3,0/3,1,4,2";
    assert_says(&output, &[&format!("\n{option}\n")]);
    run(&bench, Saa1064, &format!("{option} show -1.25"))
        .1
        .unwrap();
    assert_eq!(display.text(), "-1.25");

    let mut driver =
        saa1064::Saa1064::new(bench.board.bus.clone(), Default::default()).with_wiring(WIRING);
    driver.show(Frame::text("5.678").unwrap()).unwrap();
    assert_eq!(display.text(), "5.678");
}

#[test]
fn wiring_of_two_static_digits_asks_for_two() {
    let bench = Bench::wired(
        Saa1064,
        Orders {
            digits: [2, 1, 3, 4],
            ..Orders::STANDARD
        },
    );
    let answers = b"a\nb\nc\nd\ne\nf\ng\np\n3\n2\n1\n";
    let (output, outcome) = answer(&bench, Saa1064, "--digits 2 wiring", &mut &answers[..]);
    assert_eq!((outcome, bench.display().text().trim()), (Ok(()), "1.2"));
    assert_says(
        &output,
        &[
            "These are left: 1 2\n",
            "\n--digits 2 --wiring 0,1,2,3,4,5,6,7/2,1,3,4\n",
        ],
    );
}

#[test]
fn answers_may_come_from_a_file_in_any_usual_form() {
    let text = "a\nb\nc\nd\ne\nf\ng\np\n4\n3\n2\n1\n";
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf_16 = |bytes: fn(u16) -> [u8; 2]| Vec::from_iter(windows.encode_utf16().flat_map(bytes));
    for file in [
        text.trim().into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \n\n").into(),
        windows.clone().into(),
        utf_16(u16::to_le_bytes),
        utf_16(u16::to_be_bytes),
    ] {
        let (output, _) = answer(&Bench::new(Saa1064), Saa1064, "wiring", &mut &file[..]);
        assert_says(&output, &["--wiring 0,1,2,3,4,5,6,7/4,3,2,1"]);
        assert!(!output.contains("These are left"));
    }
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

#[test]
fn every_dash_is_a_minus_sign() {
    let writes = |text: &str| {
        let bench = Bench::new(Saa1064);
        assert_eq!(run(&bench, Saa1064, &format!("show {text}")).1, Ok(()));
        (bench.display().text(), bench.writes())
    };
    for (number, shown) in [("1234", "    "), ("12", " -12")] {
        let with_hyphen = writes(&format!("-{number}"));
        assert_eq!(with_hyphen.0, shown);
        for dash in "‐‑‒–—―−˗﹘﹣－".chars() {
            assert_eq!(writes(&format!("{dash}{number}")), with_hyphen);
        }
    }
}
