//! A board as the drivers' bus, which makes up for a busy bus and a limited adapter.

use std::io;
use std::rc::Rc;

use embedded_hal::i2c::Operation::{self, Read, Write};
use embedded_hal::i2c::{ErrorType, I2c};

use super::{Board, BusError, Fault};
use crate::chips::AUTO_INCREMENT;
use crate::console::Console;

/// The adapter waits for the other master to finish, so there is no pause between tries.
const ARBITRATION_TRIES: usize = 5;

/// A board is opened for one address, so a port ignores the address that a driver gives it.
#[derive(Clone)]
pub struct Port {
    pub board: Rc<dyn Board>,
    pub address: u8,
}

impl Port {
    /// Draws what the chip shows, if it is simulated.
    pub fn draw(&self, console: &mut Console<'_>) -> io::Result<()> {
        match self.board.picture() {
            Some(picture) => writeln!(console.output, "\n{picture}"),
            None => Ok(()),
        }
    }

    /// Reads a blinker's registers one at a time.
    pub fn read_singly(&self, registers: impl Iterator<Item = u8>) -> Result<Vec<u8>, BusError> {
        let read = |register| {
            let mut value = [0];
            self.transfer(&mut [Write(&[register]), Read(&mut value)])?;
            Ok(value[0])
        };
        registers.map(read).collect()
    }

    /// Makes one whole transfer, and tries again if another master wins the bus.
    pub fn transfer(&self, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        let mut tries = 1;
        loop {
            match self.board.transfer(operations) {
                Err(Fault::ArbitrationLost) if tries < ARBITRATION_TRIES => tries += 1,
                outcome => {
                    return outcome.map_err(|fault| BusError {
                        address: self.address,
                        fault,
                    });
                }
            }
        }
    }
}

impl ErrorType for Port {
    type Error = BusError;
}

impl I2c for Port {
    fn transaction(&mut self, _: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        let error = match self.transfer(operations) {
            Err(error) if matches!(error.fault, Fault::Unsupported) => error,
            outcome => return outcome,
        };
        // An adapter that has no long transfers gets one register at a time.
        let registers_from = |command: u8| command & !AUTO_INCREMENT..;
        match operations {
            [Write([command, values @ ..])] => registers_from(*command)
                .zip(values)
                .try_for_each(|(register, &value)| self.transfer(&mut [Write(&[register, value])])),
            [Write([command]), Read(values)] => {
                let registers = registers_from(*command).take(values.len());
                values.copy_from_slice(&self.read_singly(registers)?);
                Ok(())
            }
            _ => Err(error),
        }
    }
}
