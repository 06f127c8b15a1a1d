//! The shells for the SAA1064.

use embedded_hal::i2c::I2c;

use super::{Pass, Watched};
#[cfg(feature = "async")]
use crate::saa1064::Saa1064Async;
use crate::saa1064::{Frame, Layout, Saa1064};
use crate::{Error, Millis};

impl<I2C: I2c, W: Layout> Watched<Saa1064<I2C, W>> {
    /// Shows a frame as [`Saa1064::show`] does, and checks the chip if that is due. If the frame
    /// is refused, the one before it stays on show and is still repaired.
    pub fn show(&mut self, now_ms: u32, frame: Frame) -> Pass<I2C::Error> {
        let check = self.watch.begin(now_ms, self.driver.bank.has_unsent());
        let shown = self.driver.bank.show(frame).map_err(Error::Refused);
        let sent = self.send(check);
        self.watch.end(now_ms, Millis::MAX, sent.and(shown).err())
    }

    /// Checks the chip if that is due, and keeps the frame that it shows.
    pub fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        self.show(now_ms, self.driver.bank.frame())
    }

    /// Not `recover`, which reports a repair after any failed read, and at the first power-on.
    fn send(&mut self, check: bool) -> Result<(), Error<I2C::Error>> {
        if check {
            self.watch.note_flag(self.driver.read_power_reset()?);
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
        let check = self.watch.begin(now_ms, self.driver.bank.has_unsent());
        let shown = self.driver.bank.show(frame).map_err(Error::Refused);
        let sent = self.send(check).await;
        self.watch.end(now_ms, Millis::MAX, sent.and(shown).err())
    }

    /// Checks the chip if that is due, and keeps the frame that it shows.
    pub async fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        self.show(now_ms, self.driver.bank.frame()).await
    }

    async fn send(&mut self, check: bool) -> Result<(), Error<I2C::Error>> {
        if check {
            self.watch.note_flag(self.driver.read_power_reset().await?);
        }
        self.driver.flush().await
    }
}
