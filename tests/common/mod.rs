//! What the drivers' tests share: one bus type, a tiny executor, faults, and the rig.

pub mod rig;

use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use embedded_hal::i2c::{ErrorKind, ErrorType, I2c, Operation};
use embedded_hal_async::i2c::I2c as AsyncI2c;
use embedded_hal_mock::eh1::i2c::Mock;
use i2c_leds::sim;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flavour {
    Blocking,
    Async,
}

pub const FLAVOURS: [Flavour; 2] = [Flavour::Blocking, Flavour::Async];

/// A mock or the simulator. It fails any test in which a driver uses `transaction` or an empty buffer.
#[derive(Clone, Debug)]
pub enum Bus {
    Mock(Mock),
    Sim(sim::Bus),
}

impl ErrorType for Bus {
    type Error = ErrorKind;
}

macro_rules! forward {
    ($i2c:ident, [$($async:tt)?], $($await:tt)*) => {
        impl $i2c for Bus {
            $($async)? fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
                assert!(!bytes.is_empty());
                match self {
                    Self::Mock(bus) => $i2c::write(bus, address, bytes)$($await)*,
                    Self::Sim(bus) => $i2c::write(bus, address, bytes)$($await)*,
                }
            }

            $($async)? fn read(&mut self, address: u8, buffer: &mut [u8]) -> Result<(), ErrorKind> {
                assert!(!buffer.is_empty());
                match self {
                    Self::Mock(bus) => $i2c::read(bus, address, buffer)$($await)*,
                    Self::Sim(bus) => $i2c::read(bus, address, buffer)$($await)*,
                }
            }

            $($async)? fn write_read(&mut self, address: u8, bytes: &[u8], buffer: &mut [u8]) -> Result<(), ErrorKind> {
                assert!(!bytes.is_empty() && !buffer.is_empty());
                match self {
                    Self::Mock(bus) => $i2c::write_read(bus, address, bytes, buffer)$($await)*,
                    Self::Sim(bus) => $i2c::write_read(bus, address, bytes, buffer)$($await)*,
                }
            }

            $($async)? fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
                panic!("HALs disagree about `transaction`, so the drivers must not use it")
            }
        }
    };
}

forward!(I2c, [],);
forward!(AsyncI2c, [async], .await);

/// A call under way. A blocking driver's is ready at the first poll.
pub type Started<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

/// Polls a future at most this often, then drops it.
pub fn poll_times<T>(mut future: Started<'_, T>, polls: usize) -> Option<T> {
    let mut context = Context::from_waker(Waker::noop());
    (0..polls).find_map(|_| match future.as_mut().poll(&mut context) {
        Poll::Ready(output) => Some(output),
        Poll::Pending => None,
    })
}

/// How a call is cut short.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    None,
    FailAfter(usize),
    DropAfterPolls(usize),
}

impl Fault {
    pub fn random(rng: &mut fastrand::Rng) -> Self {
        match rng.u8(..8) {
            0 => Self::FailAfter(rng.usize(..24)),
            1 => Self::FailAfter(rng.usize(..5)),
            2 => Self::DropAfterPolls(rng.usize(1..16)),
            _ => Self::None,
        }
    }

    /// A failure after each of this many bytes, and for async drivers a drop at each await.
    pub fn all(flavour: Flavour, bytes: usize) -> impl Iterator<Item = Self> {
        let drops = if flavour == Flavour::Async {
            bytes + 1
        } else {
            0
        };
        (0..=bytes)
            .map(Self::FailAfter)
            .chain((1..=drops).map(Self::DropAfterPolls))
    }

    /// Runs a call with this fault. `None` if it was dropped.
    pub fn inflict<T>(self, bus: &sim::Bus, call: Started<'_, T>) -> Option<T> {
        let mut polls = 1000;
        match self {
            Self::None => {}
            Self::FailAfter(bytes) => bus.fail_after(bytes),
            Self::DropAfterPolls(few) => polls = few,
        }
        let outcome = poll_times(call, polls);
        bus.cancel_failure();
        outcome
    }
}
