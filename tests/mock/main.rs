//! Each chip's calls and their bytes, on `embedded-hal-mock`. The bytes come from the data sheets.
//!
//! These need no feature of this crate, and you can copy them to test your own firmware. With the
//! `async` feature, each chip's example also runs on its async driver.

mod lp3943;
mod pca9533;
mod pca9550;
mod pca9552;
mod saa1064;
