//! How a board connects its digits and segments to the chip.

use super::Width;
use super::text::glyph::POINT;
use crate::Refusal;

/// The order of a board's segments and digits, and which way up it is mounted.
///
/// ```
/// use i2c_leds::checked;
/// use i2c_leds::saa1064::{Address, Saa1064, Wiring};
///
/// // A mistake in either order stops the build.
/// const BOARD: Wiring = checked!(Wiring::new([5, 4, 2, 1, 7, 6, 3, 0], [4, 3, 2, 1]));
///
/// fn display<I2C>(i2c: I2C) -> Saa1064<I2C, Wiring> {
///     Saa1064::new(i2c, Address::default()).with_wiring(BOARD)
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Wiring {
    segments: [u8; 8],
    digits: [u8; 4],
    upside_down: bool,
    /// This aligns the struct, so that a Cortex-M0 copies it without `memcpy`. `repr(align)` would
    /// keep it out of users' packed structs.
    aligned: [u32; 0],
}

impl Wiring {
    /// Segments a to g and the point on bits 0 to 7, and digit 1 on the left.
    pub const STANDARD: Self = Self {
        segments: [0, 1, 2, 3, 4, 5, 6, 7],
        digits: [1, 2, 3, 4],
        upside_down: false,
        aligned: [],
    };

    /// A board on which segments a to g and the point are on the data bits in `segments` (bit 0 is
    /// the pins P1 and P9), and the chip's digits stand from left to right as in `digits`.
    ///
    /// On a two-digit board, all that counts in `digits` is whether 1 comes before 2.
    ///
    /// # Errors
    ///
    /// [`Refusal::InvalidSegmentOrder`] and [`Refusal::InvalidDigitOrder`].
    pub const fn new(segments: [u8; 8], digits: [u8; 4]) -> Result<Self, Refusal> {
        if as_bit_set(&segments) != 0b1111_1111 {
            Err(Refusal::InvalidSegmentOrder)
        } else if as_bit_set(&digits) != 0b1_1110 {
            Err(Refusal::InvalidDigitOrder)
        } else {
            Ok(Self {
                segments,
                digits,
                upside_down: false,
                aligned: [],
            })
        }
    }

    /// The same board, mounted upside down.
    ///
    /// The points are then at the top, each before its digit. A frame's points stay between the
    /// same two digits; a point after the last digit shows before the first instead.
    #[must_use]
    pub const fn upside_down(mut self) -> Self {
        self.upside_down = !self.upside_down;
        self
    }

    fn wire(&self, segments: u8) -> u8 {
        let (mut rest, mut wired) = (segments, 0);
        for bit in &self.segments {
            wired |= (rest & 1) << (bit % 8);
            rest >>= 1;
        }
        wired
    }
}

impl Default for Wiring {
    fn default() -> Self {
        Self::STANDARD
    }
}

/// Returns a set with bit n for each number n below 8 in the list.
const fn as_bit_set(numbers: &[u8]) -> u8 {
    let mut set = 0;
    let mut numbers = numbers;
    while let [number, rest @ ..] = numbers {
        if *number < 8 {
            set |= 1 << *number;
        }
        numbers = rest;
    }
    set
}

/// Returns the segments that look like `digit` when the display is turned over. The point is left
/// out.
fn upside_down(digit: u8) -> u8 {
    // Segments a, b and c trade places with d, e and f.
    let (abc, def, g) = (digit & 0x07, digit & 0x38, digit & 0x40);
    (abc << 3) + (def >> 3) + g
}

/// The wiring of a driver that was given none: that of [`Wiring::STANDARD`], at no cost in code
/// size or RAM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct StandardWiring;

/// [`StandardWiring`] or [`Wiring`], for code that takes either. The trait is sealed.
pub trait Layout: Sealed + Copy {}

pub trait Sealed {
    /// Returns the digit registers for digits that are given from the left. The registers beyond
    /// `width` mean nothing.
    #[doc(hidden)]
    fn registers(&self, digits: [u8; 4], width: Width) -> [u8; 4];
}

impl Layout for StandardWiring {}

impl Sealed for StandardWiring {
    fn registers(&self, digits: [u8; 4], _: Width) -> [u8; 4] {
        digits
    }
}

impl Layout for Wiring {}

impl Sealed for Wiring {
    fn registers(&self, digits: [u8; 4], width: Width) -> [u8; 4] {
        // Each digit of the board has a place, counted from the left as the board was designed. On a
        // board that is upside down, the frame "12.34" goes into them like this:
        //
        //   place                   0   1   2   3
        //   segments, turned over   4   3   2   1    from the frame's digit 7 - place
        //   point                       .            from the frame's digit 6 - place
        //
        // The point of an upside-down digit stands before it, so the 3 shows the point of the 2.
        // These numbers wrap round the display, so they serve two digits as well as four.
        let last = width as usize - 1;
        let digit = |place: usize| digits[(place & last) % 4];
        let (mut registers, mut place) = ([0; 4], 0);
        for &number in &self.digits {
            let register = usize::from(number).wrapping_sub(1);
            if register <= last {
                registers[register % 4] = self.wire(match self.upside_down {
                    true => upside_down(digit(7 - place)) + (digit(6 - place) & POINT),
                    false => digit(place),
                });
                place += 1;
            }
        }
        registers
    }
}
