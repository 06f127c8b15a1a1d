//! The stub bus again, with an await in each transfer, and the least executor.

use core::future::poll_fn;
use core::hint::black_box;
use core::pin::pin;
use core::task::{Context, Poll, Waker};

use embedded_hal::i2c::{ErrorKind, I2c as Blocking, Operation};
use embedded_hal_async::i2c::I2c;

use crate::stub::{Stub, input, output};

fn interrupt() -> impl Future<Output = ()> {
    poll_fn(|_| match input() {
        0 => Poll::Ready(()),
        _ => Poll::Pending,
    })
}

impl I2c for Stub {
    async fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
        interrupt().await;
        Blocking::write(self, address, bytes)
    }

    async fn write_read(
        &mut self,
        address: u8,
        bytes: &[u8],
        buffer: &mut [u8],
    ) -> Result<(), ErrorKind> {
        interrupt().await;
        Blocking::write_read(self, address, bytes, buffer)
    }

    async fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        panic!("the drivers promise not to use `transaction`")
    }
}

/// Awaits each kind of transfer, so that the empty image has the bus's own futures too.
pub async fn start_async() {
    let written = I2c::write(&mut Stub, input() as u8, black_box(&[])).await;
    let read = I2c::write_read(&mut Stub, input() as u8, black_box(&[]), black_box(&mut [])).await;
    output(written.and(read).is_ok().into());
}

/// Polls a task for ever.
pub fn run(task: impl Future<Output = ()>) -> ! {
    let mut task = pin!(task);
    loop {
        let poll = black_box(task.as_mut()).poll(&mut Context::from_waker(Waker::noop()));
        output(poll.is_ready().into());
    }
}
