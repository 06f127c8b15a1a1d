//! How much light: the lit fraction, and how bright it looks.

/// The fraction of the time that an LED is lit, from 0 to 256 in 256ths.
///
/// ```
/// use i2c_leds::Duty;
///
/// const QUARTER: Duty = Duty::from_percent(25);
/// assert_eq!(QUARTER, Duty::from_256ths(64));
/// assert_eq!(Duty::from_level(255), Duty::FULL);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[doc(alias("duty_cycle", "brightness"))]
pub struct Duty(u16);

impl Duty {
    /// Never lit.
    pub const ZERO: Self = Self(0);
    /// Always lit.
    pub const FULL: Self = Self(256);

    /// The nearest duty to a percentage. Anything above 100 is 100.
    pub const fn from_percent(percent: u8) -> Self {
        // 41943 / 2¹⁴ is near enough to 256 / 100 for every percentage, and needs no divider.
        Self::from_256ths(((percent as u32 * 41943 + (1 << 13)) >> 14) as u16)
    }

    /// A duty in the chip's own unit. Anything above 256 is 256.
    pub const fn from_256ths(lit: u16) -> Self {
        Self(if lit < 256 { lit } else { 256 })
    }

    /// The nearest duty to an 8-bit level, where 255 is always lit. The scale is linear in light;
    /// [`from_brightness`](Self::from_brightness) has one that looks even.
    pub const fn from_level(level: u8) -> Self {
        Self(level as u16 + (level >> 7) as u16)
    }

    /// The duty that looks as bright as `brightness`: gamma correction by the CIE 1976 lightness
    /// curve. Only `Brightness(0)` is dark.
    ///
    /// ```
    /// use i2c_leds::{Brightness, Duty};
    ///
    /// // Half as bright to the eye is less than a fifth of the light.
    /// assert_eq!(Duty::from_brightness(Brightness(128)), Duty::from_256ths(48));
    /// ```
    #[doc(alias = "gamma")]
    pub const fn from_brightness(brightness: Brightness) -> Self {
        if brightness.0 == 0 {
            return Self::ZERO;
        }
        // With L = 100 b / 255, the curve ((L + 16) / 116)³ is ((5 b + 204) / 1479)³.
        // 5438 is 2³⁶ · 256 / 1479³.
        let root = 5 * brightness.0 as u32 + 204;
        Self((((root.pow(3) >> 13) * 5438 + (1 << 22)) >> 23) as u16)
    }

    /// Returns the least brightness that gives at least this duty. It undoes
    /// [`from_brightness`](Self::from_brightness), so a fade can start from what an LED shows.
    ///
    /// ```
    /// use i2c_leds::{Brightness, Duty};
    ///
    /// assert_eq!(Duty::from_256ths(48).brightness(), Brightness(128));
    /// ```
    #[must_use]
    pub fn brightness(self) -> Brightness {
        // This is a binary search, from the highest bit to the lowest.
        let (mut least, mut bit) = (u8::MAX, 128);
        while bit != 0 {
            if Self::from_brightness(Brightness(least - bit)) >= self {
                least -= bit;
            }
            bit /= 2;
        }
        Brightness(least)
    }

    /// The duty in 256ths, from 0 to 256.
    pub const fn as_256ths(self) -> u16 {
        self.0
    }

    /// Tells whether it is above 0 and below 100 %, so that it needs a channel, or a blink in
    /// software.
    pub(crate) const fn is_partial(self) -> bool {
        self.0 & 0xFF != 0
    }

    /// Whether always lit is at least as near to it as never lit.
    pub(crate) const fn is_nearer_to_full(self) -> bool {
        self.0 >= Self::FULL.0 / 2
    }

    /// Multiplies by `factor`, to the nearest 256th. The result is dark only if one of the two is.
    pub(crate) fn scaled(self, factor: Self) -> Self {
        let product = u32::from(self.0) * u32::from(factor.0);
        Self(((product + 128) >> 8).max(product.min(1)) as u16)
    }

    /// Returns the fraction of the time that the LED is dark.
    pub(crate) const fn inverted(self) -> Self {
        Self(256 - self.0)
    }
}

/// How bright an LED looks, in steps that seem even, from 0 (dark) to 255 (fully lit).
///
/// [`Duty::from_brightness`] converts it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Brightness(pub u8);
