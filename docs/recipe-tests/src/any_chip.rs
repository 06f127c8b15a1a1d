//! The recipes that do not depend on one blinker.

use embedded_hal::i2c::I2c;
use i2c_leds::blinker::{Blinker, Chip};
use i2c_leds::pattern::Pattern;
use i2c_leds::pca9532::Pca9532;
use i2c_leds::pca9552::{Led, Pca9552};
use i2c_leds::saa1064::{Digit, Frame, Segments};
use i2c_leds::sim::{self, Model, Output};
use i2c_leds::{Duty, Error, Millis, Period};

use crate::board::ms;

recipe!("Choose the chip at run time");

#[test]
fn either_chip_shows_the_same() {
    for (model, revision) in [(Model::Pca9552, 1), (Model::Pca9532, 2)] {
        let bus = sim::Bus::new();
        let chip = bus.add_blinker(model, 0x60).unwrap();
        start(bus, revision).unwrap();
        let blink = Output::Pulsed {
            period: ms(1000),
            lit_256ths: 64,
        };
        assert_eq!(chip.outputs()[..3], [Output::On, blink, Output::Off]);
    }
}

recipe!("Blink a digit");

#[test]
fn blinking_digit_keeps_its_point_and_starts_afresh_when_the_clock_wraps() {
    let at = |now_ms| editing(Frame::time(12, 34).unwrap(), Digit::Second, now_ms);
    assert_eq!(at(1000), (Frame::text("12.34").unwrap(), Some(Millis(300))));
    assert_eq!(at(1350), (Frame::text("1 .34").unwrap(), Some(Millis(150))));
    assert_eq!(
        at(u32::MAX),
        (Frame::text("12.34").unwrap(), Some(Millis(301)))
    );
}
