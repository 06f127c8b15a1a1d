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

impl Segments {
    pub(crate) const fn with_point(self, lit: bool) -> Self {
        if lit {
            self.union(Self::POINT)
        } else {
            self.difference(Self::POINT)
        }
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Segments {
    fn format(&self, f: defmt::Formatter<'_>) {
        crate::flags::format(f, "Segments", self);
    }
}

pub(crate) const POINT: u8 = Segments::POINT.bits();
pub(crate) const MINUS: u8 = Segments::G.bits();
pub(super) const BARS: u8 = 0x49;

/// 0 to 9, then `AbCdEF`.
pub(crate) const DIGITS: [u8; 16] = [
    0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71,
];

/// Printable ASCII, from the space on. The signs that [`plain`] maps to others have their shapes.
#[rustfmt::skip]
const ASCII: [u8; 95] = [
    //    !     "     #     $     %     &     '     (     )     *     +     ,     -     .     /
    0x00, 0x82, 0x22, 0x36, 0x2D, 0x24, 0x7B, 0x20, 0x39, 0x0F, 0x63, 0x46, 0x80, 0x40, 0x80, 0x52,
    // 0  1     2     3     4     5     6     7     8     9     :     ;     <     =     >     ?
    0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F, 0x80, 0x0C, 0x61, 0x48, 0x43, 0x53,
    // @  A     B     C     D     E     F     G     H     I     J     K     L     M     N     O
    0x5F, 0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71, 0x3D, 0x76, 0x30, 0x1E, 0x75, 0x38, 0x55, 0x54, 0x3F,
    // P  Q     R     S     T     U     V     W     X     Y     Z     [     \     ]     ^     _
    0x73, 0x67, 0x50, 0x6D, 0x78, 0x3E, 0x3E, 0x6A, 0x76, 0x6E, 0x5B, 0x39, 0x64, 0x0F, 0x23, 0x08,
    // `  a     b     c     d     e     f     g     h     i     j     k     l     m     n     o
    0x20, 0x77, 0x7C, 0x58, 0x5E, 0x79, 0x71, 0x3D, 0x74, 0x10, 0x1E, 0x75, 0x38, 0x55, 0x54, 0x5C,
    // p  q     r     s     t     u     v     w     x     y     z     {     |     }     ~
    0x73, 0x67, 0x50, 0x6D, 0x78, 0x1C, 0x3E, 0x6A, 0x76, 0x6E, 0x5B, 0x39, 0x30, 0x0F, 0x01,
];

/// The base letter of each character from À to ÿ, or a space where it has none.
const BASE_LETTERS: &[u8; 64] = b"AAAAAA CEEEEIIIIDNOOOOO OUUUUY  aaaaaa ceeeeiiiidnooooo ouuuuy y";

/// Returns the segments of a character that is in its [`plain`] form.
pub(super) const fn shape(character: char) -> Option<u8> {
    Some(match character {
        ' '..='~' => ASCII[character as usize - ' ' as usize],
        '°' => 0x63,
        'µ' => 0x72,
        '‾' => 0x01,
        '≡' => BARS,
        _ => return None,
    })
}

/// Returns the one form in which a sign is looked up, whichever form was typed or pasted.
pub(super) const fn plain(character: char) -> char {
    let character = match character {
        // The full-width forms of ASCII.
        '\u{FF01}'..='\u{FF5E}' => (character as u32 - 0xFEE0) as u8 as char,
        'À'..='ÿ' => match BASE_LETTERS[character as usize - 'À' as usize] {
            b' ' => character,
            letter => letter as char,
        },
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
        '*' => '°',
        // The Greek letter.
        '\u{03BC}' => 'µ',
        other => other,
    }
}

/// Returns what a character stands for, if that is none or several characters.
pub(super) const fn spelling(character: char) -> Option<&'static [char]> {
    match character {
        '℃' => Some(&['°', 'C']),
        '℉' => Some(&['°', 'F']),
        '…' => Some(&['.'; 3]),
        // Invisible: the soft hyphen, zero-width and direction marks, and the byte-order mark.
        '\u{00AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => Some(&[]),
        // Accents that are typed after their letter.
        '\u{0300}'..='\u{030C}' | '\u{0327}' => Some(&[]),
        _ => None,
    }
}

/// Returns the other case of a Latin-1 letter whose cases look alike, or else the character itself.
pub(super) const fn other_case(character: char) -> char {
    match character {
        '×' | '÷' => character,
        'A'..='Z' | 'a'..='z' | 'À'..='Þ' | 'à'..='þ' => {
            match plain(character).to_ascii_uppercase() {
                'C' | 'H' | 'I' | 'O' | 'U' => character,
                _ => (character as u8 ^ 0x20) as char,
            }
        }
        _ => character,
    }
}

pub(super) const fn ends_line(character: char) -> bool {
    matches!(character, '\r' | '\n')
}

/// Whether a character in its [`plain`] form is white space.
pub(super) const fn is_white(character: char) -> bool {
    matches!(
        character,
        ' ' | '\t'..='\r' | '\u{0085}' | '\u{2028}' | '\u{2029}'
    )
}
