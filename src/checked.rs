//! Unwraps a `const` call while compiling.

/// Unwraps the result of a `const` call at compile time.
///
/// ```
/// use i2c_leds::checked;
/// use i2c_leds::pca9552::Address;
/// use i2c_leds::saa1064::Frame;
///
/// const FULL: Frame = checked!(Frame::text("FULL"));
/// assert_eq!(Ok(FULL), Frame::text("FULL"));
/// assert_eq!(u8::from(checked!(Address::new(0x61))), 0x61);
/// ```
///
/// A refusal is a compile error that quotes the call:
///
/// ```compile_fail,E0080
/// use i2c_leds::checked;
/// use i2c_leds::saa1064::Frame;
///
/// const FULL: Frame = checked!(Frame::text("TOO FULL"));
/// ```
///
/// You can also use it inside a function, where it never panics at run time either. But then only
/// `cargo build` reports the refusal, and only if the function is used. `cargo check` and your
/// editor miss it, so prefer a `const`.
///
/// ```compile_fail,E0080
/// use i2c_leds::checked;
/// use i2c_leds::pca9552::Address;
///
/// assert_eq!(u8::from(checked!(Address::new(0xC2))), 0x61);
/// ```
#[macro_export]
#[doc(alias("unwrap", "const"))]
macro_rules! checked {
    ($call:expr $(,)?) => {
        const {
            match $call {
                ::core::result::Result::Ok(value) => value,
                // The call is an argument and not the format, because it may contain braces.
                ::core::result::Result::Err(_) => ::core::panic!(
                    "{}",
                    ::core::concat!("`", ::core::stringify!($call), "` is refused")
                ),
            }
        }
    };
}
