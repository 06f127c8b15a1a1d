//! What `sim::Traffic` prints can be pasted into a mock test. `list.rs` is such a paste.

mod replay;

use std::hash::{BuildHasher, RandomState};
use std::pin::pin;
use std::task::{Context, Waker};

use embedded_hal::i2c::{I2c, Operation};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::{Blinker, Chip};
use i2c_leds::saa1064::{Frame, Saa1064};
use i2c_leds::sim::{self, Model};

use crate::chips::{Facts, every_chip};

/// Makes each kind of transfer that a blinker's driver has.
fn use_blinker<C: Chip>(chip: Facts, i2c: impl I2c) {
    let mut leds = Blinker::<C, _>::new(i2c, C::Address::try_from(chip.address).unwrap());
    leds.recover().unwrap();
    leds.on(*C::LEDS.last().unwrap()).unwrap();
    leds.read_inputs().unwrap();
}

fn use_display(i2c: impl I2c) {
    let mut display = Saa1064::new(i2c, Default::default());
    display.show(Frame::integer(42).unwrap()).unwrap();
    display.show(Frame::integer(43).unwrap()).unwrap();
    display.read_power_reset().unwrap();
}

#[test]
fn list_is_what_the_simulator_prints() {
    let mut lines = vec![];
    for chip in every_chip() {
        let bus = sim::Bus::new();
        bus.add_blinker(chip.model, chip.address).unwrap();
        on_chip!(chip.model, use_blinker(chip, bus.clone()));
        lines.push(format!("// {:?}\n{}", chip.model, bus.take_traffic()));
    }
    let bus = sim::Bus::new();
    bus.add_display(0x38).unwrap();
    use_display(bus.clone());
    lines.push(format!("// Saa1064\n{}", bus.take_traffic()));
    let printed = format!("[\n{}\n]\n", lines.join("\n"));
    let pasted = include_str!("list.rs");
    assert!(printed.lines().eq(pasted.lines()), "it prints:\n{printed}");
}

#[test]
fn list_compiles_and_passes_as_a_mock_s() {
    let mut i2c = Mock::new(&include!("list.rs"));
    for chip in every_chip() {
        on_chip!(chip.model, use_blinker(chip, &mut i2c));
    }
    use_display(&mut i2c);
    i2c.done();
}

#[test]
fn failed_transfer_is_the_whole_call_with_its_error_and_an_unknown_register_has_no_name() {
    let mut bus = sim::Bus::new();
    bus.add_blinker(Model::Pca9550, 0x60).unwrap();
    assert_eq!(bus.take_traffic().to_string(), "");
    bus.fail_after(2);
    assert!(bus.write(0x60, &[0x05, 0x00]).is_err());
    assert!(bus.write(0x61, &[0x05, 0x00]).is_err());
    bus.write(0x60, &[0x07, 0x00]).unwrap();
    bus.write(0x60, &[0x02, 0x01, 0x02]).unwrap();
    bus.write_read(0x60, &[0x14], &mut [0; 3]).unwrap();
    bus.read(0x60, &mut [0]).unwrap();
    bus.transaction(0x60, &mut [Operation::Write(&[])]).unwrap();
    let expected = "\
Transaction::write(0x60, vec![0x05, 0x00]).with_error(ErrorKind::Bus), // LS0
Transaction::write(0x61, vec![0x05, 0x00]).with_error(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)),
Transaction::write(0x60, vec![0x07, 0x00]),
Transaction::write(0x60, vec![0x02, 0x01, 0x02]), // PWM0
Transaction::write_read(0x60, vec![0x14], vec![0x80, 0xF5, 0x03]), // PWM1 to LS0, and round again
Transaction::read(0x60, vec![0xFF]), // at the register pointer
Transaction::write(0x60, vec![]),";
    assert_eq!(bus.take_traffic().to_string(), expected);
}

#[test]
fn interrupted_async_transfers_print_their_cause_and_a_dropped_one_is_a_comment() {
    let (mut bus, mut context) = (sim::Bus::new(), Context::from_waker(Waker::noop()));
    let (chip, mut other) = (bus.add_blinker(Model::Pca9550, 0x60).unwrap(), bus.clone());
    for is_dropped in [true, false] {
        let mut write = pin!(embedded_hal_async::i2c::I2c::write(
            &mut bus,
            0x60,
            &[0x05, 0x00]
        ));
        // After the second poll, the address is on the wire.
        assert!((0..2).all(|_| write.as_mut().poll(&mut context).is_pending()));
        if !is_dropped {
            assert!(other.read(0x60, &mut [0]).is_err());
            chip.power_off();
            assert!(embassy_futures::block_on(write).is_err());
        }
    }
    let expected = "\
// dropped: Transaction::write(0x60, vec![0x05, 0x00]), // LS0
Transaction::read(0x60, vec![0x00]).with_error(ErrorKind::ArbitrationLoss), // at the register pointer
Transaction::write(0x60, vec![0x05, 0x00]).with_error(ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data)), // LS0";
    assert_eq!(bus.take_traffic().to_string(), expected);
}

#[test]
fn failed_transfers_are_equal_if_the_same_bytes_reached_the_wire() {
    let mut bus = sim::Bus::new();
    assert!(bus.write(0x60, &[0x05, 0x00]).is_err() && bus.read(0x60, &mut [0]).is_err());
    let (transfers, hasher) = (bus.take_traffic().transfers, RandomState::new());
    let mut by_hand = sim::Transfer::default();
    (by_hand.address, by_hand.bytes) = (0x60, 1);
    for transfer in &transfers {
        assert_eq!(*transfer, by_hand);
        assert_eq!(hasher.hash_one(transfer), hasher.hash_one(&by_hand));
        assert_eq!(
            format!("{transfer:?}"),
            "Transfer { address: 96, written: [], read: [], bytes: 1, succeeded: false }"
        );
    }
    by_hand.bytes = 2;
    assert_ne!(transfers[0], by_hand);
    assert_ne!(hasher.hash_one(&transfers[0]), hasher.hash_one(&by_hand));
}

#[test]
fn failed_transfer_that_was_built_by_hand_has_no_error_and_so_is_a_comment() {
    let (mut traffic, mut transfer) = (sim::Traffic::default(), sim::Transfer::default());
    (transfer.address, transfer.written) = (0x60, vec![0x05, 0x00]);
    traffic.transfers.push(transfer);
    let expected = "// failed: Transaction::write(0x60, vec![0x05, 0x00]),";
    assert_eq!(traffic.to_string(), expected);
}

#[test]
fn only_the_transfers_count_for_equality_hashes_and_debug_output() {
    let mut bus = sim::Bus::new();
    bus.add_display(0x38).unwrap();
    let [named, plain] = [bus.take_traffic(), sim::Traffic::default()];
    bus.write(0x38, &[0x00]).unwrap();
    let (other, hasher) = (bus.take_traffic(), RandomState::new());
    assert!(named == plain && named != other);
    let [named_hash, plain_hash, other_hash] =
        [&named, &plain, &other].map(|one| hasher.hash_one(one));
    assert!(named_hash == plain_hash && named_hash != other_hash);
    assert_eq!(format!("{named:?}"), "Traffic { transfers: [] }");
}
