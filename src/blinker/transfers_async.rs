//! The async driver's transfers. They repeat those of `transfers.rs`, which has their docs.

use embedded_hal_async::i2c::I2c;

use super::bank::{Doubt, Next, PROOF_PSC0, Read, ReadBack, State};
use super::chip::AUTO_INCREMENT;
use super::{Bank, BlinkerAsync, Chip};
use crate::Error;

impl<C: Chip, I2C: I2c> BlinkerAsync<C, I2C> {
    pub(crate) async fn catch_up(&mut self) -> Result<(), Error<I2C::Error>> {
        if self.bank.state.must_read() {
            self.compare().await?;
        }
        if self.bank.has_gpios() {
            self.send().await?;
        }
        Ok(())
    }

    pub(crate) async fn compare(&mut self) -> Result<bool, Error<I2C::Error>> {
        let mut read = self.bank.expect_read();
        self.read_back(&mut read, Doubt::Nothing).await?;
        Ok(self.bank.believe(&read))
    }

    pub(crate) async fn read_back(
        &mut self,
        read: &mut ReadBack,
        doubt: Doubt,
    ) -> Result<(), Error<I2C::Error>> {
        loop {
            self.read(Bank::<C>::register_read(read))
                .await
                .map_err(Error::Bus)?;
            match self.bank.judge(read, doubt) {
                Next::Believe => return Ok(()),
                Next::Disagreement | Next::DeadBus => return Err(Error::DeadBus),
                Next::ReadAgain => {}
                Next::WriteProof => {
                    let marks = self.bank.state.bus.begin_transfer();
                    self.i2c
                        .write(self.bank.state.bus.address, &[C::MAP.psc0, PROOF_PSC0])
                        .await
                        .map_err(Error::Bus)?;
                    self.bank.state.bus.marks = marks;
                }
            }
        }
    }

    pub(super) async fn read(&mut self, (command, answer): Read<'_>) -> Result<(), I2C::Error> {
        let marks = self.bank.state.bus.begin_transfer();
        self.i2c
            .write_read(self.bank.state.bus.address, &command, answer)
            .await?;
        self.bank.state.bus.marks = marks;
        Ok(())
    }

    /// The calls await this rather than `flush`, which would nest one more future in each.
    pub(crate) fn send(&mut self) -> impl Future<Output = Result<(), Error<I2C::Error>>> {
        send::<C, _>(&mut self.i2c, &mut self.bank.state)
    }
}

pub(super) async fn send<C: Chip, I2C: I2c>(
    i2c: &mut I2C,
    state: &mut State,
) -> Result<(), Error<I2C::Error>> {
    let mut buffer = state.shadow.buffer();
    while let Some(burst) = state
        .shadow
        .next_burst(C::MAP.psc0, AUTO_INCREMENT, &mut buffer)
    {
        if state.must_read() {
            return Err(Error::NeedsRead);
        }
        let marks = state.bus.begin_transfer();
        i2c.write(state.bus.address, burst.bytes)
            .await
            .map_err(Error::Bus)?;
        state.bus.marks = marks;
        state.shadow.confirm(&burst);
    }
    Ok(())
}
