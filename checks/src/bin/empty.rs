//! Start-up code and the stub bus: the image whose size is taken off the others'.

#![no_std]
#![no_main]

use checks::stub::{input, output, start};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();

    loop {
        output(input());
    }
}
