//! Power cuts and resets in mid-transfer, and each chip's reset timing.

use std::task::{Context, Waker};

use embassy_futures::block_on;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use embedded_hal_async::i2c::I2c;
use i2c_leds::sim::{Bus, Model, Rule};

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
