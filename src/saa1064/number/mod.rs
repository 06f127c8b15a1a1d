//! The constructors that show numbers, for frames and for rows.

mod decimal;
mod reading;

use super::text::glyph::{self, MINUS};
use super::{Frame, Row, Width};
use crate::Refusal;
use decimal::{F32_DECIMALS, F32_WHOLE_DIGITS, Finite, I64_DIGITS};

/// Numbers, from the right. The zero before a point is kept, and zero has no minus. They always use
/// the standard digits. For your own glyphs, use [`Font::format`](super::Font::format).
impl Frame {
    /// A whole number.
    ///
    /// # Errors
    ///
    /// [`Refusal::NumberTooWide`] outside -999 to 9999.
    // Inlining this and `fixed` saves a few instructions.
    #[inline]
    pub const fn integer(value: i32) -> Result<Self, Refusal> {
        Self::fixed(value, 0)
    }

    /// A whole number with a point before its last `decimals` digits: `fixed(-5, 1)` is -0.5.
    ///
    /// # Errors
    ///
    /// [`Refusal::NumberTooWide`] if the digits and the sign take more than four digits.
    #[inline]
    pub const fn fixed(value: i32, decimals: u8) -> Result<Self, Refusal> {
        let (mut digits, magnitude) = ([0; 4], value.unsigned_abs());
        if magnitude <= 9999
            && decimal::up_to_four_digits(&mut digits, value < 0, magnitude, decimals)
        {
            Ok(Self(digits))
        } else {
            Err(Refusal::NumberTooWide)
        }
    }

    /// An `f32` with as many decimals as fit, rounded as by [`rounded`](Self::rounded): 9.9996 is
    /// 10.00.
    ///
    /// # Errors
    ///
    /// [`Refusal::NotFinite`], and [`Refusal::NumberTooWide`] if it rounds to less than -999 or
    /// more than 9999.
    pub const fn float(value: f32) -> Result<Self, Refusal> {
        let Some(value) = Finite::new(value) else {
            return Err(Refusal::NotFinite);
        };
        match decimal::float(value) {
            Some(digits) => Ok(Self(digits)),
            None => Err(Refusal::NumberTooWide),
        }
    }

    /// An `f32` with this many decimals. Its exact value is rounded to the nearest, and a tie to
    /// the even digit, as `format!` does.
    ///
    /// # Errors
    ///
    /// [`Refusal::NotFinite`] and [`Refusal::NumberTooWide`].
    pub const fn rounded(value: f32, decimals: u8) -> Result<Self, Refusal> {
        let mut digits = [0; 4];
        let Some(value) = Finite::new(value) else {
            return Err(Refusal::NotFinite);
        };
        if decimal::rounded(&mut digits, value, decimals) {
            Ok(Self(digits))
        } else {
            Err(Refusal::NumberTooWide)
        }
    }

    /// A number in hexadecimal, with the letters `AbCdEF`.
    pub const fn hex(value: u16) -> Self {
        let mut digits = [0; 4];
        hex(&mut digits, value as u64);
        Self(digits)
    }

    /// A clock time, with the second point for the colon: 0:05 shows as ` 0.05`. It serves for
    /// minutes and seconds too.
    ///
    /// # Errors
    ///
    /// [`Refusal::TimeOutOfRange`] above 99 hours or 59 minutes.
    #[doc(alias = "clock")]
    pub const fn time(hours: u8, minutes: u8) -> Result<Self, Refusal> {
        match hours_and_minutes(hours, minutes) {
            Some(time) => Self::fixed(time, 2),
            None => Err(Refusal::TimeOutOfRange),
        }
    }

    /// Fills the dark digits before a number with zeros, up to `width`. A minus stays in front.
    ///
    /// ```
    /// use i2c_leds::saa1064::{Frame, Width};
    ///
    /// assert_eq!(Frame::integer(-7)?.zero_padded(Width::Four), Frame::text("-007")?);
    /// assert_eq!(Frame::time(9, 5)?.zero_padded(Width::Four), Frame::text("09:05")?);
    /// assert_eq!(Frame::hex(0xA).zero_padded(Width::Two), Frame::text("  0A")?);
    /// # Ok::<(), i2c_leds::Refusal>(())
    /// ```
    #[must_use]
    pub const fn zero_padded(self, width: Width) -> Self {
        Self(Row(self.0).zero_padded(width as usize).0)
    }
}

/// Numbers, from the right, each as the [`Frame`] constructor of the same name shows it. One that
/// needs more digits than the row has is refused with [`Refusal::RowTooShort`].
impl<const DIGITS: usize> Row<DIGITS> {
    /// A whole number.
    pub const fn integer(value: i64) -> Result<Self, Refusal> {
        Self::fixed(value, 0)
    }

    /// A whole number with a point before its last `decimals` digits: `fixed(-5, 1)` is -0.5.
    pub const fn fixed(value: i64, decimals: u8) -> Result<Self, Refusal> {
        let mut row = Self::BLANK;
        if decimal::fixed(&mut row.0, value, decimals) {
            return Ok(row);
        }
        // Any `i64` fits here with its sign and a leading zero. Each further decimal is one more
        // zero.
        let (mut wide, tried) = ([0; 2 + I64_DIGITS], smaller(decimals, I64_DIGITS as u8));
        decimal::fixed(&mut wide, value, tried);
        Err(Self::too_short(
            decimal::significant_digits(&wide) + (decimals - tried) as usize,
        ))
    }

    /// An `f32` with as many decimals as fit. They are those of its exact value, so from about the
    /// eighth digit on they show the `f32`'s own error: use [`rounded`](Self::rounded) there.
    ///
    /// # Errors
    ///
    /// Also [`Refusal::NotFinite`].
    pub const fn float(value: f32) -> Result<Self, Refusal> {
        if let Some(finite) = Finite::new(value) {
            if let Some(digits) = decimal::float(finite) {
                return Ok(Self::from_bytes(digits));
            }
        }
        // The number does not fit, and this call works out the right refusal.
        Self::rounded(value, 0)
    }

    /// An `f32` with this many decimals, rounded as `format!` does.
    ///
    /// # Errors
    ///
    /// Also [`Refusal::NotFinite`].
    pub const fn rounded(value: f32, decimals: u8) -> Result<Self, Refusal> {
        let mut row = Self::BLANK;
        let Some(value) = Finite::new(value) else {
            return Err(Refusal::NotFinite);
        };
        if decimal::rounded(&mut row.0, value, decimals) {
            return Ok(row);
        }
        // Any `f32` fits here with its sign, so drawing it tells how many digits it needs.
        let mut wide = [0; 1 + F32_WHOLE_DIGITS + F32_DECIMALS];
        let tried = smaller(decimals, F32_DECIMALS as u8);
        decimal::rounded(&mut wide, value, tried);
        Err(Self::too_short(
            decimal::significant_digits(&wide) + (decimals - tried) as usize,
        ))
    }

    /// A number in hexadecimal, with the letters `AbCdEF`.
    pub const fn hex(value: u64) -> Result<Self, Refusal> {
        let mut row = Self::BLANK;
        let needed = hex(&mut row.0, value);
        row.if_it_holds(needed)
    }

    /// Hours and minutes, with a point for the colon: 0:05 shows as `0.05`.
    ///
    /// # Errors
    ///
    /// Also [`Refusal::TimeOutOfRange`] above 99 hours or 59 minutes.
    pub const fn time(hours: u8, minutes: u8) -> Result<Self, Refusal> {
        match hours_and_minutes(hours, minutes) {
            Some(time) => Self::fixed(time as i64, 2),
            None => Err(Refusal::TimeOutOfRange),
        }
    }

    /// Hours, minutes and seconds, with points for the colons: 9:05:00 shows as `9.05.00`.
    ///
    /// # Errors
    ///
    /// Also [`Refusal::TimeOutOfRange`] above 99 hours, 59 minutes or 59 seconds.
    pub const fn time_with_seconds(hours: u8, minutes: u8, seconds: u8) -> Result<Self, Refusal> {
        let (Some(time), 0..60) = (hours_and_minutes(hours, minutes), seconds) else {
            return Err(Refusal::TimeOutOfRange);
        };
        match Self::fixed((100 * time + seconds as i32) as i64, 4) {
            Ok(row) => row.with_point(DIGITS.saturating_sub(3), true),
            refused => refused,
        }
    }

    /// Fills the dark digits before a number with zeros, until it takes `width` digits or the whole
    /// row. A minus stays in front.
    #[must_use]
    pub const fn zero_padded(mut self, width: usize) -> Self {
        let first = DIGITS.saturating_sub(width);
        let mut place = DIGITS - decimal::significant_digits(&self.0);
        while first < place && place <= DIGITS {
            let is_minus = place < DIGITS && self.0[place] == MINUS;
            if is_minus {
                self.0[place] = glyph::DIGITS[0];
            }
            place -= 1;
            self.0[place] = if is_minus { MINUS } else { glyph::DIGITS[0] };
        }
        self
    }
}

/// Writes the digits that there is room for, and tells how many the number has.
const fn hex(mut digits: &mut [u8], mut value: u64) -> usize {
    let mut needed = 0;
    while value != 0 || needed == 0 {
        if let [rest @ .., digit] = digits {
            *digit = glyph::DIGITS[value as usize % 16];
            digits = rest;
        }
        value >>= 4;
        needed += 1;
    }
    needed
}

const fn hours_and_minutes(hours: u8, minutes: u8) -> Option<i32> {
    if hours > 99 || minutes > 59 {
        return None;
    }
    Some(100 * hours as i32 + minutes as i32)
}

const fn smaller(a: u8, b: u8) -> u8 {
    if a < b { a } else { b }
}
