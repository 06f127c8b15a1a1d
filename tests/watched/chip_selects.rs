//! Two SPI devices whose selects are pins of the chip.

use std::cell::RefCell;

use embedded_hal::digital::{InputPin, OutputPin, StatefulOutputPin};
use embedded_hal::spi::{ErrorKind, ErrorType, SpiBus, SpiDevice};
use embedded_hal_bus::spi::RefCellDevice;
use i2c_leds::blinker::{Blinker, Chip, Pin, Shared};
use i2c_leds::sim::{self, Model, Output};
use i2c_leds::{Millis, Watched};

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
    let (bus, address) = (sim::Bus::new(), C::Address::default());
    let chip = bus.add_blinker(model, address.into()).unwrap();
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
