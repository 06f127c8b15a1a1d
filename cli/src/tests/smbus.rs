//! The commands through a stand-in for an adapter that does only SMBus.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::i2c::Operation::{self, Read, Write};
use i2cdev::core::I2CDevice;

use super::{Bench, assert_says, blinkers, run};
use crate::board::{Board, smbus};
use crate::chips::ChipName::{self, Pca9552, Saa1064};
use crate::failure::Failure;

struct Adapter {
    bench: Rc<Bench>,
    /// The most data bytes that it takes in one transfer.
    most: usize,
}

fn unsupported<T>() -> io::Result<T> {
    Err(io::Error::from_raw_os_error(libc::EOPNOTSUPP))
}

impl I2CDevice for Adapter {
    type Error = io::Error;

    fn smbus_read_byte(&mut self) -> io::Result<u8> {
        let mut byte = [0];
        self.bench.transfer(&mut [Read(&mut byte)])?;
        Ok(byte[0])
    }

    fn smbus_read_byte_data(&mut self, register: u8) -> io::Result<u8> {
        Ok(self.smbus_read_i2c_block_data(register, 1)?[0])
    }

    fn smbus_write_byte_data(&mut self, register: u8, value: u8) -> io::Result<()> {
        self.smbus_write_i2c_block_data(register, &[value])
    }

    fn smbus_read_i2c_block_data(&mut self, register: u8, count: u8) -> io::Result<Vec<u8>> {
        let mut block = vec![0; count.into()];
        if block.len() > self.most {
            return unsupported();
        }
        self.bench
            .transfer(&mut [Write(&[register]), Read(&mut block)])?;
        Ok(block)
    }

    fn smbus_write_i2c_block_data(&mut self, register: u8, values: &[u8]) -> io::Result<()> {
        if values.len() > self.most {
            return unsupported();
        }
        self.bench
            .transfer(&mut [Write(&[&[register], values].concat())])
    }

    fn read(&mut self, _: &mut [u8]) -> io::Result<()> {
        unsupported()
    }

    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        unsupported()
    }

    fn smbus_write_quick(&mut self, _: bool) -> io::Result<()> {
        unsupported()
    }

    fn smbus_read_block_data(&mut self, _: u8) -> io::Result<Vec<u8>> {
        unsupported()
    }

    fn smbus_write_block_data(&mut self, _: u8, _: &[u8]) -> io::Result<()> {
        unsupported()
    }

    fn smbus_process_block(&mut self, _: u8, _: &[u8]) -> io::Result<Vec<u8>> {
        unsupported()
    }
}

impl Board for RefCell<Adapter> {
    fn name(&self) -> String {
        self.borrow().bench.name()
    }

    fn transfer(&self, operations: &mut [Operation<'_>]) -> io::Result<()> {
        smbus::transfer(&mut *self.borrow_mut(), operations)
    }

    fn now(&self) -> Duration {
        self.borrow().bench.now()
    }

    fn sleep(&self, time: Duration) -> Result<(), Failure> {
        self.borrow().bench.sleep(time)
    }
}

fn behind_adapter(chip: ChipName, most: usize) -> (Rc<Bench>, Rc<RefCell<Adapter>>) {
    let bench = Bench::new(chip);
    (
        bench.clone(),
        Rc::new(RefCell::new(Adapter { bench, most })),
    )
}

#[test]
fn every_command_does_the_same_with_block_transfers_and_without() {
    for most in [32, 1] {
        for chip in blinkers() {
            let (direct, (bench, adapter)) = (Bench::new(chip), behind_adapter(chip, most));
            for command in [
                "blink all 1s 30%",
                "on 0",
                "status",
                "walk 1",
                "check 0",
                "dim all 5%",
            ] {
                assert_eq!(
                    run(&adapter, chip, command),
                    (run(&direct, chip, command).0, Ok(()))
                );
                assert_eq!(bench.chip().registers(), direct.chip().registers());
            }
            assert_eq!(bench.writes() == direct.writes(), most == 32);
            assert_eq!(bench.board.bus.violations(), []);
        }
        let (bench, adapter) = behind_adapter(Saa1064, most);
        assert_says(&run(&adapter, Saa1064, "status").0, &["was set"]);
        run(&adapter, Saa1064, "show -1.25").1.unwrap();
        assert_eq!(bench.display().text(), "-1.25");
    }
}

#[test]
fn absent_chip_and_useless_adapter_are_told_apart() {
    let (bench, adapter) = behind_adapter(Pca9552, 32);
    bench.chip().power_off();
    assert_says(
        &run(&adapter, Pca9552, "status").1.unwrap_err(),
        &["no answer"],
    );
    assert_eq!(bench.board.bus.take_traffic().transfers.len(), 1);

    let (_, adapter) = behind_adapter(Pca9552, 0);
    assert_says(
        &run(&adapter, Pca9552, "status").1.unwrap_err(),
        &["Use another bus"],
    );
}
