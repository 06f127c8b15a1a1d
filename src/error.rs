//! What can go wrong: the bus fails, or a request is refused.

use core::fmt;

use crate::light::{Duty, PeriodRange};

/// The error of a call that may use the bus. `E` is the bus's own error type.
///
/// Calls that do not use the bus, such as `Frame::integer`, return a [`Refusal`] instead. So to use
/// `?` on both, give your own error type a `From` for each:
///
/// ```
/// use embedded_hal::i2c::I2c;
/// use i2c_leds::saa1064::{Frame, Saa1064};
/// use i2c_leds::{Error, Refusal};
///
/// enum AppError<E> {
///     Display(Error<E>),
/// }
///
/// impl<E> From<Error<E>> for AppError<E> {
///     fn from(error: Error<E>) -> Self {
///         Self::Display(error)
///     }
/// }
///
/// impl<E> From<Refusal> for AppError<E> {
///     fn from(refusal: Refusal) -> Self {
///         Self::Display(refusal.into())
///     }
/// }
///
/// fn show<I: I2c>(display: &mut Saa1064<I>, count: i32) -> Result<(), AppError<I::Error>> {
///     Ok(display.show(Frame::integer(count)?)?)
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<E> {
    /// A transfer failed. The driver keeps the request, and its next write or `flush` retries it.
    ///
    /// A request to pull a [GPIO](crate::blinker::Blinker#gpios) or a
    /// [chip select](crate::blinker::Pin::chip_select) low is dropped instead. So is an LED's
    /// request before [`adopting`](crate::Watched::adopting) has adopted the chip.
    Bus(E),
    /// The chip cannot do what was asked. Nothing has changed, in the driver or on the bus, and the
    /// request is not retried.
    Refused(Refusal),
    /// The driver could not get a read of a blinker that it can believe, although the HAL reported
    /// no error. Only [`Watched`](crate::Watched) and drivers with
    /// [GPIOs](crate::blinker::Blinker#gpios) doubt their reads. There are two causes:
    ///
    /// - None of three reads in a row agreed with the one before it.
    /// - The registers read as all zeros or all ones, even after a write.
    ///
    /// SDA is probably held low or noisy, or the chip is absent and the HAL does not report that.
    /// The driver keeps or drops the request just as it does after [`Bus`](Self::Bus).
    DeadBus,
    /// The driver has written nothing, because it must first read its
    /// [outputs](crate::blinker::Blinker#gpios) or [adopt](crate::Watched::adopting) the chip. Call
    /// [`recover`](crate::blinker::Blinker::recover), or make a pass of a `Watched` driver.
    ///
    /// The driver keeps or drops the request just as it does after [`Bus`](Self::Bus).
    NeedsRead,
}

/// An [`Error`] that is not a refusal. It fits a processor register where an `Error` does not, so
/// the drivers' private calls return this.
pub(crate) enum Failure<E> {
    Bus(E),
    DeadBus,
    NeedsRead,
}

/// Why a value or a request was refused. A call that is refused changes nothing.
///
/// Each variant names the calls that give it. The calls of the same name on an async driver or a
/// bank give it too, and `update` passes it on. `?` turns a refusal into an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Refusal {
    /// The address includes the read/write bit, as data sheets often print it.
    ///
    /// From [`Address::new`](crate::Address::new),
    /// [`Address::compatible`](crate::Address::compatible) and `Address::try_from`.
    EightBitAddress {
        /// The address that was given.
        given: u8,
        /// The same address as `embedded-hal` takes it.
        seven_bit: u8,
    },
    /// The chip cannot have this address.
    ///
    /// From the same calls as [`EightBitAddress`](Self::EightBitAddress).
    AddressOutOfRange {
        /// The address that was given.
        given: u8,
        /// The lowest address allowed.
        first: u8,
        /// The highest address allowed.
        last: u8,
    },
    /// The chip has no LED with this number.
    ///
    /// From [`Led::new`](crate::pca9552::Led::new) and `Led::try_from`.
    NoSuchLed {
        /// The number that was given.
        given: u8,
        /// How many LEDs the chip has; they are numbered from 0.
        count: u8,
    },
    /// The period is too short or too long for the chip, which can make the periods in this range.
    ///
    /// From [`blink`](crate::blinker::Blinker::blink), [`set`](crate::blinker::Blinker::set),
    /// [`set_lights`](crate::blinker::Blinker::set_lights) and
    /// [`Bank::set_channel`](crate::blinker::Bank::set_channel).
    PeriodOutOfRange(PeriodRange),
    /// Other LEDs already use both [PWM channels](crate::blinker::Blinker#pwm-channels), at other
    /// periods or duty cycles.
    ///
    /// From [`blink`](crate::blinker::Blinker::blink), [`dim`](crate::blinker::Blinker::dim),
    /// [`set`](crate::blinker::Blinker::set), [`set_lights`](crate::blinker::Blinker::set_lights)
    /// and [`PwmLed`](crate::blinker::PwmLed).
    NoFreeChannel,
    /// A channel cannot make this duty cycle. On a PCA9550 to PCA9553 a channel is never fully
    /// dark, and on the other chips it is never fully lit.
    ///
    /// From [`Bank::set_channel`](crate::blinker::Bank::set_channel).
    UnreachableDuty(Duty),
    /// The duty cycle is above 100 %, or is a fraction with a denominator of zero.
    ///
    /// From the `SetDutyCycle` calls of a [`PwmLed`](crate::blinker::PwmLed).
    DutyOutOfRange,
    /// The oscillator frequency is not between 1 Hz and 1 kHz.
    ///
    /// From [`Oscillator::from_decihertz`](crate::blinker::Oscillator::from_decihertz).
    OscillatorOutOfRange,
    /// The driver's cell was already borrowed.
    ///
    /// From the calls of a [`Pin`](crate::blinker::Pin) or a [`PwmLed`](crate::blinker::PwmLed).
    Busy,
    /// The font has no glyph for this character.
    ///
    /// From the calls of [`Frame`](crate::saa1064::Frame), [`Row`](crate::saa1064::Row) and
    /// [`Font`](crate::saa1064::Font) that take a text or a unit, except the lossy ones.
    UnknownCharacter(char),
    /// The text needs more than four digits.
    ///
    /// From [`Frame::text`](crate::saa1064::Frame::text),
    /// [`Font::text`](crate::saa1064::Font::text), [`Font::format`](crate::saa1064::Font::format)
    /// and `write!` on a frame. [`Frame::fixed_with_unit`](crate::saa1064::Frame::fixed_with_unit)
    /// and [`Frame::rounded_with_unit`](crate::saa1064::Frame::rounded_with_unit) give it if the
    /// unit leaves no room for a number.
    TextTooLong {
        /// How many digits it needs.
        digits: usize,
    },
    /// A value returned an error from its own `fmt`.
    ///
    /// From `write!` on a frame or a row, [`Font::format`](crate::saa1064::Font::format) and
    /// [`Font::format_row`](crate::saa1064::Font::format_row).
    FormatFailed,
    /// The number needs more than four digits, with its sign, its decimals and any unit.
    ///
    /// From [`Frame::integer`](crate::saa1064::Frame::integer), and from a frame's `fixed`,
    /// `float`, `rounded`, `fixed_with_unit` and `rounded_with_unit`.
    NumberTooWide,
    /// The number is NaN or infinite.
    ///
    /// From `float`, `rounded` and `rounded_with_unit` of a [`Frame`](crate::saa1064::Frame) or a
    /// [`Row`](crate::saa1064::Row).
    NotFinite,
    /// The hours are above 99, or the minutes or seconds are above 59.
    ///
    /// From [`Frame::time`](crate::saa1064::Frame::time), [`Row::time`](crate::saa1064::Row::time)
    /// and [`Row::time_with_seconds`](crate::saa1064::Row::time_with_seconds).
    TimeOutOfRange,
    /// The display has two digits, and the frame has lit segments in both of its halves.
    ///
    /// From [`Saa1064::show`](crate::saa1064::Saa1064::show) and
    /// [`Saa1064::set_width`](crate::saa1064::Saa1064::set_width).
    FrameTooWide,
    /// The SAA1064 has no segment current of this many milliamperes.
    ///
    /// From [`Current::from_milliamps`](crate::saa1064::Current::from_milliamps).
    NoSuchCurrent(u8),
    /// The segment order does not name each of the bits 0 to 7 once.
    ///
    /// From [`Wiring::new`](crate::saa1064::Wiring::new).
    InvalidSegmentOrder,
    /// The digit order does not name each of the digits 1 to 4 once.
    ///
    /// From [`Wiring::new`](crate::saa1064::Wiring::new).
    InvalidDigitOrder,
    /// The text or the number needs more digits than the row has.
    ///
    /// From the constructors of [`Row`](crate::saa1064::Row), `write!` on a row,
    /// [`Font::text_row`](crate::saa1064::Font::text_row) and
    /// [`Font::format_row`](crate::saa1064::Font::format_row).
    RowTooShort {
        /// How many digits it needs.
        needed: usize,
        /// How many the row has.
        digits: u8,
    },
    /// The frame or the row has no digit at this position.
    ///
    /// From `Digit::try_from`, [`Row::digit`](crate::saa1064::Row::digit),
    /// [`Row::with_digit`](crate::saa1064::Row::with_digit) and
    /// [`Row::with_point`](crate::saa1064::Row::with_point).
    NoSuchDigit {
        /// The position that was given.
        given: usize,
        /// How many digits there are; they are numbered from 0.
        count: u8,
    },
    /// The chip has no LED with this number, which is also too high for
    /// [`NoSuchLed`](Self::NoSuchLed) to hold.
    ///
    /// From [`Led::new`](crate::pca9552::Led::new).
    LedNumberTooHigh {
        /// The number that was given, which is 256 or more.
        given: usize,
        /// How many LEDs the chip has; they are numbered from 0.
        count: u8,
    },
}

impl<E> Error<E> {
    /// Converts the bus error, and passes every other variant through. Use it to keep your HAL's
    /// error type out of your own.
    ///
    /// ```
    /// use embedded_hal::i2c::{Error as _, ErrorKind, I2c};
    /// use i2c_leds::Error;
    /// use i2c_leds::pca9552::{Led, Pca9552};
    ///
    /// fn show_power(leds: &mut Pca9552<impl I2c>) -> Result<(), Error<ErrorKind>> {
    ///     leds.on(Led::Led0).map_err(|error| error.map_bus(|error| error.kind()))
    /// }
    /// ```
    #[doc(alias("kind", "map_err"))]
    pub fn map_bus<F>(self, convert: impl FnOnce(E) -> F) -> Error<F> {
        match self {
            Self::Bus(error) => Error::Bus(convert(error)),
            Self::Refused(refusal) => Error::Refused(refusal),
            Self::DeadBus => Error::DeadBus,
            Self::NeedsRead => Error::NeedsRead,
        }
    }
}

impl<E> Failure<E> {
    /// This is not a `From`, because a new one on `Error` could break a user's type inference.
    // Inlining this lets a caller that ignores the error link none of it.
    #[inline(always)]
    pub(crate) fn into_error(self) -> Error<E> {
        match self {
            Self::Bus(error) => Error::Bus(error),
            Self::DeadBus => Error::DeadBus,
            Self::NeedsRead => Error::NeedsRead,
        }
    }
}

impl<E> From<Refusal> for Error<E> {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

// `embedded-hal` asks only `Debug` of a bus error, so it can be neither displayed nor a `source`.
impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "I2C transfer failed: {error:?}"),
            Self::Refused(refusal) => refusal.fmt(f),
            Self::DeadBus => f.write_str(
                "the bus reads as all zeros or all ones, or differently each time: \
                 SDA may be held low, a pull-up may be missing, \
                 or the chip may be absent or without power",
            ),
            Self::NeedsRead => f.write_str(
                "the driver must read the chip before it writes: call `recover`, or make a pass",
            ),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EightBitAddress { given, seven_bit } => {
                write!(
                    f,
                    "{given:#04X} is an 8-bit address; its 7-bit form is {seven_bit:#04X}"
                )
            }
            Self::AddressOutOfRange { given, first, last } => {
                write!(
                    f,
                    "address {given:#04X} is outside {first:#04X} to {last:#04X}"
                )
            }
            Self::NoSuchLed { given, count } => write_no_such_led(f, (*given).into(), *count),
            Self::LedNumberTooHigh { given, count } => write_no_such_led(f, *given, *count),
            Self::PeriodOutOfRange(range) => {
                write!(f, "the period is outside the chip's range of {range}")
            }
            Self::NoFreeChannel => f.write_str("other LEDs use both channels at other settings"),
            Self::UnreachableDuty(duty) => {
                write!(
                    f,
                    "this chip's channels cannot make a duty of {}/256",
                    duty.as_256ths()
                )
            }
            Self::DutyOutOfRange => f.write_str("the duty cycle is no fraction between 0 and 1"),
            Self::OscillatorOutOfRange => f.write_str("the oscillator is outside 1 Hz to 1 kHz"),
            Self::Busy => f.write_str("the pin's driver is already borrowed"),
            Self::UnknownCharacter(character) => {
                // Printing the character with `{:?}` would link the Unicode tables.
                let code = u32::from(*character);
                if character.is_control() {
                    write!(f, "the font has no glyph for U+{code:04X}")
                } else {
                    write!(f, "the font has no glyph for '{character}' (U+{code:04X})")
                }
            }
            Self::TextTooLong { digits } => {
                write!(f, "the text needs {digits} digits, and a frame has 4")
            }
            Self::FormatFailed => f.write_str("a value failed to format itself"),
            Self::NumberTooWide => f.write_str("the number needs more than 4 digits"),
            Self::NotFinite => f.write_str("the number is NaN or infinite"),
            Self::TimeOutOfRange => {
                f.write_str("the time has hours above 99, or minutes or seconds above 59")
            }
            Self::FrameTooWide => f.write_str("the frame does not fit a display of 2 digits"),
            Self::NoSuchCurrent(milliamps) => {
                write!(f, "{milliamps} mA is not one of 0 to 21 mA in steps of 3")
            }
            Self::InvalidSegmentOrder => {
                f.write_str("the segment order must name bits 0 to 7 once each")
            }
            Self::InvalidDigitOrder => {
                f.write_str("the digit order must name digits 1 to 4 once each")
            }
            Self::RowTooShort { needed, digits } => {
                write!(f, "{needed} digits are needed, and the row has {digits}")
            }
            Self::NoSuchDigit { given, count } => {
                write!(
                    f,
                    "there is no digit {given}: there are {count}, numbered from 0"
                )
            }
        }
    }
}

fn write_no_such_led(f: &mut fmt::Formatter<'_>, given: usize, count: u8) -> fmt::Result {
    write!(
        f,
        "there is no LED{given}: the chip has {count} LEDs, numbered from 0"
    )
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}

impl core::error::Error for Refusal {}

impl<E: fmt::Debug> embedded_hal::digital::Error for Error<E> {
    fn kind(&self) -> embedded_hal::digital::ErrorKind {
        embedded_hal::digital::ErrorKind::Other
    }
}

impl<E: fmt::Debug> embedded_hal::pwm::Error for Error<E> {
    fn kind(&self) -> embedded_hal::pwm::ErrorKind {
        embedded_hal::pwm::ErrorKind::Other
    }
}
