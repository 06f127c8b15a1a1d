//! A button and an LED on one PCA9550: the LED blinks while the button is held.
//!
//! `cargo run --example button --features sim`

use core::cell::RefCell;

use embedded_hal::digital::InputPin;
use i2c_leds::blinker::Pin;
use i2c_leds::pca9550::{Address, Led, Pca9550};
use i2c_leds::{Duty, Light, Period, sim};

const LAMP: Led = Led::Led0;
/// Wired from the pin to ground, with a pull-up.
const BUTTON: Led = Led::Led1;
const ALERT: Light = Light::Blink(Period::from_hertz(2), Duty::from_percent(50));

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bus = sim::Bus::new();
    let chip = bus.add_blinker(sim::Model::Pca9550, 0x60)?;

    let mut driver = Pca9550::new(bus, Address::try_from(0x60)?);
    // Otherwise the first read of the button would release every other pin too, and a board may
    // keep a reset or a fuse on one. So do not go on if this fails.
    driver.adopt()?;
    let leds = RefCell::new(driver);
    // Any code that takes an `InputPin`, such as a debouncer, takes this.
    let mut button = Pin::new(&leds, BUTTON);

    for pressed in [false, true, false] {
        chip.hold_low(BUTTON, pressed);

        let light = if button.is_low()? { ALERT } else { Light::Off };
        leds.borrow_mut().set(LAMP, light)?;

        println!("pressed: {pressed:5}  lamp: {:?}", chip.output(LAMP));
        assert_eq!(chip.output(LAMP) != sim::Output::Off, pressed);
    }
    Ok(())
}
