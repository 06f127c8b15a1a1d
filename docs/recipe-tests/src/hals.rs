//! Stand-ins for the HALs that some recipes adapt, on the simulated bus.

use std::cell::Cell;

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use embedded_hal_02::blocking::i2c as old;
use i2c_leds::sim;

/// A peripheral that borrows its pins, and counts how often one is dropped.
pub struct Peripheral<'a> {
    pub bus: &'a mut sim::Bus,
    pub drops: &'a Cell<usize>,
}

impl ErrorType for Peripheral<'_> {
    type Error = ErrorKind;
}

impl I2c for Peripheral<'_> {
    fn transaction(&mut self, address: u8, steps: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        self.bus.transaction(address, steps)
    }
}

impl Drop for Peripheral<'_> {
    fn drop(&mut self) {
        self.drops.set(self.drops.get() + 1);
    }
}

/// A bus that has only the traits of `embedded-hal` 0.2.
pub struct OldHal(pub sim::Bus);

impl old::Write for OldHal {
    type Error = ErrorKind;

    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.0.write(address, bytes)
    }
}

impl old::Read for OldHal {
    type Error = ErrorKind;

    fn read(&mut self, address: u8, into: &mut [u8]) -> Result<(), ErrorKind> {
        self.0.read(address, into)
    }
}

impl old::WriteRead for OldHal {
    type Error = ErrorKind;

    fn write_read(&mut self, address: u8, bytes: &[u8], into: &mut [u8]) -> Result<(), ErrorKind> {
        self.0.write_read(address, bytes, into)
    }
}
