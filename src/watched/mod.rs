//! Drivers that repair their chip by themselves.

// Rustdoc lists the calls of `Watched` in the order of these modules, so the constructor comes
// first and the async calls last.
mod wrapper;

mod blinker;
mod display;

#[cfg(feature = "async")]
mod blinker_async;
#[cfg(feature = "async")]
mod display_async;

mod evidence;
mod handles;
mod pass;

pub use pass::Pass;
pub use wrapper::Watched;
