//! Passes over a blinker, which is checked by reading its registers back.

use embedded_hal::i2c::I2c;

use super::pass::Health;
use super::{Pass, Watched};
#[cfg(feature = "async")]
use crate::blinker::BlinkerAsync;
use crate::blinker::{Bank, Blinker, Chip, Scene};
use crate::shadow::MAX_REGISTERS;
use crate::{Error, Millis};

/// What only a watched blinker has to remember.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct BlinkerWatch {
    /// Whether the chip's registers must still be taken over before anything is written.
    must_adopt: bool,
    /// Bit n is set if a healthy chip cannot have the power-on value in register n, whichever
    /// writes have failed. Finding that value there proves a power cut.
    non_default_registers: u8,
}

impl BlinkerWatch {
    pub(super) const NEW: Self = Self {
        must_adopt: false,
        non_default_registers: 0,
    };

    /// Call this before each change to the bank, because the change overwrites values that the
    /// chip may go on holding.
    fn before_change<C: Chip>(&mut self, bank: &Bank<C>) {
        self.non_default_registers = bank.non_default_registers(self.non_default_registers);
    }

    /// Call this before changes that cannot be followed one by one.
    pub(super) const fn before_unknown_changes(&mut self) {
        self.non_default_registers = 0;
    }
}

impl<C, I2C> Watched<Blinker<C, I2C>> {
    /// Keeps the chip's pins as they are through a restart of the microcontroller. Use it when a
    /// pin holds a reset line, or anything else that must not move. This does not use the bus.
    ///
    /// The first pass, or the first call on a [`Pin`](crate::blinker::Pin) or a
    /// [`PwmLed`](crate::blinker::PwmLed), then reads the chip's registers and takes them over.
    /// Nothing is written until that has succeeded. Until then a pass reports the error without
    /// drawing its scene, and a pin returns the error and does not keep the request. Adopting is
    /// not reported as a repair.
    ///
    /// The bare driver that [`driver_mut`](Self::driver_mut) gives does not adopt by itself.
    #[must_use]
    #[doc(alias("restart", "reboot"))]
    pub const fn adopting(mut self) -> Self {
        self.blinker.must_adopt = true;
        self
    }
}

impl<C: Chip, I2C: I2c> Watched<Blinker<C, I2C>> {
    /// Shows a scene as [`Blinker::animate`] does, and checks the chip if that is due.
    pub fn animate(
        &mut self,
        now_ms: u32,
        draw: impl FnOnce(&mut Scene<'_, C>),
    ) -> Pass<I2C::Error> {
        self.pass(now_ms, |bank| Scene::show(bank, now_ms, draw))
    }

    /// Checks the chip if that is due, for firmware that sets its LEDs without a scene.
    pub fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        self.pass(now_ms, |_| Millis::MAX)
    }

    /// `change` updates the bank, and returns the time until it must do so again.
    fn pass(
        &mut self,
        now_ms: u32,
        change: impl FnOnce(&mut Bank<C>) -> Millis,
    ) -> Pass<I2C::Error> {
        let transfer_failed = self.driver.bank.take_failure();
        // Adopting reads the same registers as a check.
        let must_check = self.begin_pass(now_ms, transfer_failed) && !self.blinker.must_adopt;
        let mut until_change = Millis::MAX;
        let mut result = self.prepare_change();
        if result.is_ok() {
            until_change = change(&mut self.driver.bank);
            result = self.send(must_check);
        }
        self.end_pass(now_ms, until_change, result.err())
    }

    /// Gets the driver ready for one change by a pass or a pin.
    pub(super) fn prepare_change(&mut self) -> Result<(), Error<I2C::Error>> {
        if self.blinker.must_adopt {
            self.driver.adopt()?;
            self.blinker = BlinkerWatch::NEW;
        }
        self.blinker.before_change(&self.driver.bank);
        Ok(())
    }

    /// The repair goes out with the new picture, so the old one never shows again.
    fn send(&mut self, must_check: bool) -> Result<(), Error<I2C::Error>> {
        if must_check {
            let mut read_back = [0; MAX_REGISTERS];
            self.driver.read(Bank::<C>::bank_read(&mut read_back))?;
            let non_default = self.blinker.non_default_registers;
            if self.driver.bank.find_loss(read_back, non_default) {
                self.health = Health::Lost;
            }
        }
        self.driver.flush()
    }
}

#[cfg(feature = "async")]
impl<C, I2C> Watched<BlinkerAsync<C, I2C>> {
    /// Keeps the chip's pins as they are through a restart of the microcontroller, as the blocking
    /// [`adopting`](Watched::adopting) does. The first pass that succeeds takes the registers over.
    #[must_use]
    pub const fn adopting(mut self) -> Self {
        self.blinker.must_adopt = true;
        self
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
        self.pass(now_ms, |bank| Scene::show(bank, now_ms, draw))
            .await
    }

    /// Checks the chip if that is due, for firmware that sets its LEDs without a scene.
    pub async fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        self.pass(now_ms, |_| Millis::MAX).await
    }

    async fn pass(
        &mut self,
        now_ms: u32,
        change: impl FnOnce(&mut Bank<C>) -> Millis,
    ) -> Pass<I2C::Error> {
        let transfer_failed = self.driver.bank.take_failure();
        let must_check = self.begin_pass(now_ms, transfer_failed) && !self.blinker.must_adopt;
        let mut until_change = Millis::MAX;
        let mut result = self.prepare_change().await;
        if result.is_ok() {
            until_change = change(&mut self.driver.bank);
            result = self.send(must_check).await;
        }
        self.end_pass(now_ms, until_change, result.err())
    }

    async fn prepare_change(&mut self) -> Result<(), Error<I2C::Error>> {
        if self.blinker.must_adopt {
            self.driver.adopt().await?;
            self.blinker = BlinkerWatch::NEW;
        }
        self.blinker.before_change(&self.driver.bank);
        Ok(())
    }

    async fn send(&mut self, must_check: bool) -> Result<(), Error<I2C::Error>> {
        if must_check {
            let mut read_back = [0; MAX_REGISTERS];
            let read = Bank::<C>::bank_read(&mut read_back);
            self.driver.read(read).await?;
            let non_default = self.blinker.non_default_registers;
            if self.driver.bank.find_loss(read_back, non_default) {
                self.health = Health::Lost;
            }
        }
        self.driver.flush().await
    }
}
