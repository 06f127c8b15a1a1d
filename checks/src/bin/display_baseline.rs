//! The baseline for `display`.

#![no_std]
#![no_main]

use checks::baseline;
use checks::stub::{Stub, input, output, start};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();

    loop {
        output(baseline::show(&mut Stub, input()).is_ok().into());
    }
}
