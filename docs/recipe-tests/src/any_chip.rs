//! The recipes that do not depend on one blinker.

use embedded_hal::i2c::I2c;
use i2c_leds::pattern::Pattern;
use i2c_leds::saa1064::{Address, Current, Digit, Font, Frame, Row, Saa1064, Segments, Width};
use i2c_leds::{Error, Millis, Refusal, Watched, checked, sim};

recipe!("Blink a digit");

#[test]
fn blinking_digit_keeps_its_point_and_starts_afresh_when_the_clock_wraps() {
    let at = |now_ms| editing(Frame::time(12, 34).unwrap(), Digit::Second, now_ms);
    assert_eq!(at(1000), (Frame::text("12.34").unwrap(), Some(Millis(300))));
    assert_eq!(at(1350), (Frame::text("1 .34").unwrap(), Some(Millis(150))));
    assert_eq!(
        at(u32::MAX),
        (Frame::text("12.34").unwrap(), Some(Millis(301)))
    );
}

recipe!("Scroll a text");

#[test]
fn text_scrolls_on_when_the_clock_wraps() {
    let expected = Ok((Frame::text("ELLO").unwrap(), Millis(200)));
    assert_eq!(scrolled("HELLO", 1000, 1400), expected);
    assert_eq!(scrolled("HELLO", u32::MAX - 99, 300), expected);
}

#[test]
fn error_scrolls_by_once_and_does_not_come_back_when_the_clock_comes_round() {
    for start_ms in [0, u32::MAX - 500] {
        let (reading, mut error_ms) = (Frame::integer(21).unwrap(), Some(start_ms));
        let mut at =
            |elapsed_ms| shown(reading, &mut error_ms, start_ms.wrapping_add(elapsed_ms)).unwrap();
        for (elapsed_ms, text) in (0..)
            .step_by(300)
            .zip(["no P", "o Pr", " Pro", "Prob", "robE"])
        {
            assert_eq!(at(elapsed_ms), (Frame::text(text).unwrap(), Millis(300)));
        }
        assert_eq!([1500, 0].map(at), [(reading, Millis::MAX); 2]);
    }
}

recipe!("Dim a watched display at night");

#[test]
fn night_mode_takes_one_write_with_the_first_frame() {
    let bus = sim::Bus::new();
    let chip = bus.add_display(0x38).unwrap();
    let mut display = Watched::new(Saa1064::new(bus.clone(), Default::default()), Millis(1000));
    // The first pass also reads the status.
    for (count, night, text, milliamps, transfers) in
        [(42, true, "  42", 3, 2), (10_000, false, "FULL", 6, 1)]
    {
        assert_eq!(refresh(&mut display, 0, count, night), Millis(1000));
        assert_eq!((chip.text().as_str(), chip.milliamps()), (text, milliamps));
        assert_eq!(bus.take_traffic().transfers.len(), transfers);
    }
}

recipe!("Show a number across several chips");

#[test]
fn odometer_reads_as_one_number_and_its_low_digits_count_on_without_the_high_ones() {
    let bus = sim::Bus::new();
    let chips = [0x38, 0x39].map(|address| bus.add_display(address).unwrap());
    let mut displays =
        [0x38, 0x39].map(|address| Saa1064::new(bus.clone(), Address::new(address).unwrap()));
    for (tenths, reads) in [
        (0, "      0.0"),
        (10_000, "   1000.0"),
        (10_000_005, "1000000.5"),
        (99_999_999, "9999999.9"),
        // An O reads as 0, and a V as U.
        (100_000_000, "0UErFL0W"),
    ] {
        odometer(&mut displays, tenths).unwrap();
        assert_eq!(sim::Display::text_of(&chips), reads);
    }
    chips[0].power_off();
    assert!(odometer(&mut displays, 123_456).is_err());
    assert_eq!(sim::Display::text_of(&chips), "    345.6");
}

#[test]
fn no_digit_is_lost_between_the_chips() {
    let frames = three_on_each(Row::fixed(123_456, 2).unwrap());
    assert_eq!(
        frames,
        ["123", "4.56"].map(|text| Frame::text(text).unwrap())
    );
}
