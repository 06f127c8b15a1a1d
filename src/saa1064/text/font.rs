//! Text as frames and rows, in the standard characters and the user's own.

use core::fmt;

use super::glyph::{self, BARS};
use super::line::Line;
use super::scroller::ScrollingText;
use super::{RowScroller, Scroller, Segments};
use crate::Refusal;
use crate::saa1064::{Frame, Row, Width};

/// The characters that text can use: the standard ones, and any of your own.
///
/// - All of printable ASCII, and `° µ ‾ ≡`. C, H, I, O and U have both cases; each other letter
///   has one shape. `*` is the degree sign, and an accented Latin-1 letter shows its base letter.
/// - **K, M, V, W, X and `! # $ % & + ; < > @ { } ~` are approximations**, which are read by their
///   context: V looks like U, and X like H.
/// - A point, comma or colon lights the point of the character before it. Where there is none, or
///   that point is lit already, it takes a digit of its own.
/// - Other forms of the same sign give the same glyph: Unicode minus signs and dashes, look-alike
///   degree signs, ℃ and ℉, no-break spaces, curly quotes and full-width forms. Invisible marks are
///   ignored, and so is trailing white space, except that spaces still scroll.
///
#[doc = concat!("```text\n", include_str!("../../../docs/font.txt"), "```")]
///
/// ```
/// use i2c_leds::saa1064::{Font, Segments};
///
/// const OHM: Segments = Segments::C.union(Segments::E).union(Segments::G).union(Segments::D);
/// const FONT: Font = Font::new(&[('Ω', OHM)]);
///
/// assert_eq!(FONT.text("47KΩ")?.bytes(), [0x66, 0x07, 0x75, 0x5C]);
/// # Ok::<(), i2c_leds::Refusal>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Font<'a> {
    glyphs: &'a [(char, Segments)],
    pub(super) fallback: Option<Segments>,
}

impl<'a> Font<'a> {
    /// The standard characters alone.
    pub const STANDARD: Self = Self::new(&[]);

    /// The standard characters and your own, which take precedence. Where a Latin letter has one
    /// shape for both cases, your glyph for one case serves the other too, unless you give both.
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
    pub const fn text(self, text: &str) -> Result<Frame, Refusal> {
        let mut frame = Frame::BLANK;
        let needed = self.fill(text, &mut frame.0);
        frame_if_it_holds(frame, needed)
    }

    /// As much of a text as fits, with each unknown character shown as the font's fallback, or as
    /// `≡` if it has none.
    #[doc(alias = "lenient")]
    pub const fn text_lossy(self, text: &str) -> Frame {
        Frame(self.text_lossy_row(text).0)
    }

    /// The result of `format_args!`, as [`text`](Self::text) would show it. This is the way to show
    /// a number in your own glyphs, since calls such as [`Frame::integer`] use the standard digits.
    ///
    /// A point counts in a format's width, but takes no digit. So to fill four digits, write
    /// `{:>5.1}` and not `{:>4.1}`:
    ///
    /// ```
    /// use i2c_leds::saa1064::{Font, Frame, Segments};
    ///
    /// const FONT: Font = Font::new(&[('9', Segments::from_bits_retain(0x67))]);
    /// assert_eq!(FONT.format(format_args!("{:>5.1}", 1.9))?.bytes(), [0, 0, 0x86, 0x67]);
    /// assert_eq!(FONT.format(format_args!("{:>4.1}", 1.9))?.bytes(), [0, 0x86, 0x67, 0]);
    /// assert_eq!(Frame::fixed(19, 1)?.bytes(), [0, 0, 0x86, 0x6F]);
    /// # Ok::<(), i2c_leds::Refusal>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`text`](Self::text), and [`Refusal::FormatFailed`].
    pub fn format(self, arguments: fmt::Arguments<'_>) -> Result<Frame, Refusal> {
        let mut frame = Frame::BLANK;
        let needed = self.fill_formatted(arguments, &mut frame.0);
        frame_if_it_holds(frame, needed)
    }

    /// The frames of a text of any length, moving left through a display of this width.
    ///
    /// # Errors
    ///
    /// [`Refusal::UnknownCharacter`], at once, wherever in the text it is.
    pub fn scroll(self, text: &'a str, width: Width) -> Result<Scroller<'a>, Refusal> {
        Ok(Scroller::new(ScrollingText::new(self, text)?, width))
    }
}

/// Text for a [`Row`]. A text that does not fit is refused with [`Refusal::RowTooShort`].
impl<'a> Font<'a> {
    /// A row of [`text`](Self::text).
    pub const fn text_row<const DIGITS: usize>(self, text: &str) -> Result<Row<DIGITS>, Refusal> {
        let mut row = Row::BLANK;
        match self.fill(text, &mut row.0) {
            Ok(needed) => row.if_it_holds(needed),
            Err(refusal) => Err(refusal),
        }
    }

    /// A row of [`text_lossy`](Self::text_lossy).
    pub const fn text_lossy_row<const DIGITS: usize>(mut self, text: &str) -> Row<DIGITS> {
        if self.fallback.is_none() {
            self.fallback = Some(Segments::from_bits_retain(BARS));
        }
        let mut row = Row::BLANK;
        // With a fallback, no character is unknown.
        let _ = self.fill(text, &mut row.0);
        row
    }

    /// A row of [`format`](Self::format).
    pub fn format_row<const DIGITS: usize>(
        self,
        arguments: fmt::Arguments<'_>,
    ) -> Result<Row<DIGITS>, Refusal> {
        let mut row = Row::BLANK;
        let needed = self.fill_formatted(arguments, &mut row.0)?;
        row.if_it_holds(needed)
    }

    /// The rows of a text of any length, moving left as in [`scroll`](Self::scroll).
    pub fn scroll_row<const DIGITS: usize>(
        self,
        text: &'a str,
    ) -> Result<RowScroller<'a, DIGITS>, Refusal> {
        ScrollingText::new(self, text).map(RowScroller)
    }
}

impl Font<'_> {
    /// Puts what fits of a text on dark digits, and tells how many all of it needs.
    pub(crate) const fn fill(&self, text: &str, digits: &mut [u8]) -> Result<usize, Refusal> {
        let mut line = Line::new();
        match line.push_str(self, text, digits) {
            Ok(()) => Ok(line.finish(digits)),
            Err(refusal) => Err(refusal),
        }
    }

    fn fill_formatted(
        &self,
        arguments: fmt::Arguments<'_>,
        digits: &mut [u8],
    ) -> Result<usize, Refusal> {
        let mut writer = Writer {
            font: self,
            line: Line::new(),
            digits,
            result: Ok(()),
        };
        let formatted = fmt::write(&mut writer, arguments);
        writer.result?;
        formatted.map_err(|fmt::Error| Refusal::FormatFailed)?;
        Ok(writer.line.finish(writer.digits))
    }

    /// Finds the user's glyph for a sign or for its plain form, each in either letter case.
    pub(super) const fn own_for(&self, sign: char, plain: char) -> Option<u8> {
        if self.glyphs.is_empty() {
            return None;
        }
        let mut forms: &[char] = &[
            sign,
            glyph::other_case(sign),
            plain,
            glyph::other_case(plain),
        ];
        while let [form, rest @ ..] = forms {
            if let Some(own) = self.own(*form) {
                return Some(own);
            }
            forms = rest;
        }
        None
    }

    /// Finds the user's glyph for exactly this character.
    pub(super) const fn own(&self, character: char) -> Option<u8> {
        let mut glyphs = self.glyphs;
        while let [(known, segments), rest @ ..] = glyphs {
            if *known == character {
                return Some(segments.bits());
            }
            glyphs = rest;
        }
        None
    }
}

const fn frame_if_it_holds(frame: Frame, needed: Result<usize, Refusal>) -> Result<Frame, Refusal> {
    match needed {
        Ok(0..=4) => Ok(frame),
        Ok(digits) => Err(Refusal::TextTooLong { digits }),
        Err(refusal) => Err(refusal),
    }
}

/// A `fmt::Write` that keeps the refusal, which `fmt::Error` has no room for.
struct Writer<'a> {
    font: &'a Font<'a>,
    line: Line,
    digits: &'a mut [u8],
    result: Result<(), Refusal>,
}

impl fmt::Write for Writer<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.result = self
            .result
            .and_then(|()| self.line.push_str(self.font, text, self.digits));
        self.result.map_err(|_| fmt::Error)
    }
}
