//! Power cuts, resets and loose connectors in mid-transfer, and each chip's reset timing.

use std::task::{Context, Waker};

use embassy_futures::block_on;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use embedded_hal_async::i2c::I2c;
use i2c_leds::sim::{Blinker, Bus, Model, Output, Rule};

const NACK: Result<(), ErrorKind> = Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data));

/// Writes `bytes`, with `interruption` after `sent` bytes on the wire.
fn interrupted(
    bus: &Bus,
    bytes: &[u8],
    sent: usize,
    interruption: impl FnOnce(),
) -> Result<(), ErrorKind> {
    let (mut bus, mut context) = (bus.clone(), Context::from_waker(Waker::noop()));
    let mut write = Box::pin(bus.write(0x60, bytes));
    for _ in 0..=sent {
        assert!(write.as_mut().poll(&mut context).is_pending());
    }
    interruption();
    block_on(write)
}

#[test]
fn blinker_that_was_cut_or_reset_acknowledges_nothing_until_the_next_start() {
    for (sent, by_reset) in (1..=3).flat_map(|sent| [(sent, false), (sent, true)]) {
        let mut bus = Bus::new();
        let chip = bus.add_blinker(Model::Lp3943, 0x60).unwrap();
        let result = interrupted(&bus, &[0x12, 2, 3], sent, || {
            if by_reset {
                let mut pin = chip.reset_pin().unwrap();
                pin.set_low().unwrap();
                bus.delay().delay_ns(10);
                pin.set_high().unwrap();
            } else {
                chip.power_off();
                chip.power_on();
            }
        });
        assert_eq!((result, &chip.registers()[..2]), (NACK, &[0, 0x80][..]));
        assert_eq!(block_on(bus.write(0x60, &[0x02, 7])), Ok(()));
        assert_eq!((chip.registers()[0], bus.violations()), (7, vec![]));
    }
}

#[test]
fn display_that_was_cut_takes_no_digit_for_a_subaddress() {
    for sent in 0..=5 {
        let bus = Bus::new();
        let chip = bus.add_display(0x60).unwrap();
        let result = interrupted(&bus, &[0x01, 1, 2, 3, 4], sent, || {
            chip.power_off();
            chip.power_on();
        });
        let expected = match sent {
            0 => (Ok(()), [0, 1, 2, 3, 4]),
            _ => (NACK, [0; 5]),
        };
        assert_eq!((result, chip.registers()), expected);
    }
}

/// Reads four registers from PSC0 on, with `interruption` after `sent` bytes on the wire.
fn interrupted_read(
    bus: &Bus,
    sent: usize,
    interruption: impl FnOnce(),
) -> Result<[u8; 4], ErrorKind> {
    let (mut bus, mut context) = (bus.clone(), Context::from_waker(Waker::noop()));
    let mut bytes = [0; 4];
    let mut read = Box::pin(bus.write_read(0x60, &[0x12], &mut bytes));
    for _ in 0..=sent {
        assert!(read.as_mut().poll(&mut context).is_pending());
    }
    interruption();
    block_on(read).map(|()| bytes)
}

#[test]
fn read_whose_chip_drops_out_succeeds_with_ones_for_the_rest() {
    let interruptions: [fn(&Bus, &Blinker); 5] = [
        |_, chip| chip.power_off(),
        |_, chip| {
            chip.power_off();
            chip.power_on();
        },
        |_, chip| chip.reset_pin().unwrap().set_low().unwrap(),
        |bus, _| bus.disconnect(0x60),
        |bus, _| {
            bus.disconnect(0x60);
            bus.reconnect(0x60);
        },
    ];
    for (interrupt, good) in interruptions
        .into_iter()
        .flat_map(|one| (0..=4).map(move |good| (one, good)))
    {
        let mut bus = Bus::new();
        let chip = bus.add_blinker(Model::Pca9552, 0x60).unwrap();
        block_on(bus.write(0x60, &[0x12, 1, 2, 3, 4])).unwrap();
        let mut expected = [1, 2, 3, 4];
        expected[good..].fill(0xFF);
        // An address, the command and another address come before the data.
        assert_eq!(
            interrupted_read(&bus, 3 + good, || interrupt(&bus, &chip)),
            Ok(expected)
        );
        let read = bus.take_traffic().transfers.pop().unwrap();
        assert_eq!((read.succeeded, read.read), (true, expected.to_vec()));
    }
}

#[test]
fn blinker_that_restarts_after_the_command_byte_gives_its_first_input_register_every_time() {
    let bus = Bus::new();
    let chip = bus.add_blinker(Model::Pca9552, 0x60).unwrap();
    chip.hold_low(0, true);
    let read = interrupted_read(&bus, 2, || {
        chip.power_off();
        chip.power_on();
    });
    assert_eq!(read, Ok([0xFE; 4]));
}

#[test]
fn disconnected_chip_keeps_its_state_and_answers_nothing_while_the_others_go_on() {
    const ABSENT: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
    let mut bus = Bus::new();
    let chip = bus.add_blinker(Model::Pca9552, 0x60).unwrap();
    bus.add_display(0x38).unwrap();
    // The connector comes loose after LS0, so LS1 stays as it was.
    assert_eq!(
        interrupted(&bus, &[0x16, 0x54, 0x54], 3, || bus.disconnect(0x60)),
        NACK
    );
    assert_eq!(block_on(bus.write(0x60, &[0x06, 0x55])), Err(ABSENT));
    assert_eq!((chip.output(0), chip.output(4)), (Output::On, Output::Off));

    let (mut status, mut selectors) = ([0], [0]);
    bus.disconnect(0x38);
    assert_eq!(block_on(bus.read(0x38, &mut status)), Err(ABSENT));
    bus.reconnect(0x38);
    block_on(bus.read(0x38, &mut status)).unwrap();
    assert_eq!(block_on(bus.read(0x60, &mut selectors)), Err(ABSENT));
    bus.reconnect(0x60);
    block_on(bus.write_read(0x60, &[0x06], &mut selectors)).unwrap();
    assert_eq!((status, selectors), ([0x80], [0x54]));
}

#[test]
fn display_that_is_disconnected_in_mid_write_keeps_the_digits_that_had_arrived() {
    let bus = Bus::new();
    let chip = bus.add_display(0x60).unwrap();
    let result = interrupted(&bus, &[0x01, 1, 2, 3, 4], 4, || bus.disconnect(0x60));
    assert_eq!((result, chip.registers()), (NACK, [0, 1, 2, 0, 0]));
}

#[test]
fn each_chip_has_the_reset_limits_of_its_own_sheet() {
    use Rule::{AddressedDuringReset as Early, ResetTooShort as Short};
    for (model, low_ns, then_ns, broken) in [
        (Model::Pca9550, 6, 394, None),
        (Model::Pca9550, 5, 395, Some(Short)),
        (Model::Pca9550, 6, 393, Some(Early)),
        (Model::Pca9552, 10, 390, None),
        (Model::Pca9552, 9, 391, Some(Short)),
        (Model::Pca9552, 10, 389, Some(Early)),
        (Model::Lp3943, 10, 0, None),
        (Model::Lp3943, 9, 0, Some(Short)),
        (Model::Lp3944, 10, 0, None),
    ] {
        let mut bus = Bus::new();
        let mut pin = bus.add_blinker(model, 0x60).unwrap().reset_pin().unwrap();
        pin.set_low().unwrap();
        bus.delay().delay_ns(low_ns);
        pin.set_high().unwrap();
        bus.delay().delay_ns(then_ns);
        block_on(bus.write(0x60, &[0x02])).unwrap();
        let rules = Vec::from_iter(bus.violations().iter().map(|violation| violation.rule));
        assert_eq!(rules, Vec::from_iter(broken), "{model:?}, {low_ns} ns");
    }
}
