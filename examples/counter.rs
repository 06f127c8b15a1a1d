//! An eight-digit kilometre counter on two SAA1064s.
//!
//! `cargo run --example counter --features sim`

use embedded_hal::i2c::I2c;
use i2c_leds::saa1064::{Address, Row, Saa1064};
use i2c_leds::{Error, checked, sim};

/// The compiler checks that it fits.
const OVERFLOW: Row<8> = checked!(Row::text("OVERFLOW"));

/// Shows tenths of a kilometre. A chip that fails does not keep the other from its digits.
fn show<I2C: I2c>(displays: &mut [Saa1064<I2C>; 2], tenths: i64) -> Result<(), Error<I2C::Error>> {
    let row = Row::fixed(tenths, 1).unwrap_or(OVERFLOW);
    let mut result = Ok(());
    for (display, frame) in displays.iter_mut().zip(row.frames()) {
        result = result.and(display.show(frame));
    }
    result
}

type Board = ([sim::Display; 2], [Saa1064<sim::Bus>; 2]);

fn board(bus: &sim::Bus) -> Result<Board, Box<dyn std::error::Error>> {
    let chips = [bus.add_display(0x38)?, bus.add_display(0x39)?];
    let addresses = [Address::new(0x38)?, Address::new(0x39)?];
    Ok((
        chips,
        addresses.map(|address| Saa1064::new(bus.clone(), address)),
    ))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bus = sim::Bus::new();
    let (chips, mut displays) = board(&bus)?;
    for tenths in [9_999_999, 10_000_000, 10_000_005, 100_000_000] {
        show(&mut displays, tenths)?;
        let bytes = bus.take_traffic().bytes();
        println!("{}\n{bytes} bytes\n", sim::Display::picture_of(&chips));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counter_reads_as_one_number() {
        let (chips, mut displays) = board(&sim::Bus::new()).unwrap();
        for (tenths, reads) in [
            (0, "      0.0"),
            (10_000, "   1000.0"),
            (10_000_005, "1000000.5"),
            (99_999_999, "9999999.9"),
            // An O reads as 0, and a V as U.
            (100_000_000, "0UErFL0W"),
        ] {
            show(&mut displays, tenths).unwrap();
            assert_eq!(sim::Display::text_of(&chips), reads);
        }
    }

    #[test]
    fn low_digits_count_on_without_the_high_ones() {
        let (chips, mut displays) = board(&sim::Bus::new()).unwrap();
        chips[0].power_off();
        assert!(show(&mut displays, 123_456).is_err());
        assert_eq!(sim::Display::text_of(&chips), "    345.6");
    }
}
