//! Passes over an async SAA1064. They repeat the blocking transfers, and `display.rs` makes the
//! decisions.

use embedded_hal_async::i2c::I2c;

use super::display::AnyDisplay;
use super::{Pass, Watched};
use crate::blinker::bank::RELEASED_BYTE;
#[cfg(doc)]
use crate::saa1064::Saa1064;
use crate::saa1064::{Bank, Frame, Layout, Saa1064Async};
use crate::{Error, Millis, Refusal};

/// # Watch an async display
///
/// A future that is dropped counts as a pass that failed.
impl<I2C: I2c, W: Layout> Watched<Saa1064Async<I2C, W>> {
    /// Shows a frame as [`Saa1064::show`] does, and checks the chip if that is due. If the frame
    /// is refused, the display keeps the previous frame, and is still repaired.
    pub async fn show(&mut self, now_ms: u32, frame: Frame) -> Pass<I2C::Error> {
        let shown = self.driver.bank.show(frame);
        self.pass(now_ms, shown).await
    }

    /// Makes several changes as [`Saa1064::update`] does, all of them or none, and checks the chip
    /// if that is due. If `change` is refused, nothing changes, and the chip is still repaired.
    pub async fn update(
        &mut self,
        now_ms: u32,
        change: impl FnOnce(&mut Bank<W>) -> Result<(), Refusal>,
    ) -> Pass<I2C::Error> {
        let changed = self.driver.bank.update(change);
        self.pass(now_ms, changed).await
    }

    /// Checks the chip if that is due, and keeps the frame that it shows.
    pub async fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        self.pass(now_ms, Ok(())).await
    }

    async fn pass(&mut self, now_ms: u32, changed: Result<(), Refusal>) -> Pass<I2C::Error> {
        let must_check = self.schedule.begin_pass(&mut self.driver.bank, now_ms);
        let result = self
            .send(must_check)
            .await
            .and(changed.map_err(Error::Refused));
        self.schedule
            .end_pass(&mut self.driver.bank, now_ms, Millis::MAX, result.err())
    }

    async fn send(&mut self, must_check: bool) -> Result<(), Error<I2C::Error>> {
        if must_check {
            let mut status = self.driver.read_status().await?;
            if status == RELEASED_BYTE {
                status = self.driver.read_status().await?;
            }
            let finding = self.display.check(&mut self.driver.bank, status);
            self.schedule.note(&mut self.driver.bank, finding);
        }
        self.driver.flush().await
    }
}

impl<I2C, W> AnyDisplay for Saa1064Async<I2C, W> {}
