//! The digits of several chips side by side, as a plain value.

use core::fmt;

use super::{Font, Frame, Segments};
use crate::Refusal;

/// What `DIGITS` digits show, on as many chips as that takes. It is a [`Frame`] of any length from
/// 1 to 255, with the same rules: text starts at the left, numbers end at the right, and what does
/// not fit is refused, never cut.
///
/// ```
/// use i2c_leds::saa1064::{Row, Saa1064};
///
/// # fn example<I2C: embedded_hal::i2c::I2c>(mut displays: [Saa1064<I2C>; 2])
/// # -> Result<(), i2c_leds::Error<I2C::Error>> {
/// let row = Row::<8>::fixed(10_000_005, 1)?; // 1000000.5
/// for (display, frame) in displays.iter_mut().zip(row.frames()) {
///     display.show(frame)?;
/// }
/// # Ok(()) }
/// ```
///
/// A row of another length does not compile:
///
/// ```compile_fail,E0080
/// let row = i2c_leds::saa1064::Row::<0>::text("");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Row<const DIGITS: usize>(pub(super) [u8; DIGITS]);

impl<const DIGITS: usize> Row<DIGITS> {
    /// Every segment dark.
    pub const BLANK: Self = Self::from_bytes([0; DIGITS]);

    const COUNT: u8 = {
        assert!(matches!(DIGITS, 1..=255), "a row has 1 to 255 digits");
        DIGITS as u8
    };

    /// A row of raw digits, from the left. Segment a is bit 0, and the point bit 7.
    pub const fn from_bytes(bytes: [u8; DIGITS]) -> Self {
        let _ = Self::COUNT;
        Self(bytes)
    }

    /// The raw digits, from the left. Segment a is bit 0, and the point bit 7.
    pub const fn bytes(self) -> [u8; DIGITS] {
        self.0
    }

    /// A frame for each chip, from the left. The last is filled up with dark digits.
    ///
    /// **This gives four digits to each chip.** If your chips have fewer, such as three each, the
    /// others are lost. Cut [`bytes`](Self::bytes) up yourself then, with [`Frame::from_bytes`].
    pub fn frames(self) -> impl ExactSizeIterator<Item = Frame> + DoubleEndedIterator + Clone {
        (0..DIGITS.div_ceil(4)).map(move |chip| {
            let at = |place| self.0.get(4 * chip + place).copied().unwrap_or(0);
            Frame([at(0), at(1), at(2), at(3)])
        })
    }

    /// Text, from the left, in the standard [`Font`].
    ///
    /// # Errors
    ///
    /// [`Refusal::UnknownCharacter`] and [`Refusal::RowTooShort`].
    pub const fn text(text: &str) -> Result<Self, Refusal> {
        Font::STANDARD.text_row(text)
    }

    /// Makes `write!` work on a row. Each `write!` replaces the whole row, as [`text`](Self::text)
    /// would fill it, or leaves it as it was. This links `core::fmt`.
    ///
    /// # Errors
    ///
    /// Those of [`Font::format_row`].
    pub fn write_fmt(&mut self, arguments: fmt::Arguments<'_>) -> Result<(), Refusal> {
        *self = Font::STANDARD.format_row(arguments)?;
        Ok(())
    }

    /// The segments of one digit, its point included. The leftmost position is 0.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoSuchDigit`].
    pub const fn digit(self, place: usize) -> Result<Segments, Refusal> {
        if place >= DIGITS {
            return Err(Self::no_such_digit(place));
        }
        Ok(Segments::from_bits_retain(self.0[place]))
    }

    /// The row with one digit replaced, its point included. The leftmost position is 0.
    ///
    /// ```
    /// use i2c_leds::saa1064::{Row, Segments};
    ///
    /// // While the digit at place 3 is being set, it blinks, and its point stays.
    /// let clock = Row::<6>::time_with_seconds(12, 34, 56)?;
    /// let gap = clock.with_digit(3, clock.digit(3)? & Segments::POINT)?;
    /// assert_eq!(gap, Row::text("12:3 :56")?);
    /// # Ok::<(), i2c_leds::Refusal>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Refusal::NoSuchDigit`].
    pub const fn with_digit(mut self, place: usize, segments: Segments) -> Result<Self, Refusal> {
        if place >= DIGITS {
            return Err(Self::no_such_digit(place));
        }
        self.0[place] = segments.bits();
        Ok(self)
    }

    /// The row with the point after one digit lit or dark. The leftmost position is 0.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoSuchDigit`].
    pub const fn with_point(self, place: usize, lit: bool) -> Result<Self, Refusal> {
        match self.digit(place) {
            Ok(segments) => self.with_digit(place, segments.with_point(lit)),
            Err(refusal) => Err(refusal),
        }
    }

    /// Returns the row if it has the `needed` digits, and otherwise the refusal.
    pub(super) const fn if_it_holds(self, needed: usize) -> Result<Self, Refusal> {
        if needed > DIGITS {
            return Err(Self::too_short(needed));
        }
        Ok(self)
    }

    pub(super) const fn too_short(needed: usize) -> Refusal {
        Refusal::RowTooShort {
            needed,
            digits: Self::COUNT,
        }
    }

    const fn no_such_digit(given: usize) -> Refusal {
        Refusal::NoSuchDigit {
            given,
            count: Self::COUNT,
        }
    }
}

impl<const DIGITS: usize> Default for Row<DIGITS> {
    fn default() -> Self {
        Self::BLANK
    }
}

impl<const DIGITS: usize> fmt::Debug for Row<DIGITS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Row({:02X?})", self.0)
    }
}

#[cfg(feature = "defmt")]
impl<const DIGITS: usize> defmt::Format for Row<DIGITS> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Row({=[u8]:02X})", self.0);
    }
}
