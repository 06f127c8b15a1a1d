//! The bus and its time. It knows a chip only as a [`Device`].

// Rustdoc lists the calls of `Bus` in the order of these modules, so the constructor comes first.
mod handle;

mod delay;
mod device;
mod faults;
mod listing;
mod log;
mod register_map;
mod report;
#[cfg(feature = "async")]
mod schedule;
mod state;
#[cfg(feature = "async")]
mod tasks;
mod transfer;
mod wire;

pub use delay::Delay;
pub(super) use device::{Device, Shared, lock};
pub use handle::{Bus, SetupError};
pub(super) use register_map::RegisterMap;
pub use report::{Rule, Traffic, Violation};
pub use transfer::Transfer;
