//! The list of an output's changes.

use std::num::NonZeroU16;

use embedded_hal::i2c::I2c;
use i2c_leds::sim::{Blinker, Bus, Model, Output};

use crate::ms;

fn board() -> (Bus, Blinker) {
    let bus = Bus::new();
    let chip = bus.add_blinker(Model::Pca9552, 0x60).unwrap();
    (bus, chip)
}

#[test]
fn glitch_that_a_trace_hides_is_listed() {
    let (mut bus, chip) = board();
    // LED13 is bits 3 and 2 of LS3, which is register 9.
    bus.write(0x60, &[0x09, 0x51]).unwrap();
    bus.advance(ms(5));
    bus.write(0x60, &[0x09, 0x55]).unwrap();
    bus.write(0x60, &[0x09, 0x51]).unwrap();
    bus.write(0x60, &[0x09, 0x50]).unwrap();
    bus.advance(ms(5));

    assert_eq!(chip.trace(13, ms(0)..ms(10)).levels().len(), 1);
    let all = [
        (ms(0), Output::On),
        (ms(5), Output::Off),
        (ms(5), Output::On),
    ];
    assert_eq!(chip.changes(13, ms(0)), all);
    assert_eq!(chip.changes(13, ms(5)), all[1..]);
    assert_eq!(chip.changes(13, ms(6)), []);
    assert_eq!(chip.changes(14, ms(0)), []);
}

#[test]
fn each_byte_a_new_oscillator_and_a_power_cut_are_changes() {
    let (mut bus, chip) = board();
    let pulsed = |millis, lit_256ths| Output::Pulsed {
        period: ms(millis),
        lit_256ths,
    };
    bus.write(0x60, &[0x12, 0x2B, 0x80, 0xFF, 0x80, 0x52])
        .unwrap();
    bus.advance(ms(1));
    bus.write(0x60, &[0x12, 0x0A, 0xC0]).unwrap();
    bus.advance(ms(1));
    chip.set_oscillator_decihertz(NonZeroU16::new(220).unwrap());
    bus.advance(ms(1));
    chip.power_off();

    assert_eq!(
        chip.changes(0, ms(1)),
        [
            (ms(1), pulsed(250, 128)),
            (ms(1), pulsed(250, 64)),
            (ms(2), pulsed(500, 64)),
            (ms(3), Output::Off)
        ]
    );
    assert_eq!(chip.changes(1, ms(1)), [(ms(3), Output::Off)]);
}

#[test]
fn list_starts_where_the_history_was_forgotten() {
    let (mut bus, chip) = board();
    bus.advance(ms(5));
    bus.write(0x60, &[0x06, 0x54]).unwrap();
    bus.forget_history();
    assert_eq!(chip.changes(0, ms(0)), []);
    chip.power_off();
    assert_eq!(chip.changes(0, ms(0)), [(ms(5), Output::Off)]);
}
