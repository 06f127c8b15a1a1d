//! The SAA1064, in the folders of `src/saa1064`. The driver's tests run blocking and async.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/ledger.rs"]
mod ledger;
mod helpers {
    pub mod digits;
    pub mod rig;
}
use helpers::{digits, rig};

mod driver {
    mod bytes;
    mod campaign;
    mod faults;
}

mod number {
    mod numbers;
    mod readings;
}

mod rows;

mod text {
    mod font;
    mod frames;
    mod scrolling;
}

mod wiring;
