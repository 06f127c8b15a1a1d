//! The bus and its time. It knows a chip only as a [`Device`].

mod delay;
mod device;
mod handle;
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
