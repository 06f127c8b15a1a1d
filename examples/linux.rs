//! Blinks LED0 of a PCA9552 from Linux, on a Raspberry Pi for example.
//!
//! `cargo run --example linux -- /dev/i2c-1 0x60`
//!
//! `linux-embedded-hal` needs an adapter that does plain I²C, not only `SMBus`. It cannot use
//! an address that is bound to a kernel driver such as `leds-pca955x` (`UU` in `i2cdetect`).

use std::process::ExitCode;

#[cfg(target_os = "linux")]
use linux_embedded_hal::i2cdev::linux::LinuxI2CError;

#[cfg(target_os = "linux")]
fn run() -> Result<(), Box<dyn std::error::Error>> {
    use i2c_leds::pca9552::{Address, Led, Pca9552};
    use i2c_leds::{Duty, Error, Period};

    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (path, hex) = match &arguments[..] {
        [path] if !path.starts_with('-') => (path, "0x60"),
        [path, hex] => (path, hex.as_str()),
        _ => return Err("usage: linux DEVICE [ADDRESS], such as /dev/i2c-1 0x60".into()),
    };
    let number = u8::from_str_radix(hex.to_lowercase().trim_start_matches("0x"), 16)
        .map_err(|_| format!("{hex} is not a hexadecimal address such as 0x60"))?;
    let address = Address::try_from(number)?;

    let i2c = linux_embedded_hal::I2cdev::new(path).map_err(|error| {
        format!("cannot open {path}: {error}\nIs I2C enabled, and may you use the device? `i2cdetect -l` lists the buses.")
    })?;

    let mut leds = Pca9552::new(i2c, address);
    // Adopting first leaves the other fifteen LEDs as they are.
    leds.adopt()
        .and_then(|()| leds.blink(Led::Led0, Period::from_millis(1000), Duty::from_percent(50)))
        .map_err(|error| match error {
            Error::Bus(error) => {
                let advice = advice(os_error(error.inner()));
                format!("cannot reach {number:#04X} on {path}: {error}\n{advice}")
            }
            refusal => refusal.to_string(),
        })?;
    println!("LED0 blinks, and goes on doing so after this program ends.");
    Ok(())
}

#[cfg(target_os = "linux")]
fn os_error(error: &LinuxI2CError) -> Option<i32> {
    match error {
        LinuxI2CError::Errno(number) => Some(*number),
        LinuxI2CError::Io(error) => error.raw_os_error(),
    }
}

#[cfg(target_os = "linux")]
fn advice(os_error: Option<i32>) -> &'static str {
    match os_error {
        Some(libc::EBUSY) => {
            "A kernel driver, such as leds-pca955x, owns this address. Unbind it first."
        }
        Some(libc::EOPNOTSUPP) => "This adapter does only SMBus. Use one that does plain I2C.",
        _ => "No answer. Check the wiring and the address pins.",
    }
}

#[cfg(not(target_os = "linux"))]
fn run() -> Result<(), Box<dyn std::error::Error>> {
    Err("this example needs Linux".into())
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
#[test]
fn each_cause_is_named_alone() {
    const CAUSES: [(i32, &str); 3] = [
        (libc::EBUSY, "kernel driver"),
        (libc::EOPNOTSUPP, "SMBus"),
        (libc::ENXIO, "wiring"),
    ];
    for (number, cause) in CAUSES {
        let io = std::io::Error::from_raw_os_error(number);
        for error in [LinuxI2CError::Errno(number), LinuxI2CError::Io(io)] {
            let advice = advice(os_error(&error));
            assert!(
                CAUSES
                    .iter()
                    .all(|(_, named)| advice.contains(named) == (*named == cause)),
                "{advice}"
            );
        }
    }
}
