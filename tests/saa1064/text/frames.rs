//! Text as frames, frame editing, and the scroller.

use std::fmt;

use i2c_leds::Refusal::{self, FormatFailed, TextTooLong, UnknownCharacter};
use i2c_leds::saa1064::{Digit, Font, Frame, Segments, Width};

use crate::rig::text;

#[test]
fn points_join_the_character_before_or_take_a_digit() {
    for (typed, bytes) in [
        ("0000.", [0x3F, 0x3F, 0x3F, 0xBF]),
        ("1..2", [0x86, 0x80, 0x5B, 0x00]),
        ("12:30", [0x06, 0xDB, 0x4F, 0x3F]),
        (".5", [0x80, 0x6D, 0x00, 0x00]),
        (" .5", [0x80, 0x6D, 0x00, 0x00]),
        ("8.8.8.8.", [0xFF; 4]),
        ("....", [0x80; 4]),
        ("21°C", [0x5B, 0x06, 0x63, 0x39]),
        ("", [0; 4]),
    ] {
        assert_eq!(text(typed).bytes(), bytes, "{typed}");
    }
}

#[test]
fn each_character_lights_the_segments_that_draw_it() {
    #[rustfmt::skip]
    let shapes = [
        ("0O", "abcdef"), ("1", "bc"), ("2Zz", "abdeg"), ("3", "abcdg"), ("4", "bcfg"),
        ("5Ss", "acdfg"), ("6", "acdefg"), ("7", "abc"), ("8", "abcdefg"), ("9", "abcdfg"),
        ("Aa", "abcefg"), ("Bb", "cdefg"), ("C[(", "adef"), ("c", "deg"), ("Dd", "bcdeg"),
        ("Ee", "adefg"), ("Ff", "aefg"), ("Gg", "acdef"), ("H", "bcefg"), ("h", "cefg"),
        ("I|", "ef"), ("i", "e"), ("Jj", "bcde"), ("Ll", "def"), ("Nn", "ceg"), ("o", "cdeg"),
        ("Pp", "abefg"), ("Qq", "abcfg"), ("Rr", "eg"), ("Tt", "defg"), ("U", "bcdef"),
        ("u", "cde"), ("Yy", "bcdfg"), (" ", ""), ("-", "g"), ("_", "d"), ("‾", "a"), ("=", "dg"),
        ("≡", "adg"), ("°", "abfg"), ("'", "f"), ("\"", "bf"), ("])", "abcd"), ("/", "beg"),
        ("\\", "cfg"), ("^", "abf"), ("?", "abeg"),
    ];
    for (characters, segments) in shapes {
        let byte = segments.bytes().map(|segment| 1 << (segment - b'a')).sum();
        for character in characters.chars() {
            assert_eq!(
                text(&character.to_string()).bytes(),
                [byte, 0, 0, 0],
                "{character}"
            );
        }
    }
}

#[test]
fn other_forms_of_a_sign_give_the_same_glyph() {
    for (plain, forms) in [
        (
            "1.5",
            &["1,5", "1:5", "1\u{066B}5", "1∶5", "１．５", "1，5"][..],
        ),
        (
            "-5",
            &["−5", "–5", "—5", "‐5", "‑5", "‒5", "―5", "﹣5", "－5", "˗5"],
        ),
        ("2°C", &["2ºC", "2˚C", "2∘C", "2ᵒC", "2⁰C", "2◦C", "2℃"]),
        ("2°F", &["2℉"]),
        (
            "1 2",
            &[
                "1\u{A0}2",
                "1\u{202F}2",
                "1\u{2009}2",
                "1\u{2007}2",
                "1\u{3000}2",
            ],
        ),
        ("5'3\"", &["5’3”", "5′3″", "5‘3“"]),
        ("‾", &["¯"]),
        ("on...", &["on…"]),
        (
            "1234",
            &[
                "1234\n",
                "1234\r\n",
                "1234\r",
                "\u{FEFF}1234",
                "12\u{200B}34",
                "\u{200E}1234",
            ],
        ),
    ] {
        for form in forms {
            assert_eq!(Frame::text(form), Ok(text(plain)), "{form:?}");
        }
    }
}

#[test]
fn unknown_character_or_long_text_is_an_error_that_names_it() {
    for (typed, refusal) in [
        ("€", UnknownCharacter('€')),
        ("1🙂", UnknownCharacter('🙂')),
        ("1\t2", UnknownCharacter('\t')),
        ("1 \n .", UnknownCharacter('\n')),
        ("HELLO \n", TextTooLong { digits: 5 }),
        ("1234 .", TextTooLong { digits: 5 }),
        ("1\n2", UnknownCharacter('\n')),
        ("1\r\n2", UnknownCharacter('\r')),
        ("HELLO", TextTooLong { digits: 5 }),
        ("1234..", TextTooLong { digits: 5 }),
        ("1.2345678901", TextTooLong { digits: 11 }),
    ] {
        assert_eq!(Frame::text(typed), Err(refusal));
    }
    for letter in "ÆæÞþß×÷Ж".chars() {
        assert_eq!(
            Frame::text(&letter.to_string()),
            Err(UnknownCharacter(letter))
        );
    }
}

#[test]
fn every_char_is_shown_or_named() {
    for character in '\0'..=char::MAX {
        let result = Frame::text(character.encode_utf8(&mut [0; 4]));
        assert!(result.is_ok() || result == Err(UnknownCharacter(character)));
    }
}

#[test]
fn lossy_text_marks_unknown_characters_and_cuts_the_rest() {
    assert_eq!(Font::STANDARD.text_lossy("5€"), text("5≡"));
    assert_eq!(Font::STANDARD.text_lossy("1234.5678901"), text("1234."));
    assert_eq!(Font::STANDARD.text_lossy("1234\n…"), text("1234"));
    assert_eq!(
        Font::STANDARD
            .with_fallback(Segments::D)
            .text_lossy("€A£.ED"),
        text("_A_.E")
    );
    assert_eq!(
        Font::STANDARD.with_fallback(Segments::empty()).text("1\n2"),
        Ok(text("1 2"))
    );
}

#[test]
fn own_glyphs_add_to_the_standard_ones_and_replace_them() {
    const FONT: Font = Font::new(&[
        ('€', Segments::A),
        ('-', Segments::D),
        (':', Segments::G),
        ('℃', Segments::E),
    ]);
    assert_eq!(
        FONT.text("€.−:℃").map(Frame::bytes),
        Ok([0x81, 0x08, 0x40, 0x10])
    );
    assert_eq!(
        FONT.format(format_args!("{}€", 7)).map(Frame::bytes),
        Ok([0x07, 0x01, 0, 0])
    );
}

#[test]
fn write_replaces_the_frame_or_leaves_it_as_it_was() {
    struct Failing;
    impl fmt::Display for Failing {
        fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
            Err(fmt::Error)
        }
    }
    let mut frame = text("8888");
    let (whole, tenths, euro) = std::hint::black_box((2, 5, '€'));
    writeln!(frame, "{whole}.{tenths}°").unwrap();
    assert_eq!(write!(frame, "{whole:05}"), Err(TextTooLong { digits: 5 }));
    assert_eq!(write!(frame, "{euro}{whole}"), Err(UnknownCharacter('€')));
    assert_eq!(
        write!(frame, "{whole}\n{tenths}"),
        Err(UnknownCharacter('\n'))
    );
    assert_eq!(write!(frame, "{whole}{Failing}"), Err(FormatFailed));
    assert_eq!(frame, text("2.5°"));
}

#[test]
fn trailing_white_space_never_makes_a_text_too_long() {
    let marked = Font::STANDARD.with_fallback(Segments::D);
    for (typed, bytes) in [
        ("12:30 ", [0x06, 0xDB, 0x4F, 0x3F]),
        ("OFF  ", [0x3F, 0x71, 0x71, 0x00]),
        ("OFF\t", [0x3F, 0x71, 0x71, 0x00]),
        ("OFF\n\u{200B}", [0x3F, 0x71, 0x71, 0x00]),
        ("OFF\r\n \u{A0}\u{2028}\n", [0x3F, 0x71, 0x71, 0x00]),
        ("       ", [0; 4]),
    ] {
        for font in [Font::STANDARD, marked] {
            let (start, end) = typed.split_at(3);
            let frame = Frame::from_bytes(bytes);
            assert_eq!(font.text(typed), Ok(frame), "{typed:?}");
            assert_eq!(
                font.format(format_args!("{start}{end}")),
                Ok(frame),
                "{typed:?}"
            );
            assert_eq!(font.text_lossy(typed), frame, "{typed:?}");
        }
    }
    assert_eq!(marked.text("1\r\n 2"), Ok(text("1_ 2")));
    assert_eq!(
        marked.scroll("1234\t", Width::Four).map(Iterator::count),
        Ok(1)
    );

    // A space with a glyph of its own can be seen, so it counts.
    const UNDERLINED: Font = Font::new(&[(' ', Segments::D)]);
    assert_eq!(UNDERLINED.text("1 \n"), Ok(text("1_")));
    assert_eq!(UNDERLINED.text("1234 "), Err(TextTooLong { digits: 5 }));
}

#[test]
fn digit_comes_from_its_place() {
    assert_eq!(
        [0, 1, 2, 3].map(Digit::try_from),
        [Digit::First, Digit::Second, Digit::Third, Digit::Fourth].map(Ok)
    );
    let refusal = Digit::try_from(4).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "there is no digit 4: there are 4, numbered from 0"
    );
}

#[test]
fn one_digit_or_point_can_be_edited() {
    let frame = text("1.234");
    assert_eq!(frame.with_digit(Digit::Third, Segments::G), text("1.2-4"));
    assert_eq!(
        frame
            .with_point(Digit::First, false)
            .with_point(Digit::Fourth, true),
        text("1234.")
    );
    assert_eq!(
        frame
            .with_point(Digit::First, true)
            .with_point(Digit::Second, false),
        frame
    );
    assert_eq!(
        Digit::ALL.map(|digit| frame.digit(digit).bits()),
        [0x86, 0x5B, 0x4F, 0x66]
    );
    assert_eq!(
        format!("{frame:?} {:?}", frame.digit(Digit::First)),
        "Frame(86 5B 4F 66) Segments(B | C | POINT)"
    );
}

#[test]
fn scroller_moves_one_digit_at_a_time_with_the_points_in_place() -> Result<(), Refusal> {
    for (typed, width, frames) in [
        ("3.14159.", Width::Four, &["3.141", "1415", "4159."][..]),
        (
            "0123456789.0",
            Width::Four,
            &[
                "0123", "1234", "2345", "3456", "4567", "5678", "6789.", "789.0",
            ],
        ),
        ("-21℃…\n", Width::Four, &["-21°", "21°C.", "1°C..", "°C..."]),
        ("1234", Width::Four, &["1234"]),
        ("1234  \t\n\u{FEFF}", Width::Four, &["1234", "234", "34"]),
        ("Hi", Width::Four, &["Hi"]),
        ("", Width::Four, &[""]),
        (" 12.3", Width::Two, &[" 1", "12.", "2.3"]),
    ] {
        let mut scroller = Font::STANDARD.scroll(typed, width)?;
        let expected: Vec<_> = frames.iter().map(|frame| text(frame)).collect();
        assert_eq!(
            scroller.by_ref().take(20).collect::<Vec<_>>(),
            expected,
            "{typed}"
        );
        assert_eq!(scroller.next(), None);
    }
    assert_eq!(
        Font::STANDARD.scroll("12345678€", Width::Four).err(),
        Some(UnknownCharacter('€'))
    );
    Ok(())
}
