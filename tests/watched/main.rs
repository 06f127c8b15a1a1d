//! `Watched`, on all four drivers.

#[path = "../common/mod.rs"]
mod common;
#[macro_use]
#[path = "../common/every_blinker.rs"]
mod every_blinker;
mod helpers {
    pub mod rig;
    pub mod wire;
}
use helpers::{rig, wire};

mod adopting;
mod board_campaign;
mod campaign;
mod cases;
mod chip_selects;
mod failures;
mod made_up_bytes;
mod pins;
mod updates;
