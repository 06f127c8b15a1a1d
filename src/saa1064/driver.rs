//! The blocking driver. The bank makes every decision, and this file makes the transfers.

use core::fmt;

use embedded_hal::i2c::I2c;

use super::bank::is_power_reset;
use super::{Address, Bank, Blanking, Current, Frame, Layout, StandardWiring, Width, Wiring};
use crate::{Error, Refusal};

/// The blocking driver for an SAA1064. Each call changes one thing, such as the digits or the
/// current, and keeps the other settings.
///
/// ```
/// use i2c_leds::saa1064::{Address, Frame, Saa1064};
///
/// # fn example<I2C: embedded_hal::i2c::I2c>(i2c: I2C) -> Result<(), i2c_leds::Error<I2C::Error>> {
/// let mut display = Saa1064::new(i2c, Address::default());
/// display.show(Frame::integer(42)?)?;
/// # Ok(()) }
/// ```
///
/// # Errors
///
/// After [`Error::Refused`], nothing has changed and the request is dropped. Every call that uses
/// the bus can also return [`Error::Bus`]. The driver then keeps your request, and the next write
/// or [`flush`](Self::flush) retries it.
pub struct Saa1064<I2C, W = StandardWiring> {
    i2c: I2C,
    pub(crate) bank: Bank<W>,
}

/// # Create a driver
impl<I2C> Saa1064<I2C> {
    /// Makes a driver for four multiplexed digits, which start dark and at 3 mA a segment. This does
    /// not use the bus, and the first write sends every register.
    pub fn new(i2c: I2C, address: Address) -> Self {
        Self {
            i2c,
            bank: Bank::new(address.into()),
        }
    }

    /// Adapts the driver to a board whose segments or digits are in another order, or that is
    /// mounted upside down.
    #[must_use]
    pub fn with_wiring(self, wiring: Wiring) -> Saa1064<I2C, Wiring> {
        Saa1064 {
            i2c: self.i2c,
            bank: self.bank.with_wiring(wiring),
        }
    }
}

impl<I2C, W: Layout> Saa1064<I2C, W> {
    /// Sets the current through each lit segment, in place of the default of 3 mA. This does not use
    /// the bus: the setting goes out with the next write.
    ///
    /// [`Current`] says what a board needs for more.
    #[must_use]
    pub fn with_current(mut self, current: Current) -> Self {
        self.bank.set_current(current);
        self
    }
}

/// # Show digits and change settings
impl<I2C: I2c, W: Layout> Saa1064<I2C, W> {
    /// Shows a frame. A two-digit display shows whichever half of the frame has lit segments, so a
    /// short text and a short number both fit.
    ///
    /// # Errors
    ///
    /// [`Refusal::FrameTooWide`] on a two-digit display, if both halves have lit segments.
    pub fn show(&mut self, frame: Frame) -> Result<(), Error<I2C::Error>> {
        self.bank.show(frame)?;
        self.flush()
    }

    /// Changes the current through each lit segment. To choose the current that the display starts
    /// with, use [`with_current`](Self::with_current).
    #[doc(alias("brightness", "C4", "C5", "C6"))]
    pub fn set_current(&mut self, current: Current) -> Result<(), Error<I2C::Error>> {
        self.bank.set_current(current);
        self.flush()
    }

    /// Drives two static digits or four multiplexed ones.
    ///
    /// # Errors
    ///
    /// [`Refusal::FrameTooWide`] if the present frame does not fit two digits.
    #[doc(alias = "C0")]
    pub fn set_width(&mut self, width: Width) -> Result<(), Error<I2C::Error>> {
        self.bank.set_width(width)?;
        self.flush()
    }

    /// Darkens digits, and keeps their contents.
    ///
    /// The chip's blanking bits may not darken static digits whose anodes are tied to the supply.
    /// So on a two-digit display, the driver also clears the blanked digits' registers. A segment
    /// test may still light those digits.
    #[doc(alias("C1", "C2"))]
    pub fn set_blanking(&mut self, blanking: Blanking) -> Result<(), Error<I2C::Error>> {
        self.bank.set_blanking(blanking);
        self.flush()
    }

    /// Lights every segment, or returns to the frame.
    #[doc(alias("C3", "lamp_test"))]
    pub fn set_segment_test(&mut self, on: bool) -> Result<(), Error<I2C::Error>> {
        self.bank.set_segment_test(on);
        self.flush()
    }

    /// Makes several changes together, and sends only the end result. If `change` returns a
    /// refusal, none of them is made.
    ///
    /// ```
    /// use i2c_leds::saa1064::{Current, Frame, Saa1064, Width};
    ///
    /// # fn example<I2C: embedded_hal::i2c::I2c>(mut display: Saa1064<I2C>)
    /// # -> Result<(), i2c_leds::Error<I2C::Error>> {
    /// display.update(|bank| {
    ///     bank.show(Frame::integer(42)?)?;
    ///     bank.set_current(Current::Ma6);
    ///     bank.set_width(Width::Two)
    /// })?;
    /// # Ok(()) }
    /// ```
    ///
    /// # Errors
    ///
    /// The refusal that `change` returns.
    pub fn update(
        &mut self,
        change: impl FnOnce(&mut Bank<W>) -> Result<(), Refusal>,
    ) -> Result<(), Error<I2C::Error>> {
        self.bank.update(change)?;
        self.flush()
    }
}

/// # Recover from errors and power cuts
impl<I2C: I2c, W: Layout> Saa1064<I2C, W> {
    /// Retries any request that a bus error left unsent. If there is none, this does not use the
    /// bus. On a new driver, it writes every register.
    // Inlining this saves a few instructions in `show`.
    #[inline(always)]
    pub fn flush(&mut self) -> Result<(), Error<I2C::Error>> {
        self.send().map_err(Error::Bus)
    }

    /// Repairs the display after a power cut. It reads the power-reset flag, and rewrites every
    /// register if the flag is set. It also retries any unsent request. Returns whether it restored
    /// the display. Call it about once a second, or let [`Watched`](crate::Watched) do that for
    /// you.
    ///
    /// `true` does not prove a power cut. The flag is also set when the chip first gets power, and
    /// a bus that reads as all ones looks the same. If an earlier call found the flag and then
    /// failed, this one completes the repair and returns `true`.
    pub fn recover(&mut self) -> Result<bool, Error<I2C::Error>> {
        self.read_power_reset()?;
        let lost_power = self.bank.has_lost_power();
        self.flush().map(|()| lost_power)
    }

    /// Writes every register in one transfer, whatever the driver believes the chip holds.
    ///
    /// The chip cannot be read back, so this is the only cure if noise or another master has
    /// changed a register.
    pub fn resend(&mut self) -> Result<(), Error<I2C::Error>> {
        self.bank.mark_all_unsent();
        self.flush()
    }

    /// Returns whether the chip has lost power since its status was last read. This writes no
    /// register, so it is also the way to find out whether the chip is fitted.
    ///
    /// Reading clears the flag in the chip, so the driver remembers it. If the flag was set, or if
    /// the read failed, the next write sends every register.
    #[doc(alias("PR", "status", "probe"))]
    pub fn read_power_reset(&mut self) -> Result<bool, Error<I2C::Error>> {
        self.read_status().map(is_power_reset)
    }

    pub(crate) fn read_status(&mut self) -> Result<u8, Error<I2C::Error>> {
        let before = self.bank.begin_status_read();
        let mut status = [0];
        self.i2c
            .read(self.bank.state.bus.address, &mut status)
            .map_err(Error::Bus)?;
        self.bank.end_status_read(before, status[0]);
        Ok(status[0])
    }

    /// This returns the HAL's own error, which fits a processor register where an `Error` does not.
    fn send(&mut self) -> Result<(), I2C::Error> {
        let mut buffer = self.bank.state.shadow.buffer();
        while let Some(burst) = self.bank.next_burst(&mut buffer) {
            let bus = &mut self.bank.state.bus;
            self.i2c
                .write(bus.address, burst.bytes)
                .inspect_err(|_| bus.mark_failed())?;
            self.bank.state.shadow.confirm(&burst);
        }
        self.bank.mark_restored();
        Ok(())
    }
}

/// # Inspect or release the driver
impl<I2C, W> Saa1064<I2C, W> {
    /// Returns the driver's copy of the frame and the settings.
    pub fn bank(&self) -> &Bank<W> {
        &self.bank
    }

    /// Gives the bus back. The chip carries on as it is.
    pub fn release(self) -> I2C {
        self.i2c
    }
}

/// Shows the address and the driver's copy of the registers. The bus need not be `Debug`.
impl<I2C, W: fmt::Debug> fmt::Debug for Saa1064<I2C, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Saa1064")
            .field("bank", &self.bank)
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl<I2C, W: defmt::Format> defmt::Format for Saa1064<I2C, W> {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "Saa1064 {{ bank: {}, .. }}", self.bank);
    }
}
