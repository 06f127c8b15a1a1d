//! Transfers, byte by byte, and the blocking `I2c` trait.

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};
use std::vec::Vec;

use super::device::lock;
use super::handle::Bus;
use super::state::State;
use super::transfer::Transfer;

/// The pull-up gives this to a read that no chip answers.
const RELEASED_BYTE: u8 = 0xFF;

/// One byte on the wire.
pub(super) enum Byte<'a> {
    Address { reading: bool },
    Write(u8),
    Read(&'a mut u8),
}

/// Adjacent operations of one direction share an address byte, as the `I2c` trait specifies.
pub(super) fn bytes<'a>(operations: &'a mut [Operation<'_>]) -> Vec<Byte<'a>> {
    let mut bytes = Vec::new();
    let mut direction = None;
    for operation in operations {
        let reading = matches!(operation, Operation::Read(_));
        if direction.replace(reading) != Some(reading) {
            bytes.push(Byte::Address { reading });
        }
        match operation {
            Operation::Write(data) => bytes.extend(data.iter().copied().map(Byte::Write)),
            Operation::Read(buffer) => bytes.extend(buffer.iter_mut().map(Byte::Read)),
        }
    }
    bytes
}

impl State {
    pub(super) fn transfer_byte(
        &mut self,
        transfer: &mut Transfer,
        byte: Byte<'_>,
    ) -> Result<(), ErrorKind> {
        self.faults.fail_if_due()?;
        transfer.bytes += 1;
        let result = self.exchange(transfer, byte);
        self.count_byte();
        result
    }

    fn exchange(&mut self, transfer: &mut Transfer, byte: Byte<'_>) -> Result<(), ErrorKind> {
        let nack = ErrorKind::NoAcknowledge(match byte {
            Byte::Address { .. } => NoAcknowledgeSource::Address,
            _ => NoAcknowledgeSource::Data,
        });
        let device = self.devices.get(&transfer.address).ok_or(nack)?.clone();
        let mut device = lock(&device);
        let is_connected = !self.disconnected.contains(&transfer.address);
        match byte {
            Byte::Address { reading } if is_connected && device.awake() => {
                self.report(transfer.address, device.start(reading, self.now))
            }
            Byte::Address { .. } => return Err(nack),
            Byte::Write(sent) => {
                let value = self.faults.flip_if_due(sent);
                if !device.addressed() {
                    return Err(nack);
                }
                self.report(transfer.address, device.write(value, self.now));
                transfer.written.push(value);
            }
            // The master acknowledges these bytes, so it cannot tell that the chip has gone.
            Byte::Read(slot) => {
                let sent = if device.addressed() {
                    device.read(self.now)
                } else {
                    RELEASED_BYTE
                };
                *slot = self.faults.flip_if_due(sent);
                transfer.read.push(*slot);
            }
        }
        Ok(())
    }

    fn transfer_all(
        &mut self,
        transfer: &mut Transfer,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        #[cfg(feature = "async")]
        if self.schedule.holds_the_bus() {
            return Err(ErrorKind::ArbitrationLoss);
        }
        for byte in bytes(operations) {
            self.transfer_byte(transfer, byte)?;
        }
        self.faults.fail_if_due()
    }
}

impl ErrorType for Bus {
    type Error = ErrorKind;
}

/// A blocking transfer cannot wait for a suspended async one: it gets `ErrorKind::ArbitrationLoss`.
impl I2c for Bus {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        let mut state = lock(&self.0);
        let mut transfer = Transfer::begin(address, operations);
        let result = state.transfer_all(&mut transfer, operations);
        let result = state.faults.reported(result, operations);
        transfer.end(result);
        state.log.push(transfer);
        result
    }
}
