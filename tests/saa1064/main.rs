//! The SAA1064. The driver's tests run blocking and async.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/ledger.rs"]
mod ledger;
mod rig;

mod bytes;
mod campaign;
mod faults;
mod font;
mod numbers;
mod readings;
mod rows;
mod scrolling;
mod text;
mod wiring;
