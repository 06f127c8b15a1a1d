//! The blinker family. Most tests run on every chip, blocking and async.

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
mod patterns;
mod pins;
mod reset;
mod scene_rules;
mod scenes;
mod steadiness;
