//! `Watched`, on all four drivers.

#[path = "../common/mod.rs"]
mod common;
#[macro_use]
#[path = "../common/chips.rs"]
mod chips;
mod helpers {
    pub mod rig;
    pub mod trouble;
    pub mod wire;
}
use helpers::{rig, trouble, wire};

mod adopting;
mod blank_chips;
mod board_campaign;
mod campaign;
mod cases;
mod chip_selects;
mod failures;
mod gpio {
    mod campaign;
    mod cases;
    mod firmware;
}
mod made_up_bytes;
mod pins;
mod sleep;
mod updates;
