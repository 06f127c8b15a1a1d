//! The baseline for `display`.

#![no_std]
#![no_main]

use benches::baseline;
use benches::stub::{Stub, input, output, start};

#[cortex_m_rt::entry]
fn main() -> ! {
    start();

    loop {
        output(baseline::show(&mut Stub, input()).is_ok().into());
    }
}
