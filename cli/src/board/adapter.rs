//! A transfer in the form that a Linux adapter can make: plain I²C if it has that, and else SMBus.
//!
//! SMBus is the last resort because Linux's driver for the MCP2221, which also has plain I²C,
//! reports success for an SMBus block read without reading anything.

use std::io;

use embedded_hal::i2c::Operation::{self, Read, Write};
use i2cdev::core::I2CDevice;

use super::Fault;

/// `i2cdev`'s own trait for this has messages that a stand-in cannot look into.
pub trait PlainI2c {
    fn plain_transfer(&mut self, operations: &mut [Operation<'_>]) -> io::Result<()>;
}

pub struct Adapter<D> {
    device: D,
    /// `i2cdev` cannot ask for an adapter's functionality, so the first transfer finds this out.
    /// The kernel refuses what an adapter lacks before it touches the bus.
    has_plain_i2c: Option<bool>,
}

impl<D: PlainI2c + I2CDevice<Error: Into<io::Error>>> Adapter<D> {
    pub fn new(device: D) -> Self {
        Self {
            device,
            has_plain_i2c: None,
        }
    }

    pub fn transfer(&mut self, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        if self.has_plain_i2c != Some(false) {
            let outcome = self.device.plain_transfer(operations).map_err(Fault::from);
            let is_supported = !matches!(outcome, Err(Fault::Unsupported));
            if *self.has_plain_i2c.get_or_insert(is_supported) {
                return outcome;
            }
        }
        self.smbus_transfer(operations)
    }

    fn smbus_transfer(&mut self, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        let device = &mut self.device;
        let outcome = match operations {
            [Read([value])] => device.smbus_read_byte().map(|read| *value = read),
            [Write([command, value])] => device.smbus_write_byte_data(*command, *value),
            [Write([command, values @ ..])] => device.smbus_write_i2c_block_data(*command, values),
            [Write([command]), Read([value])] => device
                .smbus_read_byte_data(*command)
                .map(|read| *value = read),
            [Write([command]), Read(values)] => {
                match device.smbus_read_i2c_block_data(*command, values.len() as u8) {
                    Ok(block) if block.len() != values.len() => return Err(Fault::Unsupported),
                    outcome => outcome.map(|block| values.copy_from_slice(&block)),
                }
            }
            _ => return Err(Fault::Unsupported),
        };
        outcome.map_err(|error| Fault::from(error.into()))
    }
}
