//! A blinker's and the display's calls and their bytes, on `embedded-hal-mock`. The bytes come from
//! the data sheets.
//!
//! These need no feature, and you can copy them to test your own firmware. With the `async` feature,
//! each example also runs on its async driver.

mod pca9552;
mod saa1064;
