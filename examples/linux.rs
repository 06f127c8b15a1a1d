//! Blinks LED0 of a PCA9552 at 0x60 from Linux, on a Raspberry Pi for example.
//!
//! `cargo run --example linux -- /dev/i2c-1`
//!
//! Try the board with the `i2c-leds` tool first: it says what is wrong when a chip does not answer.

#[cfg(target_os = "linux")]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    use i2c_leds::pca9552::{Address, Led, Pca9552};
    use i2c_leds::{Duty, Period};

    let path = std::env::args()
        .nth(1)
        .ok_or("name the bus, such as /dev/i2c-1")?;
    let i2c = linux_embedded_hal::I2cdev::new(&path)
        .map_err(|error| format!("cannot open {path}: {error}"))?;
    let mut leds = Pca9552::new(i2c, Address::new(0x60)?);
    // Adopting first leaves the other fifteen LEDs as they are.
    leds.adopt()?;
    Ok(leds.blink(Led::Led0, Period::from_millis(1000), Duty::from_percent(50))?)
}

#[cfg(not(target_os = "linux"))]
fn main() -> Result<(), &'static str> {
    Err("this example needs Linux")
}
