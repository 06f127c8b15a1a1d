//! How the characters of a text fall onto digits. It is all `const`, for frames and rows alike.

use super::Font;
use super::glyph::{self, POINT};
use crate::Refusal;

/// The state of laying a text out on digits. The digits from number `first` on go into the window
/// that each call is given, and the others are only counted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub(super) first: usize,
    /// How many digits the text has taken. `visible_digits` leaves out its trailing white space.
    pub(super) digits: usize,
    visible_digits: usize,
    /// Whether there is a last digit, and its point is dark.
    point_is_free: bool,
    /// Whether the last character ended a line. Several in a row count as one.
    is_in_line_ending: bool,
    /// The first white space that has no glyph. It is refused unless it proves to be trailing.
    unknown: Option<char>,
}

impl Line {
    pub(super) const fn new() -> Self {
        Self {
            first: 0,
            digits: 0,
            visible_digits: 0,
            point_is_free: false,
            is_in_line_ending: false,
            unknown: None,
        }
    }

    pub(super) const fn push_str(
        &mut self,
        font: &Font<'_>,
        text: &str,
        window: &mut [u8],
    ) -> Result<(), Refusal> {
        let mut rest = text.as_bytes();
        while let Some(character) = next_char(&mut rest) {
            if let Err(unknown) = self.push(font, character, window) {
                return Err(Refusal::UnknownCharacter(unknown));
            }
        }
        Ok(())
    }

    /// Adds a character. The error is the character that the font lacks.
    pub(super) const fn push(
        &mut self,
        font: &Font<'_>,
        character: char,
        window: &mut [u8],
    ) -> Result<(), char> {
        let was_in_line_ending = self.is_in_line_ending;
        self.is_in_line_ending = glyph::ends_line(character);
        if was_in_line_ending && self.is_in_line_ending {
            return Ok(());
        }
        let mut signs = match glyph::spelling(character) {
            Some(signs) if font.own(character).is_none() => signs,
            _ => &[character],
        };
        while let [sign, rest @ ..] = signs {
            if let Err(unknown) = self.push_sign(font, *sign, window) {
                return Err(unknown);
            }
            signs = rest;
        }
        Ok(())
    }

    const fn push_sign(
        &mut self,
        font: &Font<'_>,
        sign: char,
        window: &mut [u8],
    ) -> Result<(), char> {
        let plain = glyph::plain(sign);
        let own = font.own_for(sign, plain);
        let blank = glyph::ends_line(sign) || (own.is_none() && glyph::is_white(plain));
        if let (Some(unknown), false) = (self.unknown, blank) {
            return Err(unknown);
        }
        let segments = match (own, glyph::shape(plain), font.fallback) {
            (Some(segments), _, _) | (_, Some(segments), _) => segments,
            (_, _, Some(fallback)) => fallback.bits(),
            _ if !blank => return Err(sign),
            _ => {
                if self.unknown.is_none() {
                    self.unknown = Some(sign);
                }
                return Ok(());
            }
        };
        if !(plain == '.' && own.is_none() && self.point_is_free) {
            self.digits = self.digits.saturating_add(1);
        }
        let place = self.digits.wrapping_sub(1).wrapping_sub(self.first);
        if place < window.len() {
            window[place] |= segments;
        }
        self.point_is_free = segments & POINT == 0;
        if !blank {
            self.visible_digits = self.digits;
        }
        Ok(())
    }

    /// Whether a character shows nothing at the end of a text.
    pub(super) fn is_blank(font: &Font<'_>, character: char) -> bool {
        let mut line = Self::new();
        line.push(font, character, &mut []).is_ok() && line.visible_digits == 0
    }

    /// Darkens the trailing white space, and tells how many digits the rest needs.
    pub(super) const fn finish(&self, window: &mut [u8]) -> usize {
        let mut place = 0;
        while place < window.len() {
            if place >= self.visible_digits {
                window[place] = 0;
            }
            place += 1;
        }
        self.visible_digits
    }
}

/// Takes the first character off valid UTF-8, as `str::chars` would if it were `const`.
const fn next_char(bytes: &mut &[u8]) -> Option<char> {
    let [lead, rest @ ..] = *bytes else {
        return None;
    };
    *bytes = rest;
    // Each further byte brings six bits, and takes one more bit of the lead byte for the length.
    let (mut code, mut limit) = (*lead as u32, 0x80);
    while let [more @ 0x80..0xC0, rest @ ..] = *bytes {
        *bytes = rest;
        code = code << 6 | *more as u32 & 0x3F;
        limit <<= if limit == 0x80 { 4 } else { 5 };
    }
    char::from_u32(code & (limit - 1))
}
