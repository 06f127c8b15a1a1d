//! Division that never panics, and is small on processors that have no divider.
//!
//! On those it is long division in base two. The divisor is shifted up until it is near the
//! dividend. It is then shifted down again, and subtracted wherever it fits.

/// Stable Rust does not name ARM's divider. Among the Cortex-M cores, those that lack it are those
/// that lack compare-and-swap: the M0, M0+ and M1. The 16-bit targets are the AVR and the MSP430.
const LACKS_DIVIDER: bool = cfg!(any(
    all(target_arch = "arm", not(target_has_atomic = "32")),
    all(target_arch = "riscv32", not(target_feature = "m")),
    target_pointer_width = "16",
));

/// Returns the quotient and the remainder. A `divisor` of zero gives `u32::MAX`, and the whole
/// `dividend`.
pub(crate) const fn divide(dividend: u32, divisor: u32) -> (u32, u32) {
    if divisor == 0 {
        (u32::MAX, dividend)
    } else if LACKS_DIVIDER {
        long_division(dividend, divisor)
    } else {
        (dividend / divisor, dividend % divisor)
    }
}

/// On a Cortex-M0 this is a tenth of the size of the routine that `/` links.
const fn long_division(dividend: u32, divisor: u32) -> (u32, u32) {
    let (mut part, mut multiple) = (divisor, 1);
    // Shifting by two bits is quicker, though the first part may then fit three times.
    while part <= dividend >> 2 {
        (part, multiple) = (part << 2, multiple << 2);
    }
    let (mut quotient, mut remainder) = (0, dividend);
    while remainder >= divisor {
        while part > remainder {
            (part, multiple) = (part >> 1, multiple >> 1);
        }
        (quotient, remainder) = (quotient + multiple, remainder - part);
    }
    (quotient, remainder)
}

/// Returns the quotient and the remainder of `count * part / whole`, without a 64-bit product. The
/// `part` must be below the `whole`, and the `count` at most 256.
pub(crate) fn multiply_divide(count: u32, part: u32, whole: u32) -> (u32, u32) {
    const LARGEST_SAFE_PART: u32 = u32::MAX / 256;
    if part <= LARGEST_SAFE_PART {
        return divide(count * part, whole);
    }
    // The product might overflow, so the parts are added one by one, and each whole is carried.
    let (mut quotient, mut remainder) = (0, 0_u32);
    for _ in 0..count {
        match remainder.checked_sub(whole - part) {
            Some(excess) => (quotient, remainder) = (quotient + 1, excess),
            None => remainder += part,
        }
    }
    (quotient, remainder)
}

/// The host has a divider, so no test of the public API would run the long division.
#[cfg(test)]
mod tests {
    use super::*;

    /// Yields numbers of every magnitude, and often one at which a shift or a product overflows.
    fn numbers() -> impl FnMut() -> u32 {
        let edges = [
            1,
            2,
            3,
            1000,
            (1 << 24) - 1,
            1 << 24,
            (1 << 31) - 1,
            1 << 31,
            u32::MAX - 1,
            u32::MAX,
        ];
        let mut rng = fastrand::Rng::with_seed(1);
        move || match rng.u8(..40) {
            32.. => edges[rng.usize(..edges.len())],
            shift => rng.u32(..) >> shift,
        }
    }

    #[test]
    fn long_division_agrees_with_the_processor() {
        let mut number = numbers();
        for _ in 0..20_000 {
            let (dividend, divisor) = (number(), number().max(1));
            let expected = (dividend / divisor, dividend % divisor);
            assert_eq!(long_division(dividend, divisor), expected);
        }
    }

    #[test]
    fn division_by_zero_gives_the_largest_quotient() {
        assert_eq!(divide(7, 0), (u32::MAX, 7));
    }

    #[test]
    fn multiply_divide_agrees_with_64_bit_arithmetic() {
        let mut number = numbers();
        for count in (0..=256).cycle().take(5000) {
            let whole = number().max(1);
            let part = number() % whole;
            let product = u64::from(count) * u64::from(part);
            let expected = (
                (product / u64::from(whole)) as u32,
                (product % u64::from(whole)) as u32,
            );
            assert_eq!(multiply_divide(count, part, whole), expected);
        }
    }
}
