//! The async driver. It repeats the blocking driver's transfers, and the bank makes every decision.

use core::fmt;

use embedded_hal_async::i2c::I2c;

#[cfg(doc)]
use super::Saa1064;
use super::bank::is_power_reset;
use super::{Address, Bank, Blanking, Current, Frame, Layout, StandardWiring, Width, Wiring};
use crate::{Error, Refusal};

/// The async driver for an SAA1064. It has the same calls, errors and bytes as [`Saa1064`], on
/// `embedded-hal-async`. It needs the `async` feature.
///
/// # Cancellation
///
/// You may drop a future at any await, after any byte. The driver treats that as a bus error: it
/// keeps the request, and the next write or [`flush`](Self::flush) retries it. A future that was
/// never polled has made no request.
///
/// Your HAL must allow that too. Most are left in mid-transfer, so reset the controller before the
/// next transfer. On `embassy-nrf` 0.11, never drop a future, because its DMA goes on using the
/// freed buffer. `docs/hals.md` has the details.
///
/// A status read that is dropped may have cleared the power-reset flag, so the next write then
/// sends every register.
pub struct Saa1064Async<I2C, W = StandardWiring> {
    i2c: I2C,
    pub(crate) bank: Bank<W>,
}

/// # Create a driver
impl<I2C> Saa1064Async<I2C> {
    /// Makes a driver, without using the bus. See [`Saa1064::new`].
    pub fn new(i2c: I2C, address: Address) -> Self {
        Self {
            i2c,
            bank: Bank::new(address.into()),
        }
    }

    /// Adapts the driver to a board that is wired differently. See [`Saa1064::with_wiring`].
    #[must_use]
    pub fn with_wiring(self, wiring: Wiring) -> Saa1064Async<I2C, Wiring> {
        Saa1064Async {
            i2c: self.i2c,
            bank: self.bank.with_wiring(wiring),
        }
    }
}

impl<I2C, W: Layout> Saa1064Async<I2C, W> {
    /// Sets the segment current without using the bus. See [`Saa1064::with_current`].
    #[must_use]
    pub fn with_current(mut self, current: Current) -> Self {
        self.bank.set_current(current);
        self
    }
}

/// # Show digits and change settings
impl<I2C: I2c, W: Layout> Saa1064Async<I2C, W> {
    /// Shows a frame. See [`Saa1064::show`].
    pub async fn show(&mut self, frame: Frame) -> Result<(), Error<I2C::Error>> {
        self.bank.show(frame)?;
        self.flush().await
    }

    /// Sets the current through each lit segment. See [`Saa1064::set_current`].
    pub async fn set_current(&mut self, current: Current) -> Result<(), Error<I2C::Error>> {
        self.bank.set_current(current);
        self.flush().await
    }

    /// Drives two static digits or four multiplexed ones. See [`Saa1064::set_width`].
    pub async fn set_width(&mut self, width: Width) -> Result<(), Error<I2C::Error>> {
        self.bank.set_width(width)?;
        self.flush().await
    }

    /// Darkens digits, and keeps their contents. See [`Saa1064::set_blanking`].
    pub async fn set_blanking(&mut self, blanking: Blanking) -> Result<(), Error<I2C::Error>> {
        self.bank.set_blanking(blanking);
        self.flush().await
    }

    /// Lights every segment, or returns to the frame. See [`Saa1064::set_segment_test`].
    pub async fn set_segment_test(&mut self, on: bool) -> Result<(), Error<I2C::Error>> {
        self.bank.set_segment_test(on);
        self.flush().await
    }

    /// Makes several changes, all of them or none. See [`Saa1064::update`].
    pub async fn update(
        &mut self,
        change: impl FnOnce(&mut Bank<W>) -> Result<(), Refusal>,
    ) -> Result<(), Error<I2C::Error>> {
        self.bank.update(change)?;
        self.flush().await
    }
}

/// # Recover from errors and power cuts
impl<I2C: I2c, W: Layout> Saa1064Async<I2C, W> {
    /// Retries any request that a bus error left unsent. See [`Saa1064::flush`].
    pub async fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
        self.send().await.map_err(Error::Bus)
    }

    /// Restores the display after a power cut. See [`Saa1064::recover`].
    pub async fn recover(&mut self) -> Result<bool, Error<I2C::Error>> {
        self.read_power_reset().await?;
        let lost_power = self.bank.has_lost_power();
        self.flush().await.map(|()| lost_power)
    }

    /// Writes every register in one transfer. See [`Saa1064::resend`].
    pub async fn resend(&mut self) -> Result<(), Error<I2C::Error>> {
        self.bank.mark_all_unsent();
        self.flush().await
    }

    /// Reads the power-reset flag. See [`Saa1064::read_power_reset`].
    pub async fn read_power_reset(&mut self) -> Result<bool, Error<I2C::Error>> {
        self.read_status().await.map(is_power_reset)
    }

    pub(crate) async fn read_status(&mut self) -> Result<u8, Error<I2C::Error>> {
        let before = self.bank.begin_status_read();
        let mut status = [0];
        self.i2c
            .read(self.bank.state.bus.address, &mut status)
            .await
            .map_err(Error::Bus)?;
        self.bank.end_status_read(before, status[0]);
        Ok(status[0])
    }

    async fn send(&mut self) -> Result<(), I2C::Error> {
        let mut buffer = self.bank.state.shadow.buffer();
        while let Some(burst) = self.bank.next_burst(&mut buffer) {
            let marks = self.bank.state.bus.begin_transfer();
            self.i2c
                .write(self.bank.state.bus.address, burst.bytes)
                .await?;
            self.bank.state.bus.marks = marks;
            self.bank.state.shadow.confirm(&burst);
        }
        self.bank.mark_restored();
        Ok(())
    }
}

/// # Inspect or release the driver
impl<I2C, W> Saa1064Async<I2C, W> {
    /// Returns the driver's copy of the frame and the settings. See [`Saa1064::bank`].
    pub fn bank(&self) -> &Bank<W> {
        &self.bank
    }

    /// Gives the bus back. See [`Saa1064::release`].
    pub fn release(self) -> I2C {
        self.i2c
    }
}

/// Shows the address and the driver's copy of the registers. The bus need not be `Debug`.
impl<I2C, W: fmt::Debug> fmt::Debug for Saa1064Async<I2C, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Saa1064Async")
            .field("bank", &self.bank)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl<I2C, W: defmt::Format> defmt::Format for Saa1064Async<I2C, W> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Saa1064Async {{ bank: {}, .. }}", self.bank);
    }
}
