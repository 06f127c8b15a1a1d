//! An LED as an `embedded-hal` PWM output.

use core::fmt;

use embedded_hal::i2c::{ErrorType, I2c};
use embedded_hal::pwm::{self, SetDutyCycle};

use super::Shared;
use crate::blinker::Chip;
use crate::divide::divide;
use crate::{Duty, Error, Refusal};

/// One LED as a PWM output, whose duty cycle is the lit fraction in 256ths.
///
/// It calls [`dim`](crate::blinker::Blinker::dim). So 0 and 100 % are exact, no other LED changes,
/// and a level is refused if no channel is free for it. A duty cycle above the maximum is refused
/// with [`Refusal::DutyOutOfRange`]. After a bus error, the driver retries the request
/// with its next write. If a scene draws the other LEDs, keep a channel free for this one with
/// [`reserve_channel`](crate::blinker::Scene::reserve_channel).
///
/// ```
/// use core::cell::RefCell;
/// use embedded_hal::pwm::SetDutyCycle;
/// use i2c_leds::blinker::PwmLed;
/// use i2c_leds::pca9533::{Led, Pca9533};
///
/// # fn example<I2C: embedded_hal::i2c::I2c>(driver: Pca9533<I2C>)
/// # -> Result<(), i2c_leds::Error<I2C::Error>> {
/// let leds = RefCell::new(driver);
/// let mut backlight = PwmLed::new(&leds, Led::Led3);
/// backlight.set_duty_cycle_percent(30)?;
/// # Ok(()) }
/// ```
pub struct PwmLed<'a, S: Shared> {
    cell: &'a S,
    led: <S::Chip as Chip>::Led,
}

impl<'a, S: Shared> PwmLed<'a, S> {
    /// A handle to one LED. This does not use the bus or change the LED.
    pub const fn new(cell: &'a S, led: <S::Chip as Chip>::Led) -> Self {
        Self { cell, led }
    }
}

impl<S: Shared<Bus: I2c>> pwm::ErrorType for PwmLed<'_, S> {
    type Error = Error<<S::Bus as ErrorType>::Error>;
}

// The trait's own fraction and percent methods truncate, and panic on bad arguments.
impl<S: Shared<Bus: I2c>> SetDutyCycle for PwmLed<'_, S> {
    fn max_duty_cycle(&self) -> u16 {
        Duty::FULL.as_256ths()
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Self::Error> {
        if duty > self.max_duty_cycle() {
            return Err(Refusal::DutyOutOfRange.into());
        }
        self.cell.with(|driver| {
            if driver.bank.must_adopt() {
                driver.recover()?;
            }
            driver.bank.dim(self.led, Duty::from_256ths(duty))?;
            // Code that takes a `SetDutyCycle` could do nothing about `Error::NeedsRead`.
            driver.recover_if_unsure()?;
            driver.flush()
        })
    }

    fn set_duty_cycle_fraction(&mut self, num: u16, denom: u16) -> Result<(), Self::Error> {
        if num > denom || denom == 0 {
            return Err(Refusal::DutyOutOfRange.into());
        }
        let (num, denom) = (u32::from(num), u32::from(denom));
        self.set_duty_cycle(divide(256 * num + denom / 2, denom).0 as u16)
    }

    fn set_duty_cycle_percent(&mut self, percent: u8) -> Result<(), Self::Error> {
        if percent > 100 {
            return Err(Refusal::DutyOutOfRange.into());
        }
        self.set_duty_cycle(Duty::from_percent(percent).as_256ths())
    }
}

impl<S: Shared> fmt::Debug for PwmLed<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("PwmLed").field(&self.led).finish()
    }
}

#[cfg(feature = "defmt")]
impl<S: Shared> defmt::Format for PwmLed<'_, S> {
    fn format(&self, f: defmt::Formatter<'_>) {
        let number: u8 = self.led.into();
        defmt::write!(f, "PwmLed(Led{=u8})", number);
    }
}
