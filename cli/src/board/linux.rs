//! A chip behind `/dev/i2c-N`.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use embedded_hal::i2c::Operation;
use i2cdev::linux::LinuxI2CDevice;

use super::{Board, smbus};
use crate::failure::Failure;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub struct Linux {
    path: PathBuf,
    device: RefCell<LinuxI2CDevice>,
    opened: Instant,
}

impl Linux {
    /// The kernel refuses an address that one of its drivers has.
    pub fn open(path: &Path, address: u8) -> Result<Self, Failure> {
        let device = LinuxI2CDevice::new(path, address.into())
            .map_err(|error| Failure::Open(path.into(), address, error.into()))?;
        Ok(Self {
            path: path.into(),
            device: RefCell::new(device),
            opened: Instant::now(),
        })
    }
}

impl Board for Linux {
    fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn transfer(&self, operations: &mut [Operation<'_>]) -> io::Result<()> {
        smbus::transfer(&mut *self.device.borrow_mut(), operations)
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }

    fn sleep(&self, time: Duration) -> Result<(), Failure> {
        let end = self.now() + time;
        while !INTERRUPTED.load(Ordering::Relaxed) {
            match end.checked_sub(self.now()) {
                Some(left) => std::thread::sleep(left.min(Duration::from_millis(20))),
                None => return Ok(()),
            }
        }
        Err(Failure::Interrupted)
    }

    fn catch_interrupts(&self) -> io::Result<()> {
        ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed)).map_err(io::Error::other)
    }
}
