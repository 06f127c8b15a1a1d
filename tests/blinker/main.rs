//! The blinker family. Most tests run on every chip, blocking and async.

mod actors;
mod chips;
#[path = "../common/mod.rs"]
mod common;
mod drawing;
#[path = "../common/ledger.rs"]
mod ledger;
mod nearest;
mod oracle;
mod rig;
mod sketch;

mod batches;
mod busy_spells;
mod bytes;
mod campaign;
mod channels;
mod conversions;
mod cues;
mod dimmers;
mod events;
mod faults;
mod knobs;
mod levels;
mod mixing;
mod names;
mod over_time;
mod patterns;
mod pins;
mod reserving;
mod reset;
mod scene_rules;
mod scenes;
mod steadiness;
