//! Holds back the signals that end the tool, until the registers have been put back.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

/// The number of the last signal that was caught, or zero.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

pub fn catch() -> io::Result<()> {
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT] {
        signal_hook::flag::register_usize(signal, CAUGHT.clone(), signal as usize)?;
    }
    Ok(())
}

pub fn caught() -> Option<i32> {
    Some(CAUGHT.load(Ordering::Relaxed) as i32).filter(|&signal| signal != 0)
}

/// Dies of the signal that was caught, if there was one. A shell stops a loop only if its command
/// died of the signal, and not for an exit code.
pub fn end_as_caught() {
    if let Some(signal) = caught() {
        // It can fail only for a signal that it does not know.
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}
