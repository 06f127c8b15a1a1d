//! The main loops of firmware whose panic handler prints its message, as `panic-probe` does. They are
//! chosen by `IMAGE` as in `image.rs`.

#![no_std]
#![no_main]

use core::cell::RefCell;
use core::fmt::{self, Write};
use core::hint::black_box;
use core::panic::PanicInfo;

use checks::stub::{Stub, input, output, start};
use embedded_hal::i2c::I2c;
use embedded_hal_bus::i2c::RefCellDevice;
use i2c_leds::Refusal;
use i2c_leds::saa1064::{Frame, Saa1064};

mod readme {
    include!(concat!(env!("OUT_DIR"), "/readme.rs"));
}

const MAIN_LOOP: fn() -> ! = match option_env!("IMAGE") {
    None => empty,
    Some(name) => match name.as_bytes() {
        b"empty_printing" => empty,
        b"readme_printing" => || readme::run(Stub, Stub, || input() as i32),
        b"refusal_printing" => refusal,
        b"float_printing" => float,
        _ => panic!("there is no such image"),
    },
};

struct Port;

impl Write for Port {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.bytes().for_each(|byte| output(byte.into()));
        Ok(())
    }
}

#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    loop {
        output(write!(Port, "{info}").is_ok().into());
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    // Firmware with two chips already has the check that only one driver has borrowed their bus.
    let bus = RefCell::new(Stub);
    output(
        RefCellDevice::new(black_box(&bus))
            .write(0, &[])
            .is_ok()
            .into(),
    );
    MAIN_LOOP()
}

/// This has only the shared stub bus and the panic handler. Its size is taken off the others'.
fn empty() -> ! {
    loop {
        output(input());
    }
}

fn refusal() -> ! {
    loop {
        let refusal = black_box(Refusal::NoFreeChannel);
        output(write!(Port, "{refusal}").is_ok().into());
    }
}

fn float() -> ! {
    let mut display = Saa1064::new(Stub, Default::default());
    loop {
        let mut frame = Frame::BLANK;
        if write!(frame, "{:>5.1}", f32::from_bits(input())).is_ok() {
            output(display.show(frame).is_ok().into());
        }
    }
}
