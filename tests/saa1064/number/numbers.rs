//! Numbers as frames, against the field cases and against `std`'s formatting.

use i2c_leds::Refusal::{self, NotFinite, NumberTooWide, TimeOutOfRange};
use i2c_leds::saa1064::{Frame, Width};

use crate::digits::{from_the_right, segments};

/// The frame of a formatted number, from the right.
fn expected(number: &str) -> Result<Frame, Refusal> {
    match segments(number) {
        digits if digits.len() > 4 => Err(NumberTooWide),
        digits => Ok(Frame::from_bytes(from_the_right(&digits))),
    }
}

#[test]
fn field_cases_give_their_bytes() {
    for (frame, bytes) in [
        (Frame::fixed(-5, 1), [0x00, 0x40, 0xBF, 0x6D]),
        (
            Frame::integer(-7).map(|frame| frame.zero_padded(Width::Four)),
            [0x40, 0x3F, 0x3F, 0x07],
        ),
        (Frame::rounded(-0.04, 1), [0x00, 0x00, 0xBF, 0x3F]),
        (Frame::float(37.1), [0x4F, 0x87, 0x06, 0x3F]),
        (Frame::float(9.9996), [0x06, 0xBF, 0x3F, 0x3F]),
        (Frame::float(999.96), [0x06, 0x3F, 0x3F, 0x3F]),
        (Frame::integer(0), [0x00, 0x00, 0x00, 0x3F]),
        (Frame::time(0, 5), [0x00, 0xBF, 0x3F, 0x6D]),
    ] {
        assert_eq!(frame.map(Frame::bytes), Ok(bytes));
    }
}

#[test]
fn overflow_nan_and_infinity_are_errors() {
    assert_eq!(
        [10_000, -1000, i32::MIN, i32::MAX].map(Frame::integer),
        [Err(NumberTooWide); 4]
    );
    assert_eq!(
        [9999.6, -999.6, f32::MAX, f32::MIN].map(Frame::float),
        [Err(NumberTooWide); 4]
    );
    for value in [f32::NAN, -f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        assert_eq!(
            [Frame::float(value), Frame::rounded(value, 1)],
            [Err(NotFinite); 2]
        );
    }
    for decimals in 4..=255 {
        assert_eq!(
            [Frame::fixed(0, decimals), Frame::rounded(0.0, decimals)],
            [Err(NumberTooWide); 2]
        );
    }
}

#[test]
fn every_integer_and_fixed_point_value_reads_as_std_formats_it() {
    for value in -1100..=10_100 {
        assert_eq!(Frame::integer(value), expected(&value.to_string()));
        assert_eq!(
            Frame::integer(value).map(|frame| frame.zero_padded(Width::Four)),
            expected(&format!("{value:04}"))
        );
        assert_eq!(
            Frame::integer(value).map(|frame| frame.zero_padded(Width::Two)),
            expected(&format!("{value:02}"))
        );
        for decimals in 0..=4 {
            let number = format!(
                "{:.*}",
                decimals.into(),
                f64::from(value) / 10_f64.powi(decimals.into())
            );
            assert_eq!(Frame::fixed(value, decimals), expected(&number), "{number}");
        }
    }
}

#[test]
fn padding_keeps_points_and_fills_an_empty_frame() {
    assert_eq!(
        Frame::fixed(-5, 1).map(|frame| frame.zero_padded(Width::Four)),
        expected("-00.5")
    );
    assert_eq!(Ok(Frame::BLANK.zero_padded(Width::Four)), expected("0000"));
}

#[test]
fn every_hex_value_and_time_reads_as_std_formats_it() {
    for value in 0..=u16::MAX {
        assert_eq!(Ok(Frame::hex(value)), expected(&format!("{value:x}")));
        let [hours, minutes] = value.to_be_bytes();
        let time = if hours < 100 && minutes < 60 {
            expected(&format!("{hours}.{minutes:02}"))
        } else {
            Err(TimeOutOfRange)
        };
        assert_eq!(Frame::time(hours, minutes), time);
    }
}

fn check_float(value: f32) {
    let by_std = [0, 1, 2, 3].map(|decimals| expected(&format!("{value:.decimals$}")));
    assert_eq!(
        [0, 1, 2, 3].map(|decimals| Frame::rounded(value, decimals)),
        by_std,
        "{value:e}"
    );
    assert_eq!(
        Frame::float(value),
        by_std
            .into_iter()
            .rfind(Result::is_ok)
            .unwrap_or(Err(NumberTooWide)),
        "{value:e}"
    );
}

#[test]
fn floats_of_every_magnitude_round_as_std_does() {
    let mut rng = fastrand::Rng::with_seed(4);
    for sign_and_exponent in (0..512).filter(|bits| bits % 256 != 255) {
        let samples = if (112..143).contains(&(sign_and_exponent % 256)) {
            200
        } else {
            2
        };
        for mantissa in (0..samples)
            .map(|_| rng.u32(..1 << 23))
            .chain([0, 1, (1 << 23) - 1])
        {
            check_float(f32::from_bits((sign_and_exponent << 23) + mantissa));
        }
    }
}

#[test]
fn floats_at_and_beside_ties_round_as_std_does() {
    for halves in (1..2100).chain(19_900..20_100).step_by(2) {
        for scale in [2.0, 20.0, 200.0, 2000.0] {
            let tie = (halves as f32 / scale).to_bits();
            for bits in [tie - 1, tie, tie + 1, tie + (1 << 31)] {
                check_float(f32::from_bits(bits));
            }
        }
    }
}
