//! The digits that a formatted number should give.

pub fn from_the_right<const N: usize>(digits: &[u8]) -> [u8; N] {
    *[&[0; N], digits].concat().last_chunk().unwrap()
}

/// The digits of a formatted number, by a table of this test's own.
pub fn segments(number: &str) -> Vec<u8> {
    const HEX: [u8; 16] = [
        0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F, 0x77, 0x7C, 0x39, 0x5E, 0x79,
        0x71,
    ];
    let is_zero = number.chars().all(|character| "-0.".contains(character));
    let mut digits = vec![];
    for character in number.chars() {
        match character {
            '-' if is_zero => {}
            '-' => digits.push(0x40),
            '.' => *digits.last_mut().unwrap() += 0x80,
            _ => digits.push(HEX[character.to_digit(16).unwrap() as usize]),
        }
    }
    digits
}
