//! Makes `rp2040-hal`'s I²C driver report every NACK, and return only when a transfer is over.
//!
//! By itself, version 0.12 returns `Ok` for a write that got a NACK. It also returns from a read
//! before the STOP, and a write that comes next takes that STOP for its own. That write then
//! returns early, and the transfer after it flushes its bytes.
//!
//! This wrapper can still miss the NACK of a write of more than 16 bytes, because the HAL then
//! clears the abort itself. The drivers of `i2c-leds` never make such a write.

use embedded_hal::i2c::{ErrorType, I2c, Operation};
use rp2040_hal::i2c::{Error, I2C};
use rp2040_hal::pac::I2C0;

/// The HAL's driver for I2C0, on any pins.
pub struct CheckedBus<Pins>(I2C<I2C0, Pins>);

impl<Pins> CheckedBus<Pins> {
    pub fn new(i2c: I2C<I2C0, Pins>) -> Self {
        Self(i2c)
    }

    /// Waits until the transfer is over, and returns how it really ended.
    fn finish(&mut self, result: Result<(), Error>) -> Result<(), Error> {
        // SAFETY: `self` owns I2C0 through the HAL's driver, which is between two calls.
        let registers = unsafe { &*I2C0::ptr() };
        loop {
            // Both flags come from one read, since the controller can take a byte between two.
            let status = registers.ic_status().read();
            if status.tfe().bit_is_set() && status.activity().bit_is_clear() {
                break;
            }
        }
        // The reason is read first, because clearing the interrupts clears it too.
        let abort_reason = registers.ic_tx_abrt_source().read().bits();
        registers.ic_clr_intr().read();
        result?;
        match abort_reason {
            0 => Ok(()),
            reason => Err(Error::Abort(reason)),
        }
    }
}

impl<Pins> ErrorType for CheckedBus<Pins> {
    type Error = Error;
}

// All four methods are forwarded, so that a copy also works on a HAL whose `transaction` does not.
impl<Pins> I2c for CheckedBus<Pins> {
    fn read(&mut self, address: u8, into: &mut [u8]) -> Result<(), Error> {
        let result = self.0.read(address, into);
        self.finish(result)
    }

    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), Error> {
        let result = self.0.write(address, bytes);
        self.finish(result)
    }

    fn write_read(&mut self, address: u8, bytes: &[u8], into: &mut [u8]) -> Result<(), Error> {
        let result = self.0.write_read(address, bytes, into);
        self.finish(result)
    }

    fn transaction(&mut self, address: u8, steps: &mut [Operation<'_>]) -> Result<(), Error> {
        let result = self.0.transaction(address, steps);
        self.finish(result)
    }
}
