//! Passes over an SAA1064, which is checked by reading its power-reset flag.

use embedded_hal::i2c::I2c;

use super::pass::Health;
use super::{Pass, Watched};
#[cfg(feature = "async")]
use crate::saa1064::Saa1064Async;
use crate::saa1064::{Frame, Layout, Saa1064};
use crate::{Error, Millis};

/// What only a watched display has to remember.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct DisplayWatch {
    flag_was_read: bool,
}

impl DisplayWatch {
    pub(super) const NEW: Self = Self {
        flag_was_read: false,
    };

    /// Tells whether a power-reset flag proves a loss. The first one that is read does not,
    /// because the chip also sets it when it is first switched on.
    fn proves_loss(&mut self, power_reset: bool) -> bool {
        let is_first = !core::mem::replace(&mut self.flag_was_read, true);
        power_reset && !is_first
    }
}

impl<I2C: I2c, W: Layout> Watched<Saa1064<I2C, W>> {
    /// Shows a frame as [`Saa1064::show`] does, and checks the chip if that is due. If the frame
    /// is refused, the one before it stays on show and is still repaired.
    pub fn show(&mut self, now_ms: u32, frame: Frame) -> Pass<I2C::Error> {
        let transfer_failed = self.driver.bank.take_failure();
        let must_check = self.begin_pass(now_ms, transfer_failed);
        let shown = self.driver.bank.show(frame).map_err(Error::Refused);
        let sent = self.send(must_check);
        self.end_pass(now_ms, Millis::MAX, sent.and(shown).err())
    }

    /// Checks the chip if that is due, and keeps the frame that it shows.
    pub fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        self.show(now_ms, self.driver.bank.frame())
    }

    /// This does not call `recover`, which reports a repair after any failed read.
    fn send(&mut self, must_check: bool) -> Result<(), Error<I2C::Error>> {
        if must_check && self.display.proves_loss(self.driver.read_power_reset()?) {
            self.health = Health::Lost;
        }
        self.driver.flush()
    }
}

/// The same for the async driver. A future that is dropped counts as a pass that failed.
#[cfg(feature = "async")]
impl<I2C: embedded_hal_async::i2c::I2c, W: Layout> Watched<Saa1064Async<I2C, W>> {
    /// Shows a frame as [`Saa1064::show`] does, and checks the chip if that is due. If the frame
    /// is refused, the one before it stays on show and is still repaired.
    pub async fn show(&mut self, now_ms: u32, frame: Frame) -> Pass<I2C::Error> {
        let transfer_failed = self.driver.bank.take_failure();
        let must_check = self.begin_pass(now_ms, transfer_failed);
        let shown = self.driver.bank.show(frame).map_err(Error::Refused);
        let sent = self.send(must_check).await;
        self.end_pass(now_ms, Millis::MAX, sent.and(shown).err())
    }

    /// Checks the chip if that is due, and keeps the frame that it shows.
    pub async fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        self.show(now_ms, self.driver.bank.frame()).await
    }

    async fn send(&mut self, must_check: bool) -> Result<(), Error<I2C::Error>> {
        if must_check
            && self
                .display
                .proves_loss(self.driver.read_power_reset().await?)
        {
            self.health = Health::Lost;
        }
        self.driver.flush().await
    }
}
