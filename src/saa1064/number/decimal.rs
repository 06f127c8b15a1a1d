//! Numbers on any number of digits, exactly, with no divider, float arithmetic or `core::fmt`.
//!
//! The display's digits start dark, and serve as the work space. They hold 0 to 9, the most
//! significant first, until [`draw`] turns them into segments. Each function tells whether the
//! number fits.

use core::mem::replace;

use crate::saa1064::text::glyph::{DIGITS, MINUS, POINT};

const STORED_MANTISSA_BITS: u32 = 23;
const IMPLIED_ONE: u32 = 1 << STORED_MANTISSA_BITS;
const NOT_FINITE_EXPONENT: u8 = 0xFF;
/// At this exponent, which is the bias of 127 plus 23, the mantissa is the number itself.
const WHOLE_EXPONENT: u8 = 150;
/// An `i64` has at most this many decimal digits.
pub(super) const I64_DIGITS: usize = 19;
/// An `f32` has at most this many digits before its point.
pub(super) const F32_WHOLE_DIGITS: usize = 39;
/// Only zero is zero to this many decimals.
pub(super) const F32_DECIMALS: usize = 45;

/// A finite `f32`, whose magnitude is mantissa · 2^(exponent - [`WHOLE_EXPONENT`]).
#[derive(Clone, Copy)]
pub(super) struct Finite {
    negative: bool,
    mantissa: u32,
    exponent: u8,
}

impl Finite {
    pub(super) const fn new(value: f32) -> Option<Self> {
        let bits = value.to_bits();
        let (mantissa, exponent) = match (bits % IMPLIED_ONE, (bits >> STORED_MANTISSA_BITS) as u8)
        {
            (_, NOT_FINITE_EXPONENT) => return None,
            (subnormal, 0) => (subnormal, 1),
            (stored, exponent) => (stored + IMPLIED_ONE, exponent),
        };
        Some(Self {
            negative: bits >> 31 == 1,
            mantissa,
            exponent,
        })
    }
}

/// Draws a magnitude of up to 9999, with a point before its last `decimals` digits.
// Inlining this saves a few instructions in `Frame::integer`.
#[inline(always)]
pub(super) const fn up_to_four_digits(
    digits: &mut [u8],
    negative: bool,
    magnitude: u32,
    decimals: u8,
) -> bool {
    draw(digits, 0, magnitude, negative, decimals)
}

/// Draws a whole number, with a point before its last `decimals` digits.
pub(super) const fn fixed(digits: &mut [u8], value: i64, decimals: u8) -> bool {
    load(digits, &value.unsigned_abs().to_be_bytes())
        && draw(digits, significant_digits(digits), 0, value < 0, decimals)
}

/// Draws what [`fixed`] does, rounded to its first `shown` decimals. A tie goes to the even digit.
pub(super) const fn shortened(digits: &mut [u8], value: i64, decimals: u8, shown: u8) -> bool {
    let mut all = [0; I64_DIGITS];
    load(&mut all, &value.unsigned_abs().to_be_bytes());

    // Digits are dropped from the right. Once they run out, only zeros are left to drop.
    let mut kept: &[u8] = &all;
    let (mut dropped, mut more, mut left) = (0, false, decimals.saturating_sub(shown));
    while left > 0 {
        more |= dropped != 0;
        (kept, dropped) = match kept {
            [rest @ .., last] => (rest, *last),
            [] => (kept, 0),
        };
        left -= 1;
    }
    let mut fits = true;
    while let [digit, rest @ ..] = kept {
        fits &= multiply_add(digits, 10, *digit as u32);
        kept = rest;
    }
    fits && round(digits, dropped >= 5, more || dropped > 5, value < 0, shown)
}

/// Draws a float, rounded to the nearest with this many decimals. A tie goes to the even digit.
pub(super) const fn rounded(digits: &mut [u8], value: Finite, decimals: u8) -> bool {
    let Some(point) = digits.len().checked_sub(decimals as usize) else {
        return false;
    };
    let (whole, fraction) = digits.split_at_mut(point);
    let Finite {
        negative,
        mut mantissa,
        mut exponent,
    } = value;

    // The bits below the binary point go into the fraction, the lowest first.
    let (mut half, mut more_than_half) = (false, false);
    while exponent < WHOLE_EXPONENT {
        more_than_half |= half;
        half = halve(fraction, mantissa % 2 == 1);
        mantissa >>= 1;
        exponent += 1;
    }
    let mut fits = load(whole, &mantissa.to_be_bytes());
    while fits && exponent > WHOLE_EXPONENT {
        fits = multiply_add(whole, 2, 0);
        exponent -= 1;
    }

    fits && round(digits, half, more_than_half, negative, decimals)
}

/// Rounds and draws. `half` tells whether at least half of the last place was dropped, and `more`
/// whether anything besides that half was.
const fn round(digits: &mut [u8], half: bool, more: bool, negative: bool, decimals: u8) -> bool {
    let odd = matches!(digits.last(), Some(last) if *last % 2 == 1);
    let up = half && (more || odd);
    let used = significant_digits(digits);
    draw(
        digits,
        used,
        up as u32,
        negative && (used != 0 || up),
        decimals,
    )
}

/// Draws a float with as many decimals as fit.
pub(super) const fn float<const N: usize>(value: Finite) -> Option<[u8; N]> {
    let mut decimals = N;
    while decimals > 0 {
        decimals -= 1;
        let mut digits = [0; N];
        if rounded(&mut digits, value, decimals as u8) {
            return Some(digits);
        }
    }
    None
}

/// Converts a binary number, most significant byte first, to decimal digits.
const fn load(digits: &mut [u8], mut bytes: &[u8]) -> bool {
    while let [byte, rest @ ..] = bytes {
        if !multiply_add(digits, 256, *byte as u32) {
            return false;
        }
        bytes = rest;
    }
    true
}

const fn multiply_add(mut digits: &mut [u8], factor: u32, mut carry: u32) -> bool {
    while let [rest @ .., digit] = digits {
        (carry, *digit) = tens_and_units(*digit as u32 * factor + carry);
        digits = rest;
    }
    carry == 0
}

/// Halves a fraction with 0 or 1 before its point, and tells whether half a place is left over.
const fn halve(mut digits: &mut [u8], mut carry: bool) -> bool {
    while let [digit, rest @ ..] = digits {
        let sum = *digit + 10 * carry as u8;
        (*digit, carry) = (sum / 2, sum % 2 == 1);
        digits = rest;
    }
    carry
}

/// Turns the sum of the last `used` digits and `carry` into segments, from the right.
// Inlining this saves a little code on a Cortex-M0.
#[inline(always)]
const fn draw(
    mut digits: &mut [u8],
    used: usize,
    mut carry: u32,
    minus: bool,
    decimals: u8,
) -> bool {
    let mut sign = if minus { MINUS } else { 0 };
    let (mut place, units) = (0, decimals as usize);
    while let [rest @ .., digit] = digits {
        if place < used {
            carry += *digit as u32;
        }
        *digit = if carry != 0 || place < used || place <= units {
            let value;
            (carry, value) = tens_and_units(carry);
            let point = if place == units && place != 0 {
                POINT
            } else {
                0
            };
            DIGITS[value as usize % 16] + point
        } else {
            replace(&mut sign, 0)
        };
        digits = rest;
        place += 1;
    }
    carry == 0 && sign == 0 && place > units
}

/// Counts the digits from the first that is not 0, or that is not dark.
pub(super) const fn significant_digits(mut digits: &[u8]) -> usize {
    while let [0, rest @ ..] = digits {
        digits = rest;
    }
    digits.len()
}

/// Divides by ten without a divider. It is exact up to 16388.
const fn tens_and_units(value: u32) -> (u32, u8) {
    const TENTH_IN_65536THS: u32 = 6554;
    let tens = (value * TENTH_IN_65536THS) >> 16;
    (tens, (value - 10 * tens) as u8)
}

#[cfg(test)]
mod tests {
    #[test]
    fn tens_and_units_is_exact_up_to_its_limit() {
        for value in 0..=16388 {
            assert_eq!(
                super::tens_and_units(value),
                (value / 10, (value % 10) as u8)
            );
        }
    }
}
