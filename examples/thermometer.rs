//! A thermometer on an SAA1064 that comes back by itself after a power cut.
//!
//! `cargo run --example thermometer --features sim`

use embedded_hal::i2c::I2c;
use i2c_leds::saa1064::{Address, Frame, Saa1064};
use i2c_leds::{Error, sim};

/// One pass of the main loop. Tells whether the display had to be restored.
fn refresh<I2C: I2c>(display: &mut Saa1064<I2C>, celsius: f32) -> Result<bool, Error<I2C::Error>> {
    // A reading that is no number, or too wide, is refused rather than shown wrongly.
    let frame = Frame::rounded(celsius, 1).or_else(|_| Frame::text("Err"))?;
    let restored = display.recover()?;
    display.show(frame)?;
    Ok(restored)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bus = sim::Bus::new();
    let chip = bus.add_display(0x38)?;
    let mut display = Saa1064::new(bus, Address::try_from(0x38)?);

    for (second, celsius) in [21.46, f32::NAN, -0.04, -3.5, -3.5, -3.5]
        .into_iter()
        .enumerate()
    {
        match second {
            3 => chip.power_off(),
            4 => chip.power_on(),
            _ => {}
        }
        // An error needs no handling beyond the next pass: the driver forgets nothing.
        let note = match refresh(&mut display, celsius) {
            Ok(true) => "restored".to_owned(),
            Ok(false) => String::new(),
            Err(error) => error.to_string(),
        };
        println!("{celsius:6} °C  reads {:8?}  {note}", chip.text());
    }
    assert_eq!(chip.text(), " -3.5");
    Ok(())
}
