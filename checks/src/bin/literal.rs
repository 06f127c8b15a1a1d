//! An SAA1064 with two `const` texts.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use i2c_leds::saa1064::{Address, Font, Frame, Saa1064};

const OPEN: Frame = Font::STANDARD.text_lossy("OPEN");
const SHUT: Frame = Font::STANDARD.text_lossy("SHUT");

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut display = Saa1064::new(Stub, Address::default());
    loop {
        let frame = if input() == 0 { OPEN } else { SHUT };
        output(display.show(frame).is_ok().into());
    }
}
