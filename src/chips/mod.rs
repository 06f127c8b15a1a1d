//! One file a chip: its docs, its constants and its names.

pub mod lp3943;
pub mod lp3944;
pub mod pca9530;
pub mod pca9531;
pub mod pca9532;
pub mod pca9533;
pub mod pca9550;
pub mod pca9551;
pub mod pca9552;
pub mod pca9553;
