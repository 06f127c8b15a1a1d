//! What an onlooker sees: light over time, and digits. It knows no bus and no chip.

mod history;
mod picture;
pub(super) mod segments;
mod trace;
mod wave;

pub(super) use history::{History, stretches};
pub use picture::Picture;
pub use trace::Trace;
pub use wave::{Level, Output};
pub(super) use wave::{Pulse, Timebase, Wave};
