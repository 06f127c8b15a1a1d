//! A long text as a series of frames or rows.

use core::iter::FusedIterator;
use core::str::Chars;

use super::line::Line;
use super::{Font, glyph};
use crate::Refusal;
use crate::saa1064::{Frame, Row, Width};

/// The frames of a text moving left one digit at a time, from [`Font::scroll`].
///
/// The first frame shows the start of the text and the last its end; a text that fits gives one
/// frame. Put spaces around the text to scroll it in and out, and `cycle` to repeat it. The
/// scroller has no clock: take the next frame when it is due.
///
/// ```
/// use i2c_leds::saa1064::{Font, Frame, Width};
///
/// let mut frames = Font::STANDARD.scroll("HELLO", Width::Four)?;
/// assert_eq!(frames.next(), Some(Frame::text("HELL")?));
/// assert_eq!(frames.next(), Some(Frame::text("ELLO")?));
/// assert_eq!(frames.next(), None);
/// # Ok::<(), i2c_leds::Refusal>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a scroller shows nothing until its frames are taken"]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Scroller<'a> {
    tape: Tape<'a>,
    width: Width,
}

impl<'a> Scroller<'a> {
    pub(super) fn new(tape: Tape<'a>, width: Width) -> Self {
        Self { tape, width }
    }
}

impl Iterator for Scroller<'_> {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        let mut frame = Frame::BLANK;
        self.tape.step(&mut frame.0[..self.width as usize])?;
        Some(frame)
    }
}

impl FusedIterator for Scroller<'_> {}

/// The rows of a text moving left, from [`Font::scroll_row`]. It works as a [`Scroller`] does.
#[derive(Clone, Debug)]
#[must_use = "a scroller shows nothing until its rows are taken"]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RowScroller<'a, const DIGITS: usize>(pub(super) Tape<'a>);

impl<const DIGITS: usize> Iterator for RowScroller<'_, DIGITS> {
    type Item = Row<DIGITS>;

    fn next(&mut self) -> Option<Row<DIGITS>> {
        let mut row = Row::BLANK;
        self.0.step(&mut row.0)?;
        Some(row)
    }
}

impl<const DIGITS: usize> FusedIterator for RowScroller<'_, DIGITS> {}

/// A text that has been typed up to the start of the next window, or a little before it.
#[derive(Clone, Debug)]
pub(super) struct Tape<'a> {
    font: Font<'a>,
    line: Line,
    rest: Chars<'a>,
    /// How many bytes at the text's end are white space, of which only the spaces scroll.
    trailing: usize,
}

impl<'a> Tape<'a> {
    pub(super) fn new(font: Font<'a>, text: &'a str) -> Result<Self, Refusal> {
        font.fill(text, &mut [])?;
        let trailing = text
            .chars()
            .rev()
            .take_while(|&character| Line::is_blank(&font, character));
        Ok(Self {
            font,
            line: Line::new(),
            rest: text.chars(),
            trailing: trailing.map(char::len_utf8).sum(),
        })
    }

    /// Fills a dark window and moves on by one digit, unless the text has ended.
    fn step(&mut self, window: &mut [u8]) -> Option<()> {
        let (mut line, mut rest) = (self.line, self.rest.clone());
        let end = line.first + window.len();
        // A digit can still gain a point until the one after it has begun.
        while line.digits <= end {
            let Some(character) = rest.next() else { break };
            if rest.as_str().len() >= self.trailing || glyph::plain(character) == ' ' {
                line.push(&self.font, character, window).ok()?;
            }
            if line.digits <= line.first {
                (self.line, self.rest) = (line, rest.clone());
            }
        }
        if line.digits < end && line.first != 0 {
            return None;
        }
        self.line.first += 1;
        Some(())
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Tape<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "Tape {{ first: {=usize}, rest: {=str} }}",
            self.line.first,
            self.rest.as_str()
        );
    }
}
