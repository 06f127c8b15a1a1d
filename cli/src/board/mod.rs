//! One chip on a bus, and a clock: real or simulated.

#[cfg(target_os = "linux")]
mod linux;
pub mod simulated;
#[cfg(target_os = "linux")]
pub mod smbus;

use std::cell::Cell;
use std::io;
use std::rc::Rc;
use std::time::Duration;

use embedded_hal::i2c::{self, ErrorKind, ErrorType, I2c, Operation};

use crate::console::Console;
use crate::failure::Failure;
#[cfg(target_os = "linux")]
pub use linux::Linux;
pub use simulated::Simulated;

pub trait Board {
    /// The bus, for a report.
    fn name(&self) -> String;

    fn transfer(&self, operations: &mut [Operation<'_>]) -> io::Result<()>;

    fn now(&self) -> Duration;

    /// Fails if the user has interrupted the tool since `catch_interrupts`.
    fn sleep(&self, time: Duration) -> Result<(), Failure>;

    /// Keeps Ctrl-C from ending the tool, so that it can put the registers back.
    fn catch_interrupts(&self) -> io::Result<()> {
        Ok(())
    }

    /// What the chip shows, if it is simulated.
    fn picture(&self) -> Option<String> {
        None
    }
}

#[derive(Debug)]
pub struct BusError {
    pub address: u8,
    pub cause: io::Error,
}

impl i2c::Error for BusError {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

/// A board as the drivers' bus.
#[derive(Clone)]
pub struct Port {
    pub board: Rc<dyn Board>,
    muted: Rc<Cell<bool>>,
}

impl Port {
    pub fn new(board: Rc<dyn Board>) -> Self {
        Self {
            board,
            muted: Rc::default(),
        }
    }

    /// Draws what the chip shows, if it is simulated.
    pub fn draw(&self, console: &mut Console<'_>) -> io::Result<()> {
        match self.board.picture() {
            Some(picture) => writeln!(console.output, "\n{picture}"),
            None => Ok(()),
        }
    }

    /// Runs `work` with its transfers dropped. A driver sends only what has changed, so this is
    /// the way to have it write a register's own value again.
    pub fn muted<T>(&self, work: impl FnOnce() -> T) -> T {
        self.muted.set(true);
        let result = work();
        self.muted.set(false);
        result
    }
}

impl ErrorType for Port {
    type Error = BusError;
}

impl I2c for Port {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), BusError> {
        if self.muted.get() {
            return Ok(());
        }
        self.board
            .transfer(operations)
            .map_err(|cause| BusError { address, cause })
    }
}
