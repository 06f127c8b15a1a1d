//! Passes over an async blinker. They repeat those of `blinker.rs`.

use embedded_hal_async::i2c::I2c;

use super::blinker::AnyBlinker;
use super::{Pass, Watched};
#[cfg(doc)]
use crate::blinker::Blinker;
use crate::blinker::bank::{Doubt, ReadBack};
use crate::blinker::{Bank, BlinkerAsync, Chip, Scene};
use crate::{Error, Millis};

/// # Watch an async blinker
///
/// A future that is dropped counts as a pass that failed.
impl<C: Chip, I2C: I2c> Watched<BlinkerAsync<C, I2C>> {
    /// Shows a scene as [`Blinker::animate`] does, and checks the chip if that is due.
    pub async fn animate(
        &mut self,
        now_ms: u32,
        draw: impl FnOnce(&mut Scene<'_, C>),
    ) -> Pass<I2C::Error> {
        self.pass(now_ms, |bank| Scene::show(bank, now_ms, draw))
            .await
    }

    /// Checks the chip if that is due, for firmware that sets its LEDs without a scene.
    pub async fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        self.pass(now_ms, |_| Millis::MAX).await
    }

    /// Lends the driver after any read that it needs, as the blocking
    /// [`adopted_driver`](Watched::adopted_driver) does.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] or [`Error::DeadBus`].
    pub async fn adopted_driver(&mut self) -> Result<&mut BlinkerAsync<C, I2C>, Error<I2C::Error>> {
        self.driver_mut().catch_up().await?;
        Ok(&mut self.driver)
    }

    async fn pass(
        &mut self,
        now_ms: u32,
        change: impl FnOnce(&mut Bank<C>) -> Millis,
    ) -> Pass<I2C::Error> {
        let must_check = self
            .schedule
            .begin_blinker_pass(&mut self.driver.bank, now_ms);
        let (mut until_change, mut result) = (Millis::MAX, Ok(()));
        if self.driver.bank.must_adopt() {
            result = self.driver.compare().await.map(drop);
        }
        if result.is_ok() {
            self.evidence.before_change(&self.driver.bank);
            let mut read = self.driver.bank.expect_read();
            until_change = change(&mut self.driver.bank);
            result = self.send(must_check.then_some(&mut read)).await;
        }
        self.schedule
            .end_blinker_pass(&mut self.driver.bank, now_ms, until_change, result.err())
    }

    async fn send(&mut self, check: Option<&mut ReadBack>) -> Result<(), Error<I2C::Error>> {
        if let Some(read) = check {
            self.driver.read_back(read, Doubt::WhatLooksCut).await?;
            let finding = self.evidence.check(&mut self.driver.bank, read);
            self.schedule.note(&mut self.driver.bank, finding);
        }
        self.driver.send().await
    }
}

impl<C, I2C> AnyBlinker for BlinkerAsync<C, I2C> {
    fn start_adopting(&mut self) {
        self.bank.start_adopting();
    }
}
