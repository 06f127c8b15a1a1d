//! The baseline for `on_off`.

#![no_std]
#![no_main]

use checks::baseline;
use checks::stub::{Stub, input, output, start};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();

    loop {
        output(
            baseline::select(&mut Stub, input() as u16, baseline::ON)
                .is_ok()
                .into(),
        );
        output(
            baseline::select(&mut Stub, input() as u16, baseline::OFF)
                .is_ok()
                .into(),
        );
    }
}
