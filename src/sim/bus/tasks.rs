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
use super::schedule::DelayKey;
use super::state::State;
use super::transfer::Transfer;
use super::wire::bytes;

/// A delay cannot see the executor's queue, so it takes this many polls without an event to mean
/// that no task can go on. Until then, tasks can pass messages that the bus knows nothing of.
const IDLE_POLLS: u32 = 32;

/// This is the limit while a transfer or another delay is ready and has yet to be polled. Busy
/// tasks make tokio put off its main future for 61 polls and smol for 200, and a transfer can need
/// two turns to show an event. After this many, the ready future counts as one that nobody polls.
const IDLE_POLLS_WHILE_READY: u32 = 512;

/// A transfer's place in the queue. It is given up, with a STOP if the transfer had begun, however
/// the future ends.
struct QueuedTransfer<'a> {
    bus: &'a Bus,
    number: u64,
    transfer: Option<Transfer>,
}

impl<'a> QueuedTransfer<'a> {
    async fn wait(bus: &'a Bus) -> Self {
        let queued = Self {
            bus,
            number: lock(&bus.0).schedule.event(),
            transfer: None,
        };
        poll_fn(|context| {
            let queue = &mut lock(&bus.0).schedule.queue;
            queue.insert(queued.number, Some(context.waker().clone()));
            if queue.keys().next() == Some(&queued.number) {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        })
        .await;
        queued
    }
}

impl Drop for QueuedTransfer<'_> {
    fn drop(&mut self) {
        let mut state = lock(&self.bus.0);
        if let Some(transfer) = self.transfer.take() {
            state.log.push(transfer);
        }
        state.schedule.is_transfer_abandoned = false;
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
async fn yield_now() {
    let mut has_yielded = false;
    poll_fn(|context| {
        if core::mem::replace(&mut has_yielded, true) {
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
        let mut queued = QueuedTransfer::wait(self).await;
        let transfer = queued.transfer.insert(Transfer::begin(address, operations));
        let result = self.transfer_all(transfer, operations).await;
        let result = lock(&self.0).faults.reported(result, operations);
        transfer.end(result);
        result
    }
}

impl Bus {
    /// Yields before each byte and after the last, so that the future can be dropped at any of them.
    async fn transfer_all(
        &self,
        transfer: &mut Transfer,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        for byte in bytes(operations) {
            yield_now().await;
            let mut state = lock(&self.0);
            state.schedule.is_transfer_abandoned = false;
            state.schedule.event();
            state.transfer_byte(transfer, byte)?;
        }
        yield_now().await;
        lock(&self.0).faults.fail_if_due()
    }
}

/// A delay under way.
struct PendingDelay<'a> {
    bus: &'a Bus,
    key: DelayKey,
    /// The last event that this delay saw. `idle_polls` counts its polls since then.
    last_event: u64,
    idle_polls: u32,
    /// How often it has been polled since it was due.
    late_polls: u32,
}

impl<'a> PendingDelay<'a> {
    fn set(bus: &'a Bus, length: Duration) -> Self {
        let mut state = lock(&bus.0);
        let key = (state.now.saturating_add(length), state.schedule.event());
        state.schedule.delays.insert(key);
        Self {
            bus,
            key,
            last_event: key.1,
            idle_polls: 0,
            late_polls: 0,
        }
    }

    /// Tells whether the delay is over. If no task can go on, it moves the clock for the next poll.
    fn has_ended(&mut self) -> bool {
        let State { now, schedule, .. } = &mut *lock(&self.bus.0);
        if *now >= self.key.0 {
            self.late_polls += 1;
            if self.late_polls == IDLE_POLLS_WHILE_READY {
                schedule.delays.retain(|&other| other >= self.key);
            }
            return schedule.delays.range(..self.key).next().is_none();
        }
        if self.last_event != schedule.events {
            (self.last_event, self.idle_polls) = (schedule.events, 0);
        }
        self.idle_polls += 1;
        let most_idle_polls = if schedule.has_ready(*now) {
            IDLE_POLLS_WHILE_READY
        } else {
            IDLE_POLLS
        };
        if self.idle_polls >= most_idle_polls {
            *now = schedule.stop_waiting(*now);
        }
        false
    }
}

impl Drop for PendingDelay<'_> {
    fn drop(&mut self) {
        let schedule = &mut lock(&self.bus.0).schedule;
        schedule.delays.remove(&self.key);
        schedule.event();
    }
}

impl Delay {
    async fn sleep(&self, length: Duration) {
        let mut delay = PendingDelay::set(&self.0, length);
        yield_now().await;
        while !delay.has_ended() {
            yield_now().await;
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
