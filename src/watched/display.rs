//! Passes over an SAA1064, which is checked by reading its power-reset flag.

use core::mem::replace;

use embedded_hal::i2c::I2c;

use super::pass::{Finding, WatchedBank};
use super::{Pass, Watched};
use crate::blinker::bank::RELEASED_BYTE;
use crate::bus_state::BusState;
use crate::saa1064::{Bank, Frame, Layout, Saa1064, is_power_reset};
use crate::{Error, Millis, Refusal};

/// The registers cannot be read, so a lost or garbled write shows until they are written again.
const CHECKS_PER_REWRITE: u8 = 4;

/// What only a watched display has to remember.
#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct DisplayWatch {
    flag_was_read: bool,
    /// Whether every check rewrites the registers.
    resends: bool,
    checks_since_rewrite: u8,
}

impl DisplayWatch {
    pub(super) const NEW: Self = Self {
        flag_was_read: false,
        resends: false,
        checks_since_rewrite: 0,
    };

    /// Tells what a status byte means. If its flag is set, reading it has marked every register for
    /// sending.
    pub(super) fn check<W: Layout>(&mut self, bank: &mut Bank<W>, status: u8) -> Finding {
        self.checks_since_rewrite += 1;
        if self.resends || self.checks_since_rewrite == CHECKS_PER_REWRITE {
            self.checks_since_rewrite = 0;
            bank.mark_all_unsent();
        }
        if status == RELEASED_BYTE {
            return Finding::DeadBus;
        }
        // The first flag proves no loss, because the chip also sets it when it is first switched
        // on.
        let is_first = !replace(&mut self.flag_was_read, true);
        if is_power_reset(status) && !is_first {
            Finding::Loss
        } else {
            Finding::Nothing
        }
    }
}

impl<W: Layout> WatchedBank for Bank<W> {
    fn bus(&mut self) -> &mut BusState {
        Bank::bus(self)
    }

    fn mark_all_unsent(&mut self) {
        Bank::mark_all_unsent(self);
    }
}

/// # Watch a display
///
/// Its registers cannot be read. So a check reads the power-reset flag, and every fourth check also
/// rewrites the registers.
impl<I2C: I2c, W: Layout> Watched<Saa1064<I2C, W>> {
    /// Shows a frame as [`Saa1064::show`] does, and checks the chip if that is due. If the frame
    /// is refused, the display keeps the previous frame, and is still repaired.
    pub fn show(&mut self, now_ms: u32, frame: Frame) -> Pass<I2C::Error> {
        let shown = self.driver.bank.show(frame);
        self.pass(now_ms, shown)
    }

    /// Makes several changes as [`Saa1064::update`] does, all of them or none, and checks the chip
    /// if that is due. The changes and any repair go out together. If `change` is refused, nothing
    /// changes, and the chip is still repaired.
    ///
    /// ```
    /// use i2c_leds::saa1064::{Current, Frame, Saa1064};
    /// use i2c_leds::{Millis, Watched};
    ///
    /// # fn example<I2C: embedded_hal::i2c::I2c>(
    /// #     display: &mut Watched<Saa1064<I2C>>, now_ms: u32, frame: Frame, is_asleep: bool,
    /// # ) -> Millis {
    /// let pass = display.update(now_ms, |bank| {
    ///     bank.set_current(if is_asleep { Current::Ma0 } else { Current::Ma3 });
    ///     bank.show(frame)
    /// });
    /// # pass.wait }
    /// ```
    pub fn update(
        &mut self,
        now_ms: u32,
        change: impl FnOnce(&mut Bank<W>) -> Result<(), Refusal>,
    ) -> Pass<I2C::Error> {
        let changed = self.driver.bank.update(change);
        self.pass(now_ms, changed)
    }

    /// Checks the chip if that is due, and keeps the frame that it shows.
    pub fn check(&mut self, now_ms: u32) -> Pass<I2C::Error> {
        self.pass(now_ms, Ok(()))
    }

    /// `changed` is the outcome of this pass's change to the bank.
    fn pass(&mut self, now_ms: u32, changed: Result<(), Refusal>) -> Pass<I2C::Error> {
        let must_check = self.schedule.begin_pass(&mut self.driver.bank, now_ms);
        let result = self.send(must_check).and(changed.map_err(Error::Refused));
        self.schedule
            .end_pass(&mut self.driver.bank, now_ms, Millis::MAX, result.err())
    }

    /// This does not call `recover`, which reports a repair after any failed read.
    fn send(&mut self, must_check: bool) -> Result<(), Error<I2C::Error>> {
        if must_check {
            let mut status = self.driver.read_status()?;
            if status == RELEASED_BYTE {
                status = self.driver.read_status()?;
            }
            let finding = self.display.check(&mut self.driver.bank, status);
            self.schedule.note(&mut self.driver.bank, finding);
        }
        self.driver.flush()
    }
}

/// A blocking or an async display driver. Users cannot name this trait.
pub trait AnyDisplay {}

impl<I2C, W> AnyDisplay for Saa1064<I2C, W> {}

/// # Rewrite a display in every check
impl<D: AnyDisplay> Watched<D> {
    /// Makes every check rewrite the display's registers, and not only every fourth. That repairs a
    /// lost or garbled write within the interval, although [`Pass::repaired`] does not report it. A
    /// check with a rewrite takes 9 bytes on the wire instead of 2. This call does not use the bus.
    #[must_use]
    #[doc(alias("refresh", "noise"))]
    pub const fn resending(mut self) -> Self {
        self.display.resends = true;
        self
    }
}
