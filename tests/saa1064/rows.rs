//! Rows of several chips. Their numbers are checked against `std`'s formatting.

use fastrand::Rng;
use i2c_leds::Refusal::{
    self, NoSuchDigit, NotFinite, RowTooShort, TimeOutOfRange, UnknownCharacter,
};
use i2c_leds::saa1064::{Address, Font, Row, Saa1064, Saa1064Async, Segments};
use i2c_leds::sim;

use crate::digits::{from_the_right, segments};
use crate::rig::text;

fn expected<const N: usize>(number: &str) -> Result<Row<N>, Refusal> {
    match segments(number) {
        digits if digits.len() > N => Err(RowTooShort {
            needed: digits.len(),
            digits: N as u8,
        }),
        digits => Ok(Row::from_bytes(from_the_right(&digits))),
    }
}

fn row<const N: usize>(typed: &str) -> Row<N> {
    Row::text(typed).unwrap()
}

#[test]
fn number_spans_two_chips_with_its_zeros() {
    let bus = sim::Bus::new();
    let chips = [0x38, 0x39].map(|address| bus.add_display(address).unwrap());
    let mut frames = Row::<8>::fixed(10_000_005, 1).unwrap().frames();
    let mut left = Saa1064::new(bus.clone(), Address::default());
    let mut right = Saa1064Async::new(bus, Address::try_from(0x39).unwrap());
    left.show(frames.next().unwrap()).unwrap();
    embassy_futures::block_on(right.show(frames.next().unwrap())).unwrap();
    assert_eq!(frames.next(), None);
    assert_eq!(sim::Display::text_of(&chips), "1000000.5");
}

#[test]
fn last_frame_is_filled_up_dark() {
    assert!(
        row::<6>("12:34:56")
            .frames()
            .eq([text("12.34."), text("56")])
    );
    assert!(row::<1>("7").frames().eq([text("7")]));
    assert_eq!(Row::<255>::default().frames().len(), 64);
}

fn check_whole_numbers<const N: usize>(rng: &mut Rng) {
    let powers = (0..19).flat_map(|power| [10_i64.pow(power), 10_i64.pow(power) - 1]);
    let random: Vec<_> = (0..300).map(|_| rng.i64(..) >> rng.u8(..64)).collect();
    for value in powers
        .flat_map(|value| [value, -value])
        .chain([i64::MIN, i64::MAX])
        .chain(random)
    {
        assert_eq!(Row::<N>::integer(value), expected(&value.to_string()));
        assert_eq!(Row::<N>::hex(value as u64), expected(&format!("{value:x}")));
        let width = rng.usize(..N + 2);
        assert_eq!(
            Row::<N>::integer(value).map(|row| row.zero_padded(width)),
            expected(&format!("{value:00$}", width.min(N)))
        );
        for decimals in [rng.u8(1..22), rng.u8(1..)] {
            let places = usize::from(decimals);
            let mut number = format!("{:01$}", value.unsigned_abs(), places + 1);
            number.insert(number.len() - places, '.');
            let sign = if value < 0 { "-" } else { "" };
            assert_eq!(
                Row::<N>::fixed(value, decimals),
                expected(&format!("{sign}{number}")),
                "{sign}{number}"
            );
        }
    }
}

fn check_floats<const N: usize>(rng: &mut Rng, samples: usize) {
    let edges = [
        0.0,
        -0.0,
        0.5,
        -0.5,
        1.5,
        2.5,
        0.125,
        0.375,
        9.5,
        99.95,
        -0.04,
        1e-45,
        -1e-45,
        f32::MAX,
        f32::MIN,
    ];
    let any = |rng: &mut Rng| f32::from_bits(rng.u32(..));
    let everyday =
        |rng: &mut Rng| (rng.i32(..) >> rng.u8(..32)) as f32 / (1 << rng.u8(..20)) as f32;
    let random: Vec<_> = (0..samples)
        .flat_map(|_| [any(rng), everyday(rng)])
        .collect();
    for value in edges
        .into_iter()
        .chain(random)
        .filter(|value| value.is_finite())
    {
        let by_std = |decimals: usize| expected::<N>(&format!("{value:.decimals$}"));
        for decimals in [0, 1, 2, 45, 46, rng.u8(..24), rng.u8(..)] {
            assert_eq!(
                Row::rounded(value, decimals),
                by_std(decimals.into()),
                "{value:e}, {decimals}"
            );
        }
        assert_eq!(
            Row::float(value),
            (0..N)
                .rev()
                .map(by_std)
                .find(Result::is_ok)
                .unwrap_or(by_std(0)),
            "{value:e}"
        );
    }
    for value in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        assert_eq!(
            [Row::<N>::float(value), Row::rounded(value, 0)],
            [Err(NotFinite); 2]
        );
    }
}

#[test]
fn numbers_read_as_std_formats_them_or_tell_how_many_digits_they_need() {
    fn check<const N: usize>(floats: usize) {
        let mut rng = Rng::with_seed(N as u64);
        check_whole_numbers::<N>(&mut rng);
        check_floats::<N>(&mut rng, floats);
    }
    check::<1>(300);
    check::<2>(300);
    check::<6>(300);
    check::<8>(300);
    check::<20>(300);
    check::<255>(5);
    assert_eq!(
        Row::<3>::integer(-100).unwrap_err().to_string(),
        "4 digits are needed, and the row has 3"
    );
}

#[test]
fn times_have_points_for_colons() {
    assert_eq!(Row::<6>::time_with_seconds(23, 59, 59), Ok(row("23:59:59")));
    assert_eq!(Row::<8>::time_with_seconds(0, 0, 7), Ok(row("   0:00:07")));
    assert_eq!(
        Row::<8>::time_with_seconds(9, 5, 0).map(|row| row.zero_padded(6)),
        Ok(row("  09:05:00"))
    );
    assert_eq!(Row::<5>::time(99, 59), Ok(row(" 99:59")));
    assert_eq!(
        Row::<2>::time_with_seconds(10, 0, 0),
        Err(RowTooShort {
            needed: 6,
            digits: 2
        })
    );
    for (hours, minutes, seconds) in [(100, 0, 0), (0, 60, 0), (0, 0, 60)] {
        assert_eq!(
            Row::<8>::time_with_seconds(hours, minutes, seconds),
            Err(TimeOutOfRange)
        );
    }
    assert_eq!(Row::<8>::time(0, 60), Err(TimeOutOfRange));
}

#[test]
fn text_is_whole_or_refused() {
    const CLOCK: Result<Row<6>, Refusal> = Row::text("12:34:56 ");
    assert_eq!(
        CLOCK.map(Row::bytes),
        Ok([0x06, 0xDB, 0x4F, 0xE6, 0x6D, 0x7D])
    );
    assert_eq!(
        Row::<5>::text("12:34:56"),
        Err(RowTooShort {
            needed: 6,
            digits: 5
        })
    );
    assert_eq!(Row::<5>::text("12345678€"), Err(UnknownCharacter('€')));
    assert_eq!(
        Font::STANDARD.text_lossy_row("€2345.678"),
        row::<5>("≡2345.")
    );

    let mut written = row::<6>("888888");
    write!(written, "{:>4.1}°C", 7.25).unwrap();
    assert_eq!(
        write!(written, "{:07}", 1),
        Err(RowTooShort {
            needed: 7,
            digits: 6
        })
    );
    assert_eq!(written, row(" 7.2°C"));
    assert_eq!(format!("{:?}", row::<2>("1.")), "Row([86, 00])");
}

#[test]
fn one_digit_or_point_can_be_edited() {
    let clock = row::<6>("12.34.56");
    assert_eq!(clock.digit(5).map(|digit| digit.bits()), Ok(0x7D));
    assert_eq!(clock.with_digit(5, Segments::G), Ok(row("12.34.5-")));
    assert_eq!(clock.with_point(0, true), Ok(row("1.2.34.56")));
    assert_eq!(clock.with_point(3, false), Ok(row("12.3456")));
    for given in [6, usize::MAX] {
        let refusal = NoSuchDigit { given, count: 6 };
        assert_eq!(clock.digit(given), Err(refusal));
        assert_eq!(
            [
                clock.with_digit(given, Segments::A),
                clock.with_point(given, true)
            ],
            [Err(refusal); 2]
        );
    }
}

#[test]
fn scroller_shows_each_window_of_the_whole_text() {
    fn check<const N: usize>(typed: &str, digits: &[u8]) {
        let padded = [digits, &vec![0; N.saturating_sub(digits.len())]].concat();
        let mut scroller = Font::STANDARD.scroll_row::<N>(typed).unwrap();
        let rows: Vec<_> = scroller.by_ref().take(100).map(Row::bytes).collect();
        assert_eq!(rows, padded.windows(N).collect::<Vec<_>>(), "{typed}");
        assert_eq!(scroller.next(), None);
    }
    let mut rng = Rng::with_seed(7);
    for _ in 0..500 {
        let sign = |_| ["1", "2", ".", " ", "℃", "…", "\u{200B}", "!"][rng.usize(..8)];
        let typed: String = (0..16).map(sign).collect();
        let mut digits: Vec<u8> = vec![];
        for sign in typed.replace('℃', "°C").replace('…', "...").chars() {
            match (sign, digits.last_mut()) {
                ('.', Some(last @ ..0x80)) => *last += 0x80,
                ('\u{200B}', _) => {}
                _ => digits.push(text(&sign.to_string()).bytes()[0]),
            }
        }
        check::<1>(&typed, &digits);
        check::<8>(&typed, &digits);
        check::<20>(&typed, &digits);
    }
    assert!(
        Font::STANDARD
            .scroll_row("HELLO")
            .unwrap()
            .eq([row::<8>("HELLO")])
    );
    assert_eq!(
        Font::STANDARD.scroll_row::<8>("123456789€").err(),
        Some(UnknownCharacter('€'))
    );
}
