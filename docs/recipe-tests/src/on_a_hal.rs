// The tests of the recipes that adapt or test a HAL. `lib.rs` includes this once for each blinker.

use embedded_hal::i2c::{Error as _, ErrorKind, ErrorType, I2c, Operation};
use embedded_hal_02::blocking::i2c as old;
use i2c_leds::blinker::{Channel, Chip, Timer};
use i2c_leds::saa1064::Saa1064;
use i2c_leds::sim::{self, Output};
use i2c_leds::{Duty, Error, Period};

use crate::board::ms;
use crate::hals::{OldHal, Peripheral};

type Address = <Pca9552Chip as Chip>::Address;

/// Makes all three kinds of transfer through an adapter, and has one fail.
fn assert_works_through<B: I2c>(adapt: impl Fn(sim::Bus) -> B) {
    let Board { bus, chip, .. } = Board::new(MODEL, 0);
    let display = bus.add_display(0x38).unwrap();
    let mut leds = Pca9552::new(adapt(bus.clone()), Default::default());
    leds.blink(Led::Led0, Period::from_hertz(1), Duty::from_percent(50))
        .unwrap();
    bus.advance(ms(5000));
    bus.fail_after(0);
    assert!(leds.on(Led::Led1).is_err());
    assert_eq!(
        (leds.recover().ok(), chip.output(1)),
        (Some(true), Output::On)
    );
    assert_eq!(chip.changes(0, ms(0)).len(), 1);

    let mut digits = Saa1064::new(adapt(bus), Default::default());
    assert_eq!(
        (digits.recover().ok(), display.milliamps()),
        (Some(true), 3)
    );
}

recipe!("Drop the bus peripheral before each sleep");

impl Parts for (sim::Bus, &std::cell::Cell<usize>) {
    fn open(&mut self) -> impl I2c {
        Peripheral {
            bus: &mut self.0,
            drops: self.1,
        }
    }
}

#[test]
fn blink_outlives_a_peripheral_that_is_dropped_after_each_transfer() {
    let drops = std::cell::Cell::new(0);
    assert_works_through(|bus| OnDemand((bus, &drops)));
    assert_eq!(drops.get(), 6);
}

recipe!("Use a HAL that is still on `embedded-hal` 0.2");

#[test]
fn drivers_work_on_an_old_hal() {
    assert_works_through(|bus| Old(OldHal(bus)));
}

recipe!("Test your HAL");

#[test]
fn hal_test_passes_a_sound_bus_lights_nothing_and_finds_each_fault() {
    let Board { bus, chip, .. } = Board::new(MODEL, 0);
    let verdict = || test_hal(bus.clone(), Address::default(), 0x55);
    assert_eq!(verdict(), Ok(Verdict::Sound));
    for led in Leds::all().leds() {
        assert_eq!(chip.changes(led, ms(0)), []);
    }

    bus.hide_write_nacks(true);
    assert_eq!(verdict(), Ok(Verdict::HidesNacks));
    bus.hide_write_nacks(false);

    // This spoils the first write, after the read of the inputs. The emulated Pico shows the test
    // on a HAL that loses a whole write.
    bus.take_traffic();
    Pca9552::new(bus.clone(), Address::default())
        .read_inputs()
        .unwrap();
    bus.flip_bits_after(bus.take_traffic().bytes() + 2, 0x01);
    assert_eq!(verdict(), Ok(Verdict::LosesWrites));

    chip.power_off();
    assert!(verdict().is_err());
}
