//! Passes over an async blinker. They repeat the blocking transfers, and `blinker.rs` makes the
//! decisions.

use embedded_hal_async::i2c::I2c;

use super::blinker::{PROOF_PSC0, reads_disagree};
use super::read_back::{MAX_READS, ReadBack};
use super::{Pass, Watched};
#[cfg(doc)]
use crate::blinker::Blinker;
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

    /// Lends the driver after adopting the chip if necessary, as the blocking
    /// [`adopted_driver`](Watched::adopted_driver) does. There are no async pins, so use this for
    /// reset lines and inputs.
    ///
    /// ```
    /// use embedded_hal::digital::PinState;
    /// use i2c_leds::pca9552::{Led, Pca9552Async};
    /// use i2c_leds::{Error, Watched};
    ///
    /// async fn is_plugged_in<I2C: embedded_hal_async::i2c::I2c>(
    ///     leds: &mut Watched<Pca9552Async<I2C>>,
    /// ) -> Result<bool, Error<I2C::Error>> {
    ///     Ok(leds.adopted_driver().await?.read_pin(Led::Led15).await? == PinState::Low)
    /// }
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] or [`Error::DeadBus`] if the chip cannot be adopted.
    pub async fn adopted_driver(&mut self) -> Result<&mut BlinkerAsync<C, I2C>, Error<I2C::Error>> {
        self.prepare_change().await?;
        Ok(self.driver_mut())
    }

    async fn pass(
        &mut self,
        now_ms: u32,
        change: impl FnOnce(&mut Bank<C>) -> Millis,
    ) -> Pass<I2C::Error> {
        let must_check =
            self.schedule.begin_pass(&mut self.driver.bank, now_ms) && !self.blinker.must_adopt;
        let mut until_change = Millis::MAX;
        let mut result = self.prepare_change().await;
        if result.is_ok() {
            let mut read = ReadBack::expecting(self.driver.bank.shadow(), C::MAP.len());
            until_change = change(&mut self.driver.bank);
            result = self.send(must_check.then_some(&mut read)).await;
        }
        self.schedule
            .end_pass(&mut self.driver.bank, now_ms, until_change, result.err())
    }

    async fn prepare_change(&mut self) -> Result<(), Error<I2C::Error>> {
        if self.blinker.must_adopt {
            let mut read = ReadBack::unknown(C::MAP.len());
            self.read_back(&mut read).await?;
            if read.is_blank() {
                self.driver.write_psc0(PROOF_PSC0).await?;
                read = ReadBack::unknown(C::MAP.len());
                self.read_back(&mut read).await?;
            }
            self.blinker.adopt(&mut self.driver.bank, &read)?;
        }
        self.blinker.evidence.before_change(&self.driver.bank);
        Ok(())
    }

    async fn send(&mut self, check: Option<&mut ReadBack>) -> Result<(), Error<I2C::Error>> {
        if let Some(read) = check {
            self.read_back(read).await?;
            let finding = self.blinker.check(&mut self.driver.bank, read);
            self.schedule.note(&mut self.driver.bank, finding);
        }
        self.driver.flush().await
    }

    async fn read_back(&mut self, read: &mut ReadBack) -> Result<(), Error<I2C::Error>> {
        for _ in 0..MAX_READS {
            self.driver
                .read(Bank::<C>::bank_read(&mut read.bytes))
                .await?;
            if read.is_believed() {
                return Ok(());
            }
        }
        Err(reads_disagree(self.driver.bank.link()))
    }
}

impl<C, I2C> Watched<BlinkerAsync<C, I2C>> {
    /// Keeps the chip's pins as they are through a restart of the microcontroller, as the blocking
    /// [`adopting`](Watched::adopting) does.
    #[must_use]
    pub const fn adopting(mut self) -> Self {
        self.blinker.must_adopt = true;
        self
    }
}
