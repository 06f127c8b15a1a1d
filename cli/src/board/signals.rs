//! Holds back the signals that end the tool, until the registers have been put back.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::{fs, io};

use signal_hook::consts::{SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM};

/// The number of the last signal that was caught, or zero.
static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// A signal that is ignored, as SIGHUP is under `nohup`, stays ignored.
pub fn catch() -> io::Result<()> {
    // Asking `sigaction` would need `unsafe`. Without /proc, every signal is caught.
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT] {
        if !is_ignored(&status, signal) {
            signal_hook::flag::register_usize(signal, CAUGHT.clone(), signal as usize)?;
        }
    }
    Ok(())
}

/// The line `SigIgn` is a hexadecimal mask, in which signal 1 is the lowest bit.
fn is_ignored(status: &str, signal: i32) -> bool {
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

/// Rust ignores SIGPIPE, and fails the write instead. This counts that as the signal.
pub fn note_broken_pipe() {
    if caught().is_none() {
        CAUGHT.store(SIGPIPE as usize, Ordering::Relaxed);
    }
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

#[test]
fn mask_of_nohup_ignores_only_sighup_among_the_caught_signals() {
    let status =
        "SigBlk:\t0000000000000002\nSigIgn:\t0000000000001001\nSigCgt:\t0000000000000440\n";
    let ignored = [SIGHUP, SIGINT, SIGQUIT, SIGTERM].map(|signal| is_ignored(status, signal));
    assert_eq!(ignored, [true, false, false, false]);
    assert!(!is_ignored("", SIGHUP));
}
