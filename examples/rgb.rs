//! An RGB LED on a PCA9533, which has two PWM channels for three colours: four
//! steady colours, and one that breathes.
//!
//! `cargo run --example rgb --features sim`

use std::time::Duration;

use i2c_leds::pattern::Pattern;
use i2c_leds::pca9533::{Address, Led, Pca9533};
use i2c_leds::{Brightness, Duty, Period, sim};

const RGB: [Led; 3] = [Led::Led0, Led::Led1, Led::Led2];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bus = sim::Bus::new();
    let chip = bus.add_blinker(sim::Model::Pca9533, 0x62)?;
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

    // One breath for all three, and a factor for each.
    let orange = [255, 170, 0].map(|level| Duty::from_brightness(Brightness(level)));
    let end = Duration::from_secs(4);
    bus.run_for(end, |now_ms| {
        let wait = leds.animate(now_ms, |scene| {
            scene.repeat(
                RGB[0] | RGB[1] | RGB[2],
                Pattern::breathe(Period::from_millis(2000)),
            );
            for (led, factor) in RGB.into_iter().zip(orange) {
                scene.scale(led, factor);
            }
        });
        wait.expect("the simulated chip answers")
    });
    println!("\norange, breathing for 4 s:");
    for (name, led) in ["red", "green", "blue"].into_iter().zip(RGB) {
        println!(
            "{name:6}  {}",
            chip.trace(led, Duration::ZERO..end).picture(64)
        );
    }
    Ok(())
}
