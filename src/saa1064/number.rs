//! Numbers as frames, exactly, with no divider, no float arithmetic and no `core::fmt`.

use super::glyph::{DIGITS, MINUS, POINT};
use super::{Frame, Width};
use crate::Refusal;

/// Numbers, from the right. The zero before a point is kept, and zero has no minus.
impl Frame {
    /// A whole number.
    ///
    /// # Errors
    ///
    /// [`Refusal::NumberTooWide`] outside -999 to 9999.
    #[inline]
    pub const fn integer(value: i32) -> Result<Self, Refusal> {
        Self::fixed(value, 0)
    }

    /// A whole number with a point before its last `decimals` digits: `fixed(-5, 1)` is -0.5.
    ///
    /// # Errors
    ///
    /// [`Refusal::NumberTooWide`] if the digits and the sign take more than four places.
    #[inline]
    pub const fn fixed(value: i32, decimals: u8) -> Result<Self, Refusal> {
        if value < -999 || value > 9999 || decimals > 3 || (decimals == 3 && value < 0) {
            return Err(Refusal::NumberTooWide);
        }
        let mut sign = if value < 0 { MINUS } else { 0 };
        let mut rest = value.unsigned_abs();
        let mut digits = 0_u32;
        let mut place = 0;
        while place < 4 {
            let segments = if rest != 0 || place <= decimals {
                // Exactly a tenth, up to 16388.
                let tens = (rest * 6554) >> 16;
                let units = DIGITS[(rest - 10 * tens) as usize % 16];
                rest = tens;
                if place == decimals && place != 0 {
                    units + POINT
                } else {
                    units
                }
            } else {
                core::mem::replace(&mut sign, 0)
            };
            digits = (digits << 8) + segments as u32;
            place += 1;
        }
        Ok(Self(digits.to_le_bytes()))
    }

    /// An `f32` with as many decimals as fit, rounded as by [`rounded`](Self::rounded): 9.9996 is
    /// 10.00.
    ///
    /// # Errors
    ///
    /// [`Refusal::NotFinite`], and [`Refusal::NumberTooWide`] if it rounds to less than -999 or
    /// more than 9999.
    pub const fn float(value: f32) -> Result<Self, Refusal> {
        let mut decimals = 3;
        loop {
            match Self::rounded(value, decimals) {
                Err(_) if decimals > 0 => decimals -= 1,
                result => return result,
            }
        }
    }

    /// An `f32` with this many decimals. Its exact value is rounded to the nearest, and a tie to
    /// the even digit, as `format!` does.
    ///
    /// # Errors
    ///
    /// [`Refusal::NotFinite`] and [`Refusal::NumberTooWide`].
    pub const fn rounded(value: f32, decimals: u8) -> Result<Self, Refusal> {
        let bits = value.to_bits();
        let exponent = (bits >> 23) & 0xFF;
        if exponent == 0xFF {
            return Err(Refusal::NotFinite);
        }
        // 141 is the exponent of 16384.
        if exponent >= 141 || decimals > 3 {
            return Err(Refusal::NumberTooWide);
        }
        // The value is mantissa / 2^(150 - exponent), and 10^decimals is 5^decimals · 2^decimals.
        let mantissa = (bits & 0x7F_FFFF) + 0x80_0000;
        let scaled = mantissa * [1, 5, 25, 125][decimals as usize];
        let shift = 150 - exponent - decimals as u32;
        let magnitude = match scaled.checked_shr(shift) {
            Some(whole) => (scaled + (1 << (shift - 1)) - 1 + whole % 2) >> shift,
            // Less than half of the last place, zero and the subnormal numbers included.
            None => 0,
        } as i32;
        Self::fixed(
            if value.is_sign_negative() {
                -magnitude
            } else {
                magnitude
            },
            decimals,
        )
    }

    /// A number in hexadecimal, with the letters `AbCdEF`.
    pub const fn hex(value: u16) -> Self {
        let mut rest = value as usize;
        let mut digits = 0_u32;
        let mut place = 0;
        while place < 4 {
            let segments = if rest != 0 || place == 0 {
                DIGITS[rest % 16]
            } else {
                0
            };
            digits = (digits << 8) + segments as u32;
            rest /= 16;
            place += 1;
        }
        Self(digits.to_le_bytes())
    }

    /// A clock time, with the second point for the colon: 0:05 shows as ` 0.05`. It serves for
    /// minutes and seconds too.
    ///
    /// # Errors
    ///
    /// [`Refusal::TimeOutOfRange`] above 99 hours or 59 minutes.
    #[doc(alias = "clock")]
    pub const fn time(hours: u8, minutes: u8) -> Result<Self, Refusal> {
        if hours > 99 || minutes > 59 {
            return Err(Refusal::TimeOutOfRange);
        }
        Self::fixed(100 * hours as i32 + minutes as i32, 2)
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
    pub const fn zero_padded(mut self, width: Width) -> Self {
        let first = 4 - width as usize;
        let mut place = 0;
        while place < 4 && self.0[place] == 0 {
            if place >= first {
                self.0[place] = DIGITS[0];
            }
            place += 1;
        }
        if first < place && place < 4 && self.0[place] == MINUS {
            self.0[place] = DIGITS[0];
            self.0[first] = MINUS;
        }
        self
    }
}
