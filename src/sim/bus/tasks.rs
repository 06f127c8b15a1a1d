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
use super::schedule::AlarmKey;
use super::state::State;
use super::wire::bytes;

/// A delay cannot see the executor's queue, so it takes this many polls without an event to mean
/// that no task can go on. Until then, tasks can pass messages that the bus knows nothing of.
const PATIENCE: u32 = 32;

/// The same, while a transfer or another delay is ready and has yet to be polled. Busy tasks make
/// tokio put off its main future for 61 polls and smol for 200, and a transfer can need two turns
/// to show an event. After this many, the ready future counts as one that nobody polls.
const LONG_PATIENCE: u32 = 512;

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
            number: lock(&bus.0).schedule.event(),
            transfer: None,
        };
        poll_fn(|context| {
            let queue = &mut lock(&bus.0).schedule.queue;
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
        if let Some(transfer) = &self.transfer {
            state.log.push(transfer);
        }
        state.schedule.parked = false;
        state.schedule.event();
        state.schedule.queue.remove(&self.number);
        let next = state
            .schedule
            .queue
            .values_mut()
            .next()
            .and_then(Option::take);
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
            state.schedule.parked = false;
            state.schedule.event();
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
    key: AlarmKey,
    /// The last event that it saw, and how often it has been polled since.
    seen: u64,
    idle_polls: u32,
    /// How often it has been polled since it was due.
    late_polls: u32,
}

impl<'a> Alarm<'a> {
    fn set(bus: &'a Bus, length: Duration) -> Self {
        let mut state = lock(&bus.0);
        let key = (state.now.saturating_add(length), state.schedule.event());
        state.schedule.alarms.insert(key);
        Self {
            bus,
            key,
            seen: key.1,
            idle_polls: 0,
            late_polls: 0,
        }
    }

    /// Whether the time has come. If the tasks are stuck, it moves the clock for the next poll.
    fn rings(&mut self) -> bool {
        let State { now, schedule, .. } = &mut *lock(&self.bus.0);
        if *now >= self.key.0 {
            self.late_polls += 1;
            if self.late_polls == LONG_PATIENCE {
                schedule.alarms.retain(|&other| other >= self.key);
            }
            return schedule.alarms.range(..self.key).next().is_none();
        }
        if self.seen != schedule.events {
            (self.seen, self.idle_polls) = (schedule.events, 0);
        }
        self.idle_polls += 1;
        let patience = if schedule.has_ready(*now) {
            LONG_PATIENCE
        } else {
            PATIENCE
        };
        if self.idle_polls >= patience {
            *now = schedule.move_on(*now);
        }
        false
    }
}

impl Drop for Alarm<'_> {
    fn drop(&mut self) {
        let schedule = &mut lock(&self.bus.0).schedule;
        schedule.alarms.remove(&self.key);
        schedule.event();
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
