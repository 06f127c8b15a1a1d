//! Numbers with units, against `std`'s formatting.

use fastrand::Rng;
use i2c_leds::Refusal;
use i2c_leds::saa1064::{Frame, Row};

use crate::rig::text;

const UNITS: [(&str, usize); 6] = [
    ("", 0),
    ("°", 1),
    ("℃", 2),
    (" V", 2),
    ("h. ", 1),
    ("rpm", 3),
];

/// The first of some numbers that fits beside a unit, or else how many digits the last one needs.
fn first_fit<const N: usize>(
    numbers: impl Iterator<Item = String>,
    (unit, width): (&str, usize),
) -> Result<Row<N>, usize> {
    let mut needed = 0;
    for number in numbers {
        let is_zero = number.chars().all(|character| "-0.".contains(character));
        let number = if is_zero {
            number.trim_start_matches('-')
        } else {
            &number
        };
        needed = number.replace('.', "").len() + width;
        if needed <= N {
            return Ok(Row::text(&format!("{}{number}{unit}", " ".repeat(N - needed))).unwrap());
        }
    }
    Err(needed)
}

fn as_frame(expected: Result<Row<4>, usize>) -> Result<Frame, Refusal> {
    expected
        .map(|row| Frame::from_bytes(row.bytes()))
        .map_err(|_| Refusal::NumberTooWide)
}

fn as_row<const N: usize>(expected: Result<Row<N>, usize>) -> Result<Row<N>, Refusal> {
    expected.map_err(|needed| Refusal::RowTooShort {
        needed,
        digits: N as u8,
    })
}

/// `value` / 10^`decimals`, rounded to `shown` decimals in exact arithmetic.
fn exact(value: i64, decimals: u8, shown: u8) -> String {
    let unit = 10_u128.pow((decimals - shown).into());
    let (whole, rest) = (
        u128::from(value.unsigned_abs()) / unit,
        u128::from(value.unsigned_abs()) % unit,
    );
    let up = 2 * rest > unit || (2 * rest == unit && whole % 2 == 1);
    let mut digits = format!("{:01$}", whole + u128::from(up), usize::from(shown) + 1);
    if shown > 0 {
        digits.insert(digits.len() - usize::from(shown), '.');
    }
    format!("{}{digits}", if value < 0 { "-" } else { "" })
}

#[test]
fn thermometer_needs_no_format_for_each_range() {
    for (celsius, reads) in [
        (-10.46, "-10°"),
        (9.96, "10.0°"),
        (-0.04, " 0.0°"),
        (99.96, "100°"),
        (-9.96, "-10°"),
    ] {
        assert_eq!(Frame::rounded_with_unit(celsius, 1, "°"), Ok(text(reads)));
    }
    // Rounding twice would make 22 of the last.
    for (hundredths, reads) in [
        (2150, "22°C"),
        (2250, "22°C"),
        (2251, "23°C"),
        (-50, " 0°C"),
        (2149, "21°C"),
    ] {
        assert_eq!(Frame::fixed_with_unit(hundredths, 2, "°C"), Ok(text(reads)));
    }
}

#[test]
fn floats_are_rounded_as_std_does() {
    let mut rng = Rng::with_seed(19);
    let eighths = (-900..900).map(|eighths| eighths as f32 / 8.0);
    let hundredths = (-1100..1100).map(|hundredths| hundredths as f32 / 100.0);
    let any: Vec<_> = (0..1500)
        .map(|_| f32::from_bits(rng.u32(..0x7F80_0000) | rng.u32(..) << 31))
        .collect();
    for value in eighths
        .chain(hundredths)
        .chain(any)
        .chain([f32::MIN, f32::MAX, -0.0])
    {
        let (decimals, unit) = (rng.u8(..10), UNITS[rng.usize(..UNITS.len())]);
        let numbers = || {
            (0..=usize::from(decimals))
                .rev()
                .map(|shown| format!("{value:.shown$}"))
        };
        let context = format!("{value}, {decimals}, {unit:?}");
        assert_eq!(
            Frame::rounded_with_unit(value, decimals, unit.0),
            as_frame(first_fit(numbers(), unit)),
            "{context}"
        );
        assert_eq!(
            Row::<8>::rounded_with_unit(value, decimals, unit.0),
            as_row(first_fit(numbers(), unit)),
            "{context}"
        );
    }
}

#[test]
fn fixed_point_numbers_are_rounded_once() {
    let mut rng = Rng::with_seed(20);
    let any: Vec<_> = (0..3000).map(|_| rng.i64(..) >> rng.u8(..64)).collect();
    for value in
        (-1100..1100)
            .map(|value| 5 * value)
            .chain(any)
            .chain([i64::MIN, i64::MAX, i32::MIN.into()])
    {
        for decimals in [rng.u8(..5), rng.u8(..30)] {
            let unit = UNITS[rng.usize(..UNITS.len())];
            let numbers = || {
                (0..=decimals)
                    .rev()
                    .map(|shown| exact(value, decimals, shown))
            };
            let context = format!("{value}, {decimals}, {unit:?}");
            if let Ok(value) = i32::try_from(value) {
                assert_eq!(
                    Frame::fixed_with_unit(value, decimals, unit.0),
                    as_frame(first_fit(numbers(), unit)),
                    "{context}"
                );
            }
            assert_eq!(
                Row::<2>::fixed_with_unit(value, decimals, unit.0),
                as_row(first_fit(numbers(), unit)),
                "{context}"
            );
            assert_eq!(
                Row::<24>::fixed_with_unit(value, decimals, unit.0),
                as_row(first_fit(numbers(), unit)),
                "{context}"
            );
        }
    }
    assert_eq!(
        Frame::fixed_with_unit(i32::MIN, 255, "V"),
        Ok(text("0.00V"))
    );
    assert_eq!(Frame::rounded_with_unit(0.5, 255, "V"), Ok(text("0.50V")));
}

#[test]
fn refusals_name_their_cause() {
    for (value, unit, on_frame, on_row) in [
        (f32::NAN, "°", Refusal::NotFinite, Refusal::NotFinite),
        (f32::INFINITY, "", Refusal::NotFinite, Refusal::NotFinite),
        (
            1.0,
            "€",
            Refusal::UnknownCharacter('€'),
            Refusal::UnknownCharacter('€'),
        ),
        (
            1.0,
            "volt",
            Refusal::TextTooLong { digits: 5 },
            Refusal::RowTooShort {
                needed: 5,
                digits: 4,
            },
        ),
        (
            1.0,
            "volts",
            Refusal::TextTooLong { digits: 6 },
            Refusal::RowTooShort {
                needed: 6,
                digits: 4,
            },
        ),
        (
            99.5,
            "°C",
            Refusal::NumberTooWide,
            Refusal::RowTooShort {
                needed: 5,
                digits: 4,
            },
        ),
    ] {
        assert_eq!(Frame::rounded_with_unit(value, 1, unit), Err(on_frame));
        assert_eq!(Row::<4>::rounded_with_unit(value, 1, unit), Err(on_row));
    }
}
