//! What the bus asks of a chip.

use core::fmt::Debug;
use core::time::Duration;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Rule;

/// A chip as the wire sees it: one call for each byte.
pub(super) trait Device: Debug + Send {
    /// Whether it acknowledges anything.
    fn awake(&self) -> bool;

    /// It has been addressed. Gives the rule that this breaks, if any.
    fn start(&mut self, reading: bool, now: Duration) -> Option<Rule>;

    /// Takes a byte. Gives the rule that this breaks, if any.
    fn write(&mut self, byte: u8) -> Option<Rule>;

    fn read(&mut self, now: Duration) -> u8;
}

pub(super) type Shared<T> = Arc<Mutex<T>>;

/// Locks even after a panic, so that a failed assertion is not hidden behind a second failure.
pub(super) fn lock<T: ?Sized>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
