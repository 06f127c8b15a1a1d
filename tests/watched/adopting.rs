//! A restart of the microcontroller, while the chip carries on.

use std::cell::RefCell;
use std::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::i2c::ErrorKind;
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::{Pin, PwmLed};
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::pca9552::{Address, Led, Pca9552, Pca9552Async};
use i2c_leds::saa1064::Saa1064;
use i2c_leds::sim::{self, Output};
use i2c_leds::{Error, Light, Millis, Watched};

use crate::common::{Bus, poll_times};
use crate::rig::bus_with;

const SECOND: Millis = Millis(1000);
const LINE: Led = Led::Led13;
const FAILED: Error<ErrorKind> = Error::Bus(ErrorKind::Bus);

/// A chip that has held its reset line low for a millisecond, and a newly started driver.
fn restarted() -> (sim::Bus, sim::Blinker, RefCell<Watched<Pca9552<sim::Bus>>>) {
    let (bus, chip) = bus_with(sim::Model::Pca9552);
    let driver = || Pca9552::new(bus.clone(), Address::default());
    driver().on(LINE).unwrap();
    bus.advance(Duration::from_millis(1));
    bus.take_traffic();
    let leds = RefCell::new(Watched::new(driver(), SECOND).adopting());
    (bus, chip, leds)
}

#[test]
fn first_good_pass_reads_twice_and_writes_only_what_the_scene_changes() {
    // LS3 is 0x51, so LED13 is low.
    let held = vec![0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x51];
    let read = Transaction::write_read(0x60, vec![0x12], held);
    let transfers = [
        read.clone().with_error(ErrorKind::Bus),
        read.clone(),
        read,
        Transaction::write(0x60, vec![0x09, 0x50]),
    ];
    let (mut one, mut other) = (Mock::new(&transfers), Mock::new(&transfers));
    let blocking = Pca9552::new(Bus::Mock(one.clone()), Address::default());
    let not_blocking = Pca9552Async::new(Bus::Mock(other.clone()), Address::default());
    let mut blocking = Watched::new(blocking, SECOND).adopting();
    let mut not_blocking = Watched::new(not_blocking, SECOND).adopting();

    for (now, wait, error) in [(0, 100, Some(FAILED)), (100, 1000, None), (600, 500, None)] {
        let pass = blocking.animate(now, |scene| scene.set(Led::Led12, Light::On));
        assert_eq!(
            (pass.wait.0, pass.error, pass.repaired),
            (wait, error, false)
        );
        let future = not_blocking.animate(now, |scene| scene.set(Led::Led12, Light::On));
        assert_eq!(poll_times(Box::pin(future), 9), Some(pass));
    }
    one.done();
    other.done();
}

#[test]
fn restart_while_the_chip_does_not_answer_never_moves_the_line() {
    let (bus, chip, leds) = restarted();
    let (restart, mut button) = (bus.now(), Pin::new(&leds, Led::Led15));
    bus.run_for(Duration::from_secs(3), |now_ms| {
        let outage = || (now_ms < 1500).then(|| bus.fail_after(0)).is_some();
        assert_eq!(outage(), button.is_low().is_err());
        let fails = outage();
        let mut leds = leds.borrow_mut();
        let pass = leds.animate(now_ms, |scene| scene.set(Led::Led12, Light::On));
        assert_eq!((pass.error.is_some(), pass.repaired), (fails, false));
        pass.wait
    });
    assert_eq!(chip.changes(LINE, restart), []);
    assert_eq!(chip.outputs()[12..14], [Output::On; 2]);
}

#[test]
fn pin_that_cannot_adopt_returns_the_error_and_keeps_no_request() {
    let (bus, chip, leds) = restarted();
    let (mut line, mut lamp) = (Pin::open_drain(&leds, LINE), PwmLed::new(&leds, Led::Led0));
    // The read that adopts has eleven bytes.
    for bytes in 0..=11 {
        let fail = || bus.fail_after(bytes);
        fail();
        assert_eq!(line.set_high(), Err(FAILED));
        fail();
        assert_eq!(line.toggle(), Err(FAILED));
        fail();
        assert_eq!(line.is_set_high(), Err(FAILED));
        fail();
        assert_eq!(line.is_low(), Err(FAILED));
        fail();
        assert_eq!(lamp.set_duty_cycle(9), Err(FAILED));
    }
    assert_eq!(leds.borrow_mut().check(0).error, None);
    let transfers = bus.take_traffic().transfers;
    assert!(transfers.iter().all(|transfer| transfer.written.len() < 2));
    assert_eq!(
        (chip.output(LINE), chip.output(0)),
        (Output::On, Output::Off)
    );
}

#[test]
fn first_call_on_a_pin_adopts_once_and_a_later_failed_request_stands() {
    let (bus, chip, leds) = restarted();
    let mut line = Pin::open_drain(&leds, LINE);
    for bytes in [22, 0] {
        assert_eq!(line.is_set_low(), Ok(true));
        assert_eq!(bus.take_traffic().bytes(), bytes);
    }
    bus.fail_after(0);
    assert_eq!(line.set_high(), Err(FAILED));
    assert!(!leds.borrow_mut().check(0).repaired);
    assert_eq!(chip.output(LINE), Output::Off);
}

#[test]
fn adopted_line_is_repaired_after_a_power_cut_and_not_adopted_again() {
    let (_, chip, leds) = restarted();
    assert!(!leds.borrow_mut().check(0).repaired);
    chip.power_off();
    chip.power_on();
    assert!(leds.borrow_mut().check(1000).repaired);
    assert_eq!(chip.output(LINE), Output::On);
}

#[test]
fn effect_waits_until_the_chip_has_been_adopted() {
    let (bus, chip, leds) = restarted();
    let mut greeting = Player::once(Pattern::flash(Millis(50), Millis(0)));
    bus.fail_after(0);
    bus.run_for(Duration::from_secs(1), |now_ms| {
        let mut leds = leds.borrow_mut();
        let pass = leds.animate(now_ms, |scene| {
            scene.set(Led::Led0, Light::Off);
            scene.play(Led::Led0, &mut greeting);
        });
        pass.wait
    });
    let at = Duration::from_millis;
    assert_eq!(
        chip.changes(0, at(0)),
        [(at(101), Output::On), (at(151), Output::Off)]
    );
}

#[test]
fn write_through_driver_mut_needs_a_read_and_adopting_drops_its_request() {
    let (bus, chip, leds) = restarted();
    let mut leds = leds.into_inner();
    assert_eq!(leds.driver_mut().on(Led::Led0), Err(Error::NeedsRead));
    assert_eq!(leds.driver_mut().read_pin(LINE), Err(Error::NeedsRead));
    assert_eq!(leds.driver_mut().resend(), Err(Error::NeedsRead));
    assert_eq!(bus.take_traffic().bytes(), 0);
    assert_eq!(leds.driver_mut().recover(), Ok(false));
    assert!(!leds.check(0).repaired);
    assert_eq!(
        (chip.output(0), chip.output(LINE)),
        (Output::Off, Output::On)
    );
}

#[test]
fn request_that_fails_after_the_driver_s_own_adopt_is_retried() {
    let (bus, chip, leds) = restarted();
    let mut leds = leds.into_inner();
    leds.driver_mut().adopt().unwrap();
    bus.fail_after(0);
    assert_eq!(leds.driver_mut().on(Led::Led0), Err(FAILED));
    assert_eq!(leds.check(0).error, None);
    assert_eq!([chip.output(0), chip.output(LINE)], [Output::On; 2]);
}

#[test]
fn options_can_be_named_as_functions_although_the_async_feature_is_on() {
    let (bus, chip, _) = restarted();
    let drivers = [Watched::new(
        Pca9552::new(bus.clone(), Address::default()),
        SECOND,
    )];
    let [mut leds] = drivers.map(Watched::adopting);
    assert_eq!((leds.check(0).error, chip.output(LINE)), (None, Output::On));

    bus.add_display(0x38).unwrap();
    let displays = [Watched::new(
        Saa1064::new(bus.clone(), Default::default()),
        Millis(0),
    )];
    let [mut display] = displays.map(Watched::resending);
    assert_eq!(display.check(0).error, None);
    bus.take_traffic();
    assert_eq!(
        (display.check(0).error, bus.take_traffic().bytes()),
        (None, 9)
    );
}

#[test]
fn adoption_stands_in_for_the_check_after_a_dead_bus() {
    let read = |bytes: [u8; 8]| Transaction::write_read(0x60, vec![0x12], bytes.into());
    let (blank, lit) = ([0; 8], [0xFF, 0x80, 0xFF, 0x80, 0x54, 0x55, 0x55, 0x55]);
    let mut i2c = Mock::new(&[
        read(blank),
        read(blank),
        Transaction::write(0x60, vec![0x02, 0x01]),
        read(blank),
        read(blank),
        read(lit),
        read(lit),
    ]);
    let mut leds = Watched::new(Pca9552::new(&mut i2c, Address::default()), SECOND).adopting();
    assert_eq!(leds.check(0).error, Some(Error::DeadBus));
    assert_eq!(leds.adopted_driver().unwrap().light(Led::Led0), Light::On);
    assert_eq!(leds.check(100).error, None);
    i2c.done();
}
