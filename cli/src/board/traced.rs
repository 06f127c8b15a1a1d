//! The board of `--trace`, which prints each transfer of another board.

use std::io::{self, Write as _};
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::i2c::Operation;
use i2c_leds::sim::{Traffic, Transfer};

use super::{Board, Fault, Interrupted, Simulated};

pub struct Traced {
    board: Rc<dyn Board>,
    address: u8,
    /// This has no transfers, but it knows the names of the chip's registers.
    no_traffic: Traffic,
}

impl Traced {
    /// `twin` is a simulated chip of the same kind, at the same address.
    pub fn new(board: Rc<dyn Board>, twin: &Simulated) -> Self {
        Self {
            board,
            address: twin.address,
            no_traffic: twin.bus.take_traffic(),
        }
    }

    /// Returns a transfer's line, unless the adapter could not even start it.
    pub fn line(
        &self,
        operations: &[Operation<'_>],
        outcome: &Result<(), Fault>,
    ) -> Option<String> {
        if matches!(outcome, Err(Fault::Unsupported)) {
            return None;
        }
        let mut transfer = Transfer::default();
        (transfer.address, transfer.succeeded) = (self.address, outcome.is_ok());
        for operation in operations {
            match operation {
                Operation::Write(bytes) => transfer.written.extend_from_slice(bytes),
                Operation::Read(bytes) => transfer.read.extend_from_slice(bytes),
            }
        }
        let mut traffic = self.no_traffic.clone();
        traffic.transfers.push(transfer);
        Some(format!("{traffic}\n"))
    }
}

impl Board for Traced {
    fn name(&self) -> String {
        self.board.name()
    }

    fn transfer(&self, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        let outcome = self.board.transfer(operations);
        if let Some(line) = self.line(operations, &outcome) {
            // A closed standard error must not keep the tool from putting the registers back.
            let _ = io::stderr().write_all(line.as_bytes());
        }
        outcome
    }

    fn now(&self) -> Duration {
        self.board.now()
    }

    fn sleep(&self, time: Duration) -> Result<(), Interrupted> {
        self.board.sleep(time)
    }

    fn catch_signals(&self) -> io::Result<()> {
        self.board.catch_signals()
    }

    fn picture(&self) -> Option<String> {
        self.board.picture()
    }
}
