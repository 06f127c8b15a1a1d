//! `update` on a watched display.

use embassy_futures::block_on;
use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::saa1064::{Bank, Current, Frame, Saa1064, Saa1064Async, Width};
use i2c_leds::{Error, Millis, Refusal, Watched, checked};

type Change = fn(&mut Bank) -> Result<(), Refusal>;
type Summary = (u32, Option<Error<ErrorKind>>, bool);

const NIGHT: Change = |bank| {
    bank.set_current(Current::Ma3);
    bank.show(checked!(Frame::text("  42")))
};

const REFUSED: Change = |bank| {
    bank.set_current(Current::Ma21);
    bank.show(checked!(Frame::text("1234")))?;
    bank.set_width(Width::Two)
};

fn status(byte: u8) -> Transaction {
    Transaction::read(0x38, vec![byte])
}

/// The control byte has 3 mA, both pairs shown and multiplexing. The digits are "  42".
fn night_write() -> Transaction {
    Transaction::write(0x38, vec![0x00, 0x17, 0x00, 0x00, 0x66, 0x5B])
}

/// Makes these passes, blocking and async, each with its time, transfers and outcome.
fn expect(passes: &[(u32, Change, &[Transaction], Summary)]) {
    let mut mock = Mock::new(&[]);
    let mut blocking = Watched::new(Saa1064::new(mock.clone(), Default::default()), Millis(1000));
    let mut not_blocking = Watched::new(
        Saa1064Async::new(mock.clone(), Default::default()),
        Millis(1000),
    );
    for &(now_ms, change, transfers, summary) in passes {
        mock.update_expectations(transfers);
        let pass = blocking.update(now_ms, change);
        assert_eq!((pass.wait.0, pass.error, pass.repaired), summary);
        mock.update_expectations(transfers);
        assert_eq!(block_on(not_blocking.update(now_ms, change)), pass);
    }
    mock.done();
}

#[test]
fn current_and_first_frame_go_out_in_one_write_and_then_nothing_does() {
    expect(&[
        (
            0,
            NIGHT,
            &[status(0x80), night_write()],
            (1000, None, false),
        ),
        (400, NIGHT, &[], (600, None, false)),
    ]);
}

#[test]
fn refused_update_changes_nothing_and_the_chip_is_still_repaired() {
    let refusal = Some(Refusal::FrameTooWide.into());
    expect(&[
        (
            0,
            NIGHT,
            &[status(0x80), night_write()],
            (1000, None, false),
        ),
        (400, REFUSED, &[], (100, refusal, false)),
        (
            1000,
            REFUSED,
            &[status(0x80), night_write()],
            (100, refusal, true),
        ),
    ]);
}

#[test]
fn update_that_fails_on_the_bus_is_delivered_by_the_next_pass() {
    let failure = Some(Error::Bus(ErrorKind::Bus));
    expect(&[
        (
            0,
            NIGHT,
            &[status(0x80).with_error(ErrorKind::Bus)],
            (100, failure, false),
        ),
        (
            100,
            |_| Ok(()),
            &[status(0x00), night_write()],
            (1000, None, false),
        ),
    ]);
}
