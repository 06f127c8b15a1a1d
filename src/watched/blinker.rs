//! Passes over a blinker, which is checked by reading its registers back.

use embedded_hal::i2c::I2c;

use super::pass::WatchedBank;
use super::{Pass, Watched};
use crate::blinker::bank::{Doubt, ReadBack};
use crate::blinker::{Bank, Blinker, Chip, Scene};
use crate::bus_state::BusState;
use crate::error::Failure;
use crate::{Error, Millis};

impl<C: Chip> WatchedBank for Bank<C> {
    fn bus(&mut self) -> &mut BusState {
        &mut self.state.bus
    }

    fn mark_all_unsent(&mut self) {
        Bank::mark_all_unsent(self);
    }
}

/// # Watch a blinker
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

    /// Lends the driver, for any of its own calls. Unlike [`driver_mut`](Self::driver_mut), this
    /// first makes any read that the driver needs, so that the next call cannot give
    /// [`Error::NeedsRead`]. A driver with GPIOs also sends what is unsent, which releases its
    /// inputs. Otherwise this does not use the bus.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] or [`Error::DeadBus`].
    pub fn adopted_driver(&mut self) -> Result<&mut Blinker<C, I2C>, Error<I2C::Error>> {
        self.driver_mut().catch_up()?;
        Ok(&mut self.driver)
    }

    /// `change` updates the bank, and returns the time until it must do so again.
    fn pass(
        &mut self,
        now_ms: u32,
        change: impl FnOnce(&mut Bank<C>) -> Millis,
    ) -> Pass<I2C::Error> {
        let must_check = self
            .schedule
            .begin_blinker_pass(&mut self.driver.bank, now_ms);
        let (mut until_change, mut result) = (Millis::MAX, Ok(()));
        if self.driver.bank.must_adopt() {
            result = self.driver.compare().map(drop);
        }
        if result.is_ok() {
            self.evidence.before_change(&self.driver.bank);
            let mut read = self.driver.bank.expect_read();
            until_change = change(&mut self.driver.bank);
            result = self.send(must_check.then_some(&mut read));
        }
        self.schedule.end_blinker_pass(
            &mut self.driver.bank,
            now_ms,
            until_change,
            result.err().map(Failure::into_error),
        )
    }

    /// The repair goes out together with the new state, so the old state never shows again.
    fn send(&mut self, check: Option<&mut ReadBack>) -> Result<(), Failure<I2C::Error>> {
        if let Some(read) = check {
            self.driver.read_back(read, Doubt::WhatLooksCut)?;
            let finding = self.evidence.check(&mut self.driver.bank, read);
            self.schedule.note(&mut self.driver.bank, finding);
        }
        self.driver.send()
    }
}

/// A blocking or an async blinker. Users cannot name this trait.
pub trait AnyBlinker {
    fn start_adopting(&mut self);
}

impl<C, I2C> AnyBlinker for Blinker<C, I2C> {
    fn start_adopting(&mut self) {
        self.bank.start_adopting();
    }
}

/// # Keep a blinker's LEDs through a restart
impl<D: AnyBlinker> Watched<D> {
    /// Keeps the chip's LEDs as they are through a restart of the microcontroller. This call does
    /// not use the bus. For pins that are not LEDs, use [`Blinker::with_outputs`] instead.
    ///
    /// Before its first write, the driver will *adopt* the chip: it reads the registers until two
    /// reads agree, and carries on from their values. Any call that
    /// [reads the outputs](Blinker#gpios) does that, such as the first pass. Until it has succeeded,
    /// a scene is not drawn, a request for an LED is dropped, and the driver's LED calls give
    /// [`Error::NeedsRead`].
    #[must_use]
    #[doc(alias("restart", "reboot"))]
    pub fn adopting(mut self) -> Self {
        self.driver.start_adopting();
        self
    }
}
