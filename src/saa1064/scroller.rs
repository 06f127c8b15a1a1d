//! A long text as a series of frames.

use core::iter::FusedIterator;
use core::str::Chars;

use super::font::Line;
use super::{Font, Frame, Width};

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
pub struct Scroller<'a> {
    line: Line<'a>,
    rest: Chars<'a>,
    width: Width,
    /// The digit of the text at which the next frame starts.
    first: usize,
}

impl<'a> Scroller<'a> {
    /// The font must have every character of the text, or a fallback.
    pub(super) fn new(font: Font<'a>, text: &'a str, width: Width) -> Self {
        Self {
            line: Line::new(font),
            rest: text.chars(),
            width,
            first: 0,
        }
    }
}

impl Iterator for Scroller<'_> {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        let end = self.first + self.width as usize;
        // A digit can still gain a point until the one after it has begun.
        while self.line.digits <= end {
            let Some(character) = self.rest.next() else {
                break;
            };
            self.line.push(character).ok()?;
        }
        if self.line.digits < end && self.first != 0 {
            return None;
        }
        let frame = self.line.window(self.first, self.width);
        self.first += 1;
        Some(frame)
    }
}

impl FusedIterator for Scroller<'_> {}

#[cfg(feature = "defmt")]
impl defmt::Format for Scroller<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "Scroller {{ first: {=usize}, rest: {=str} }}",
            self.first,
            self.rest.as_str()
        );
    }
}
