//! Delays in simulated time.

use core::time::Duration;

use embedded_hal::delay::DelayNs;

use super::handle::Bus;

/// A delay in simulated time, from [`Bus::delay`]. It takes no real time to speak of.
///
/// A blocking delay advances the clock and returns.
///
/// Async delays overlap as real ones do. The clock moves only when no task can go on, and then to
/// the end of the earliest delay; a delay that is dropped moves nothing. Use any executor that runs
/// its tasks on one thread: `block_on` with `join` or `select`, tokio's current-thread runtime or
/// `LocalSet`, or smol's `LocalExecutor`.
///
/// The simulator cannot see the executor's queue. It takes the tasks to be stuck once a delay has
/// been polled 32 times while no byte was sent and no delay began or ended. If another transfer or
/// delay is ready to go on, it waits 512 polls for that one. It knows nothing of channels or
/// `JoinHandle`s, and tokio and smol poll their main future seldom, so the clock can move before
/// a message reaches that future. Spawn any task that must receive one on time.
///
/// Transfers take no time, so a task that uses the bus without ever waiting holds the clock still.
#[derive(Clone, Debug)]
pub struct Delay(pub(super) Bus);

impl Bus {
    /// A `DelayNs`, blocking or async, that waits in simulated time.
    pub fn delay(&self) -> Delay {
        Delay(self.clone())
    }
}

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.advance(Duration::from_nanos(ns.into()));
    }

    fn delay_us(&mut self, us: u32) {
        self.0.advance(Duration::from_micros(us.into()));
    }

    fn delay_ms(&mut self, ms: u32) {
        self.0.advance(Duration::from_millis(ms.into()));
    }
}
