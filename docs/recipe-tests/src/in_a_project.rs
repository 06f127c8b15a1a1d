// The tests of the recipes that fit the drivers into a project. `lib.rs` includes this once for
// each blinker.

use std::cell::RefCell;

use critical_section::Mutex;
use embedded_hal::i2c::{Error as _, ErrorKind, I2c, NoAcknowledgeSource};
use embedded_hal_bus::i2c::{CriticalSectionDevice, RefCellDevice};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::Error;
use i2c_leds::saa1064::{Frame, Saa1064};
use i2c_leds::sim::{self, Output};
use static_cell::StaticCell;

recipe!("Keep both drivers in a struct");

#[test]
fn struct_drives_both_chips_and_prints_their_addresses() {
    let Board { bus, chip, .. } = Board::new(MODEL, 0);
    let (digits, bus) = (bus.add_display(0x38).unwrap(), RefCell::new(bus));
    let mut panel = Panel::new(&bus);
    panel.leds.on(Led::Led1).unwrap();
    panel.display.show(Frame::hex(0x1234)).unwrap();
    assert_eq!(chip.output(1), Output::On);
    assert_eq!((digits.text().as_str(), digits.milliamps()), ("1234", 3));
    assert!(format!("{panel:?}").contains("address: 0x38"));
}

recipe!("Share the drivers with an interrupt");

#[test]
fn interrupt_does_nothing_before_the_start_and_then_drives_both_chips() {
    let Board { bus, chip, .. } = Board::new(MODEL, 0);
    let digits = bus.add_display(0x38).unwrap();
    on_interrupt(0x1111);
    start(bus.clone());
    assert_eq!(bus.take_traffic().bytes(), 0);

    // A thread stands in for the interrupt. The first one's write to the LEDs fails.
    bus.fail_after(1);
    for (code, led, text) in [(0x1234, Output::Off, "1234"), (0x5678, Output::On, "5678")] {
        std::thread::spawn(move || on_interrupt(code))
            .join()
            .unwrap();
        assert_eq!((chip.output(0), digits.text().as_str()), (led, text));
    }
    assert_eq!(digits.milliamps(), 3);
}

recipe!("Return errors without the HAL's type");

#[test]
fn error_keeps_its_kind() {
    let mut board = Board::new(MODEL, 0);
    board.chip.power_off();
    let nack = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
    assert_eq!(show_power(&mut board.leds), Err(Error::Bus(nack)));
    board.chip.power_on();
    assert_eq!(show_power(&mut board.leds), Ok(()));
    assert_eq!(board.chip.output(0), Output::On);
}

#[cfg(feature = "defmt")]
recipe!("Log an error with `defmt`");

#[cfg(feature = "defmt")]
#[test]
fn only_a_failure_is_logged() {
    let mut board = Board::new(MODEL, 0);
    repair(&mut board.leds);
    assert_eq!(crate::logger::take_frames().len(), 0);
    board.chip.power_off();
    repair(&mut board.leds);
    assert_eq!(crate::logger::take_frames().len(), 1);
}

recipe!("Find out whether a chip is fitted");

#[test]
fn probe_takes_any_error_as_absent_and_leaves_the_leds_alone() {
    let mut board = Board::new(MODEL, 0);
    board.leds.on(Led::Led0).unwrap();
    // The microcontroller has restarted, so this driver has not written anything yet.
    let mut leds = Pca9552::new(board.bus.clone(), Default::default());
    assert!(is_fitted(&mut leds));
    assert_eq!(board.chip.output(0), Output::On);

    assert!(!is_fitted(&mut Pca9552::new(
        sim::Bus::new(),
        Default::default()
    )));
    // Some HALs give another kind of error than a NACK for an absent chip.
    board.bus.fail_after(1);
    assert!(!is_fitted(&mut leds));
}

#[test]
fn only_an_saa1064_s_two_status_bytes_count_as_a_display() {
    let mut bus = sim::Bus::new();
    assert!(!is_display_fitted(&mut bus, 0x38));
    bus.add_display(0x38).unwrap();
    // The first read has the power-reset flag, and the second does not.
    assert!(is_display_fitted(&mut bus, 0x38) && is_display_fitted(&mut bus, 0x38));
    for status in 1..=0xFF {
        bus.flip_bits_after(0, status);
        assert_eq!(is_display_fitted(&mut bus, 0x38), status == 0x80);
    }
    let other = Transaction::read(0x38, vec![0]).with_error(ErrorKind::Other);
    let mut i2c = Mock::new(&[other]);
    assert!(!is_display_fitted(&mut i2c, 0x38));
    i2c.done();
}

recipe!("Read two buttons");

#[test]
fn each_button_is_read_by_itself() {
    let mut board = Board::new(MODEL, 0);
    for (start, stop) in [(false, false), (true, false), (false, true), (true, true)] {
        board.chip.hold_low(0, start);
        board.chip.hold_low(1, stop);
        assert_eq!(read_keys(&mut board.leds), Ok((start, stop)));
    }
}
