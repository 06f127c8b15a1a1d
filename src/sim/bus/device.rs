//! What the bus asks of a chip.

use core::fmt::Debug;
use core::time::Duration;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::register_map::RegisterMap;
use super::report::Rule;

/// A chip as the wire sees it: one call for each byte.
pub(crate) trait Device: Debug + Send {
    /// Whether it acknowledges its address.
    fn awake(&self) -> bool;

    /// Whether it has been awake ever since it was last addressed, and so takes part in a transfer.
    fn addressed(&self) -> bool;

    /// Makes the chip take no further part in the transfer under way.
    fn drop_out(&mut self);

    /// Makes the chip lose its registers, and answer nothing until it has power again.
    fn power_off(&mut self, now: Duration);

    /// Tells the chip that it has been addressed. Returns the rule that this breaks, if any.
    fn start(&mut self, reading: bool, now: Duration) -> Option<Rule>;

    /// Gives the chip a byte. Returns the rule that this breaks, if any.
    fn write(&mut self, byte: u8, now: Duration) -> Option<Rule>;

    fn read(&mut self, now: Duration) -> u8;

    fn register_map(&self) -> RegisterMap;

    /// Makes the chip drop its record of what it has shown.
    fn forget_before(&mut self, now: Duration);

    /// Derives an oscillator error and a phase from these random bits, if the chip can blink.
    fn scatter(&mut self, _random: u64, _now: Duration) {}
}

pub(crate) type Shared<T> = Arc<Mutex<T>>;

/// Locks even after a panic, so that a failed assertion is not hidden behind a second failure.
pub(crate) fn lock<T: ?Sized>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
