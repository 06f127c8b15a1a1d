//! The bus: addresses, counting, failures and async transfers.

use std::task::{Context, Waker};

use embassy_futures::{block_on, join::join};
use embedded_hal::i2c::{ErrorKind, I2c, NoAcknowledgeSource, Operation};
use embedded_hal_async::i2c::I2c as AsyncI2c;
use i2c_leds::sim::{Bus, Model, SetupError};

const POWER_ON: [u8; 4] = [0, 0x80, 0, 0x80];

/// The timers of an LP3943 once this many bytes of `[0x12, 1, 2, 3, 4]` are on the wire.
fn timers_after(bytes: usize) -> Vec<u8> {
    let landed = bytes.saturating_sub(2);
    [&[1, 2, 3, 4][..landed], &POWER_ON[landed..]].concat()
}

#[test]
fn each_chip_answers_its_own_address_and_no_chip_answers_another() {
    let mut bus = Bus::new();
    let chips = [0x60, 0x61].map(|address| bus.add_blinker(Model::Lp3943, address).unwrap());
    I2c::write(&mut bus, 0x61, &[0x02, 7]).unwrap();
    assert_eq!(chips.map(|chip| chip.registers()[0]), [0, 7]);
    assert_eq!(
        I2c::write(&mut bus, 0x62, &[0x02, 7]),
        Err(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address))
    );
    assert_eq!(bus.take_traffic().bytes(), 3 + 1);
    assert_eq!(
        bus.add_display(0x61).err(),
        Some(SetupError::AddressTaken(0x61))
    );
    assert_eq!(
        bus.add_display(0xC0).unwrap_err().to_string(),
        "0xC0 is an 8-bit address; its 7-bit form is 0x60"
    );
}

#[test]
fn traffic_counts_an_address_for_each_change_of_direction() {
    let mut bus = Bus::new();
    bus.add_blinker(Model::Lp3943, 0x60).unwrap();
    let mut operations = [
        Operation::Write(&[0x12]),
        Operation::Write(&[5]),
        Operation::Read(&mut [0]),
    ];
    I2c::transaction(&mut bus, 0x60, &mut operations).unwrap();
    let [transfer] = &bus.take_traffic().transfers[..] else {
        panic!("not one transfer")
    };
    assert_eq!(
        (&transfer.written[..], &transfer.read[..], transfer.bytes),
        (&[0x12, 5][..], &[0x80][..], 5)
    );
    assert_eq!(bus.take_traffic().transfers, []);
}

#[test]
fn failure_comes_once_after_the_chosen_byte_and_keeps_what_got_through() {
    for bytes in 0..=6 {
        let mut bus = Bus::new();
        let chip = bus.add_blinker(Model::Lp3943, 0x60).unwrap();
        bus.fail_after(2 + bytes);
        assert_eq!(I2c::write(&mut bus, 0x60, &[0x02]).is_err(), bytes == 0);
        if bytes > 0 {
            assert_eq!(
                I2c::write(&mut bus, 0x60, &[0x12, 1, 2, 3, 4]),
                Err(ErrorKind::Bus)
            );
        }
        assert_eq!(chip.registers()[..4], timers_after(bytes));
        assert_eq!(bus.take_traffic().bytes(), 2 + bytes);
        assert_eq!(I2c::write(&mut bus, 0x60, &[0x02, 9]), Ok(()));
    }
}

#[test]
fn async_transfer_can_be_dropped_after_any_byte_and_frees_the_bus() {
    for bytes in 0..=6 {
        let (mut bus, mut context) = (Bus::new(), Context::from_waker(Waker::noop()));
        let mut other = bus.clone();
        let chip = bus.add_blinker(Model::Lp3943, 0x60).unwrap();
        let mut write = Box::pin(AsyncI2c::write(&mut bus, 0x60, &[0x12, 1, 2, 3, 4]));
        for _ in 0..=bytes {
            assert!(write.as_mut().poll(&mut context).is_pending());
        }
        assert_eq!(
            I2c::write(&mut other, 0x60, &[0x02]),
            Err(ErrorKind::ArbitrationLoss)
        );
        drop(write);
        assert_eq!(chip.registers()[..4], timers_after(bytes));
        assert!(!other.take_traffic().transfers[0].succeeded);
        assert_eq!(I2c::write(&mut other, 0x60, &[0x02]), Ok(()));
    }
}

#[test]
fn concurrent_async_transfers_take_turns() {
    let mut bus = Bus::new();
    let mut other = bus.clone();
    let chip = bus.add_blinker(Model::Lp3943, 0x60).unwrap();
    let both = join(
        AsyncI2c::write(&mut bus, 0x60, &[0x12, 1, 2]),
        AsyncI2c::write(&mut other, 0x60, &[0x14, 3, 4]),
    );
    assert_eq!(block_on(both), (Ok(()), Ok(())));
    assert_eq!(chip.registers()[..4], [1, 2, 3, 4]);
}
