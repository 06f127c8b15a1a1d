//! Text as frames: which characters there are, and how they fall onto digits.

use core::fmt;

use super::glyph::{self, BARS, POINT};
use super::{Frame, Scroller, Segments, Width};
use crate::Refusal;

/// The characters that text can use: the standard ones, and any of your own.
///
/// - The digits, and every letter but K, M, V, W and X. C, H, I, O and U have both cases; each
///   other letter has the one shape that can be read.
/// - The space and `- _ ‾ = ≡ ° ' " ( ) [ ] / \ | ^ ?`.
/// - A point, comma or colon lights the point of the character before it. Where there is none, or
///   that point is lit already, it takes a digit of its own.
/// - Other forms of the same sign give the same glyph: Unicode minus signs and dashes, look-alike
///   degree signs, ℃ and ℉, no-break spaces, curly quotes and full-width forms. Invisible marks
///   and a trailing line ending are ignored.
///
/// ```
/// use i2c_leds::saa1064::{Font, Segments};
///
/// const MICRO: Segments = Segments::B.union(Segments::E).union(Segments::F).union(Segments::G);
/// const FONT: Font = Font::new(&[('µ', MICRO)]);
///
/// assert_eq!(FONT.text("10µS")?.bytes(), [0x06, 0x3F, 0x72, 0x6D]);
/// # Ok::<(), i2c_leds::Refusal>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Font<'a> {
    glyphs: &'a [(char, Segments)],
    fallback: Option<Segments>,
}

impl<'a> Font<'a> {
    /// The standard characters alone.
    pub const STANDARD: Self = Self::new(&[]);

    /// The standard characters and your own, which take precedence.
    pub const fn new(glyphs: &'a [(char, Segments)]) -> Self {
        Self {
            glyphs,
            fallback: None,
        }
    }

    /// Shows unknown characters as `segments` instead of refusing them.
    #[must_use]
    pub const fn with_fallback(mut self, segments: Segments) -> Self {
        self.fallback = Some(segments);
        self
    }

    /// Text, from the left.
    ///
    /// # Errors
    ///
    /// [`Refusal::UnknownCharacter`] and [`Refusal::TextTooLong`].
    pub fn text(self, text: &str) -> Result<Frame, Refusal> {
        let mut line = Line::new(self);
        line.push_str(text)?;
        line.whole()
    }

    /// As much of a text as fits, with each unknown character shown as the font's fallback, or as
    /// `≡` if it has none.
    #[doc(alias = "lenient")]
    pub fn text_lossy(self, text: &str) -> Frame {
        let bars = Segments::from_bits_retain(BARS);
        let font = self.with_fallback(self.fallback.unwrap_or(bars));
        Scroller::new(font, text, Width::Four)
            .next()
            .unwrap_or_default()
    }

    /// The result of `format_args!`, as [`text`](Self::text) would show it.
    ///
    /// # Errors
    ///
    /// Those of [`text`](Self::text), and [`Refusal::FormatFailed`].
    pub fn format(self, arguments: fmt::Arguments<'_>) -> Result<Frame, Refusal> {
        let mut writer = Writer {
            line: Line::new(self),
            result: Ok(()),
        };
        let formatted = fmt::write(&mut writer, arguments);
        writer.result?;
        formatted.map_err(|fmt::Error| Refusal::FormatFailed)?;
        writer.line.whole()
    }

    /// The frames of a text of any length, moving left through a display of this width.
    ///
    /// # Errors
    ///
    /// [`Refusal::UnknownCharacter`], at once, wherever in the text it is.
    pub fn scroll(self, text: &'a str, width: Width) -> Result<Scroller<'a>, Refusal> {
        Line::new(self).push_str(text)?;
        Ok(Scroller::new(self, text, width))
    }

    fn own(self, character: char) -> Option<u8> {
        self.glyphs
            .iter()
            .find(|(known, _)| *known == character)
            .map(|(_, segments)| segments.bits())
    }
}

/// A text on its way onto digits, of which it keeps the last eight.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Line<'a> {
    font: Font<'a>,
    /// Digit n is at n mod 8. One character adds at most four, so a frame's worth stays intact.
    recent: [u8; 8],
    pub(super) digits: usize,
    /// A line ending, held back until more text shows that it is not a trailing one.
    ending: Option<char>,
}

impl<'a> Line<'a> {
    pub(super) fn new(font: Font<'a>) -> Self {
        Self {
            font,
            recent: [0; 8],
            digits: 0,
            ending: None,
        }
    }

    pub(super) fn push(&mut self, character: char) -> Result<(), Refusal> {
        if matches!(character, '\r' | '\n') {
            self.ending.get_or_insert(character);
            return Ok(());
        }
        if let Some(ending) = self.ending.take() {
            self.push_sign(ending)?;
        }
        match glyph::spelling(character) {
            Some(signs) if self.font.own(character).is_none() => {
                signs.chars().try_for_each(|sign| self.push_sign(sign))
            }
            _ => self.push_sign(character),
        }
    }

    fn push_str(&mut self, text: &str) -> Result<(), Refusal> {
        text.chars().try_for_each(|character| self.push(character))
    }

    fn push_sign(&mut self, sign: char) -> Result<(), Refusal> {
        let plain = glyph::plain(sign);
        let segments = match self.font.own(sign).or_else(|| self.font.own(plain)) {
            Some(own) => own,
            None if plain == '.' => match self.digits.checked_sub(1) {
                Some(last) if self.recent[last % 8] & POINT == 0 => {
                    self.recent[last % 8] += POINT;
                    return Ok(());
                }
                _ => POINT,
            },
            None => glyph::shape(plain)
                .or(self.font.fallback.map(|fallback| fallback.bits()))
                .ok_or(Refusal::UnknownCharacter(sign))?,
        };
        self.recent[self.digits % 8] = segments;
        self.digits = self.digits.saturating_add(1);
        Ok(())
    }

    /// The digits from `first` on, at the left of a frame.
    pub(super) fn window(&self, first: usize, width: Width) -> Frame {
        let mut frame = Frame::BLANK;
        for (slot, digit) in frame
            .0
            .iter_mut()
            .zip(first..self.digits)
            .take(width as usize)
        {
            *slot = self.recent[digit % 8];
        }
        frame
    }

    fn whole(&self) -> Result<Frame, Refusal> {
        match self.digits {
            0..=4 => Ok(self.window(0, Width::Four)),
            digits => Err(Refusal::TextTooLong { digits }),
        }
    }
}

/// Keeps the cause that `fmt::Error` has no room for.
struct Writer<'a> {
    line: Line<'a>,
    result: Result<(), Refusal>,
}

impl fmt::Write for Writer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.result = self.result.and_then(|()| self.line.push_str(text));
        self.result.map_err(|_| fmt::Error)
    }
}
