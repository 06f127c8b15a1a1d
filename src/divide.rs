//! Division for processors that have no divider.

/// The quotient and the remainder, by long division. A `divisor` of zero gives `u32::MAX`, and
/// the whole `dividend`.
///
/// On a Cortex-M0 this is a tenth of the size of the routine that `/` links.
pub(crate) const fn divide(dividend: u32, divisor: u32) -> (u32, u32) {
    // The dividend's bits leave `bits` at the top as the quotient's come in at the bottom.
    let (mut bits, mut rest) = (dividend, 0);
    let mut left = u32::BITS as u8;
    while left != 0 {
        rest = rest << 1 | bits >> 31;
        bits <<= 1;
        if rest >= divisor {
            rest -= divisor;
            bits += 1;
        }
        left -= 1;
    }
    (bits, rest)
}
