//! A `defmt` logger that keeps what each thread logs.

use std::cell::RefCell;

thread_local! {
    static FRAMES: RefCell<Vec<Vec<u8>>> = const { RefCell::new(vec![]) };
}

/// Returns the bytes of each message that this thread has logged since the last call.
pub fn take_frames() -> Vec<Vec<u8>> {
    FRAMES.take()
}

#[defmt::global_logger]
struct Logger;

defmt::timestamp!("");

// SAFETY: Each thread has a log of its own, so no two messages can be mixed.
unsafe impl defmt::Logger for Logger {
    fn acquire() {
        FRAMES.with_borrow_mut(|frames| frames.push(vec![]));
    }

    unsafe fn write(bytes: &[u8]) {
        FRAMES.with_borrow_mut(|frames| frames.last_mut().unwrap().extend(bytes));
    }

    unsafe fn flush() {}

    unsafe fn release() {}
}

/// The host has no table to decode a log with, so this compares the logs of two addresses.
#[test]
fn drivers_log_their_seven_bit_address_on_a_bus_that_cannot_be_logged() {
    use i2c_leds::{pca9552, saa1064};

    struct Opaque;

    for offset in [0, 3] {
        let address = pca9552::Address::new(0x60 + offset).unwrap();
        defmt::error!("{}", pca9552::Pca9552::new(Opaque, address));
        let address = saa1064::Address::new(0x38 + offset).unwrap();
        defmt::error!("{}", saa1064::Saa1064::new(Opaque, address));
    }
    let bytes = take_frames().concat();
    let (first, second) = bytes.split_at(bytes.len() / 2);
    let pairs = first.iter().copied().zip(second.iter().copied());
    let differences = Vec::from_iter(pairs.filter(|(one, other)| one != other));
    assert_eq!(differences, [(0x60, 0x63), (0x38, 0x3B)]);
}
