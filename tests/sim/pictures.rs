//! Timelines, and digits as text and as drawings.

use embedded_hal::i2c::I2c;
use i2c_leds::sim::{Bus, Display, Model, Picture};

use crate::ms;

fn showing(digits: [u8; 4]) -> Display {
    let mut bus = Bus::new();
    let chip = bus.add_display(0x38).unwrap();
    bus.write(0x38, &[&[0x00, 0x27], &digits[..]].concat())
        .unwrap();
    chip
}

#[test]
fn timeline_has_a_line_for_each_led_and_a_bar_for_the_mean_light() {
    let mut bus = Bus::new();
    let chip = bus.add_blinker(Model::Pca9533, 0x62).unwrap();
    // The data sheet's example: LED0 on, LED2 at 1 s and 50 %, LED3 dimmed to 25 %.
    bus.write(0x62, &[0x11, 0x97, 0x80, 0x00, 0x40, 0xE1])
        .unwrap();
    bus.advance(ms(1600));
    bus.write(0x62, &[0x14, 1, 0xE0]).unwrap();
    bus.advance(ms(400));
    let expected = "
        LED0  ████████··
        LED1  ··········
        LED2  ██▄··██▄··
        LED3  ▂▂▂▂▂▂▂▂▁▁
    ";
    assert_eq!(chip.timeline(ms(0)..ms(2000), 10), expected.into());
    assert_eq!(chip.trace(0, ms(0)..ms(2000)).picture(0), "".into());
    assert_eq!(chip.trace(0, ms(9)..ms(0)).picture(2), "··".into());
    assert_eq!(
        format!("{:?}", chip.trace(0, ms(1500)..ms(1700))),
        format!("1.5s {}{} 1.7s", "█".repeat(32), "·".repeat(32))
    );
}

#[test]
fn pictures_ignore_only_their_margins_and_fail_as_pictures() {
    let picture = Picture::from("\n\n    a \n\n      b\n  ");
    assert_eq!(picture, "a\n\n  b".into());
    assert_ne!(picture, "a\n\nb".into());
    assert_ne!(picture, "a\n  b".into());
    assert_eq!(format!("{picture}|{picture:?}"), "a\n\n  b|\na\n\n  b");
}

#[test]
fn digits_read_as_text_in_all_four_places() {
    for (digits, text) in [
        ([0x06, 0xDB, 0x4F, 0x66], "12.34"),
        ([237, 125, 7, 127], "5.678"),
        ([0x79, 0x50, 0x50, 0x00], "Err "),
        ([0x76, 0x79, 0x38, 0x3F], "HEL0"),
        ([0x00, 0x80, 0x40, 0x63], "  .-°"),
        ([0x6F, 0x82, 0x09, 0x89], "9!��."),
        ([0; 4], "    "),
    ] {
        assert_eq!(showing(digits).text(), text);
    }
    let chip = showing([0x06; 4]);
    chip.power_off();
    assert_eq!(chip.text(), "    ");
}

#[test]
fn displays_side_by_side_read_and_draw_as_one() {
    let row = [[0x06, 0x5B, 0xCF, 0x66], [0x00, 0x77, 0x7C, 0xFF]].map(showing);
    assert_eq!(Display::text_of(&row), "123.4 Ab8.");
    let expected = "
             _   _           _       _
          |  _|  _| |_|     |_| |_  |_|
          | |_   _|.  |     | | |_| |_|.";
    assert_eq!(Display::picture_of(&row), expected.into());
    assert_eq!(
        showing([0, 0x06, 0, 0]).picture().to_string(),
        "\n      |\n      |"
    );
}
