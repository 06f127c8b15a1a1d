//! An SAA1064 with a `Wiring`, `integer` and `show`.

#![no_std]
#![no_main]

use core::hint::black_box;

use checks::stub::{Stub, input, output, start};
use i2c_leds::saa1064::{Address, Frame, Saa1064, Wiring};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut display =
        Saa1064::new(Stub, Address::default()).with_wiring(black_box(Wiring::STANDARD));
    loop {
        let frame = Frame::integer(input() as i32);
        output(frame.is_ok_and(|frame| display.show(frame).is_ok()).into());
    }
}
