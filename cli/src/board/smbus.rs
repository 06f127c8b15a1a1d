//! The drivers' transfers in their SMBus forms, which the kernel serves on every kind of adapter.

use std::io;

use embedded_hal::i2c::Operation;
use i2cdev::core::I2CDevice;

/// The bit of a blinker's command byte that asks for auto-increment. An SAA1064's never has it.
const AUTO_INCREMENT: u8 = 0x10;

pub fn transfer<D>(device: &mut D, operations: &mut [Operation<'_>]) -> io::Result<()>
where
    D: I2CDevice<Error: Into<io::Error>>,
{
    match operations {
        [Operation::Read([byte])] => *byte = device.smbus_read_byte().map_err(kind)?,
        [Operation::Write([command, byte])] => device
            .smbus_write_byte_data(*command, *byte)
            .map_err(kind)?,
        [Operation::Write([command]), Operation::Read([byte])] => {
            *byte = device.smbus_read_byte_data(*command).map_err(kind)?
        }
        // Some adapters have no block transfers. They get one register at a time.
        [Operation::Write([command, bytes @ ..])] => {
            match device
                .smbus_write_i2c_block_data(*command, bytes)
                .map_err(kind)
            {
                Err(error) if error.kind() == io::ErrorKind::Unsupported => {
                    for (register, byte) in (command & !AUTO_INCREMENT..).zip(bytes) {
                        device
                            .smbus_write_byte_data(register, *byte)
                            .map_err(kind)?;
                    }
                }
                outcome => outcome?,
            }
        }
        [Operation::Write([command]), Operation::Read(bytes)] => {
            match device
                .smbus_read_i2c_block_data(*command, bytes.len() as u8)
                .map_err(kind)
            {
                Ok(block) if block.len() == bytes.len() => bytes.copy_from_slice(&block),
                Err(error) if error.kind() != io::ErrorKind::Unsupported => return Err(error),
                _ => {
                    for (register, byte) in (command & !AUTO_INCREMENT..).zip(bytes.iter_mut()) {
                        *byte = device.smbus_read_byte_data(register).map_err(kind)?;
                    }
                }
            }
        }
        _ => return Err(io::ErrorKind::InvalidInput.into()),
    }
    Ok(())
}

/// Gives `EOPNOTSUPP` its kind, which `std` does only in newer versions.
fn kind(error: impl Into<io::Error>) -> io::Error {
    match error.into() {
        error if error.raw_os_error() == Some(libc::EOPNOTSUPP) => {
            io::ErrorKind::Unsupported.into()
        }
        error => error,
    }
}
