//! A spare pin as an `embedded-hal` GPIO.

use core::fmt;

use embedded_hal::digital::{self, InputPin, OutputPin, PinState, StatefulOutputPin};
use embedded_hal::i2c::{ErrorType, I2c};

use super::Shared;
use crate::Error;
use crate::blinker::{Blinker, Chip, Selector};
use crate::bus_state::Marks;

/// One pin of the chip as an `embedded-hal` GPIO. The pin is open drain: low sinks current, which
/// lights an LED, and high releases the pin to its pull-up.
///
/// | For | Make the pin with |
/// |---|---|
/// | An input, such as a button | [`new`](Self::new) |
/// | An output, such as a reset line | [`open_drain`](Self::open_drain) |
/// | An output that you give to another driver | [`chip_select`](Self::chip_select) |
///
/// `is_high` and `is_low` read the chip each time, and believe its answer. `is_set_high` tells
/// whether the driver wants the pin high.
///
/// **Declare the pin** with [`with_inputs`](Blinker::with_inputs) or
/// [`with_outputs`](Blinker::with_outputs), so that it follows the [rules for GPIOs](Blinker#gpios).
/// Otherwise it counts as an LED: LED calls move it, a restart releases it, and a failed request to
/// pull it low is retried.
///
/// ```
/// use core::cell::RefCell;
/// use embedded_hal::digital::{InputPin, OutputPin};
/// use i2c_leds::blinker::Pin;
/// use i2c_leds::pca9552::{Address, Led, Pca9552};
/// use i2c_leds::{Millis, Watched};
///
/// # fn example<I2C: embedded_hal::i2c::I2c>(i2c: I2C) -> Result<(), i2c_leds::Error<I2C::Error>> {
/// let driver = Pca9552::new(i2c, Address::default());
/// let driver = driver.with_inputs(Led::Led15).with_outputs(Led::Led13);
/// let leds = RefCell::new(Watched::new(driver, Millis(1000)));
/// let mut button = Pin::new(&leds, Led::Led15);
/// let mut reset = Pin::open_drain(&leds, Led::Led13);
/// if button.is_low()? {
///     reset.set_low()?;
/// }
/// # Ok(()) }
/// ```
///
/// # Errors
///
/// Setting a pin keeps or drops a failed request as [`set_pins`](Blinker::set_pins) does. `set_low`
/// and `set_high` are always safe to repeat, but a second `toggle` can undo one that was kept.
///
/// After [`Error::Bus`] the chip may have lost power. If the driver is [`Watched`](crate::Watched),
/// make a pass now instead of waiting for the next scheduled one. That repairs the LEDs.
#[doc(alias = "gpio")]
pub struct Pin<'a, S: Shared> {
    cell: &'a S,
    led: <S::Chip as Chip>::Led,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Input,
    OpenDrain,
    ChipSelect,
}

impl<'a, S: Shared> Pin<'a, S> {
    /// Makes an input, which is read with [`read_pin`](Blinker::read_pin). Making it does not use
    /// the bus or change the pin.
    pub const fn new(cell: &'a S, led: <S::Chip as Chip>::Led) -> Self {
        Self {
            cell,
            led,
            kind: Kind::Input,
        }
    }

    /// Makes an output that can be read back. A read does not release the pin, so it gives the level
    /// on the wire. That is low after `set_low`, or while something else holds the line down.
    /// Making the output does not use the bus or change the pin.
    pub const fn open_drain(cell: &'a S, led: <S::Chip as Chip>::Led) -> Self {
        Self {
            cell,
            led,
            kind: Kind::OpenDrain,
        }
    }

    /// Makes an output for another driver's chip select, or for a reset pulse that another driver
    /// makes. It is an [`open_drain`](Self::open_drain) pin with two more rules, which also hold
    /// when `toggle` pulls it low:
    ///
    /// - **A failed `set_low` is dropped.** Other drivers give up after that error and never
    ///   release the pin, so retrying it would leave their device selected. Instead, the next write
    ///   or pass sets the pin high.
    /// - **The line rises between two transactions.** After any bus error, `set_low` first retries
    ///   what is unsent, such as a failed `set_high`. Only then does it pull the pin low, in a
    ///   write of its own.
    ///
    /// Keep all the selects of one SPI bus on one chip, so that selecting a device also releases
    /// the previous one. If they are on several chips, then after an error, do not use that SPI bus
    /// until a pass or a `flush` has succeeded.
    ///
    /// This needs a HAL that reports NACKs. Otherwise a release can fail unseen, and two devices are
    /// then selected until the next check.
    #[doc(alias("spi", "cs"))]
    pub const fn chip_select(cell: &'a S, led: <S::Chip as Chip>::Led) -> Self {
        Self {
            cell,
            led,
            kind: Kind::ChipSelect,
        }
    }
}

impl<S: Shared<Bus: I2c>> digital::ErrorType for Pin<'_, S> {
    type Error = Error<<S::Bus as ErrorType>::Error>;
}

impl<S: Shared<Bus: I2c>> OutputPin for Pin<'_, S> {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.cell.with(|driver| self.pull_low(driver))
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.cell
            .with(|driver| driver.set_pins(self.led, PinState::High))
    }
}

impl<S: Shared<Bus: I2c>> Pin<'_, S> {
    fn pull_low(
        &self,
        driver: &mut Blinker<S::Chip, S::Bus>,
    ) -> Result<(), Error<<S::Bus as ErrorType>::Error>> {
        match self.kind {
            Kind::Input | Kind::OpenDrain => driver.set_pins(self.led, PinState::Low),
            Kind::ChipSelect => select(driver, self.led).inspect_err(|_| driver.bank.off(self.led)),
        }
    }
}

/// A release that failed goes out in a write of its own, or the line might never rise.
fn select<C: Chip, I2C: I2c>(
    driver: &mut Blinker<C, I2C>,
    led: C::Led,
) -> Result<(), Error<I2C::Error>> {
    driver.recover_if_unsure()?;
    // This leaves the failure mark set, so that the next pass still checks the chip.
    if driver.bank.state.bus.has(Marks::FAILED) {
        driver.flush()?;
    }
    driver.set_pins(led, PinState::Low)
}

impl<S: Shared<Bus: I2c>> StatefulOutputPin for Pin<'_, S> {
    fn is_set_high(&mut self) -> Result<bool, Self::Error> {
        self.cell.with(|driver| {
            driver.recover_if_unsure()?;
            Ok(driver.bank().selector(self.led) == Selector::Off)
        })
    }

    fn is_set_low(&mut self) -> Result<bool, Self::Error> {
        self.is_set_high().map(|high| !high)
    }

    // This takes a single borrow, so that no interrupt comes between the test and the change.
    fn toggle(&mut self) -> Result<(), Self::Error> {
        self.cell.with(|driver| {
            // After the start, the driver knows which way the pin goes. It must not read first,
            // since a release has to be kept even if the read fails.
            if driver.bank.state.is_starting() {
                driver.recover()?;
            }
            match driver.bank().selector(self.led) {
                Selector::Off => self.pull_low(driver),
                Selector::On | Selector::Channel(_) => driver.set_pins(self.led, PinState::High),
            }
        })
    }
}

impl<S: Shared<Bus: I2c>> InputPin for Pin<'_, S> {
    fn is_high(&mut self) -> Result<bool, Self::Error> {
        let level = self.cell.with(|driver| {
            driver.recover_if_unsure()?;
            if self.kind == Kind::Input || driver.bank.is_gpio(self.led) {
                driver.read_pin(self.led)
            } else {
                driver.read_level(self.led)
            }
        })?;
        Ok(level == PinState::High)
    }

    fn is_low(&mut self) -> Result<bool, Self::Error> {
        self.is_high().map(|high| !high)
    }
}

impl<S: Shared> fmt::Debug for Pin<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pin").field(&self.led).finish()
    }
}

#[cfg(feature = "defmt")]
impl<S: Shared> defmt::Format for Pin<'_, S> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let number: u8 = self.led.into();
        defmt::write!(f, "Pin(Led{=u8})", number);
    }
}
