//! The standard font's approximations and other alphabets, and own glyphs in either case.

use std::collections::BTreeSet;

use i2c_leds::saa1064::{Address, Font, Frame, Saa1064, Segments, Width};
use i2c_leds::sim::{self, Picture};

use crate::rig::text;

fn shown(frame: Frame) -> sim::Display {
    let bus = sim::Bus::new();
    let chip = bus.add_display(0x38).unwrap();
    Saa1064::new(bus, Address::default()).show(frame).unwrap();
    chip
}

#[test]
fn words_from_real_firmware_can_be_read() {
    // The simulator reads a shape as a digit where it can be one.
    for (typed, read) in [
        ("OK", "0K  "),
        ("SAVE", "5AUE"),
        ("TEMP", "tEMP"),
        ("wax", "WAH "),
        ("-5*C", "-5°C"),
        ("+3", "+3  "),
        ("50%", "50% "),
        ("22µA", "22µA"),
        ("22\u{03BC}A", "22µA"),
        ("Été", "EtE "),
        ("E\u{0301}te\u{0301}", "EtE "),
        ("Hi!", "Hi! "),
        ("#$&@", "#$&@"),
        ("<;>~", "<;>‾"),
        ("{Ｋ}", "CK] "),
    ] {
        assert_eq!(shown(text(typed)).text(), read, "{typed}");
    }
    let last = Font::STANDARD.scroll("10 MHz", Width::Four).unwrap().last();
    assert_eq!(shown(last.unwrap()).text(), " MH2");
}

#[test]
fn letters_that_are_easily_confused_all_differ() {
    let shapes: BTreeSet<_> = "HKMNVW"
        .chars()
        .map(|letter| text(&letter.to_string()).bytes())
        .collect();
    assert_eq!(shapes.len(), 6);
    assert_eq!([text("kmvw"), text("x")], [text("KMVW"), text("X")]);
}

#[test]
fn accented_letters_take_their_base_letter() {
    for (base, accented) in [
        ("A", "ÀÁÂÃÄÅàáâãäå"),
        ("C", "Ç"),
        ("c", "ç"),
        ("D", "Ðð"),
        ("E", "ÈÉÊËèéêë"),
        ("I", "ÌÍÎÏ"),
        ("i", "ìíîï"),
        ("N", "Ññ"),
        ("O", "ÒÓÔÕÖØ"),
        ("o", "òóôõöø"),
        ("U", "ÙÚÛÜ"),
        ("u", "ùúûü"),
        ("Y", "Ýýÿ"),
    ] {
        for letter in accented.chars() {
            assert_eq!(text(&letter.to_string()), text(base), "{letter}");
        }
    }
}

#[test]
fn own_glyph_serves_the_other_case_unless_that_has_its_own_shape() {
    const FONT: Font = Font::new(&[
        ('W', Segments::A),
        ('m', Segments::B),
        ('M', Segments::C),
        ('C', Segments::D),
        ('e', Segments::E),
        ('Ä', Segments::F),
        ('×', Segments::G),
    ]);
    let bytes = |typed| FONT.text(typed).map(Frame::bytes).ok();
    assert_eq!(bytes("wｗmM"), Some([0x01, 0x01, 0x02, 0x04]));
    assert_eq!(bytes("CcÉä"), Some([0x08, 0x58, 0x10, 0x20]));
    assert_eq!(bytes("÷"), None);
}

#[test]
fn text_is_checked_at_compile_time() {
    const LITERAL: Frame = Font::STANDARD.text_lossy("2℃€…");
    assert_eq!(LITERAL.bytes(), [0x5B, 0x63, 0x39, 0xC9]);
}

#[test]
fn manual_draws_the_whole_font() {
    let characters: Vec<char> = ('!'..='~').chain("°µ‾≡".chars()).collect();
    let mut drawn = String::new();
    for line in characters.chunks(20) {
        let chips: Vec<_> = line
            .chunks(4)
            .map(|four| {
                let digit = |place| {
                    four.get(place)
                        .map_or(0, |sign: &char| text(&sign.to_string()).bytes()[0])
                };
                shown(Frame::from_bytes([0, 1, 2, 3].map(digit)))
            })
            .collect();
        assert!(
            chips
                .iter()
                .flat_map(sim::Display::visible)
                .take(line.len())
                .all(|digit| digit != 0)
        );
        let labels: String = line.iter().map(|sign| format!(" {sign}  ")).collect();
        drawn += &format!("{}\n{labels}\n\n", sim::Display::picture_of(&chips));
    }
    assert_eq!(
        Picture::from(&*drawn),
        include_str!("../../../docs/font.txt").into()
    );
}
