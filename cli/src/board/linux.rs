//! A chip behind `/dev/i2c-N`.

use std::cell::RefCell;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use embedded_hal::i2c::Operation;
use i2cdev::core::{I2CMessage, I2CTransfer};
use i2cdev::linux::{LinuxI2CDevice, LinuxI2CMessage};
use rustix::fs::{FlockOperation, flock};

use super::adapter::{Adapter, PlainI2c};
use super::{Board, Fault, Interrupted, signals};

/// `std`'s sleep goes on after a signal, so a long one is taken in pieces of this length.
const SIGNAL_LATENCY: Duration = Duration::from_millis(20);

pub struct Linux {
    path: PathBuf,
    adapter: RefCell<Adapter<LinuxI2CDevice>>,
    /// The lock lasts until this is closed.
    _locked: File,
    opened: Instant,
}

impl Linux {
    /// Opens a bus for one address, and waits for its turn on it. The kernel refuses an address
    /// that one of its drivers has.
    pub fn open(path: &Path, address: u8, before_waiting: impl FnOnce()) -> io::Result<Self> {
        let device = LinuxI2CDevice::new(path, address.into())?;
        let locked = File::open(path)?;
        match flock(&locked, FlockOperation::NonBlockingLockExclusive) {
            Err(rustix::io::Errno::WOULDBLOCK) => {
                before_waiting();
                flock(&locked, FlockOperation::LockExclusive)?;
            }
            outcome => outcome?,
        }
        Ok(Self {
            path: path.into(),
            adapter: RefCell::new(Adapter::new(device)),
            _locked: locked,
            opened: Instant::now(),
        })
    }
}

impl PlainI2c for LinuxI2CDevice {
    fn plain_transfer(&mut self, operations: &mut [Operation<'_>]) -> io::Result<()> {
        let mut messages = Vec::from_iter(operations.iter_mut().map(|operation| match operation {
            Operation::Write(bytes) => LinuxI2CMessage::write(bytes),
            Operation::Read(buffer) => LinuxI2CMessage::read(buffer),
        }));
        if self.transfer(&mut messages)? as usize != messages.len() {
            return Err(io::Error::other("only part of it was done"));
        }
        Ok(())
    }
}

impl Board for Linux {
    fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn transfer(&self, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        self.adapter.borrow_mut().transfer(operations)
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }

    fn sleep(&self, time: Duration) -> Result<(), Interrupted> {
        let end = self.now() + time;
        while signals::caught().is_none() {
            match end.checked_sub(self.now()) {
                Some(left) => std::thread::sleep(left.min(SIGNAL_LATENCY)),
                None => return Ok(()),
            }
        }
        Err(Interrupted)
    }

    fn catch_signals(&self) -> io::Result<()> {
        signals::catch()
    }
}
