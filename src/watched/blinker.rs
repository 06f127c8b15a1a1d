//! Passes over a blinker, which is checked by reading its registers back. The functions at the top
//! make the decisions, and those below them make the blocking transfers.

use embedded_hal::i2c::I2c;

use super::evidence::Evidence;
use super::pass::{Finding, WatchedBank};
use super::read_back::{MAX_READS, ReadBack};
use super::{Pass, Watched};
use crate::blinker::{Bank, Blinker, Chip, Scene};
use crate::link::Link;
use crate::{Error, Millis};

/// What only a watched blinker has to remember.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct BlinkerWatch {
    /// Whether the chip's registers must still be taken over before anything is written.
    pub(super) must_adopt: bool,
    pub(super) evidence: Evidence,
}

impl BlinkerWatch {
    pub(super) const NEW: Self = Self {
        must_adopt: false,
        evidence: Evidence::NONE,
    };

    pub(super) fn adopt<C: Chip, E>(
        &mut self,
        bank: &mut Bank<C>,
        read: &ReadBack,
    ) -> Result<(), Error<E>> {
        if read.is_blank() {
            return Err(Error::DeadBus);
        }
        bank.adopt(read.bytes);
        *self = Self::NEW;
        Ok(())
    }

    /// Marks each register that the chip lacks as unsent.
    pub(super) fn check<C: Chip>(&self, bank: &mut Bank<C>, read: &ReadBack) -> Finding {
        if read.suggests_dead_bus() {
            return Finding::DeadBus;
        }
        let is_lost = self.evidence.proves_loss(bank, read.bytes);
        bank.compare(read.bytes);
        if is_lost {
            Finding::Loss
        } else {
            Finding::Nothing
        }
    }
}

impl<C: Chip> WatchedBank for Bank<C> {
    fn link(&mut self) -> &mut Link {
        self.link()
    }

    fn mark_all_unsent(&mut self) {
        self.mark_all_unsent();
    }
}

/// Reads that never agree count as a failed transfer, so that the next pass checks the chip again.
pub(super) fn reads_disagree<E>(link: &mut Link) -> Error<E> {
    link.mark_failed();
    Error::DeadBus
}

/// A healthy chip can hold blank registers, but a dead bus reads the same. Writing this to PSC0
/// tells them apart. It moves no pin, because no LED of a blank chip follows channel 0.
pub(super) const PROOF_PSC0: u8 = 0x01;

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
    /// first adopts the chip if you use [`adopting`](Self::adopting) and that has not happened yet.
    /// Otherwise it does not use the bus.
    ///
    /// # Errors
    ///
    /// [`Error::Bus`] or [`Error::DeadBus`] if the chip cannot be adopted.
    pub fn adopted_driver(&mut self) -> Result<&mut Blinker<C, I2C>, Error<I2C::Error>> {
        self.prepare_change()?;
        Ok(self.driver_mut())
    }

    /// `change` updates the bank, and returns the time until it must do so again.
    fn pass(
        &mut self,
        now_ms: u32,
        change: impl FnOnce(&mut Bank<C>) -> Millis,
    ) -> Pass<I2C::Error> {
        // Adopting reads the same registers as a check.
        let must_check =
            self.schedule.begin_pass(&mut self.driver.bank, now_ms) && !self.blinker.must_adopt;
        let mut until_change = Millis::MAX;
        let mut result = self.prepare_change();
        if result.is_ok() {
            let mut read = ReadBack::expecting(self.driver.bank.shadow(), C::MAP.len());
            until_change = change(&mut self.driver.bank);
            result = self.send(must_check.then_some(&mut read));
        }
        self.schedule
            .end_pass(&mut self.driver.bank, now_ms, until_change, result.err())
    }

    /// Gets the driver ready for one change by a pass or a pin.
    pub(super) fn prepare_change(&mut self) -> Result<(), Error<I2C::Error>> {
        if self.blinker.must_adopt {
            let mut read = ReadBack::unknown(C::MAP.len());
            self.read_back(&mut read)?;
            if read.is_blank() {
                self.driver.write_psc0(PROOF_PSC0)?;
                read = ReadBack::unknown(C::MAP.len());
                self.read_back(&mut read)?;
            }
            self.blinker.adopt(&mut self.driver.bank, &read)?;
        }
        self.blinker.evidence.before_change(&self.driver.bank);
        Ok(())
    }

    /// The repair goes out together with the new state, so the old state never shows again.
    fn send(&mut self, check: Option<&mut ReadBack>) -> Result<(), Error<I2C::Error>> {
        if let Some(read) = check {
            self.read_back(read)?;
            let finding = self.blinker.check(&mut self.driver.bank, read);
            self.schedule.note(&mut self.driver.bank, finding);
        }
        self.driver.flush()
    }

    fn read_back(&mut self, read: &mut ReadBack) -> Result<(), Error<I2C::Error>> {
        for _ in 0..MAX_READS {
            self.driver.read(Bank::<C>::bank_read(&mut read.bytes))?;
            if read.is_believed() {
                return Ok(());
            }
        }
        Err(reads_disagree(self.driver.bank.link()))
    }
}

impl<C, I2C> Watched<Blinker<C, I2C>> {
    /// Keeps the chip's pins as they are through a restart of the microcontroller. Use it when a
    /// pin holds a reset line, or anything else that must not move. This call does not use the bus.
    ///
    /// Before its first write, the driver will *adopt* the chip: it reads the registers, and
    /// carries on from their values. That happens in the first pass, or in the first call of a
    /// [`Pin`](crate::blinker::Pin), a [`PwmLed`](crate::blinker::PwmLed) or
    /// [`adopted_driver`](Self::adopted_driver). If it fails, that call returns the error and drops
    /// its scene or its request, and the next call tries again.
    ///
    /// Registers that are all 0x00 or all 0xFF may be a healthy chip or a dead bus. To tell which,
    /// the driver writes 0x01 to PSC0, which moves no pin of such a chip, and reads again. If
    /// nothing has changed, the error is [`Error::DeadBus`]. If a dead bus comes alive just before
    /// that write, channel 0's period changes.
    #[must_use]
    #[doc(alias("restart", "reboot"))]
    pub const fn adopting(mut self) -> Self {
        self.blinker.must_adopt = true;
        self
    }
}
