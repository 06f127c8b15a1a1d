//! The shells for the blinkers.

use embedded_hal::i2c::I2c;

use super::watch::Watch;
use super::{Pass, Watched};
#[cfg(feature = "async")]
use crate::blinker::BlinkerAsync;
use crate::blinker::{Bank, Blinker, Chip, Scene};
use crate::{Error, Millis};

/// Starts a pass, before anything is drawn, and tells whether it is to check the chip.
fn begin<C: Chip>(watch: &mut Watch, bank: &Bank<C>, now_ms: u32) -> bool {
    watch.telltales = bank.telltales(watch.telltales);
    watch.begin(now_ms, bank.has_unsent())
}

impl<C: Chip, I2C: I2c> Watched<Blinker<C, I2C>> {
    /// Shows a scene as [`Blinker::animate`] does, and checks the chip if that is due.
    pub fn animate(
        &mut self,
        now_ms: u32,
        draw: impl FnOnce(&mut Scene<'_, C>),
    ) -> Pass<I2C::Error> {
        let check = begin(&mut self.watch, &self.driver.bank, now_ms);
        let wait = Scene::show(&mut self.driver.bank, now_ms, draw);
        let sent = self.send(check);
        self.watch.end(now_ms, wait, sent.err())
    }

    /// Checks the chip if that is due, for firmware that sets its LEDs without a scene.
    pub fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        let check = begin(&mut self.watch, &self.driver.bank, now_ms);
        let sent = self.send(check);
        self.watch.end(now_ms, Millis::MAX, sent.err())
    }

    /// The repair goes out with the new picture, so the old one never shows again.
    fn send(&mut self, check: bool) -> Result<(), Error<I2C::Error>> {
        if check {
            let mut held = [0; 8];
            self.driver.read(Bank::<C>::bank_read(&mut held))?;
            self.watch.lost |= self.driver.bank.find_loss(held, self.watch.telltales);
        }
        self.driver.flush()
    }
}

/// The same for the async driver. A future that is dropped counts as a pass that failed.
#[cfg(feature = "async")]
impl<C: Chip, I2C: embedded_hal_async::i2c::I2c> Watched<BlinkerAsync<C, I2C>> {
    /// Shows a scene as [`Blinker::animate`] does, and checks the chip if that is due.
    pub async fn animate(
        &mut self,
        now_ms: u32,
        draw: impl FnOnce(&mut Scene<'_, C>),
    ) -> Pass<I2C::Error> {
        let check = begin(&mut self.watch, &self.driver.bank, now_ms);
        let wait = Scene::show(&mut self.driver.bank, now_ms, draw);
        let sent = self.send(check).await;
        self.watch.end(now_ms, wait, sent.err())
    }

    /// Checks the chip if that is due, for firmware that sets its LEDs without a scene.
    pub async fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        let check = begin(&mut self.watch, &self.driver.bank, now_ms);
        let sent = self.send(check).await;
        self.watch.end(now_ms, Millis::MAX, sent.err())
    }

    async fn send(&mut self, check: bool) -> Result<(), Error<I2C::Error>> {
        if check {
            let mut held = [0; 8];
            self.driver.read(Bank::<C>::bank_read(&mut held)).await?;
            self.watch.lost |= self.driver.bank.find_loss(held, self.watch.telltales);
        }
        self.driver.flush().await
    }
}
