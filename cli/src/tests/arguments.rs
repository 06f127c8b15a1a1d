//! The forms in which people type things.

use std::io;

use i2c_leds::{Duty, Light, Period};

use super::{assert_says, request};
use crate::args::{BlinkerCommand, Command, DisplayCommand, Target};
use crate::chips::ChipName;
use crate::failure::Failure;
use BlinkerCommand::{Set, Walk};

fn command(words: &str) -> BlinkerCommand {
    match request(&format!("--sim --chip pca9552 {words}"))
        .unwrap()
        .command
    {
        Command::Blinker(command) => command,
        other => panic!("{other:?}"),
    }
}

fn show(text: &str) -> Command {
    Command::Display(DisplayCommand::Show(text.into()))
}

fn refusal(line: &str) -> String {
    request(line).err().expect(line)
}

#[test]
fn blink_is_the_same_however_it_is_typed() {
    let blink = |duty| {
        Set(
            vec![3],
            Light::Blink(Period::from_millis(250), Duty::from_256ths(duty)),
        )
    };
    for typed in [
        "blink 3 250ms 25%",
        "BLINK led3 0.25S 25",
        "Blink LED_3 4Hz 25_%",
        "blink 03 250 ms 25 %",
        "blink 3 .25_s 25.0%",
        "blink 3 4\u{A0}HZ 25",
        "blink led 3 0,25s 25,0%",
        "blink 3, 0,250 s25",
        "blink 3 250ms_25%",
        "blink 3 --force 250 ms -- 25",
    ] {
        assert_eq!(command(typed), blink(64), "{typed}");
    }
    assert_eq!(command("blink 3 250ms"), blink(128));
}

#[test]
fn periods_are_exact_and_rates_are_those_of_the_library() {
    let period = |typed| match command(&format!("blink 0 {typed}")) {
        Set(_, Light::Blink(period, _)) => period,
        other => panic!("{other:?}"),
    };
    for number in 1..200 {
        assert_eq!(period(format!("{number}Hz")), Period::from_hertz(number));
        assert_eq!(
            period(format!("1.{number:03}s")),
            Period::from_millis(1000 + number)
        );
    }
}

#[test]
fn only_the_ends_of_the_scale_are_off_and_on() {
    for (typed, lit) in [
        ("0", 0),
        ("0.01%", 1),
        ("12.5 %", 32),
        ("12,5", 32),
        ("25,0%", 64),
        ("30", 77),
        ("99.99", 255),
        ("100%", 256),
    ] {
        assert_eq!(
            command(&format!("dim all {typed}")),
            Set(Vec::from_iter(0..16), Light::Dim(Duty::from_256ths(lit)))
        );
    }
}

#[test]
fn lists_of_leds_take_commas_spaces_and_names() {
    for typed in ["0,4-7", "0, 4-7", "0 4 - 7", "LED0,led4-LED7,", "0,4–7"] {
        assert_eq!(
            command(&format!("on {typed}")),
            Set(vec![0, 4, 5, 6, 7], Light::On),
            "{typed}"
        );
    }
    for typed in ["0, 4-7", "0 ,4 - 7", "0 , led 4 -7,", "0,_4-7"] {
        let dim = Light::Dim(Duty::from_256ths(64));
        assert_eq!(
            command(&format!("dim {typed} 25 %")),
            Set(vec![0, 4, 5, 6, 7], dim)
        );
        assert_eq!(
            command(&format!("blink {typed} 4 Hz")),
            command("blink 0,4-7 4Hz")
        );
    }
    // What can be read as one LED and a value keeps that meaning.
    assert_eq!(command("dim 0, 4 %"), command("dim 0 4%"));
    assert_eq!(command("blink 0, 4 Hz 25"), command("blink 0 4Hz 25%"));
    assert_eq!(command("Walk ALL"), Walk(Vec::from_iter(0..16)));
}

#[test]
fn options_go_anywhere_and_a_text_keeps_its_case() {
    let request = request("SHOW -On- Status --BUS=1 --Chip SAA1064 --address 0X3a").unwrap();
    assert_eq!(request.command, show("-On- Status"));
    assert_eq!(
        (request.target, request.address),
        (Target::Bus("/dev/i2c-1".into()), 0x3A)
    );

    for (bus, path, address) in [
        ("i2c-22", "/dev/i2c-22", "97"),
        ("/Some/Path", "/Some/Path", "61H"),
    ] {
        let request = super::request(&format!(
            "--bus {bus} --chip lp3943 --address {address} status"
        ))
        .unwrap();
        assert_eq!(
            (request.target, request.address),
            (Target::Bus(path.into()), 0x61)
        );
    }
}

#[test]
fn mistyped_option_is_an_error_and_other_dashes_are_text() {
    let typed = |words| format!("--sim --chip saa1064 show {words}");
    for words in ["--adress 0x39 12", "12 --adress 0x39", "--adress=0x39 12"] {
        assert_says(
            &refusal(&typed(words)),
            &["unexpected argument '--adress'", "'--address'"],
        );
    }
    for text in ["-1.25", "----", "--HI--", "--", "-V", "1 -2", "--1"] {
        let words = if text == "--" { "-- --" } else { text };
        assert_eq!(request(&typed(words)).unwrap().command, show(text));
    }
    assert_eq!(
        request(&typed("-- --force")).unwrap().command,
        show("--force")
    );
}

#[test]
fn typo_is_never_shown_as_a_text() {
    for (words, meant) in [
        ("42 -address 0x39", "'--address'"),
        ("42 --digits2", "'--digits'"),
        ("42 —address 0x39", "'--address'"),
        ("42 ––digits 2", "'--digits'"),
        ("42 ---force", "'--force'"),
        ("42 -Current=3", "'--current'"),
        ("42 --current3mA", "'--current'"),
        ("42 --address:0x39", "'--address'"),
        ("42 -adress 0x39", "'--address'"),
        ("42 -addr 0x39", "'--address'"),
        ("42 -d 2", "'--digits'"),
        ("-c3 42", "'--chip' or '--current'"),
        ("-trace", "'--trace'"),
        ("-help", "'--help'"),
        ("42 --dgts2", "'--dgts2'"),
    ] {
        assert_says(
            &refusal(&format!("--sim --chip saa1064 show {words}")),
            &[meant],
        );
    }
    assert_says(&refusal("-sim --chip saa1064 show 1"), &["'--sim'"]);
    assert_says(&refusal("--sim --chip pca9552 on 1 -force"), &["'--force'"]);
    for words in [
        "-HI-",
        "-HELP-",
        "-Err",
        "-OFF",
        "-a",
        "21 -C",
        "-- -address",
        "-- --digits2",
    ] {
        let request = request(&format!("--sim --chip saa1064 show {words}"));
        assert_eq!(
            request.unwrap().command,
            show(words.trim_start_matches("-- "))
        );
    }
}

#[test]
fn chip_may_be_named_by_its_whole_part_number() {
    for (typed, chip, address) in [
        ("PCA9552PW", ChipName::Pca9552, 0x60),
        ("PCA9552D,118", ChipName::Pca9552, 0x60),
        ("LP3943ISQ/NOPB", ChipName::Lp3943, 0x60),
        ("PCA9533DP/01", ChipName::Pca9533, 0x62),
        ("PCA9533D/02", ChipName::Pca9533, 0x63),
        ("PCA9533/2", ChipName::Pca9533, 0x63),
        ("PCA9553DP–2,118", ChipName::Pca9553, 0x63),
        ("PCA9533/1", ChipName::Pca9533, 0x62),
        ("PCA9533DP,118", ChipName::Pca9533, 0x62),
        ("PCA9533DP-02", ChipName::Pca9533, 0x63),
        ("pca9533d02", ChipName::Pca9533, 0x63),
        ("PCA9553TK02,118", ChipName::Pca9553, 0x63),
        ("PCA9553DP/01,102", ChipName::Pca9553, 0x62),
        ("SAA1064T/N2", ChipName::Saa1064, 0x38),
        ("IBM-PCA9552", ChipName::IbmPca9552, 0x30),
    ] {
        let request = request(&format!("--sim --chip {typed} status")).unwrap();
        assert_eq!((request.chip, request.address), (chip, address));
    }
    assert_says(&refusal("--sim --chip PCA9533/03 status"), &["/01 and /02"]);
    for typed in ["pca95521", "pca955", "pca9555pw"] {
        assert_says(
            &refusal(&format!("--sim --chip {typed} status")),
            &["possible values: pca9550"],
        );
    }
}

#[test]
fn display_options_are_checked() {
    for (words, says) in [
        ("--digits 3", "2 static digits or 4"),
        ("--current 10", "0, 3, 6, 9, 12, 15, 18 or 21 mA"),
        (
            "--wiring 0,1,2,3,4,5,6,7",
            "such as 0,1,2,3,4,5,6,7/1,2,3,4",
        ),
        ("--wiring 0,1,2,3,4,5,6,6/1,2,3,4", "bits 0 to 7 once each"),
        (
            "--wiring 0,1,2,3,4,5,6,7/0,1,2,3",
            "digits 1 to 4 once each",
        ),
    ] {
        assert_says(
            &refusal(&format!("--sim --chip saa1064 {words} show 1")),
            &[says],
        );
    }
}

#[test]
fn what_cannot_be_read_is_quoted_beside_a_good_example() {
    for (words, says) in [
        (
            "on 7-4",
            "'7-4' for '<LEDS>': it is not a list of LEDs, such as 0,4-7",
        ),
        ("on -1", "is not a list"),
        ("off ,", "is not a list"),
        ("off one", "is not a list"),
        ("check 1-2", "is not one LED"),
        ("check all", "is not one LED"),
        (
            "dim 1 101%",
            "'101%' for '<DUTY>': it is not a duty cycle from 0% to 100%",
        ),
        ("dim 1 -5%", "is not a duty cycle"),
        ("dim 1 1,2,5", "is not a duty cycle"),
        ("dim 1", "<DUTY>"),
        ("dim 1 2 30%", "is not a duty cycle"),
        ("dim 1 nan", "is not a duty cycle"),
        ("blink 1 250", "is not a period with its unit"),
        ("blink 1 1,000ms", "is not a period"),
        ("blink 1 -1s", "is not a period"),
        ("blink 1 1s 25% 3", "is not a duty cycle"),
        ("--address 0x160 status", "is not a 7-bit address"),
        ("--address 6a status", "as in 0x6A"),
        ("--address 60 status", "Use --address 0x60"),
        ("--address 0x3C status", "Check --chip"),
        ("--address 0x31 status", "use --chip ibm-pca9552"),
        ("--current 12 on 1", "are for the SAA1064"),
        ("--bus 1 status", "either a bus"),
    ] {
        assert_says(&refusal(&format!("--sim --chip pca9552 {words}")), &[says]);
    }
    assert_says(&refusal("--chip pca9552 status"), &["--bus 1", "--sim"]);
    assert_says(&refusal("--sim status"), &["--chip pca9552"]);
}

#[test]
fn bus_that_cannot_be_opened_gets_advice() {
    for (kind, says) in [
        (
            io::ErrorKind::NotFound,
            ["no such bus as bus-7", "modprobe i2c-dev"],
        ),
        (
            io::ErrorKind::PermissionDenied,
            ["no permission to use bus-7", "usermod"],
        ),
        (
            io::ErrorKind::ResourceBusy,
            [
                "kernel driver has the address 0x61",
                "Unbinding turns its LEDs off",
            ],
        ),
        (io::ErrorKind::Unsupported, ["needs Linux", "--sim"]),
    ] {
        assert_says(
            &Failure::Open {
                path: "bus-7".into(),
                address: 0x61,
                cause: kind.into(),
            }
            .to_string(),
            &says,
        );
    }
}
