//! A long text as a series of frames or rows.

use core::iter::FusedIterator;
use core::str::Chars;

use super::line::Line;
use super::{Font, glyph};
use crate::divide::divide;
use crate::saa1064::{Frame, Row, Width};
use crate::{Millis, Refusal};

/// The frames of a text moving left one digit at a time, from [`Font::scroll`].
///
/// The first frame shows the start of the text and the last its end; a text that fits gives one
/// frame. Put spaces around the text to scroll it in and out, and `cycle` to repeat it. In a
/// main loop, ask for the present frame with [`at`](Self::at) or [`once`](Self::once) instead.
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
    scrolling: ScrollingText<'a>,
    width: Width,
}

impl<'a> Scroller<'a> {
    pub(super) fn new(scrolling: ScrollingText<'a>, width: Width) -> Self {
        Self { scrolling, width }
    }

    /// The frame to show `elapsed_ms` after the text began to scroll, and the time until the next.
    ///
    /// Each frame lasts one `step`, or 1 ms if that is zero, and after the last the text starts
    /// again. A text that fits stands still, with a wait of [`Millis::MAX`]. The answer does not
    /// depend on earlier calls, so keep the text and its start time rather than the scroller.
    ///
    /// ```
    /// use i2c_leds::Millis;
    /// use i2c_leds::saa1064::{Font, Frame, Width};
    ///
    /// let scroller = Font::STANDARD.scroll("192.168.0.7", Width::Four)?;
    /// assert_eq!(scroller.at(400, Millis(300)), (Frame::text("92.16")?, Millis(200)));
    /// # Ok::<(), i2c_leds::Refusal>(())
    /// ```
    pub fn at(&self, elapsed_ms: u32, step: Millis) -> (Frame, Millis) {
        let mut frame = Frame::BLANK;
        let wait = self
            .scrolling
            .at(elapsed_ms, step, &mut frame.0[..self.width as usize]);
        (frame, wait)
    }

    /// The same as [`at`](Self::at), for one time through. Each frame lasts one `step`, the last
    /// one too, and then this gives `None`. So a text that fits is shown for one step.
    ///
    /// **Drop the start time once this gives `None`**, or the text scrolls by again when the clock
    /// wraps after 49.7 days.
    ///
    /// ```
    /// use i2c_leds::Millis;
    /// use i2c_leds::saa1064::{Font, Frame, Width};
    ///
    /// let scroller = Font::STANDARD.scroll("HELLO", Width::Four)?;
    /// assert_eq!(scroller.once(400, Millis(300)), Some((Frame::text("ELLO")?, Millis(200))));
    /// assert_eq!(scroller.once(600, Millis(300)), None);
    /// # Ok::<(), i2c_leds::Refusal>(())
    /// ```
    pub fn once(&self, elapsed_ms: u32, step: Millis) -> Option<(Frame, Millis)> {
        let mut frame = Frame::BLANK;
        let wait = self
            .scrolling
            .once(elapsed_ms, step, &mut frame.0[..self.width as usize])?;
        Some((frame, wait))
    }
}

impl Iterator for Scroller<'_> {
    type Item = Frame;

    fn next(&mut self) -> Option<Frame> {
        let mut frame = Frame::BLANK;
        self.scrolling.step(&mut frame.0[..self.width as usize])?;
        Some(frame)
    }
}

impl FusedIterator for Scroller<'_> {}

/// The rows of a text moving left, from [`Font::scroll_row`]. It works as a [`Scroller`] does.
#[derive(Clone, Debug)]
#[must_use = "a scroller shows nothing until its rows are taken"]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct RowScroller<'a, const DIGITS: usize>(pub(super) ScrollingText<'a>);

impl<const DIGITS: usize> RowScroller<'_, DIGITS> {
    /// The row to show `elapsed_ms` after the text began to scroll, and the time until the next.
    /// See [`Scroller::at`].
    pub fn at(&self, elapsed_ms: u32, step: Millis) -> (Row<DIGITS>, Millis) {
        let mut row = Row::BLANK;
        let wait = self.0.at(elapsed_ms, step, &mut row.0);
        (row, wait)
    }

    /// The same as [`at`](Self::at), for one time through. See [`Scroller::once`].
    pub fn once(&self, elapsed_ms: u32, step: Millis) -> Option<(Row<DIGITS>, Millis)> {
        let mut row = Row::BLANK;
        let wait = self.0.once(elapsed_ms, step, &mut row.0)?;
        Some((row, wait))
    }
}

impl<const DIGITS: usize> Iterator for RowScroller<'_, DIGITS> {
    type Item = Row<DIGITS>;

    fn next(&mut self) -> Option<Row<DIGITS>> {
        let mut row = Row::BLANK;
        self.0.step(&mut row.0)?;
        Some(row)
    }
}

impl<const DIGITS: usize> FusedIterator for RowScroller<'_, DIGITS> {}

/// A text that has been laid out up to the start of the next window, or a little before it.
#[derive(Clone, Debug)]
pub(super) struct ScrollingText<'a> {
    font: Font<'a>,
    text: &'a str,
    line: Line,
    rest: Chars<'a>,
    /// How many bytes at the text's end are white space, of which only the spaces scroll.
    trailing: usize,
}

impl<'a> ScrollingText<'a> {
    pub(super) fn new(font: Font<'a>, text: &'a str) -> Result<Self, Refusal> {
        font.fill(text, &mut [])?;
        let trailing = text
            .chars()
            .rev()
            .take_while(|&character| Line::is_blank(&font, character));
        Ok(Self {
            font,
            text,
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
            if self.scrolls(character, &rest) {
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

    /// Fills a dark window as it is at a time, and tells how long it stays so.
    fn at(&self, elapsed_ms: u32, step: Millis, window: &mut [u8]) -> Millis {
        let (frames, (steps, wait)) = (self.count_frames(window), split_time(elapsed_ms, step));
        self.fill_window(divide(steps, frames).1 as usize, window);
        if frames == 1 { Millis::MAX } else { wait }
    }

    /// Does the same for one time through, and gives `None` after that.
    fn once(&self, elapsed_ms: u32, step: Millis, window: &mut [u8]) -> Option<Millis> {
        let (steps, wait) = split_time(elapsed_ms, step);
        (steps < self.count_frames(window)).then(|| {
            self.fill_window(steps as usize, window);
            wait
        })
    }

    fn count_frames(&self, window: &[u8]) -> u32 {
        let hidden = self.fill_window(0, &mut []).saturating_sub(window.len());
        (hidden as u32).saturating_add(1)
    }

    /// Fills a dark window that starts at the digit `first`, and counts the text's digits.
    fn fill_window(&self, first: usize, window: &mut [u8]) -> usize {
        let (mut line, mut rest) = (Line::new(), self.text.chars());
        line.first = first;
        while let Some(character) = rest.next() {
            if self.scrolls(character, &rest) {
                // This cannot fail, because `new` found no unknown character.
                let _ = line.push(&self.font, character, window);
            }
        }
        line.digits
    }

    /// Tells whether a character takes part in the scrolling, given the text after it.
    fn scrolls(&self, character: char, rest: &Chars<'_>) -> bool {
        rest.as_str().len() >= self.trailing || glyph::plain(character) == ' '
    }
}

/// Returns how many whole steps have passed, and the time until the next.
fn split_time(elapsed_ms: u32, step: Millis) -> (u32, Millis) {
    let step_ms = step.0.max(1);
    let (steps, into_step_ms) = divide(elapsed_ms, step_ms);
    (steps, Millis(step_ms - into_step_ms))
}

#[cfg(feature = "defmt")]
impl defmt::Format for ScrollingText<'_> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "ScrollingText {{ first: {=usize}, rest: {=str} }}",
            self.line.first,
            self.rest.as_str()
        );
    }
}
