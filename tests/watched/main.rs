//! `Watched`, on all four drivers.

#[path = "../common/mod.rs"]
mod common;
mod rig;

mod campaign;
mod cases;
