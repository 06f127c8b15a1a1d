//! The I²C port of QEMU's MPS2 board.

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};

/// Reading gives the levels of the lines; writing releases them.
const RELEASE: *mut u32 = 0x4002_A000 as *mut u32;
const PULL_LOW: *mut u32 = 0x4002_A004 as *mut u32;
const SCL: u32 = 1 << 0;
const SDA: u32 = 1 << 1;

/// A bit-banged controller. It has no delays and no state, since the emulator needs none.
pub struct Port;

fn set(line: u32, high: bool) {
    // SAFETY: both are registers of the board's I²C port, and a write has no effect on memory.
    unsafe { if high { RELEASE } else { PULL_LOW }.write_volatile(line) }
}

/// Clocks one bit out, and returns the bit that was on the line.
fn clock(bit: bool) -> bool {
    set(SDA, bit);
    set(SCL, true);
    // SAFETY: as in `set`; the read has no side effect.
    let seen = unsafe { RELEASE.read_volatile() } & SDA != 0;
    set(SCL, false);
    seen
}

fn start() {
    set(SDA, true);
    set(SCL, true);
    set(SDA, false);
    set(SCL, false);
}

fn stop() {
    set(SDA, false);
    set(SCL, true);
    set(SDA, true);
}

fn exchange(byte: u8) -> u8 {
    (0..8).rev().fold(0, |seen, bit| {
        seen << 1 | u8::from(clock(byte >> bit & 1 != 0))
    })
}

fn send(byte: u8, source: NoAcknowledgeSource) -> Result<(), ErrorKind> {
    exchange(byte);
    if clock(true) {
        Err(ErrorKind::NoAcknowledge(source))
    } else {
        Ok(())
    }
}

/// Starts each operation anew, as Linux does. The drivers never join two of one direction.
fn perform(address: u8, operation: &mut Operation<'_>) -> Result<(), ErrorKind> {
    start();
    match operation {
        Operation::Write(bytes) => {
            send(address << 1, NoAcknowledgeSource::Address)?;
            bytes
                .iter()
                .try_for_each(|&byte| send(byte, NoAcknowledgeSource::Data))
        }
        Operation::Read(buffer) => {
            send(address << 1 | 1, NoAcknowledgeSource::Address)?;
            let len = buffer.len();
            for (index, slot) in buffer.iter_mut().enumerate() {
                *slot = exchange(0xFF);
                clock(index + 1 == len);
            }
            Ok(())
        }
    }
}

impl ErrorType for Port {
    type Error = ErrorKind;
}

impl I2c for Port {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        let result = operations
            .iter_mut()
            .try_for_each(|operation| perform(address, operation));
        stop();
        result
    }
}
