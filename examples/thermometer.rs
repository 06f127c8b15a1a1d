//! A thermometer on an SAA1064 that comes back by itself after a power cut.
//!
//! `cargo run --example thermometer --features sim`

use std::ops::Range;
use std::time::Duration;

use embedded_hal::i2c::I2c;
use i2c_leds::saa1064::{Address, Frame, Saa1064};
use i2c_leds::{Millis, Watched, checked, sim};

const ERR: Frame = checked!(Frame::text("Err"));

/// One pass of the main loop. Tells how long it may sleep.
fn refresh<I2C: I2c>(display: &mut Watched<Saa1064<I2C>>, now_ms: u32, celsius: f32) -> Millis {
    // A reading that is no number, or too wide, is refused rather than shown wrongly.
    let frame = Frame::rounded_with_unit(celsius, 1, "°").unwrap_or(ERR);
    let pass = display.show(now_ms, frame);
    if pass.repaired {
        println!("the display had lost power, and was restored at {now_ms} ms");
    }
    pass.wait
}

/// Each text that was shown, and when.
type History = Vec<(Range<Duration>, String)>;

/// A reading a second, on a simulated chip that has no power during the fifth.
fn story() -> Result<History, Box<dyn std::error::Error>> {
    let bus = sim::Bus::new();
    let chip = bus.add_display(0x38)?;
    let mut display = Watched::new(Saa1064::new(bus.clone(), Address::new(0x38)?), Millis(1000));

    for (second, celsius) in [9.96, f32::NAN, -0.04, -10.46, -10.46, -10.46]
        .into_iter()
        .enumerate()
    {
        match second {
            4 => chip.power_off(),
            _ => chip.power_on(),
        }
        bus.run_for(Duration::from_secs(1), |now_ms| {
            refresh(&mut display, now_ms, celsius)
        });
    }
    Ok(chip.history(Duration::ZERO..bus.now()))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for (when, text) in story()? {
        println!("{when:?}  {text:?}");
    }
    Ok(())
}

#[test]
fn each_reading_shows_for_its_second_and_the_last_comes_back() {
    let texts = ["10.0°", "Err ", " 0.0°", "-10°", "    ", "-10°"];
    let seconds = (0..).map(|second| Duration::from_secs(second)..Duration::from_secs(second + 1));
    assert_eq!(
        story().unwrap(),
        Vec::from_iter(seconds.zip(texts.map(String::from)))
    );
}
