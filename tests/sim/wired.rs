//! Displays on boards with other wiring, and over time.

use embedded_hal::i2c::I2c;
use i2c_leds::sim::{Bus, SetupError};

use crate::ms;

const SEGMENTS: [u8; 8] = [5, 4, 2, 1, 7, 6, 3, 0];

#[test]
fn shuffled_board_reads_as_a_person_sees_it() {
    let mut bus = Bus::new();
    let chip = bus.add_wired_display(0x38, SEGMENTS, [2, 3, 4, 1]).unwrap();
    // On these bits, 1 (b c) is 0x14, 7 (a b c) 0x34, L (d e f) 0xC2, and a minus with a point 0x09.
    let registers = [0xC2, 0x09, 0x14, 0x34];
    bus.write(0x38, &[&[0x00, 0x17], &registers[..]].concat())
        .unwrap();

    assert_eq!(chip.text(), "-.17L");
    let expected = "
                 _
         _    |   | |
           .  |   | |_";
    assert_eq!(chip.picture(), expected.into());
    assert_eq!(chip.history(ms(0)..ms(5)), [(ms(0)..ms(5), "-.17L".into())]);
    assert_eq!(chip.visible(), registers);
}

#[test]
fn wiring_that_is_no_permutation_is_refused_and_takes_no_address() {
    use SetupError::{InvalidDigitOrder, InvalidSegmentOrder};
    let bus = Bus::new();
    for (segments, digits, error, says) in [
        (
            [0, 1, 2, 2, 4, 5, 6, 7],
            [1, 2, 3, 4],
            InvalidSegmentOrder { missing: 3 },
            "bits 0 to 7 once each, and lacks 3",
        ),
        (
            [1, 2, 3, 4, 5, 6, 7, 8],
            [1, 2, 3, 4],
            InvalidSegmentOrder { missing: 0 },
            "lacks 0",
        ),
        (
            [0, 1, 2, 3, 4, 5, 6, 255],
            [1, 2, 3, 4],
            InvalidSegmentOrder { missing: 7 },
            "lacks 7",
        ),
        (
            SEGMENTS,
            [0, 1, 2, 3],
            InvalidDigitOrder { missing: 4 },
            "digits 1 to 4 once each, and lacks 4",
        ),
        (
            SEGMENTS,
            [2, 2, 3, 4],
            InvalidDigitOrder { missing: 1 },
            "lacks 1",
        ),
    ] {
        let refused = bus.add_wired_display(0x38, segments, digits).unwrap_err();
        assert_eq!(refused, error);
        assert!(refused.to_string().contains(says), "{refused}");
    }
    bus.add_display(0x38).unwrap();
}

#[test]
fn history_has_each_text_that_lasted() {
    let mut bus = Bus::new();
    let chip = bus.add_display(0x38).unwrap();
    let mut write_at = |at: u64, bytes: &[u8]| {
        bus.advance(ms(at) - bus.now());
        bus.write(0x38, bytes).unwrap();
    };
    write_at(100, &[0x00, 0x17, 0x06, 0xDB, 0x4F, 0x06]);
    // More current, and a change that is undone at once, leave the text as it is.
    write_at(500, &[0x00, 0x77]);
    write_at(600, &[0x04, 0x7F]);
    write_at(600, &[0x04, 0x06]);
    // Two shapes that both read as unknown.
    write_at(1100, &[0x04, 0x03]);
    write_at(1200, &[0x04, 0x05]);
    bus.advance(ms(100));
    chip.power_off();
    bus.advance(ms(100));
    chip.power_on();

    let entry = |from, to, text: &str| (ms(from)..ms(to), text.to_owned());
    assert_eq!(
        chip.history(ms(0)..ms(2000)),
        [
            entry(0, 100, "    "),
            entry(100, 1100, "12.31"),
            entry(1100, 1300, "12.3�"),
            entry(1300, 2000, "    "),
        ]
    );
    assert_eq!(chip.history(ms(700)..ms(1100)), [entry(700, 1100, "12.31")]);
    assert_eq!(chip.history(ms(700)..ms(700)), []);
    assert_eq!(chip.history(ms(700)..ms(0)), []);
}
