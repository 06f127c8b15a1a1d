//! One file a chip: its docs, its constants and its names.

pub mod lp3943;
pub mod pca9533;
pub mod pca9550;
pub mod pca9552;
