//! An executor and the async stub bus: the image whose size is taken off the async one's.

#![no_std]
#![no_main]

use checks::stub::{input, output, start};
use checks::stub_async::{run, start_async};

#[unsafe(no_mangle)]
extern "C" fn a_panic_is_reachable() -> ! {
    loop {
        output(0);
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    run(async {
        start_async().await;
        loop {
            output(input());
        }
    })
}
