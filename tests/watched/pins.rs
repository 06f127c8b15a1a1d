//! Pins on a watched driver.

use std::cell::RefCell;

use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::pwm::SetDutyCycle;
use i2c_leds::blinker::{Blinker, Chip, Pin, PwmLed, Shared};
use i2c_leds::pca9552::{Led, Pca9552Chip};
use i2c_leds::sim::{self, Model, Output};
use i2c_leds::{Error, Light, Millis, Refusal, Watched};

use crate::rig::bus_with;

type Driver<C> = Watched<Blinker<C, sim::Bus>>;

fn board<C: Chip>(model: Model) -> (sim::Bus, sim::Blinker, RefCell<Driver<C>>) {
    let ((bus, chip), address) = (bus_with(model), C::Address::default());
    let leds = Watched::new(Blinker::new(bus.clone(), address), Millis::MAX).adopting();
    (bus, chip, RefCell::new(leds))
}

fn use_a_button_and_a_lamp<C: Chip>(
    chip: &sim::Blinker,
    cell: &impl Shared<Chip = C, Bus = sim::Bus>,
) {
    let (mut button, mut lamp) = (Pin::new(cell, C::LEDS[0]), PwmLed::new(cell, C::LEDS[1]));
    lamp.set_duty_cycle_percent(25).unwrap();
    for pressed in [true, false] {
        chip.hold_low(0, pressed);
        assert_eq!(button.is_low(), Ok(pressed));
    }
    assert!(matches!(
        chip.output(1),
        Output::Pulsed { lit_256ths: 64, .. }
    ));
}

#[test]
fn button_and_lamp_work_in_either_cell() {
    fn test<C: Chip>(model: Model) {
        let (_, chip, leds) = board::<C>(model);
        use_a_button_and_a_lamp(&chip, &leds);
        #[cfg(feature = "critical-section")]
        {
            let (_, chip, leds) = board::<C>(model);
            use_a_button_and_a_lamp(&chip, &critical_section::Mutex::new(leds));
        }
    }
    every_blinker!(test);
}

#[test]
fn pin_that_fails_during_a_power_cut_makes_the_next_pass_repair() {
    fn test<C: Chip>(model: Model) {
        let (_, chip, leds) = board::<C>(model);
        let mut button = Pin::new(&leds, C::LEDS[0]);
        let pass = || {
            leds.borrow_mut()
                .animate(0, |scene| scene.set(C::LEDS[1], Light::On))
        };
        assert_eq!(pass().error, None);

        chip.power_off();
        assert!(button.is_low().is_err());
        chip.power_on();
        assert_eq!(button.is_low(), Ok(false));
        assert!(pass().repaired);
        assert_eq!(chip.output(1), Output::On);
    }
    every_blinker!(test);
}

#[test]
fn pin_calls_neither_hide_a_power_cut_nor_invent_one() {
    fn test<C: Chip>(model: Model) {
        let (bus, chip, leds) = board::<C>(model);
        let [mut first, mut second] = [0, 1].map(|led| Pin::open_drain(&leds, C::LEDS[led]));
        first.set_low().unwrap();
        // Both pins are in one register, which is the only one that can show the cut.
        chip.power_off();
        assert!(second.set_low().is_err() && second.is_low().is_err());
        chip.power_on();
        assert!(leds.borrow_mut().check(0).repaired);

        // Now firmware itself gives that register its power-on value, and fails to change it.
        first.set_high().and(second.set_high()).unwrap();
        bus.fail_after(0);
        assert!(first.set_low().is_err());
        assert!(!leds.borrow_mut().check(0).repaired);
    }
    every_blinker!(test);
}

#[test]
fn reading_an_open_drain_pin_gives_the_wire_s_level_and_never_writes() {
    fn test<C: Chip>(model: Model) {
        let (bus, chip, leds) = board::<C>(model);
        let led = *C::LEDS.last().unwrap();
        let mut line = Pin::open_drain(&leds, led);
        line.set_low().unwrap();
        assert_eq!((line.is_low(), line.is_high()), (Ok(true), Ok(false)));

        // Not even a request that is still unsent goes out with a read.
        bus.fail_after(0);
        assert!(line.set_high().is_err());
        bus.take_traffic();
        assert_eq!(line.is_low(), Ok(true));
        assert_eq!(bus.take_traffic().bytes(), 4);

        line.set_high().unwrap();
        for held in [true, false] {
            chip.hold_low(led, held);
            assert_eq!(line.is_low(), Ok(held));
        }
    }
    every_blinker!(test);
}

#[test]
fn pin_is_refused_while_the_watched_driver_is_borrowed() {
    let (bus, _, leds) = board::<Pca9552Chip>(Model::Pca9552);
    let _driver = leds.borrow();
    let result = Pin::open_drain(&leds, Led::Led0).set_low();
    assert_eq!(result, Err(Error::Refused(Refusal::Busy)));
    assert_eq!(bus.take_traffic().bytes(), 0);
}
