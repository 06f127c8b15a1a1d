//! The SAA1064 model.

use embedded_hal::i2c::I2c;
use i2c_leds::sim::{Bus, Display, Rule};

fn board() -> (Bus, Display) {
    let bus = Bus::new();
    let chip = bus.add_display(0x38).unwrap();
    (bus, chip)
}

fn status(bus: &mut Bus) -> u8 {
    let mut status = [0];
    bus.read(0x38, &mut status).unwrap();
    status[0]
}

#[test]
fn control_bits_decide_what_is_visible() {
    for (control, visible, milliamps) in [
        (0x17, [1, 2, 3, 4], 3),
        (0x23, [1, 0, 3, 0], 6),
        (0x45, [0, 2, 0, 4], 12),
        (0x71, [0, 0, 0, 0], 21),
        (0x07, [0, 0, 0, 0], 0),
        (0x16, [1, 2, 0, 0], 3),
        (0x10, [1, 2, 0, 0], 3),
        (0x1F, [0xFF; 4], 3),
        (0x1E, [0xFF, 0xFF, 0, 0], 3),
        (0x0F, [0, 0, 0, 0], 0),
    ] {
        let (mut bus, chip) = board();
        bus.write(0x38, &[0x00, control, 1, 2, 3, 4]).unwrap();
        assert_eq!(
            (chip.visible(), chip.milliamps()),
            (visible, milliamps),
            "{control:#04X}"
        );
    }
}

#[test]
fn subaddress_increments_through_the_reserved_registers_and_wraps() {
    let (mut bus, chip) = board();
    bus.write(0x38, &[0x04, 4, 5, 6, 7, 0x27, 1]).unwrap();
    assert_eq!(
        (chip.registers(), bus.violations()),
        ([0x27, 1, 0, 0, 4], vec![])
    );
    bus.write(0x38, &[0x12, 2]).unwrap();
    assert_eq!(bus.violations()[0].rule, Rule::UnusedCommandBits(0x12));
}

#[test]
fn flag_is_set_by_power_and_cleared_by_a_read_alone() {
    let (mut bus, chip) = board();
    bus.write(0x38, &[0x00, 0x27, 1]).unwrap();
    assert_eq!([status(&mut bus), status(&mut bus)], [0x80, 0x00]);
    chip.power_off();
    assert!(bus.write(0x38, &[0x00, 0x27]).is_err());
    chip.power_on();
    assert_eq!((chip.registers(), status(&mut bus)), ([0; 5], 0x80));
}
