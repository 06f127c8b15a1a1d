//! Division for processors that have no divider.

/// The quotient and the remainder, by long division. A `divisor` of zero gives `u32::MAX`, and
/// the whole `dividend`.
///
/// On a Cortex-M0 this is a tenth of the size of the routine that `/` links.
pub(crate) const fn divide(dividend: u32, divisor: u32) -> (u32, u32) {
    if divisor == 0 {
        return (u32::MAX, dividend);
    }
    let (mut part, mut times) = (divisor, 1);
    while part <= dividend >> 1 {
        (part, times) = (part << 1, times << 1);
    }
    let (mut quotient, mut rest) = (0, dividend);
    while rest >= divisor {
        while part > rest {
            (part, times) = (part >> 1, times >> 1);
        }
        (quotient, rest) = (quotient + times, rest - part);
    }
    (quotient, rest)
}
