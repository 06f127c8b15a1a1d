//! What can go wrong: the bus fails, or a request is refused.

use core::fmt;

use crate::light::{Duty, PeriodRange};

/// The error of a call that may use the bus. `E` is the bus's own error type.
///
/// Calls that use no bus, such as `Frame::integer`, give a bare [`Refusal`]. So to use `?` on both,
/// give your own error type a `From` for each:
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
    /// A transfer failed. The request stands: the next write or `flush` delivers it. Only a driver
    /// that is still [`adopting`](crate::Watched::adopting) its chip keeps no request, and a
    /// [chip select](crate::blinker::Pin::chip_select) takes back a `set_low`.
    Bus(E),
    /// The request was refused. Nothing changed, in the driver or on the bus.
    Refused(Refusal),
    /// [`Watched`](crate::Watched) could not get a read of a blinker that it can believe, although
    /// the HAL reported no error. The next pass tries again. There are two causes:
    ///
    /// - Three reads in a row looked cut short, and none agreed with the one before it.
    /// - The registers of a chip to be [adopted](crate::Watched::adopting) read as all zeros or all
    ///   ones, even after a write.
    ///
    /// SDA is probably held low or noisy, or the chip is absent and the HAL does not report that.
    /// The request is kept or dropped as after [`Bus`](Self::Bus).
    DeadBus,
}

/// Why a value or a request was refused. Whatever refuses changes nothing.
///
/// `?` turns it into an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Refusal {
    /// The address includes the read/write bit, as data sheets often print it.
    EightBitAddress {
        /// The address that was given.
        given: u8,
        /// The same address as `embedded-hal` takes it.
        seven_bit: u8,
    },
    /// The chip cannot have this address.
    AddressOutOfRange {
        /// The address that was given.
        given: u8,
        /// The lowest address allowed.
        first: u8,
        /// The highest address allowed.
        last: u8,
    },
    /// The chip has no LED of this number.
    NoSuchLed {
        /// The number that was given.
        given: u8,
        /// How many LEDs the chip has; they are numbered from 0.
        count: u8,
    },
    /// The period rounds to no prescaler step. The chip can make the periods in this range.
    PeriodOutOfRange(PeriodRange),
    /// Other LEDs use both channels, at other settings.
    NoFreeChannel,
    /// A channel cannot make this duty: on a PCA9550 to PCA9553 it is never fully dark, and on the
    /// other chips never fully lit.
    UnreachableDuty(Duty),
    /// A duty cycle given through `SetDutyCycle` is no fraction between 0 and 1.
    DutyOutOfRange,
    /// The oscillator frequency is not between 1 Hz and 1 kHz.
    OscillatorOutOfRange,
    /// A pin was used while its driver was borrowed.
    Busy,
    /// The font has no glyph for this character.
    UnknownCharacter(char),
    /// The text needs more than four digits.
    TextTooLong {
        /// How many digits it needs.
        digits: usize,
    },
    /// A value given to `write!` returned an error of its own.
    FormatFailed,
    /// The number, with its sign, its decimals and any unit, needs more than four digits.
    NumberTooWide,
    /// The number is NaN or infinite.
    NotFinite,
    /// The hours are above 99 or the minutes or seconds above 59.
    TimeOutOfRange,
    /// A two-digit display was to show a frame that has lit segments in both of its halves.
    FrameTooWide,
    /// The SAA1064 has no segment current of this many milliamperes.
    NoSuchCurrent(u8),
    /// The segment order does not name each of the bits 0 to 7 once.
    InvalidSegmentOrder,
    /// The digit order does not name each of the digits 1 to 4 once.
    InvalidDigitOrder,
    /// The text or the number needs more digits than the row has.
    RowTooShort {
        /// How many digits it needs.
        needed: usize,
        /// How many the row has.
        digits: u8,
    },
    /// The frame or the row has no digit at this place.
    NoSuchDigit {
        /// The place that was given.
        given: usize,
        /// How many digits there are; they are numbered from 0.
        count: u8,
    },
    /// The chip has no LED of this number, which is too high even for
    /// [`NoSuchLed`](Self::NoSuchLed) to hold.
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
                "the bus reads as all zeros or all ones, or differently each time: SDA may be held low, \
                 a pull-up may be missing, or the chip may be absent or without power",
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
                write!(
                    f,
                    "the font has no glyph for {character:?} (U+{:04X})",
                    u32::from(*character)
                )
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
