//! The shapes of characters, and the many ways in which people type the same one.

bitflags::bitflags! {
    /// The lit segments of one digit.
    ///
    /// ```text
    ///  aaa
    /// f   b
    ///  ggg
    /// e   c
    ///  ddd  point
    /// ```
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Segments: u8 {
        /// The top.
        const A = 1 << 0;
        /// The upper right.
        const B = 1 << 1;
        /// The lower right.
        const C = 1 << 2;
        /// The bottom.
        const D = 1 << 3;
        /// The lower left.
        const E = 1 << 4;
        /// The upper left.
        const F = 1 << 5;
        /// The middle.
        const G = 1 << 6;
        /// The decimal point.
        const POINT = 1 << 7;
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Segments {
    fn format(&self, f: defmt::Formatter<'_>) {
        crate::flags::format(f, "Segments", self);
    }
}

pub(super) const POINT: u8 = Segments::POINT.bits();
pub(super) const MINUS: u8 = Segments::G.bits();
pub(super) const BARS: u8 = 0x49;

/// 0 to 9, then `AbCdEF`.
pub(super) const DIGITS: [u8; 16] = [
    0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71,
];

/// The shape of a character in its [`plain`] form. Nothing can be read as K, M, V, W or X.
pub(super) fn shape(character: char) -> Option<u8> {
    Some(match character {
        '0'..='9' => *DIGITS.get(character as usize - '0' as usize)?,
        'A' | 'a' => 0x77,
        'B' | 'b' => 0x7C,
        'C' | '[' | '(' => 0x39,
        'c' => 0x58,
        'D' | 'd' => 0x5E,
        'E' | 'e' => 0x79,
        'F' | 'f' => 0x71,
        'G' | 'g' => 0x3D,
        'H' => 0x76,
        'h' => 0x74,
        'I' | '|' => 0x30,
        'i' => 0x10,
        'J' | 'j' => 0x1E,
        'L' | 'l' => 0x38,
        'N' | 'n' => 0x54,
        'O' => 0x3F,
        'o' => 0x5C,
        'P' | 'p' => 0x73,
        'Q' | 'q' => 0x67,
        'R' | 'r' => 0x50,
        'S' | 's' => 0x6D,
        'T' | 't' => 0x78,
        'U' => 0x3E,
        'u' => 0x1C,
        'Y' | 'y' => 0x6E,
        'Z' | 'z' => 0x5B,
        ' ' => 0x00,
        '-' => MINUS,
        '_' => 0x08,
        '‾' => 0x01,
        '=' => 0x48,
        '≡' => BARS,
        '°' => 0x63,
        '\'' => 0x20,
        '"' => 0x22,
        ']' | ')' => 0x0F,
        '/' => 0x52,
        '\\' => 0x64,
        '^' => 0x23,
        '?' => 0x53,
        _ => return None,
    })
}

/// The one form in which a sign is looked up, whichever was typed or pasted.
pub(super) fn plain(character: char) -> char {
    let character = match character {
        // The full-width forms of ASCII.
        '\u{FF01}'..='\u{FF5E}' => char::from((character as u32 - 0xFEE0) as u8),
        _ => character,
    };
    match character {
        // Also the Arabic decimal separator and the ratio sign.
        ',' | ':' | '\u{066B}' | '\u{2236}' => '.',
        // Hyphens, dashes and minus signs.
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{02D7}' | '\u{FE58}' | '\u{FE63}' => '-',
        // The ordinal indicator, ring above, ring operator, white bullet, raised o and raised zero.
        '\u{00BA}' | '\u{02DA}' | '\u{2218}' | '\u{25E6}' | '\u{1D52}' | '\u{2070}' => '°',
        // No-break, fixed-width and ideographic spaces.
        '\u{00A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}' | '\u{3000}' => ' ',
        '‘' | '’' | '′' | '´' | '`' => '\'',
        '“' | '”' | '″' => '"',
        '¯' => '‾',
        other => other,
    }
}

/// What a character stands for, where that is not exactly one character.
pub(super) fn spelling(character: char) -> Option<&'static str> {
    match character {
        '℃' => Some("°C"),
        '℉' => Some("°F"),
        '…' => Some("..."),
        // Invisible: the soft hyphen, zero-width and direction marks, and the byte-order mark.
        '\u{00AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => Some(""),
        _ => None,
    }
}
