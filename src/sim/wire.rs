//! Transfers, byte by byte, behind the blocking and the async `I2c` traits.

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, NoAcknowledgeSource, Operation};
use std::vec::Vec;

use super::bus::State;
use super::device::lock;
use super::{Bus, Transfer};

/// One byte on the wire.
enum Byte<'a> {
    Address { reading: bool },
    Write(u8),
    Read(&'a mut u8),
}

/// Adjacent operations of one direction share an address byte, as the `I2c` trait specifies.
fn bytes<'a>(operations: &'a mut [Operation<'_>]) -> Vec<Byte<'a>> {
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
    fn start(&mut self, address: u8) -> Option<Transfer> {
        let was_busy = core::mem::replace(&mut self.busy, true);
        (!was_busy).then(|| Transfer {
            address,
            ..Transfer::default()
        })
    }

    fn clock(&mut self, transfer: &mut Transfer, byte: Byte<'_>) -> Result<(), ErrorKind> {
        self.check_fuse()?;
        self.fuse = self.fuse.map(|left| left - 1);
        transfer.bytes += 1;

        let nack = ErrorKind::NoAcknowledge(match byte {
            Byte::Address { .. } => NoAcknowledgeSource::Address,
            _ => NoAcknowledgeSource::Data,
        });
        let device = self.devices.get(&transfer.address).ok_or(nack)?.clone();
        let mut device = lock(&device);
        if !device.awake() {
            return Err(nack);
        }
        match byte {
            Byte::Address { reading } => {
                self.report(transfer.address, device.start(reading, self.now))
            }
            Byte::Write(value) => {
                self.report(transfer.address, device.write(value));
                transfer.written.push(value);
            }
            Byte::Read(slot) => {
                *slot = device.read(self.now);
                transfer.read.push(*slot);
            }
        }
        Ok(())
    }

    fn check_fuse(&mut self) -> Result<(), ErrorKind> {
        match self.fuse.take_if(|left| *left == 0) {
            Some(_) => Err(ErrorKind::Bus),
            None => Ok(()),
        }
    }

    fn stop(&mut self, transfer: Transfer) {
        self.busy = false;
        self.traffic.transfers.push(transfer);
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
        let mut transfer = state.start(address).ok_or(ErrorKind::ArbitrationLoss)?;
        let result = bytes(operations)
            .into_iter()
            .try_for_each(|byte| state.clock(&mut transfer, byte))
            .and_then(|()| state.check_fuse());
        transfer.succeeded = result.is_ok();
        state.stop(transfer);
        result
    }
}

#[cfg(feature = "async")]
mod asynch {
    use core::task::Poll;

    use super::{Bus, ErrorKind, Operation, Transfer, bytes, lock};

    /// A transfer under way. It ends with a STOP however its future ends.
    struct Open<'a>(&'a Bus, Transfer);

    impl Drop for Open<'_> {
        fn drop(&mut self) {
            lock(&self.0.0).stop(core::mem::take(&mut self.1));
        }
    }

    async fn yield_now() {
        let mut yielded = false;
        core::future::poll_fn(|context| {
            if core::mem::replace(&mut yielded, true) {
                return Poll::Ready(());
            }
            context.waker().wake_by_ref();
            Poll::Pending
        })
        .await;
    }

    /// Transfers from several tasks take turns.
    impl embedded_hal_async::i2c::I2c for Bus {
        async fn transaction(
            &mut self,
            address: u8,
            operations: &mut [Operation<'_>],
        ) -> Result<(), ErrorKind> {
            let mut open = loop {
                let started = lock(&self.0).start(address);
                match started {
                    Some(transfer) => break Open(self, transfer),
                    None => yield_now().await,
                }
            };
            for byte in bytes(operations) {
                yield_now().await;
                lock(&self.0).clock(&mut open.1, byte)?;
            }
            yield_now().await;
            lock(&self.0).check_fuse()?;
            open.1.succeeded = true;
            Ok(())
        }
    }
}
