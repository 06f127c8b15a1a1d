//! The blinker family, in the folders of `src/blinker`. Most tests run on every chip, blocking and
//! async.

#[macro_use]
#[path = "../common/chips.rs"]
mod chips;
#[path = "../common/mod.rs"]
mod common;
#[path = "../common/ledger.rs"]
mod ledger;
#[path = "../common/blinker/mod.rs"]
mod shared_helpers;
mod helpers {
    pub mod actors;
    pub mod nearest;
    pub mod oracle;
    pub mod sketch;
}
use helpers::{actors, nearest, oracle, sketch};
use shared_helpers::{drawing, rig};

mod bank {
    mod batches;
    mod channels;
    mod conversions;
    mod levels;
}

mod driver {
    mod bytes;
    mod campaign;
    mod faults;
    mod names;
    mod reset;
    mod switching;
}

mod handles;

mod scene {
    mod campaign;
    mod cases;
    mod hysteresis;
    mod mixing;
    mod over_time;
    mod reserving;
    mod steadiness;
}
