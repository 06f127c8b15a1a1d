//! A spare pin as an `embedded-hal` GPIO.

use core::fmt;

use embedded_hal::digital::{self, InputPin, OutputPin, PinState, StatefulOutputPin};
use embedded_hal::i2c::{ErrorType, I2c};

use super::Shared;
use crate::Error;
use crate::blinker::{Chip, Selector};

/// One pin as an open-drain GPIO, in the electrical sense: low sinks, which lights an LED, and
/// high releases the pin to its pull-up.
///
/// Reading it as an input releases it first, and asks the chip each time. `is_set_high` does not
/// use the bus: it tells whether the driver wants the pin released.
///
/// **Call [`adopt`](crate::blinker::Blinker::adopt) first, and do not go on if it fails.**
/// Otherwise the first use of any pin, a read too, writes every register and releases all the other
/// pins, whatever resets or fuses they hold.
///
/// A call that fails on the bus still stands. So do not repeat a failed `toggle`, which would undo
/// it: [`flush`](crate::blinker::Blinker::flush) instead.
///
/// ```
/// use core::cell::RefCell;
/// use embedded_hal::digital::InputPin;
/// use i2c_leds::blinker::Pin;
/// use i2c_leds::pca9552::{Led, Pca9552};
///
/// struct Panel<'a, I2C> {
///     button: Pin<'a, RefCell<Pca9552<I2C>>>,
/// }
///
/// # fn example<I2C: embedded_hal::i2c::I2c>(mut driver: Pca9552<I2C>)
/// # -> Result<(), i2c_leds::Error<I2C::Error>> {
/// driver.adopt()?;
/// let leds = RefCell::new(driver);
/// let mut panel = Panel { button: Pin::new(&leds, Led::Led15) };
/// if panel.button.is_low()? {
///     leds.borrow_mut().on(Led::Led0)?;
/// }
/// # Ok(()) }
/// ```
pub struct Pin<'a, S: Shared> {
    cell: &'a S,
    led: <S::Chip as Chip>::Led,
}

impl<'a, S: Shared> Pin<'a, S> {
    /// A handle to one pin. This does not use the bus or change the pin.
    pub const fn new(cell: &'a S, led: <S::Chip as Chip>::Led) -> Self {
        Self { cell, led }
    }
}

impl<S: Shared<Bus: I2c>> digital::ErrorType for Pin<'_, S> {
    type Error = Error<<S::Bus as ErrorType>::Error>;
}

impl<S: Shared<Bus: I2c>> OutputPin for Pin<'_, S> {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        self.cell.with(|driver| driver.on(self.led))
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        self.cell.with(|driver| driver.off(self.led))
    }
}

impl<S: Shared<Bus: I2c>> StatefulOutputPin for Pin<'_, S> {
    fn is_set_high(&mut self) -> Result<bool, Self::Error> {
        self.cell
            .with(|driver| Ok(driver.bank().selector(self.led) == Selector::Off))
    }

    fn is_set_low(&mut self) -> Result<bool, Self::Error> {
        self.is_set_high().map(|high| !high)
    }

    // One borrow, so that no interrupt comes between the look and the change.
    fn toggle(&mut self) -> Result<(), Self::Error> {
        self.cell
            .with(|driver| match driver.bank().selector(self.led) {
                Selector::Off => driver.on(self.led),
                _ => driver.off(self.led),
            })
    }
}

impl<S: Shared<Bus: I2c>> InputPin for Pin<'_, S> {
    fn is_high(&mut self) -> Result<bool, Self::Error> {
        Ok(self.cell.with(|driver| driver.read_pin(self.led))? == PinState::High)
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
