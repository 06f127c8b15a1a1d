//! The baseline for `blink`.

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
        output(
            baseline::blink(&mut Stub, input() as u16, 0, input(), input() as u8)
                .is_ok()
                .into(),
        );
        output(baseline::read_inputs(&mut Stub).map_or(0, u32::from));
    }
}
