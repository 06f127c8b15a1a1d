//! The models of the blinkers.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use i2c_leds::sim::{Blinker, Bus, Model, Output, Rule};

fn board(model: Model) -> (Bus, Blinker) {
    let bus = Bus::new();
    let chip = bus.add_blinker(model, 0x60).unwrap();
    (bus, chip)
}

fn read(bus: &mut Bus, command: u8, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    bus.write_read(0x60, &[command], &mut bytes).unwrap();
    bytes
}

fn broken(bus: &Bus) -> Vec<Rule> {
    bus.violations()
        .iter()
        .map(|violation| violation.rule)
        .collect()
}

#[test]
fn power_on_values_are_the_register_tables_and_reads_wrap_to_the_inputs() {
    for (model, psc0, registers) in [
        (Model::Pca9550, 1, &[0xFF, 0x80, 0xFF, 0x80, 0xF5, 0x03][..]),
        (Model::Pca9533, 1, &[0x00, 0x80, 0x00, 0x80, 0x00, 0x0F]),
        (
            Model::Pca9552,
            2,
            &[0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x55, 0xFF, 0xFF],
        ),
        (
            Model::Lp3943,
            2,
            &[0x00, 0x80, 0x00, 0x80, 0x00, 0x00, 0x00, 0x00, 0xFF, 0xFF],
        ),
    ] {
        let (mut bus, chip) = board(model);
        assert_eq!(read(&mut bus, 0x10 + psc0, registers.len()), registers);
        assert!(chip.outputs().iter().all(|led| *led == Output::Off));
        assert_eq!(broken(&bus), []);
    }
}

#[test]
fn writes_wrap_to_the_ignored_inputs_or_on_the_lp3943_past_them() {
    for (model, psc0, pwm0) in [(Model::Pca9552, 4, 0x80), (Model::Lp3943, 2, 3)] {
        let (mut bus, chip) = board(model);
        bus.write(0x60, &[0x19, 1, 2, 3, 4]).unwrap();
        let registers = chip.registers();
        assert_eq!((registers[7], registers[0], registers[1]), (1, psc0, pwm0));
    }
}

#[test]
fn pointer_stays_without_auto_increment_and_between_transfers() {
    let (mut bus, chip) = board(Model::Pca9552);
    bus.write(0x60, &[0x03, 1, 2, 3]).unwrap();
    assert_eq!(chip.registers()[..3], [0xFF, 3, 0xFF]);
    let mut bytes = [0; 2];
    bus.read(0x60, &mut bytes).unwrap();
    assert_eq!(bytes, [3, 3]);
}

#[test]
fn data_sheet_example_lights_the_leds_for_the_stated_times() {
    let (mut bus, chip) = board(Model::Pca9552);
    bus.write(
        0x60,
        &[0x12, 0x2B, 0x80, 0x0A, 0xC0, 0x00, 0xFA, 0x55, 0x55],
    )
    .unwrap();
    assert_eq!(
        chip.output(4),
        Output::Pulsed {
            period: Duration::from_secs(1),
            lit_256ths: 128
        }
    );
    assert_eq!(
        chip.output(7),
        Output::Pulsed {
            period: Duration::from_millis(250),
            lit_256ths: 64
        }
    );
    for (led, lit_ms, flashes) in [(0, 1000, 0), (4, 500, 1), (7, 250, 4), (8, 0, 0)] {
        let lit: Vec<_> = (0..2000)
            .map(|half| chip.is_lit_at(led, Duration::from_micros(500 * half)))
            .collect();
        assert_eq!(lit.iter().filter(|lit| **lit).count(), 2 * lit_ms);
        assert_eq!(
            lit.windows(2).filter(|pair| pair[1] && !pair[0]).count(),
            flashes
        );
    }
}

#[test]
fn inputs_follow_the_chip_the_clock_and_the_outside() {
    let (mut bus, chip) = board(Model::Pca9533);
    bus.write(0x60, &[0x11, 0x97, 0x80, 0x00, 0x40, 0x21])
        .unwrap();
    assert_eq!(read(&mut bus, 0x00, 1), [0b1010]);
    bus.advance(Duration::from_millis(600));
    chip.hold_low(3, true);
    assert_eq!(read(&mut bus, 0x00, 1), [0b0110]);
    chip.hold_low(3, false);
    assert_eq!(read(&mut bus, 0x00, 1), [0b1110]);
}

#[test]
fn what_the_sheets_forbid_is_reported() {
    for (model, command, rule) in [
        (Model::Pca9552, 0x10, Some(Rule::AutoIncrementReadFromZero)),
        (Model::Pca9533, 0x10, Some(Rule::AutoIncrementReadFromZero)),
        (Model::Lp3943, 0x10, None),
        (Model::Pca9552, 0x11, None),
        (Model::Pca9552, 0x22, Some(Rule::UnusedCommandBits(0x22))),
        (Model::Pca9550, 0x09, Some(Rule::UnusedCommandBits(0x09))),
        (Model::Pca9550, 0x06, Some(Rule::NoSuchRegister(0x06))),
        (Model::Lp3943, 0x1A, Some(Rule::NoSuchRegister(0x1A))),
    ] {
        let (mut bus, _) = board(model);
        read(&mut bus, command, 2);
        assert_eq!(
            broken(&bus),
            Vec::from_iter(rule),
            "{model:?}, {command:#04X}"
        );
    }
    let (mut bus, _) = board(Model::Pca9552);
    read(&mut bus, 0x10, 1);
    assert_eq!(
        bus.violations()[0].to_string(),
        "chip 0x60: auto-increment read from register 0"
    );
}

#[test]
fn reset_holds_the_chip_silent_at_its_power_on_values() {
    let (mut bus, chip) = board(Model::Pca9552);
    let mut pin = chip.reset_pin().unwrap();
    bus.write(0x60, &[0x06, 0x00]).unwrap();
    pin.set_low().unwrap();
    assert!(bus.write(0x60, &[0x06, 0x00]).is_err());
    bus.delay().delay_ns(400);
    pin.set_high().unwrap();
    assert_eq!(
        (read(&mut bus, 0x06, 1), broken(&bus)),
        (vec![0x55], vec![])
    );

    pin.set_low().unwrap();
    bus.delay().delay_ns(9);
    pin.set_high().unwrap();
    read(&mut bus, 0x06, 1);
    assert_eq!(
        broken(&bus)[..2],
        [Rule::ResetTooShort, Rule::AddressedDuringReset]
    );
    assert!(board(Model::Pca9533).1.reset_pin().is_none());
}

#[test]
fn power_cut_silences_the_chip_and_loses_its_registers() {
    let (mut bus, chip) = board(Model::Lp3943);
    bus.write(0x60, &[0x06, 0x01]).unwrap();
    chip.power_on();
    assert_eq!(chip.output(0), Output::On);
    chip.power_off();
    assert!(bus.write(0x60, &[0x06, 0x01]).is_err());
    chip.power_on();
    assert_eq!(
        (chip.output(0), read(&mut bus, 0x06, 1)),
        (Output::Off, vec![0])
    );
}

#[test]
#[should_panic = "there is no LED4: the simulated chip has 4 LEDs"]
fn asking_about_an_led_that_the_chip_lacks_fails_the_test() {
    board(Model::Pca9533).1.output(4);
}
