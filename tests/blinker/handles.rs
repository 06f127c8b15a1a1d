//! The GPIO and PWM handles.

use std::cell::RefCell;

use embedded_hal::digital::{self, InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::i2c::ErrorKind;
use embedded_hal::pwm::{self, SetDutyCycle};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::{Pin, PwmLed};
use i2c_leds::pca9552::{Address, Led, Pca9552};
use i2c_leds::sim::{self, Output};
use i2c_leds::{Error, Light, Refusal, pca9533};

use crate::rig::{HALF, QUARTER, SECOND, period_ms, pulsed};

fn board() -> (sim::Bus, sim::Blinker, RefCell<Pca9552<sim::Bus>>) {
    let bus = sim::Bus::new();
    let chip = bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap();
    (
        bus.clone(),
        chip,
        RefCell::new(Pca9552::new(bus, Address::default())),
    )
}

#[test]
fn low_sinks_and_high_releases_in_both_encodings() {
    let mut mock = Mock::new(&[
        Transaction::write(
            0x60,
            vec![0x12, 0xFF, 0x80, 0xFF, 0x80, 0x54, 0x55, 0x55, 0x55],
        ),
        Transaction::write(0x60, vec![0x06, 0x55]),
        Transaction::write(0x62, vec![0x11, 0x00, 0x80, 0x00, 0x80, 0x01]),
        Transaction::write(0x62, vec![0x05, 0x00]),
    ]);
    fn pulse(mut pin: impl OutputPin) {
        pin.set_low().unwrap();
        pin.set_high().unwrap();
    }
    pulse(Pin::new(
        &RefCell::new(Pca9552::new(mock.clone(), Address::default())),
        Led::Led0,
    ));
    let leds = pca9533::Pca9533::new(mock.clone(), pca9533::Address::VARIANT_01);
    pulse(Pin::new(&RefCell::new(leds), pca9533::Led::Led0));
    mock.done();
}

#[test]
fn input_does_not_stick_low_when_a_neighbour_is_switched() {
    let (_, chip, leds) = board();
    let mut button = Pin::new(&leds, Led::Led3);
    chip.hold_low(3, true);
    assert_eq!((button.is_low(), button.is_high()), (Ok(true), Ok(false)));
    leds.borrow_mut().on(Led::Led0).unwrap();
    chip.hold_low(3, false);
    assert_eq!((button.is_low(), button.is_high()), (Ok(false), Ok(true)));
}

#[test]
fn input_is_released_first_and_then_read_in_four_bytes_each_time() {
    let (bus, _, leds) = board();
    let mut pin = Pin::new(&leds, Led::Led12);
    pin.set_low().unwrap();
    bus.take_traffic();
    for bytes in [3 + 4, 4, 4] {
        assert_eq!(pin.is_high(), Ok(true));
        assert_eq!(bus.take_traffic().bytes(), bytes);
    }
    assert_eq!(bus.violations(), []);
}

#[test]
fn open_drain_pin_reads_without_the_first_write_and_stays_low() {
    let (bus, _, leds) = board();
    let mut line = Pin::open_drain(&leds, Led::Led13);
    assert_eq!((line.is_low(), bus.take_traffic().bytes()), (Ok(false), 4));
    line.set_low().unwrap();
    assert_eq!((line.is_low(), line.is_set_low()), (Ok(true), Ok(true)));
}

#[test]
fn two_pins_of_one_selector_both_hold_as_struct_fields() {
    struct Relays<'a, I2C> {
        pump: Pin<'a, RefCell<Pca9552<I2C>>>,
        fan: Pin<'a, RefCell<Pca9552<I2C>>>,
    }
    let (_, chip, leds) = board();
    let mut relays = Relays {
        pump: Pin::new(&leds, Led::Led0),
        fan: Pin::new(&leds, Led::Led1),
    };
    relays.pump.set_low().unwrap();
    relays.fan.set_low().unwrap();
    assert_eq!(chip.outputs()[..3], [Output::On, Output::On, Output::Off]);
}

#[test]
fn state_needs_no_bus_and_toggle_flips_it() {
    let (bus, chip, leds) = board();
    let mut pin = Pin::new(&leds, Led::Led5);
    assert_eq!((pin.is_set_high(), pin.is_set_low()), (Ok(true), Ok(false)));
    assert_eq!(bus.take_traffic().bytes(), 0);
    pin.toggle().unwrap();
    assert_eq!(
        (chip.output(5), pin.is_set_high(), pin.is_set_low()),
        (Output::On, Ok(false), Ok(true))
    );
    pin.toggle().unwrap();
    assert_eq!(chip.output(5), Output::Off);

    leds.borrow_mut().blink(Led::Led5, SECOND, HALF).unwrap();
    assert_eq!(pin.is_set_high(), Ok(false));
    pin.toggle().unwrap();
    assert_eq!(chip.output(5), Output::Off);
}

#[test]
fn failed_write_is_reported_and_sent_again() {
    let (bus, chip, leds) = board();
    let mut pin = Pin::new(&leds, Led::Led0);
    bus.fail_after(0);
    assert_eq!(pin.set_low(), Err(Error::Bus(ErrorKind::Bus)));
    pin.set_low().unwrap();
    assert_eq!(chip.output(0), Output::On);
}

#[test]
fn use_while_the_driver_is_borrowed_is_an_error_and_changes_nothing() {
    let (bus, _, leds) = board();
    let (mut pin, mut led) = (Pin::new(&leds, Led::Led0), PwmLed::new(&leds, Led::Led1));
    let busy = Error::Refused(Refusal::Busy);
    let driver = leds.borrow_mut();
    assert_eq!(
        [
            pin.set_low(),
            pin.set_high(),
            pin.toggle(),
            led.set_duty_cycle(9)
        ],
        [Err(busy); 4]
    );
    assert_eq!([pin.is_high(), pin.is_set_low()], [Err(busy); 2]);
    assert_eq!(
        (driver.light(Led::Led0), bus.take_traffic().bytes()),
        (Light::Off, 0)
    );
    assert_eq!(digital::Error::kind(&busy), digital::ErrorKind::Other);
    assert_eq!(pwm::Error::kind(&busy), pwm::ErrorKind::Other);
}

#[test]
fn duty_cycle_is_exact_at_both_ends_and_changes_no_other_led() {
    let (_, chip, leds) = board();
    leds.borrow_mut().blink(Led::Led0, SECOND, HALF).unwrap();
    let mut led = PwmLed::new(&leds, Led::Led1);
    let duty = || leds.borrow().light(Led::Led1).duty().as_256ths();
    assert_eq!(led.max_duty_cycle(), 256);
    for lit in 0..=256 {
        led.set_duty_cycle(lit).unwrap();
        assert_eq!((duty(), chip.output(0)), (lit, pulsed(1000, 128)));
    }
    for (num, denom, lit) in [
        (0, 1, 0),
        (1, 3, 85),
        (2, 3, 171),
        (1, 512, 1),
        (1, 513, 0),
        (65_535, 65_535, 256),
    ] {
        led.set_duty_cycle_fraction(num, denom).unwrap();
        assert_eq!(duty(), lit);
    }
    for (percent, lit) in [(1, 3), (100, 256)] {
        led.set_duty_cycle_percent(percent).unwrap();
        assert_eq!(duty(), lit);
    }
    led.set_duty_cycle_fully_off().unwrap();
    assert_eq!(chip.output(1), Output::Off);
    led.set_duty_cycle_fully_on().unwrap();
    assert_eq!(chip.output(1), Output::On);
}

#[test]
fn duty_cycle_that_is_no_fraction_or_has_no_channel_is_refused() {
    let (bus, _, leds) = board();
    leds.borrow_mut().blink(Led::Led0, SECOND, HALF).unwrap();
    leds.borrow_mut()
        .blink(Led::Led1, period_ms(500), QUARTER)
        .unwrap();
    bus.take_traffic();
    let mut led = PwmLed::new(&leds, Led::Led2);
    let results = [
        led.set_duty_cycle(257),
        led.set_duty_cycle_fraction(0, 0),
        led.set_duty_cycle_fraction(1001, 1000),
        led.set_duty_cycle_percent(101),
    ];
    assert_eq!(results, [Err(Error::Refused(Refusal::DutyOutOfRange)); 4]);
    assert_eq!(
        led.set_duty_cycle(7),
        Err(Error::Refused(Refusal::NoFreeChannel))
    );
    assert_eq!(bus.take_traffic().bytes(), 0);
}

#[test]
fn handles_debug_as_their_pin() {
    let (_, _, leds) = board();
    assert_eq!(
        format!(
            "{:?} {:?}",
            Pin::new(&leds, Led::Led3),
            PwmLed::new(&leds, Led::Led4)
        ),
        "Pin(Led3) PwmLed(Led4)"
    );
}

#[cfg(feature = "critical-section")]
#[test]
fn critical_section_lets_threads_share_a_selector_and_refuses_re_entry() {
    let (_, chip, leds) = board();
    let leds = critical_section::Mutex::new(leds);
    std::thread::scope(|scope| {
        for led in [Led::Led0, Led::Led1, Led::Led2] {
            let mut pin = Pin::new(&leds, led);
            scope.spawn(move || (0..101).for_each(|_| pin.toggle().unwrap()));
        }
    });
    assert_eq!(
        chip.outputs()[..4],
        [Output::On, Output::On, Output::On, Output::Off]
    );

    critical_section::with(|token| {
        let _driver = leds.borrow_ref_mut(token);
        assert_eq!(
            Pin::new(&leds, Led::Led0).set_high(),
            Err(Error::Refused(Refusal::Busy))
        );
    });
}
