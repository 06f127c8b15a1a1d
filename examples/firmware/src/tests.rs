//! The panel on the host. The simulator tells what a person would see, and a mock checks the exact
//! bytes.

use std::time::Duration;

use embedded_hal::i2c::NoAcknowledgeSource;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::sim::{self, Output};

use super::*;

const NORMAL: Status = Status {
    reading: 42,
    has_fault: false,
};

const FAULTY: Status = Status {
    has_fault: true,
    ..NORMAL
};

/// The panel on simulated chips.
struct Board {
    bus: sim::Bus,
    leds: sim::Blinker,
    display: sim::Display,
    panel: Panel<sim::Bus>,
}

impl Board {
    fn new() -> Self {
        let bus = sim::Bus::new();
        Self {
            leds: bus.add_blinker(sim::Model::Pca9552, 0x60).unwrap(),
            display: bus.add_display(0x38).unwrap(),
            panel: Panel::new(bus.clone(), bus.clone()),
            bus,
        }
    }
}

fn blinking(period_ms: u64) -> Output {
    Output::Pulsed {
        period: Duration::from_millis(period_ms),
        lit_256ths: 128,
    }
}

#[test]
fn shows_the_status() {
    let mut board = Board::new();

    board.panel.refresh(NORMAL).unwrap();
    assert_eq!(board.leds.output(POWER), Output::On);
    assert_eq!(board.leds.output(RUNNING), blinking(1000));
    assert_eq!(board.leds.output(FAULT), Output::Off);
    assert_eq!(board.display.text(), "  42");
    assert_eq!(board.display.milliamps(), 3);

    let status = Status {
        reading: 10_000,
        ..FAULTY
    };
    board.panel.refresh(status).unwrap();
    assert_eq!(board.leds.output(FAULT), blinking(250));
    assert_eq!(board.display.text(), "----");
    assert_eq!(board.bus.violations(), []);
}

#[test]
fn restores_both_chips_after_a_power_cut() {
    let mut board = Board::new();
    board.panel.refresh(NORMAL).unwrap();
    let before = board.leds.outputs();

    board.leds.power_off();
    board.display.power_off();
    board.leds.power_on();
    board.display.power_on();
    assert_ne!(board.leds.outputs(), before);

    board.panel.refresh(NORMAL).unwrap();
    assert_eq!(board.leds.outputs(), before);
    assert_eq!(board.display.text(), "  42");
}

#[test]
fn restart_changes_no_led() {
    let mut board = Board::new();
    board.panel.refresh(FAULTY).unwrap();
    board.bus.advance(Duration::from_secs(1));

    let mut restarted = Panel::new(board.bus.clone(), board.bus.clone());
    restarted.refresh(FAULTY).unwrap();
    for led in Led::ALL {
        assert_eq!(board.leds.changes(led, board.bus.now()), []);
    }
}

#[test]
fn display_works_while_the_leds_have_no_power() {
    let mut board = Board::new();
    board.leds.power_off();

    let result = board.panel.refresh(NORMAL);
    assert!(matches!(result, Err(PanelError::Leds(Error::Bus(_)))));
    assert_eq!(board.display.text(), "  42");
}

/// This prints the lists of the two mock tests below. Run `cargo test print -- --nocapture`, and
/// paste them again whenever you change what the panel sends. Add a block for each new mock test.
#[test]
fn print_the_lists_for_the_mock_tests() {
    let mut board = Board::new();
    board.display.power_off();
    board.panel.refresh(NORMAL).unwrap_err();
    board.display.power_on();
    board.panel.refresh(NORMAL).unwrap();
    println!(
        "\nThe display does not answer:\n{}",
        board.bus.take_traffic()
    );

    let mut board = Board::new();
    board.panel.refresh(NORMAL).unwrap();
    board.panel.refresh(FAULTY).unwrap();
    println!("\nA fault is raised:\n{}", board.bus.take_traffic());
}

#[test]
fn reports_a_display_that_does_not_answer_and_then_retries() {
    // The attribute keeps each pasted transaction on one line.
    #[rustfmt::skip]
    let mut i2c = Mock::new(&[
        Transaction::write(0x60, vec![0x12, 0x2B, 0x80, 0xFF, 0x80, 0x58, 0x55, 0x55, 0x55]), // PSC0 to LS3
        Transaction::write_read(0x60, vec![0x12], vec![0x2B, 0x80, 0xFF, 0x80, 0x58, 0x55, 0x55, 0x55]), // PSC0 to LS3
        Transaction::write(0x38, vec![0x00, 0x17, 0x00, 0x00, 0x66, 0x5B]).with_error(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)), // control to digit 4
        Transaction::write_read(0x60, vec![0x12], vec![0x2B, 0x80, 0xFF, 0x80, 0x58, 0x55, 0x55, 0x55]), // PSC0 to LS3
        Transaction::write(0x38, vec![0x00, 0x17, 0x00, 0x00, 0x66, 0x5B]), // control to digit 4
        Transaction::write(0x38, vec![0x00, 0x17, 0x00, 0x00, 0x66, 0x5B]), // control to digit 4
    ]);
    let mut panel = Panel::new(i2c.clone(), i2c.clone());

    let no_answer = Error::Bus(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address));
    assert_eq!(panel.refresh(NORMAL), Err(PanelError::Display(no_answer)));
    assert_eq!(panel.refresh(NORMAL), Ok(()));

    i2c.done();
}

#[test]
fn fault_takes_one_write_to_the_leds() {
    #[rustfmt::skip]
    let mut i2c = Mock::new(&[
        Transaction::write(0x60, vec![0x12, 0x2B, 0x80, 0xFF, 0x80, 0x58, 0x55, 0x55, 0x55]), // PSC0 to LS3
        Transaction::write_read(0x60, vec![0x12], vec![0x2B, 0x80, 0xFF, 0x80, 0x58, 0x55, 0x55, 0x55]), // PSC0 to LS3
        Transaction::write(0x38, vec![0x00, 0x17, 0x00, 0x00, 0x66, 0x5B]), // control to digit 4
        Transaction::write(0x38, vec![0x00, 0x17, 0x00, 0x00, 0x66, 0x5B]), // control to digit 4
        Transaction::write(0x60, vec![0x14, 0x0A, 0x80, 0x78]), // PSC1 to LS0
        Transaction::write_read(0x60, vec![0x12], vec![0x2B, 0x80, 0x0A, 0x80, 0x78, 0x55, 0x55, 0x55]), // PSC0 to LS3
        Transaction::write(0x38, vec![0x00, 0x17, 0x00, 0x00, 0x66, 0x5B]), // control to digit 4
    ]);
    let mut panel = Panel::new(i2c.clone(), i2c.clone());

    panel.refresh(NORMAL).unwrap();
    panel.refresh(FAULTY).unwrap();

    i2c.done();
}
