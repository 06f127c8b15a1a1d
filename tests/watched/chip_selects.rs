//! Two SPI devices whose selects are pins of the chip.

use std::cell::RefCell;
use std::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::spi::{ErrorKind, ErrorType, SpiBus, SpiDevice};
use embedded_hal_bus::spi::RefCellDevice;
use fastrand::Rng;
use i2c_leds::blinker::{Blinker, Chip, Pin, Shared};
use i2c_leds::sim::{self, Model, Output};
use i2c_leds::{Duty, Light, Millis, Watched};

use crate::rig::bus_with;

const MILLISECOND: Duration = Duration::from_millis(1);

/// An SPI bus that notes which pins are low during each write.
struct Spi {
    chip: sim::Blinker,
    selected: Vec<Vec<usize>>,
}

impl ErrorType for Spi {
    type Error = ErrorKind;
}

impl SpiBus for Spi {
    fn write(&mut self, _: &[u8]) -> Result<(), ErrorKind> {
        let outputs = self.chip.outputs();
        let low = (0..outputs.len()).filter(|&pin| outputs[pin] != Output::Off);
        self.selected.push(low.collect());
        Ok(())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }

    fn read(&mut self, _: &mut [u8]) -> Result<(), ErrorKind> {
        Err(ErrorKind::Other)
    }

    fn transfer(&mut self, _: &mut [u8], _: &[u8]) -> Result<(), ErrorKind> {
        Err(ErrorKind::Other)
    }

    fn transfer_in_place(&mut self, _: &mut [u8]) -> Result<(), ErrorKind> {
        Err(ErrorKind::Other)
    }
}

fn board<C: Chip>(model: Model) -> (sim::Bus, sim::Blinker, Blinker<C, sim::Bus>) {
    let ((bus, chip), address) = (bus_with(model), C::Address::default());
    (bus.clone(), chip, Blinker::new(bus, address))
}

/// Writes to one device with a failure after this many bytes, and then to the other.
fn fail_one_and_use_the_other<C: Chip>(
    (bus, chip): (sim::Bus, sim::Blinker),
    cell: &impl Shared<Chip = C, Bus = sim::Bus>,
    pins: [usize; 2],
    bytes: usize,
) {
    let spi = RefCell::new(Spi {
        chip,
        selected: vec![],
    });
    let device = |pin: usize| {
        RefCellDevice::new_no_delay(&spi, Pin::chip_select(cell, C::LEDS[pin])).unwrap()
    };
    let [mut one, mut other] = pins.map(device);
    bus.fail_after(bytes);
    assert!(one.write(&[1]).is_err());
    for _ in 0..3 {
        other.write(&[2]).unwrap();
    }
    // Selecting takes three bytes, and releasing three more.
    let first = (bytes > 3).then_some(vec![pins[0]]);
    let expected = Vec::from_iter(first.into_iter().chain(vec![vec![pins[1]]; 3]));
    assert_eq!(spi.borrow().selected, expected, "after {bytes} bytes");
}

#[test]
fn only_one_device_is_selected_after_a_failure_at_any_byte() {
    fn test<C: Chip>(model: Model) {
        let last = C::LEDS.len() - 1;
        for (pins, bytes) in [[0, 1], [0, last], [last, 0]]
            .into_iter()
            .flat_map(|pins| (0..=6).map(move |bytes| (pins, bytes)))
        {
            let (bus, chip, leds) = board::<C>(model);
            fail_one_and_use_the_other((bus, chip), &RefCell::new(leds), pins, bytes);
            let (bus, chip, leds) = board::<C>(model);
            let leds = RefCell::new(Watched::new(leds, Millis::MAX).adopting());
            fail_one_and_use_the_other((bus, chip), &leds, pins, bytes);
        }
    }
    every_blinker!(test);
}

#[test]
fn next_pass_releases_a_select_that_failed_and_reports_no_repair() {
    fn test<C: Chip>(model: Model) {
        let (bus, chip, leds) = board::<C>(model);
        let leds = RefCell::new(Watched::new(leds, Millis::MAX).adopting());
        let mut select = Pin::chip_select(&leds, C::LEDS[1]);
        select.set_low().unwrap();
        assert_eq!((select.is_low(), select.is_set_low()), (Ok(true), Ok(true)));
        select.set_high().unwrap();

        // The whole write arrives, and still reports an error.
        bus.fail_after(3);
        assert!(select.set_low().is_err());
        assert_eq!(
            (chip.output(1), select.is_set_high()),
            (Output::On, Ok(true))
        );
        assert!(!leds.borrow_mut().check(0).repaired);
        assert_eq!(chip.output(1), Output::Off);
    }
    every_blinker!(test);
}

#[test]
fn select_rises_after_a_failed_release_and_takes_three_bytes_on_a_healthy_bus() {
    fn on_cell<C: Chip>(
        (bus, chip): (sim::Bus, sim::Blinker),
        cell: &impl Shared<Chip = C, Bus = sim::Bus>,
    ) {
        let mut select = Pin::chip_select(cell, C::LEDS[1]);
        select.set_low().unwrap();
        for bytes in 0..3 {
            bus.advance(MILLISECOND);
            let start = bus.now();
            bus.fail_after(bytes);
            assert!(select.set_high().is_err());
            select.set_low().unwrap();
            assert_eq!(
                chip.changes(1, start),
                [(start, Output::Off), (start, Output::On)]
            );

            select.set_high().unwrap();
            bus.take_traffic();
            select.set_low().unwrap();
            assert_eq!(bus.take_traffic().bytes(), 3);
        }
    }
    fn test<C: Chip>(model: Model) {
        let (bus, chip, leds) = board::<C>(model);
        on_cell((bus, chip), &RefCell::new(leds));
        let (bus, chip, leds) = board::<C>(model);
        on_cell(
            (bus, chip),
            &RefCell::new(Watched::new(leds, Millis::MAX).adopting()),
        );
    }
    every_blinker!(test);
}

#[test]
fn each_transaction_has_a_falling_edge_of_its_own_whatever_failed_before() {
    fn test<C: Chip>(model: Model, rng: &mut Rng) {
        let (bus, chip, leds) = board::<C>(model);
        let leds = RefCell::new(Watched::new(leds, Millis(50)).adopting());
        let pins = [0, C::LEDS.len() - 1];
        let spi = RefCell::new(Spi {
            chip: chip.clone(),
            selected: vec![],
        });
        let mut devices = pins.map(|pin| {
            RefCellDevice::new_no_delay(&spi, Pin::chip_select(&leds, C::LEDS[pin])).unwrap()
        });
        let mut failed_releases = 0;
        // A select that has fallen without a transaction since may serve the next one.
        let mut unused_since = [bus.now(); 2];
        for _ in 0..2000 {
            bus.advance(MILLISECOND);
            if rng.bool() {
                bus.fail_after(rng.usize(..12));
            }
            if rng.u8(..5) == 0 {
                let _ = leds.borrow_mut().check(bus.now_ms());
            } else {
                let device = rng.usize(..2);
                let result = devices[device].write(&[1]);
                if let Some(selected) = spi.borrow_mut().selected.pop() {
                    let changes = chip.changes(pins[device] as u8, unused_since[device]);
                    assert!(changes.iter().any(|change| change.1 == Output::On));
                    assert_eq!(selected, [pins[device]]);
                    unused_since[device] = bus.now() + MILLISECOND;
                    failed_releases += usize::from(result.is_err());
                }
            }
            bus.cancel_failure();
        }
        assert!(failed_releases > 50);
    }
    let mut rng = Rng::with_seed(36);
    every_blinker!(test, &mut rng);
}

#[test]
fn toggle_does_what_set_low_and_set_high_do_whatever_fails() {
    fn test<C: Chip>(model: Model, rng: &mut Rng) {
        let [(bus, chip, leds), (twin_bus, twin_chip, twin)] = [(); 2].map(|()| board::<C>(model));
        let [leds, twin] = [leds, twin].map(|leds| RefCell::new(Watched::new(leds, Millis(50))));
        let [mut toggled, mut set] = [&leds, &twin].map(|cell| Pin::chip_select(cell, C::LEDS[1]));
        for _ in 0..300 {
            let (fails, bytes, is_pass) = (rng.bool(), rng.usize(..7), rng.u8(..6) == 0);
            for bus in [&bus, &twin_bus] {
                bus.advance(MILLISECOND);
                bus.cancel_failure();
                if fails {
                    bus.fail_after(bytes);
                }
            }
            if is_pass {
                let [one, other] = [&leds, &twin].map(|cell| cell.borrow_mut().check(bus.now_ms()));
                assert_eq!(one, other);
            } else {
                let level = set.is_set_low().unwrap().into();
                assert_eq!(toggled.toggle(), set.set_state(level));
            }
            assert_eq!(bus.take_traffic(), twin_bus.take_traffic());
            assert_eq!(chip.outputs(), twin_chip.outputs());
        }
    }
    let mut rng = Rng::with_seed(43);
    every_blinker!(test, &mut rng);
}

#[test]
fn failed_toggle_of_a_high_select_does_not_select_the_device_later() {
    fn test<C: Chip>(model: Model) {
        for bytes in 0..=3 {
            let (bus, chip, leds) = board::<C>(model);
            let leds = RefCell::new(Watched::new(leds, Millis::MAX).adopting());
            let mut select = Pin::chip_select(&leds, C::LEDS[1]);
            select.set_high().unwrap();
            bus.fail_after(bytes);
            assert!(select.toggle().is_err());
            assert_eq!(leds.borrow_mut().check(0).error, None);
            assert_eq!(
                (chip.output(1), select.is_set_high()),
                (Output::Off, Ok(true))
            );
        }
    }
    every_blinker!(test);
}

#[test]
fn select_that_succeeds_after_a_power_cut_does_not_cancel_the_next_check() {
    fn test<C: Chip>(model: Model) {
        let (_, chip, leds) = board::<C>(model);
        let leds = RefCell::new(Watched::new(leds, Millis::MAX));
        let dimmed = Light::Dim(Duty::from_percent(25));
        let pass = leds
            .borrow_mut()
            .animate(0, |scene| scene.set(C::LEDS[0], dimmed));
        assert_eq!(pass.error, None);
        let right = chip.output(0);

        let mut select = Pin::chip_select(&leds, C::LEDS[1]);
        chip.power_off();
        assert!(select.set_low().is_err());
        chip.power_on();
        select.set_low().unwrap();
        assert_ne!(chip.output(0), right);
        assert!(leds.borrow_mut().check(1).repaired);
        assert_eq!(chip.outputs()[..2], [right, Output::On]);
    }
    every_blinker!(test);
}
