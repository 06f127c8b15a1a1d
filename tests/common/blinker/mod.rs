//! Every blinker behind one trait, for the tests of the blinkers and of the patterns.

pub mod drawing;
pub mod rig;
