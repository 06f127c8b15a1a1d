//! One chip on a bus, and a clock: real or simulated.

#[cfg(target_os = "linux")]
pub mod adapter;
mod fault;
#[cfg(target_os = "linux")]
mod linux;
mod port;
#[cfg(target_os = "linux")]
pub mod signals;
pub mod simulated;
mod traced;

use std::io;
use std::time::Duration;

use embedded_hal::i2c::Operation;

pub use fault::{BusError, Fault};
#[cfg(target_os = "linux")]
pub use linux::Linux;
pub use port::Port;
pub use simulated::Simulated;
pub use traced::Traced;

/// A signal has asked the tool to end.
pub struct Interrupted;

pub trait Board {
    /// The bus, for a report.
    fn name(&self) -> String;

    /// Makes exactly one transfer to the chip, or none if the adapter cannot make it.
    fn transfer(&self, operations: &mut [Operation<'_>]) -> Result<(), Fault>;

    fn now(&self) -> Duration;

    /// Fails if a signal has come since `catch_signals`.
    fn sleep(&self, time: Duration) -> Result<(), Interrupted>;

    /// Keeps a signal from ending the tool at once, so that it can put the registers back.
    fn catch_signals(&self) -> io::Result<()> {
        Ok(())
    }

    /// What the chip shows, if it is simulated.
    fn picture(&self) -> Option<String> {
        None
    }
}
