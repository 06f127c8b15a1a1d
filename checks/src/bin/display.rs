//! An SAA1064 with `Frame::integer` and `show`.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use i2c_leds::saa1064::{Address, Frame, Saa1064};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut display = Saa1064::new(Stub, Address::default());
    loop {
        if let Ok(frame) = Frame::integer(input() as i32) {
            output(display.show(frame).is_ok().into());
        }
    }
}
