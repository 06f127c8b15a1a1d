//! The constructors that show a number with its unit.

use super::decimal::{self, F32_WHOLE_DIGITS, Finite};
use super::smaller;
use crate::Refusal;
use crate::saa1064::{Font, Frame, Row};

/// Readings: a number and its unit, at the right.
///
/// The number keeps as many of its `decimals` as fit beside the unit. It is rounded once, to the
/// nearest and a tie to the even digit, and has no minus if it shows zero. The unit is text in the
/// standard [`Font`].
impl Frame {
    /// An `f32` and its unit, with up to `decimals` decimals.
    ///
    /// ```
    /// use i2c_leds::saa1064::Frame;
    ///
    /// assert_eq!(Frame::rounded_with_unit(9.96, 1, "°")?, Frame::text("10.0°")?);
    /// assert_eq!(Frame::rounded_with_unit(-10.46, 1, "°")?, Frame::text("-10°")?);
    /// assert_eq!(Frame::rounded_with_unit(-0.04, 1, "°")?, Frame::text(" 0.0°")?);
    /// # Ok::<(), i2c_leds::Refusal>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Refusal::NotFinite`], and those of [`fixed_with_unit`](Self::fixed_with_unit).
    pub const fn rounded_with_unit(value: f32, decimals: u8, unit: &str) -> Result<Self, Refusal> {
        match Finite::new(value) {
            Some(value) => Self::reading(Value::Float(value), decimals, unit),
            None => Err(Refusal::NotFinite),
        }
    }

    /// A whole number with a point before its last `decimals` digits, and its unit.
    ///
    /// ```
    /// use i2c_leds::saa1064::Frame;
    ///
    /// assert_eq!(Frame::fixed_with_unit(2150, 2, "°C")?, Frame::text("22°C")?);
    /// assert_eq!(Frame::fixed_with_unit(3297, 3, "V")?, Frame::text("3.30V")?);
    /// # Ok::<(), i2c_leds::Refusal>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Refusal::UnknownCharacter`], [`Refusal::TextTooLong`] if the unit leaves no digit for the
    /// number, and [`Refusal::NumberTooWide`] if the number does not fit even without decimals.
    pub const fn fixed_with_unit(value: i32, decimals: u8, unit: &str) -> Result<Self, Refusal> {
        Self::reading(Value::Fixed(value as i64), decimals, unit)
    }

    #[inline(always)]
    const fn reading(value: Value, decimals: u8, unit: &str) -> Result<Self, Refusal> {
        let mut digits = [0; 4];
        match place_unit(&mut digits, unit) {
            Err(refusal) => Err(refusal),
            Ok(([], needed)) => Err(Refusal::TextTooLong {
                digits: needed.saturating_add(1),
            }),
            Ok((room, _)) => match value.fit(room, decimals) {
                true => Ok(Self(digits)),
                false => Err(Refusal::NumberTooWide),
            },
        }
    }
}

/// Readings, each as the [`Frame`] constructor of the same name shows it. One that does not fit
/// even without decimals is refused with [`Refusal::RowTooShort`].
impl<const DIGITS: usize> Row<DIGITS> {
    /// An `f32` and its unit, with up to `decimals` decimals.
    ///
    /// # Errors
    ///
    /// Also [`Refusal::NotFinite`] and [`Refusal::UnknownCharacter`].
    pub const fn rounded_with_unit(value: f32, decimals: u8, unit: &str) -> Result<Self, Refusal> {
        match Finite::new(value) {
            Some(value) => Self::reading(Value::Float(value), decimals, unit),
            None => Err(Refusal::NotFinite),
        }
    }

    /// A whole number with a point before its last `decimals` digits, and its unit.
    ///
    /// # Errors
    ///
    /// Also [`Refusal::UnknownCharacter`].
    pub const fn fixed_with_unit(value: i64, decimals: u8, unit: &str) -> Result<Self, Refusal> {
        Self::reading(Value::Fixed(value), decimals, unit)
    }

    #[inline(always)]
    const fn reading(value: Value, decimals: u8, unit: &str) -> Result<Self, Refusal> {
        let mut row = Self::BLANK;
        let (room, needed) = match place_unit(&mut row.0, unit) {
            Ok(placed) => placed,
            Err(refusal) => return Err(refusal),
        };
        if value.fit(room, decimals) {
            return Ok(row);
        }
        // Any number fits here with its sign, so drawing it tells how many digits it needs.
        let mut wide = [0; 1 + F32_WHOLE_DIGITS];
        value.draw(&mut wide, decimals, 0);
        Err(Self::too_short(
            needed.saturating_add(decimal::significant_digits(&wide)),
        ))
    }
}

/// A number of either kind. Every function that takes one is inlined, so that a program links the
/// code for only the kind that it shows.
#[derive(Clone, Copy)]
enum Value {
    Float(Finite),
    Fixed(i64),
}

impl Value {
    /// Draws the number with as many of its decimals as fit, and tells whether any form did.
    #[inline(always)]
    const fn fit(self, digits: &mut [u8], decimals: u8) -> bool {
        let mut shown = smaller(decimals, digits.len() as u8);
        while !self.draw(digits, decimals, shown) {
            if shown == 0 {
                return false;
            }
            shown -= 1;
        }
        true
    }

    #[inline(always)]
    const fn draw(self, digits: &mut [u8], decimals: u8, shown: u8) -> bool {
        let mut rest = &mut *digits;
        while let [digit, others @ ..] = rest {
            (*digit, rest) = (0, others);
        }
        match self {
            Self::Float(value) => decimal::rounded(digits, value, shown),
            Self::Fixed(value) => decimal::shortened(digits, value, decimals, shown),
        }
    }
}

/// Puts a unit at the right of some dark digits. Returns the digits that are left, and how many the
/// unit needs.
const fn place_unit<'a>(
    digits: &'a mut [u8],
    unit: &str,
) -> Result<(&'a mut [u8], usize), Refusal> {
    let needed = match Font::STANDARD.fill(unit, &mut []) {
        Ok(needed) => needed,
        Err(refusal) => return Err(refusal),
    };
    let (room, end) = digits.split_at_mut(digits.len().saturating_sub(needed));
    // This cannot fail, because the call above found no unknown character.
    let _ = Font::STANDARD.fill(unit, end);
    Ok((room, needed))
}
