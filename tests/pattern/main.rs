//! Patterns, players and fades, alone and as a blinker shows them.

#[macro_use]
#[path = "../common/chips.rs"]
mod chips;
// These helpers are shared with the blinkers' tests, which use all of them.
#[allow(dead_code)]
#[path = "../common/mod.rs"]
mod common;
#[allow(dead_code)]
#[path = "../common/blinker/mod.rs"]
mod shared_helpers;
use shared_helpers::{drawing, rig};

mod cues;
mod events;
mod fades;
mod knobs;
mod players;
