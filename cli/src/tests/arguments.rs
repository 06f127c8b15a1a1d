//! The forms in which people type things.

use std::io;

use i2c_leds::{Duty, Light, Period};

use super::{assert_says, request};
use crate::args::{Command, LedList, Target};
use crate::failure::Failure;

fn command(words: &str) -> Command {
    request(&format!("--sim --chip pca9552 {words}"))
        .unwrap_or_else(|failure| panic!("{failure}"))
        .command
}

fn refusal(line: &str) -> String {
    request(line).err().expect(line).to_string()
}

#[test]
fn blink_is_the_same_however_it_is_typed() {
    let blink = |duty| {
        Command::Set(
            LedList::Ranges(vec![3..=3]),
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
    ] {
        assert_eq!(command(typed), blink(64), "{typed}");
    }
    assert_eq!(command("blink 3 250ms"), blink(128));
}

#[test]
fn periods_are_exact_and_rates_are_those_of_the_library() {
    let period = |typed| match command(&format!("blink 0 {typed}")) {
        Command::Set(_, Light::Blink(period, _)) => period,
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
        ("30", 77),
        ("99.99", 255),
        ("100%", 256),
    ] {
        assert_eq!(
            command(&format!("dim all {typed}")),
            Command::Set(LedList::All, Light::Dim(Duty::from_256ths(lit)))
        );
    }
}

#[test]
fn lists_of_leds_take_commas_spaces_and_names() {
    for typed in ["0,4-7", "0, 4-7", "0 4 - 7", "LED0,led4-LED7,", "0,4–7"] {
        assert_eq!(
            command(&format!("on {typed}")),
            Command::Set(LedList::Ranges(vec![0..=0, 4..=7]), Light::On),
            "{typed}"
        );
    }
    assert_eq!(command("Walk ALL"), Command::Walk(LedList::All));
}

#[test]
fn options_go_anywhere_and_a_text_keeps_its_case() {
    let request = request("SHOW -On- Status --BUS=1 --Chip SAA1064 --address 0X3a").unwrap();
    assert_eq!(request.command, Command::Show("-On- Status".into()));
    assert_eq!(
        (request.target, request.address),
        (Target::Bus("/dev/i2c-1".into()), Some(0x3A))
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
            (Target::Bus(path.into()), Some(0x61))
        );
    }
}

#[test]
fn what_cannot_be_read_is_quoted_beside_a_good_example() {
    for (words, says) in [
        ("on 7-4", "\"7-4\" is not a list of LEDs, such as 0,4-7"),
        ("on -1", "\"-1\" is not a list"),
        ("off ,", "is not a list"),
        ("off one", "is not a list"),
        ("check 1-2", "is not one LED"),
        ("check all", "is not one LED"),
        ("dim 1 101%", "\"101%\" is not a duty cycle from 0% to 100%"),
        ("dim 1 -5%", "is not a duty cycle"),
        ("dim 1 12,5", "is not a duty cycle"),
        ("dim 1 2 30%", "is not a duty cycle"),
        ("dim 1 nan", "is not a duty cycle"),
        ("blink 1 250", "is not a period with its unit"),
        ("blink 1 1,000ms", "is not a period"),
        ("blink 1 -1s", "is not a period"),
        ("blink 1 1s 25% 3", "is not a duty cycle"),
        ("--address 0x160 status", "is not a 7-bit address"),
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
            ["kernel driver has the address 0x61", "unbind"],
        ),
        (io::ErrorKind::Unsupported, ["needs Linux", "--sim"]),
    ] {
        assert_says(
            &Failure::Open("bus-7".into(), 0x61, kind.into()).to_string(),
            &says,
        );
    }
}
