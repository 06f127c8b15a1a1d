//! The bus and its clock as async tasks share them.

use core::future::poll_fn;
use core::task::Poll;
use core::time::Duration;

use embedded_hal::i2c::{ErrorKind, Operation};
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::i2c::I2c;

use super::delay::Delay;
use super::device::lock;
use super::handle::Bus;
use super::report::Transfer;
use super::wire::bytes;

/// A delay cannot see the executor's queue, so it takes this many polls without an event to mean
/// that no task can go on. Until then, tasks can pass messages that the bus knows nothing of.
const PATIENCE: u32 = 32;

/// A transfer's place in the queue. It is given up, with a STOP if the transfer had begun, however
/// the future ends.
struct Turn<'a> {
    bus: &'a Bus,
    number: u64,
    transfer: Option<Transfer>,
}

impl<'a> Turn<'a> {
    async fn wait(bus: &'a Bus) -> Self {
        let turn = Self {
            bus,
            number: lock(&bus.0).tasks.event(),
            transfer: None,
        };
        poll_fn(|context| {
            let queue = &mut lock(&bus.0).tasks.queue;
            queue.insert(turn.number, Some(context.waker().clone()));
            if queue.keys().next() == Some(&turn.number) {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        })
        .await;
        turn
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        let mut state = lock(&self.bus.0);
        state.traffic.transfers.extend(self.transfer.take());
        state.tasks.event();
        state.tasks.queue.remove(&self.number);
        let next = state.tasks.queue.values_mut().next().and_then(Option::take);
        drop(state);
        if let Some(waker) = next {
            waker.wake();
        }
    }
}

/// Lets the other tasks run once.
async fn pass() {
    let mut passed = false;
    poll_fn(|context| {
        if core::mem::replace(&mut passed, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

/// Transfers from several tasks go in the order asked.
impl I2c for Bus {
    async fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        let mut turn = Turn::wait(self).await;
        let transfer = turn.transfer.insert(Transfer::to(address));
        for byte in bytes(operations) {
            pass().await;
            let mut state = lock(&self.0);
            state.tasks.event();
            state.clock(transfer, byte)?;
        }
        pass().await;
        lock(&self.0).check_fuse()?;
        transfer.succeeded = true;
        Ok(())
    }
}

/// A delay under way.
struct Alarm<'a> {
    bus: &'a Bus,
    due: Duration,
    number: u64,
    /// The last event that it saw, and how often it has been polled since.
    seen: u64,
    idle_polls: u32,
    has_given_way: bool,
}

impl<'a> Alarm<'a> {
    fn set(bus: &'a Bus, length: Duration) -> Self {
        let mut state = lock(&bus.0);
        let (due, number) = (state.now.saturating_add(length), state.tasks.event());
        state.tasks.alarms.insert((due, number));
        Self {
            bus,
            due,
            number,
            seen: number,
            idle_polls: 0,
            has_given_way: false,
        }
    }

    /// Whether the time has come. If the tasks are stuck, it moves the clock for the next poll.
    fn rings(&mut self) -> bool {
        let state = &mut *lock(&self.bus.0);
        if state.now >= self.due {
            // Delays that end together do so in the order in which they began.
            let first = state.tasks.alarms.range((self.due, 0)..).next();
            return first == Some(&(self.due, self.number))
                || core::mem::replace(&mut self.has_given_way, true);
        }
        if self.seen != state.tasks.events {
            (self.seen, self.idle_polls) = (state.tasks.events, 0);
        }
        self.idle_polls += 1;
        if self.idle_polls == PATIENCE {
            // An alarm that is overdue belongs to a future that nobody polls.
            let mut ahead = state.tasks.alarms.range((state.now, u64::MAX)..);
            state.now = ahead.next().map_or(self.due, |&(due, _)| due);
            state.tasks.event();
        }
        false
    }
}

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        let tasks = &mut lock(&self.bus.0).tasks;
        tasks.alarms.remove(&(self.due, self.number));
        tasks.event();
    }
}

impl Delay {
    async fn sleep(&self, length: Duration) {
        let mut alarm = Alarm::set(&self.0, length);
        pass().await;
        while !alarm.rings() {
            pass().await;
        }
    }
}

impl DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        self.sleep(Duration::from_nanos(ns.into())).await;
    }

    async fn delay_us(&mut self, us: u32) {
        self.sleep(Duration::from_micros(us.into())).await;
    }

    async fn delay_ms(&mut self, ms: u32) {
        self.sleep(Duration::from_millis(ms.into())).await;
    }
}
