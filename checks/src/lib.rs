//! What the images share. `docs/performance.md` has the method.

#![no_std]

pub mod baseline;
#[cfg(target_os = "none")]
pub mod stub;
#[cfg(target_os = "none")]
pub mod stub_async;
