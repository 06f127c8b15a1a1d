//! The commands through stand-ins for Linux's adapters, and the faults that those report.

use std::cell::{Cell, RefCell};
use std::io;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::i2c::Operation::{self, Read, Write};
use i2cdev::core::I2CDevice;

use super::{Bench, assert_says, blinkers, run, run_on};
use crate::board::adapter::{Adapter, PlainI2c};
use crate::board::{Board, Fault, Interrupted};
use crate::chips::ChipName::{self, Pca9532, Pca9552, Saa1064};

#[derive(Clone, Copy, Debug)]
struct Abilities {
    /// The most data bytes in a plain transfer, and in an SMBus one.
    plain: usize,
    smbus: usize,
    /// Whether an SMBus block read reports success without reading.
    skips_block_reads: bool,
}

const PLAIN: Abilities = Abilities {
    plain: 8192,
    smbus: 32,
    skips_block_reads: false,
};
const SMBUS_BLOCKS: Abilities = Abilities { plain: 0, ..PLAIN };
const SMBUS_BYTES: Abilities = Abilities {
    smbus: 1,
    ..SMBUS_BLOCKS
};
const MCP2221: Abilities = Abilities {
    skips_block_reads: true,
    ..PLAIN
};

struct Device {
    bench: Rc<Bench>,
    abilities: Abilities,
}

fn unsupported<T>() -> io::Result<T> {
    Err(io::Error::from_raw_os_error(libc::EOPNOTSUPP))
}

impl Device {
    fn carry(&self, most: usize, operations: &mut [Operation<'_>]) -> io::Result<()> {
        let data_bytes = match operations {
            [.., Read(buffer)] => buffer.len(),
            [.., Write(bytes)] => bytes.len() - 1,
            [] => panic!("an empty transfer"),
        };
        if data_bytes > most {
            return unsupported();
        }
        let outcome = self.bench.transfer(operations);
        outcome.map_err(|_| io::Error::from_raw_os_error(libc::ENXIO))
    }
}

impl PlainI2c for Device {
    fn plain_transfer(&mut self, operations: &mut [Operation<'_>]) -> io::Result<()> {
        self.carry(self.abilities.plain, operations)
    }
}

impl I2CDevice for Device {
    type Error = io::Error;

    fn smbus_read_byte(&mut self) -> io::Result<u8> {
        let mut byte = [0];
        self.carry(self.abilities.smbus, &mut [Read(&mut byte)])?;
        Ok(byte[0])
    }

    fn smbus_read_byte_data(&mut self, register: u8) -> io::Result<u8> {
        let mut byte = [0];
        self.carry(
            self.abilities.smbus,
            &mut [Write(&[register]), Read(&mut byte)],
        )?;
        Ok(byte[0])
    }

    fn smbus_write_byte_data(&mut self, register: u8, value: u8) -> io::Result<()> {
        self.smbus_write_i2c_block_data(register, &[value])
    }

    fn smbus_read_i2c_block_data(&mut self, register: u8, count: u8) -> io::Result<Vec<u8>> {
        let mut block = vec![0; count.into()];
        if !self.abilities.skips_block_reads {
            self.carry(
                self.abilities.smbus,
                &mut [Write(&[register]), Read(&mut block)],
            )?;
        }
        Ok(block)
    }

    fn smbus_write_i2c_block_data(&mut self, register: u8, values: &[u8]) -> io::Result<()> {
        self.carry(
            self.abilities.smbus,
            &mut [Write(&[&[register], values].concat())],
        )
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

struct Behind {
    bench: Rc<Bench>,
    adapter: RefCell<Adapter<Device>>,
}

impl Board for Behind {
    fn name(&self) -> String {
        self.bench.name()
    }

    fn transfer(&self, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        self.adapter.borrow_mut().transfer(operations)
    }

    fn now(&self) -> Duration {
        self.bench.now()
    }

    fn sleep(&self, time: Duration) -> Result<(), Interrupted> {
        self.bench.sleep(time)
    }
}

/// Runs a command through an adapter that has just been opened.
fn through(
    abilities: Abilities,
    bench: &Rc<Bench>,
    chip: ChipName,
    command: &str,
) -> super::Outcome {
    let adapter = RefCell::new(Adapter::new(Device {
        bench: bench.clone(),
        abilities,
    }));
    let board = Rc::new(Behind {
        bench: bench.clone(),
        adapter,
    });
    run_on(board, &bench.progress, chip, command, &mut io::empty())
}

#[test]
fn every_command_does_the_same_through_every_adapter() {
    // The last has a limit on the length of a plain transfer, as some real adapters have.
    let limited = Abilities {
        plain: 4,
        ..MCP2221
    };
    for (abilities, has_long_transfers) in [
        (PLAIN, true),
        (SMBUS_BLOCKS, true),
        (MCP2221, true),
        (SMBUS_BYTES, false),
        (limited, false),
    ] {
        println!("{abilities:?}");
        for chip in blinkers() {
            let (direct, bench) = (Bench::new(chip), Bench::new(chip));
            for command in [
                "blink all 1s 30%",
                "on 0",
                "status",
                "walk 1",
                "check 0",
                "dim all 5%",
            ] {
                let but_for_the_size = |output: String| {
                    String::from_iter(output.lines().filter(|line| !line.starts_with("Its size")))
                };
                let (output, outcome) = through(abilities, &bench, chip, command);
                let expected = run(&direct, chip, command).0;
                assert_eq!(
                    (but_for_the_size(output), outcome),
                    (but_for_the_size(expected), Ok(()))
                );
                assert_eq!(bench.chip().registers(), direct.chip().registers());
                assert_eq!(
                    bench.progress.take().contains("no long reads"),
                    !has_long_transfers
                );
            }
            assert_eq!(bench.writes() == direct.writes(), has_long_transfers);
            assert_eq!(bench.board.bus.violations(), []);
        }
        let bench = Bench::new(Saa1064);
        assert_says(
            &through(abilities, &bench, Saa1064, "status").0,
            &["was set"],
        );
        through(abilities, &bench, Saa1064, "show -1.25").1.unwrap();
        assert_eq!(bench.display().text(), "-1.25");
    }
}

#[test]
fn pins_are_still_tested_without_long_reads() {
    let bench = Bench::new(Pca9532);
    let message = through(SMBUS_BYTES, &bench, Pca9552, "on 0").1.unwrap_err();
    assert_says(&message, &["A PCA9532 or LP3943 or LP3944 would fit"]);
    assert_eq!(bench.writes().len(), 0);
}

#[test]
fn absent_chip_and_useless_adapter_are_told_apart() {
    let bench = Bench::new(Pca9552);
    bench.chip().power_off();
    for abilities in [PLAIN, SMBUS_BYTES] {
        assert_says(
            &through(abilities, &bench, Pca9552, "status").1.unwrap_err(),
            &["no answer"],
        );
        assert_eq!(bench.board.bus.take_traffic().transfers.len(), 1);
    }
    let useless = Abilities {
        smbus: 0,
        ..SMBUS_BYTES
    };
    assert_says(
        &through(useless, &bench, Pca9552, "status").1.unwrap_err(),
        &["Use another bus"],
    );
}

/// A chip whose transfers with these numbers fail with a fault code.
fn failing(transfers: std::ops::Range<usize>, code: i32) -> Rc<Bench> {
    let (bench, count) = (Bench::new(Pca9552), Cell::new(0));
    bench.tamper(
        move |_, _| match transfers.contains(&count.replace(count.get() + 1)) {
            true => Err(io::Error::from_raw_os_error(code).into()),
            false => Ok(()),
        },
    );
    bench
}

#[test]
fn each_fault_code_names_its_cause_and_only_a_nack_is_no_answer() {
    for (code, says) in [
        (libc::ENXIO, ["no answer from 0x60", "power"]),
        (libc::EREMOTEIO, ["no answer from 0x60", "--address"]),
        (libc::EAGAIN, ["lost arbitration", "other master"]),
        (libc::ETIMEDOUT, ["stuck", "pull-ups"]),
        (libc::ETIMEDOUT, ["0x60", "--address"]),
        (libc::EBUSY, ["busy", "dmesg"]),
        (libc::EBUSY, ["stuck", "reset"]),
        (libc::EPROTO, ["breaks the protocol", "shorter wires"]),
        (libc::EBADMSG, ["breaks the protocol", "slower bus"]),
        (libc::ESHUTDOWN, ["suspended", "wake it"]),
        (libc::ENODEV, ["unplugged", "i2cdetect -l"]),
        (libc::EIO, ["os error 5", "dmesg"]),
    ] {
        let message = run(&failing(0..99, code), Pca9552, "on 0").1.unwrap_err();
        assert_says(&message, &says);
        assert_eq!(message.contains("no answer"), says[0].contains("no answer"));
    }
}

#[test]
fn lost_arbitration_is_tried_again_at_any_transfer() {
    // `on` makes eleven reads to identify the chip, one to adopt it, and one write.
    for first in 0..13 {
        let bench = failing(first..first + 3, libc::EAGAIN);
        assert_eq!(run(&bench, Pca9552, "on 0").1, Ok(()));
        assert_eq!(bench.chip().registers()[4], 0x54);
        assert!(
            run(&failing(first..first + 1, libc::ETIMEDOUT), Pca9552, "on 0")
                .1
                .is_err()
        );
    }
}

#[test]
fn adapter_that_calls_the_long_read_invalid_has_none() {
    let bench = failing(2..3, libc::EINVAL);
    assert_eq!(run(&bench, Pca9552, "on 0").1, Ok(()));
    assert_says(&bench.progress.take(), &["no long reads"]);
}
