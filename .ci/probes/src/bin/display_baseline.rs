//! The baseline for `display`.

#![no_std]
#![no_main]

use probes::baseline;
use probes::stub::{Stub, input, output, start};

#[cortex_m_rt::entry]
fn main() -> ! {
    start();

    loop {
        output(baseline::show(&mut Stub, input()).is_ok().into());
    }
}
