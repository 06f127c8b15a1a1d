//! Seven-segment digits as an onlooker reads and draws them.

use std::string::String;

use super::picture::Picture;

const POINT: u8 = 0x80;

/// Each character that can be read, and its segments. No two have the same.
#[rustfmt::skip]
const READINGS: &[(char, &str)] = &[
    (' ', ""),       ('0', "abcdef"), ('1', "bc"),     ('2', "abdeg"),   ('3', "abcdg"),
    ('4', "bcfg"),   ('5', "acdfg"),  ('6', "acdefg"), ('7', "abc"),     ('8', "abcdefg"),
    ('9', "abcdfg"), ('A', "abcefg"), ('b', "cdefg"),  ('C', "adef"),    ('c', "deg"),
    ('d', "bcdeg"),  ('E', "adefg"),  ('F', "aefg"),   ('G', "acdef"),   ('H', "bcefg"),
    ('h', "cefg"),   ('I', "ef"),     ('i', "e"),      ('J', "bcde"),    ('K', "acefg"),
    ('L', "def"),    ('M', "aceg"),   ('n', "ceg"),    ('o', "cdeg"),    ('P', "abefg"),
    ('q', "abcfg"),  ('r', "eg"),     ('t', "defg"),   ('U', "bcdef"),   ('u', "cde"),
    ('W', "bdfg"),   ('y', "bcdfg"),  ('µ', "befg"),   ('-', "g"),       ('_', "d"),
    ('‾', "a"),      ('=', "dg"),     ('≡', "adg"),    ('°', "abfg"),    ('\'', "f"),
    ('"', "bf"),     (']', "abcd"),   ('/', "beg"),    ('\\', "cfg"),    ('^', "abf"),
    ('?', "abeg"),   ('#', "bcef"),   ('$', "acdf"),   ('%', "cf"),      ('&', "abdefg"),
    ('+', "bcg"),    (';', "cd"),     ('<', "afg"),    ('>', "abg"),     ('@', "abcdeg"),
];

/// The bit of a segment `a` to `g`, or `h` for the point.
fn bit(segment: u8) -> u8 {
    1 << (segment - b'a')
}

pub(crate) fn read(digits: &[u8]) -> String {
    let mut text = String::new();
    for &digit in digits {
        if digit == bit(b'b') + POINT {
            text.push('!');
            continue;
        }
        let fits =
            |(_, segments): &&(char, &str)| segments.bytes().map(bit).sum::<u8>() == digit & !POINT;
        let reading = READINGS.iter().find(fits);
        text.push(reading.map_or(char::REPLACEMENT_CHARACTER, |reading| reading.0));
        text.extend((digit & POINT != 0).then_some('.'));
    }
    text
}

pub(crate) fn draw(digits: &[u8]) -> Picture {
    let stroke = |digit: u8, segment: u8| match segment {
        _ if segment == b' ' || digit & bit(segment) == 0 => ' ',
        b'a' | b'g' | b'd' => '_',
        b'h' => '.',
        _ => '|',
    };
    Picture::new([b" a  ", b"fgb ", b"edch"].map(|row| {
        let strokes = |&digit: &u8| row.map(|segment| stroke(digit, segment));
        digits.iter().flat_map(strokes).collect()
    }))
}
