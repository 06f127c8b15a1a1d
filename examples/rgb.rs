//! An RGB LED on a PCA9533, which has two PWM channels for three colours.
//!
//! `cargo run --example rgb --features sim`

use i2c_leds::pca9533::{Address, Led, Pca9533};
use i2c_leds::{Brightness, Duty, sim};

const RGB: [Led; 3] = [Led::Led0, Led::Led1, Led::Led2];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bus = sim::Bus::new();
    bus.add_blinker(sim::Model::Pca9533, 0x62)?;
    let mut leds = Pca9533::new(bus.clone(), Address::VARIANT_01);

    for (name, colour) in [
        ("orange", [255, 140, 0]),
        ("teal", [0, 128, 128]),
        ("orchid", [218, 112, 214]),
        ("steel", [70, 130, 180]),
    ] {
        // Colours from a screen are even to the eye, not in light.
        let duties = colour.map(|level| Duty::from_brightness(Brightness(level)));
        leds.set_levels(&[0, 1, 2].map(|index| (RGB[index], duties[index])))?;

        let asked = duties.map(Duty::as_256ths);
        let got = RGB.map(|led| leds.light(led).duty().as_256ths());
        println!(
            "{name:6}  asked {asked:3?}  got {got:3?}  in {} bytes",
            bus.take_traffic().bytes()
        );
    }
    Ok(())
}
