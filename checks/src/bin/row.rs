//! Two SAA1064s with a `Row` of eight digits.

#![no_std]
#![no_main]

use core::hint::black_box;

use checks::stub::{Stub, input, output, start};
use i2c_leds::saa1064::{Address, AdrLevel, Row, Saa1064};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut left = Saa1064::new(Stub, Address::from_adr(AdrLevel::Ground));
    let mut right = Saa1064::new(Stub, Address::from_adr(AdrLevel::Vcc));
    loop {
        let Ok(row) = Row::<8>::fixed(black_box(0), input() as u8) else {
            continue;
        };
        let mut frames = row.frames();
        output(
            frames
                .next()
                .is_some_and(|frame| left.show(frame).is_ok())
                .into(),
        );
        output(
            frames
                .next()
                .is_some_and(|frame| right.show(frame).is_ok())
                .into(),
        );
    }
}
