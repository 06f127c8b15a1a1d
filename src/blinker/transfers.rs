//! The blocking driver's transfers. The bank decides which to make.

use embedded_hal::digital::PinState;
use embedded_hal::i2c::I2c;

use super::bank::{Doubt, Next, PROOF_PSC0, Read, ReadBack, State};
use super::chip::AUTO_INCREMENT;
use super::{Bank, Blinker, Chip};
use crate::Error;
use crate::error::Failure;

impl<C: Chip, I2C: I2c> Blinker<C, I2C> {
    /// Reads and repairs the chip if the driver may not write without that.
    pub(crate) fn recover_if_unsure(&mut self) -> Result<(), Error<I2C::Error>> {
        if self.bank.state.must_read() {
            self.recover()?;
        }
        Ok(())
    }

    /// Does the same, and also sends any release of a GPIO that is still unsent.
    pub(crate) fn catch_up(&mut self) -> Result<(), Error<I2C::Error>> {
        self.recover_if_unsure()?;
        if self.bank.has_gpios() {
            self.flush()?;
        }
        Ok(())
    }

    /// Reads the registers, and marks what the chip lacks for sending. Tells whether it lacked
    /// anything.
    pub(crate) fn compare(&mut self) -> Result<bool, Failure<I2C::Error>> {
        let mut read = self.bank.expect_read();
        self.read_back(&mut read, Doubt::Nothing)?;
        Ok(self.bank.believe(&read))
    }

    /// Reads the registers until the answer can be believed.
    pub(crate) fn read_back(
        &mut self,
        read: &mut ReadBack,
        doubt: Doubt,
    ) -> Result<(), Failure<I2C::Error>> {
        loop {
            self.read(Bank::<C>::register_read(read))
                .map_err(Failure::Bus)?;
            match self.bank.judge(read, doubt) {
                Next::Believe => return Ok(()),
                Next::Disagreement | Next::DeadBus => return Err(Failure::DeadBus),
                Next::ReadAgain => {}
                Next::WriteProof => self.write_proof().map_err(Failure::Bus)?,
            }
        }
    }

    fn write_proof(&mut self) -> Result<(), I2C::Error> {
        let bus = &mut self.bank.state.bus;
        self.i2c
            .write(bus.address, &[C::MAP.psc0, PROOF_PSC0])
            .inspect_err(|_| bus.mark_failed())
    }

    /// Reads one pin's level, and writes no register.
    pub(super) fn read_level(&mut self, led: C::Led) -> Result<PinState, Error<I2C::Error>> {
        let mut levels = [0];
        self.read(Bank::<C>::pin_read(led, &mut levels))
            .map_err(Error::Bus)?;
        Ok(Bank::<C>::pin(led, levels))
    }

    pub(super) fn read(&mut self, (command, answer): Read<'_>) -> Result<(), I2C::Error> {
        let bus = &mut self.bank.state.bus;
        self.i2c
            .write_read(bus.address, &command, answer)
            .inspect_err(|_| bus.mark_failed())
    }

    // Inlining this makes `on` and `off` smaller on a Cortex-M0.
    #[inline(always)]
    pub(crate) fn send(&mut self) -> Result<(), Failure<I2C::Error>> {
        send(&mut self.i2c, &mut self.bank.state, C::MAP.psc0)
    }
}

/// Sends the unsent registers. This is not a method, so that all chips share its code.
pub(super) fn send<I2C: I2c>(
    i2c: &mut I2C,
    state: &mut State,
    psc0: u8,
) -> Result<(), Failure<I2C::Error>> {
    if state.must_read() {
        return if state.shadow.unsent() == 0 {
            Ok(())
        } else {
            Err(Failure::NeedsRead)
        };
    }
    let mut buffer = state.shadow.buffer();
    while let Some(burst) = state.shadow.next_burst(psc0, AUTO_INCREMENT, &mut buffer) {
        i2c.write(state.bus.address, burst.bytes)
            .inspect_err(|_| state.bus.mark_failed())
            .map_err(Failure::Bus)?;
        state.shadow.confirm(&burst);
    }
    Ok(())
}
