//! An SAA1064 with text that is not known until run time.

#![no_std]
#![no_main]

use core::hint::black_box;

use checks::stub::{Stub, output, start};
use i2c_leds::saa1064::{Address, Frame, Saa1064};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut display = Saa1064::new(Stub, Address::default());
    loop {
        let frame = Frame::text(black_box(""));
        output(frame.is_ok_and(|frame| display.show(frame).is_ok()).into());
    }
}
