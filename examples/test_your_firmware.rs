//! A piece of firmware and its tests: one on a mock list, and two on the simulator.
//!
//! `cargo test --example test_your_firmware --features sim`

use embedded_hal::i2c::I2c;
use i2c_leds::pca9552::{Led, Pca9552};
use i2c_leds::{Duty, Error, Light, Period};

const CHARGED: Led = Led::Led0;
const LOW: Led = Led::Led1;
const WARNING: Light = Light::Blink(Period::from_millis(500), Duty::from_percent(25));

/// The firmware under test. It is generic over the bus, so that a test can give it another.
pub fn show_battery<I2C: I2c>(
    leds: &mut Pca9552<I2C>,
    percent: u8,
) -> Result<(), Error<I2C::Error>> {
    leds.update(|bank| {
        bank.set(CHARGED, if percent >= 95 { Light::On } else { Light::Off })?;
        bank.set(LOW, if percent < 20 { WARNING } else { Light::Off })
    })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
    use i2c_leds::pca9552::Address;
    use i2c_leds::sim::{Bus, Model, Output};

    use super::*;

    #[test]
    fn only_changes_reach_the_bus() {
        let i2c = Mock::new(&[
            Transaction::write(
                0x60,
                vec![0x12, 0xFF, 0x80, 0xFF, 0x80, 0x54, 0x55, 0x55, 0x55],
            ),
            Transaction::write(0x60, vec![0x06, 0x55]),
        ]);
        let mut leds = Pca9552::new(i2c, Address::default());
        for percent in [100, 99, 94, 50] {
            show_battery(&mut leds, percent).unwrap();
        }
        leds.release().done();
    }

    #[test]
    fn low_battery_blinks_twice_a_second() {
        let bus = Bus::new();
        let chip = bus.add_blinker(Model::Pca9552, 0x60).unwrap();
        show_battery(&mut Pca9552::new(bus, Address::default()), 10).unwrap();

        let period = Duration::from_millis(500);
        assert_eq!(
            chip.output(LOW),
            Output::Pulsed {
                period,
                lit_256ths: 64
            }
        );
        assert_eq!(chip.output(CHARGED), Output::Off);
    }

    #[test]
    fn next_pass_repairs_a_failed_transfer() {
        let bus = Bus::new();
        let chip = bus.add_blinker(Model::Pca9552, 0x60).unwrap();
        let mut leds = Pca9552::new(bus.clone(), Address::default());

        bus.fail_after(3);
        assert!(show_battery(&mut leds, 100).is_err());
        show_battery(&mut leds, 100).unwrap();
        assert_eq!(chip.output(CHARGED), Output::On);
    }
}
