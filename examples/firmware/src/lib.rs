//! The front panel: three LEDs and four digits. It knows no board, so its tests run on the host.

#![cfg_attr(not(test), no_std)]

#[cfg(test)]
mod tests;

use embedded_hal::i2c::{self, ErrorKind, I2c};
use i2c_leds::pca9552::{self, Led, Pca9552};
use i2c_leds::saa1064::{self, Frame, Saa1064};
use i2c_leds::{Duty, Error, Light, Period, checked};

const LEDS_ADDRESS: pca9552::Address = checked!(pca9552::Address::new(0x60));
const DISPLAY_ADDRESS: saa1064::Address = checked!(saa1064::Address::new(0x38));

const POWER: Led = Led::Led0;
const RUNNING: Led = Led::Led1;
const FAULT: Led = Led::Led2;

// The PCA9552 has two PWM channels, and these two blinks take both. A third rate would be refused.
const SLOW_BLINK: Light = Light::Blink(Period::from_hertz(1), Duty::from_percent(50));
const FAST_BLINK: Light = Light::Blink(Period::from_hertz(4), Duty::from_percent(50));

/// The display shows this in place of a reading that needs more than four digits.
const OUT_OF_RANGE: Frame = checked!(Frame::text("----"));

/// All that the panel shows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Status {
    pub reading: i32,
    pub has_fault: bool,
}

/// Which chip failed, and why.
///
/// After `Error::Bus`, the next `refresh` tries again. `Error::Refused` means that this code asks
/// for something that the chip cannot do, and trying again will not help.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(target_os = "none", derive(defmt::Format))]
pub enum PanelError {
    Leds(Error<ErrorKind>),
    Display(Error<ErrorKind>),
}

/// A PCA9552 and an SAA1064.
#[derive(Debug)]
pub struct Panel<I2C> {
    leds: Pca9552<I2C>,
    display: Saa1064<I2C>,
}

impl<I2C: I2c> Panel<I2C> {
    /// Takes a handle to the shared bus for each chip. This does not use the bus.
    pub fn new(leds_i2c: I2C, display_i2c: I2C) -> Self {
        Self {
            leds: Pca9552::new(leds_i2c, LEDS_ADDRESS),
            display: Saa1064::new(display_i2c, DISPLAY_ADDRESS),
        }
    }

    /// Shows a status, and restores a chip that has lost power. Call it a few times a second.
    ///
    /// A chip that fails does not hold up the other. If both fail, you get the LEDs' error.
    pub fn refresh(&mut self, status: Status) -> Result<(), PanelError> {
        let leds = self.refresh_leds(status).map_err(with_error_kind);
        let display = self.refresh_display(status).map_err(with_error_kind);
        leds.map_err(PanelError::Leds)?;
        display.map_err(PanelError::Display)
    }

    fn refresh_leds(&mut self, status: Status) -> Result<(), Error<I2C::Error>> {
        let fault = if status.has_fault {
            FAST_BLINK
        } else {
            Light::Off
        };
        // The driver sends only the registers that change, so repeating a request costs nothing.
        self.leds.update(|bank| {
            bank.on(POWER);
            bank.set(RUNNING, SLOW_BLINK)?;
            bank.set(FAULT, fault)
        })?;
        // This reads the chip, and rewrites what a power cut has erased. It comes second, because
        // on a new driver it would turn the LEDs off for a moment.
        self.leds.recover()?;
        Ok(())
    }

    fn refresh_display(&mut self, status: Status) -> Result<(), Error<I2C::Error>> {
        let frame = Frame::integer(status.reading).unwrap_or(OUT_OF_RANGE);
        self.display.show(frame)?;
        // The SAA1064's registers cannot be read, so this writes all of them again.
        self.display.resend()
    }
}

/// Replaces the HAL's own error with its kind, so that `PanelError` needs no type parameter.
fn with_error_kind(error: Error<impl i2c::Error>) -> Error<ErrorKind> {
    error.map_bus(|error| error.kind())
}
