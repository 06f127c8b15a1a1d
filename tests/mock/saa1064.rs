//! The SAA1064. A write is a subaddress and then data: 0 is the control byte, and 1 to 4 are digits.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::saa1064::{Address, Current, Frame, Saa1064, Width};
use i2c_leds::{Error, Refusal};

const NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);

/// The data sheet has no programming example, so this follows its write format. The control byte
/// sets C0 for four digits, C1 and C2 to show them, and C4 for 3 mA. Segment a is bit 0 of a digit.
const FIRST_1234: [u8; 6] = [0x00, 0x17, 0x06, 0x5B, 0x4F, 0x66];

#[test]
fn first_frame_sends_the_control_byte_and_four_digits() {
    let mut i2c = Mock::new(&[Transaction::write(0x38, FIRST_1234.to_vec())]);
    let mut display = Saa1064::new(&mut i2c, Address::default());

    display.show(Frame::integer(1234).unwrap()).unwrap();

    i2c.done();
}

#[cfg(feature = "async")]
#[test]
fn async_driver_sends_the_same() {
    let mut i2c = Mock::new(&[Transaction::write(0x38, FIRST_1234.to_vec())]);
    let mut display = i2c_leds::saa1064::Saa1064Async::new(&mut i2c, Address::default());

    embassy_futures::block_on(display.show(Frame::integer(1234).unwrap())).unwrap();

    i2c.done();
}

#[test]
fn changes_one_digit_with_one_register_and_only_once() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x38, FIRST_1234.to_vec()),
        Transaction::write(0x38, vec![0x03, 0x7F]),
    ]);
    let mut display = Saa1064::new(&mut i2c, Address::default());

    display.show(Frame::integer(1234).unwrap()).unwrap();
    display.show(Frame::integer(1284).unwrap()).unwrap();
    display.show(Frame::integer(1284).unwrap()).unwrap();
    assert_eq!(display.bank().frame(), Frame::text("1284").unwrap());

    i2c.done();
}

#[test]
fn sets_the_current_in_the_control_byte() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x38, FIRST_1234.to_vec()),
        // C6 alone gives 12 mA.
        Transaction::write(0x38, vec![0x00, 0x47]),
    ]);
    let mut display = Saa1064::new(&mut i2c, Address::default());

    display.show(Frame::integer(1234).unwrap()).unwrap();
    display.set_current(Current::Ma12).unwrap();

    i2c.done();
}

#[test]
fn resends_every_register() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x38, FIRST_1234.to_vec()),
        Transaction::write(0x38, FIRST_1234.to_vec()),
    ]);
    let mut display = Saa1064::new(&mut i2c, Address::default());

    display.show(Frame::integer(1234).unwrap()).unwrap();
    display.resend().unwrap();

    i2c.done();
}

#[test]
fn rewrites_the_display_only_if_the_power_reset_flag_is_set() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x38, FIRST_1234.to_vec()),
        // The flag is bit 7 of the status byte.
        Transaction::read(0x38, vec![0x7F]),
        Transaction::read(0x38, vec![0x80]),
        Transaction::write(0x38, FIRST_1234.to_vec()),
        Transaction::read(0x38, vec![0x00]),
    ]);
    let mut display = Saa1064::new(&mut i2c, Address::default());

    display.show(Frame::integer(1234).unwrap()).unwrap();
    assert_eq!(display.recover(), Ok(false));
    assert_eq!(display.recover(), Ok(true));
    assert_eq!(display.recover(), Ok(false));

    i2c.done();
}

#[test]
fn refuses_to_cut_four_digits_to_two() {
    let mut i2c = Mock::new(&[Transaction::write(0x38, FIRST_1234.to_vec())]);
    let mut display = Saa1064::new(&mut i2c, Address::default());

    display.show(Frame::integer(1234).unwrap()).unwrap();
    assert_eq!(
        display.set_width(Width::Two),
        Err(Error::Refused(Refusal::FrameTooWide))
    );

    i2c.done();
}

#[test]
fn frame_that_fails_is_sent_by_the_next_flush() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x38, FIRST_1234.to_vec()).with_error(NACK),
        Transaction::write(0x38, FIRST_1234.to_vec()),
    ]);
    let mut display = Saa1064::new(&mut i2c, Address::default());

    assert_eq!(
        display.show(Frame::integer(1234).unwrap()),
        Err(Error::Bus(NACK))
    );
    display.flush().unwrap();

    i2c.done();
}
