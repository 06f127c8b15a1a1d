//! Four digits as a plain value.

use core::fmt;

use super::{Font, Segments};
use crate::Refusal;

/// What four digits show. Make one from text or a number, and pass it to the driver's `show`.
///
/// Text starts at the left and numbers end at the right. What does not fit is an error, never cut.
/// A [`Row`](super::Row) spans several chips.
///
/// ```
/// use i2c_leds::saa1064::{Digit, Frame};
///
/// assert_eq!(Frame::text("21°C")?.bytes(), [0x5B, 0x06, 0x63, 0x39]);
/// assert_eq!(Frame::fixed(-5, 1)?, Frame::text(" -0.5")?);
/// assert_eq!(Frame::time(12, 30)?.with_point(Digit::Second, false), Frame::integer(1230)?);
/// # Ok::<(), i2c_leds::Refusal>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Frame(pub(super) [u8; 4]);

/// A position in a [`Frame`], counted from the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Digit {
    /// The leftmost digit.
    First,
    /// The second from the left.
    Second,
    /// The third from the left.
    Third,
    /// The rightmost digit.
    Fourth,
}

impl Digit {
    /// Every digit, from the left.
    pub const ALL: [Self; 4] = [Self::First, Self::Second, Self::Third, Self::Fourth];
}

/// Takes a position from 0, the leftmost, to 3. Any other is refused with [`Refusal::NoSuchDigit`].
impl TryFrom<u8> for Digit {
    type Error = Refusal;

    fn try_from(place: u8) -> Result<Self, Refusal> {
        let given = usize::from(place);
        Self::ALL
            .get(given)
            .copied()
            .ok_or(Refusal::NoSuchDigit { given, count: 4 })
    }
}

impl Frame {
    /// Every segment dark.
    pub const BLANK: Self = Self([0; 4]);

    /// A frame of raw digits, from the left. Segment a is bit 0, and the point bit 7.
    pub const fn from_bytes(bytes: [u8; 4]) -> Self {
        Self(bytes)
    }

    /// The raw digits, from the left. Segment a is bit 0, and the point bit 7.
    pub const fn bytes(self) -> [u8; 4] {
        self.0
    }

    /// Text, from the left, in the standard [`Font`], which lists the characters and the rule for
    /// points. [`Font::text_lossy`] is the form that never refuses.
    ///
    /// With [`checked!`](crate::checked!), the compiler checks a literal, which then costs four
    /// bytes:
    ///
    /// ```
    /// use i2c_leds::checked;
    /// use i2c_leds::saa1064::Frame;
    ///
    /// const ERR: Frame = checked!(Frame::text("Err"));
    /// assert_eq!(ERR.bytes(), [0x79, 0x50, 0x50, 0x00]);
    /// ```
    ///
    /// # Errors
    ///
    /// [`Refusal::UnknownCharacter`] and [`Refusal::TextTooLong`].
    pub const fn text(text: &str) -> Result<Self, Refusal> {
        Font::STANDARD.text(text)
    }

    /// Makes `write!` work on a frame. Each `write!` replaces the whole frame, as
    /// [`text`](Self::text) would fill it, or leaves it as it was.
    ///
    /// This links `core::fmt`, which the number constructors do not.
    ///
    /// ```
    /// use i2c_leds::saa1064::Frame;
    ///
    /// let mut frame = Frame::BLANK;
    /// write!(frame, "{:>2}°C", 7)?;
    /// assert_eq!(frame, Frame::text(" 7°C")?);
    /// # Ok::<(), i2c_leds::Refusal>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Font::format`].
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), Refusal> {
        *self = Font::STANDARD.format(arguments)?;
        Ok(())
    }

    /// The segments of one digit, its point included.
    pub const fn digit(self, digit: Digit) -> Segments {
        Segments::from_bits_retain(self.0[digit as usize])
    }

    /// The frame with one digit replaced, its point included.
    #[must_use]
    pub const fn with_digit(mut self, digit: Digit, segments: Segments) -> Self {
        self.0[digit as usize] = segments.bits();
        self
    }

    /// The frame with the point after one digit lit or dark.
    #[must_use]
    pub const fn with_point(self, digit: Digit, lit: bool) -> Self {
        self.with_digit(digit, self.digit(digit).with_point(lit))
    }
}

impl fmt::Debug for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second, third, fourth] = self.0;
        write!(
            f,
            "Frame({first:02X} {second:02X} {third:02X} {fourth:02X})"
        )
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Frame {
    fn format(&self, f: defmt::Formatter<'_>) {
        let [first, second, third, fourth] = self.0;
        defmt::write!(
            f,
            "Frame({=u8:02X} {=u8:02X} {=u8:02X} {=u8:02X})",
            first,
            second,
            third,
            fourth
        );
    }
}
