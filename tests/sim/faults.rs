//! Hidden NACKs, flipped bits and planned power cuts, in blocking and async transfers.

use embassy_futures::block_on;
use embedded_hal::i2c::{ErrorKind, I2c, NoAcknowledgeSource, Operation};
use embedded_hal_async::i2c::I2c as AsyncI2c;
use i2c_leds::sim::{Blinker, Bus, Model, Rule};

const NO_CHIP: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
const DATA_NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data);

/// A PCA9533 at 0x62, which powers up with 00 80 00 80 00 from PSC0 on.
struct Board {
    bus: Bus,
    chip: Blinker,
    is_async: bool,
}

impl Board {
    fn transfer(&self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        let mut bus = self.bus.clone();
        if self.is_async {
            block_on(AsyncI2c::transaction(&mut bus, address, operations))
        } else {
            I2c::transaction(&mut bus, address, operations)
        }
    }

    fn write(&self, address: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.transfer(address, &mut [Operation::Write(bytes)])
    }

    /// Reads PSC0 and PWM0, in five bytes.
    fn read(&self, address: u8) -> Result<[u8; 2], ErrorKind> {
        let mut answer = [0; 2];
        let operations = &mut [Operation::Write(&[0x11]), Operation::Read(&mut answer)];
        self.transfer(address, operations).map(|()| answer)
    }
}

fn boards() -> [Board; 2] {
    [false, true].map(|is_async| {
        let bus = Bus::new();
        Board {
            chip: bus.add_blinker(Model::Pca9533, 0x62).unwrap(),
            bus,
            is_async,
        }
    })
}

#[test]
fn only_the_nack_of_a_write_is_hidden_and_only_while_that_is_on() {
    for board in boards() {
        board.bus.hide_write_nacks(true);
        board.bus.cancel_failure();
        assert_eq!(board.write(0x63, &[0x01, 7]), Ok(()));
        assert_eq!(board.read(0x63), Err(NO_CHIP));
        let plain_read = board.transfer(0x63, &mut [Operation::Read(&mut [0])]);
        assert_eq!(plain_read, Err(NO_CHIP));
        board.bus.fail_after(1);
        assert_eq!(board.write(0x62, &[0x01, 7]), Err(ErrorKind::Bus));
        board.bus.hide_write_nacks(false);
        assert_eq!(board.write(0x63, &[0x01, 7]), Err(NO_CHIP));
    }
}

#[test]
fn hidden_nack_ends_the_write_on_the_wire_and_prints_as_the_whole_call() {
    for board in boards() {
        board.bus.hide_write_nacks(true);
        board.bus.power_off_after(3, 0x62);
        assert_eq!(board.write(0x62, &[0x11, 1, 2, 3]), Ok(()));
        let traffic = board.bus.take_traffic();
        let transfer = &traffic.transfers[0];
        assert_eq!(
            (transfer.succeeded, transfer.bytes, &transfer.written[..]),
            (true, 4, &[0x11, 1][..])
        );
        assert_eq!(
            traffic.to_string(),
            "Transaction::write(0x62, vec![0x11, 0x01, 0x02, 0x03]), // PSC0 to PSC1"
        );
    }
}

#[test]
fn bits_flip_once_in_the_next_data_byte_whether_it_is_written_or_read() {
    // The bytes are: address, command, PSC0, PWM0; address, command, address, PSC0, PWM0.
    for (bytes, held, answer) in [
        (2, [0x91, 0x20], [0x91, 0x20]),
        (3, [0x10, 0xA1], [0x10, 0xA1]),
        (6, [0x10, 0x20], [0x91, 0x20]),
        (7, [0x10, 0x20], [0x91, 0x20]),
        (8, [0x10, 0x20], [0x10, 0xA1]),
    ] {
        for board in boards() {
            board.bus.flip_bits_after(bytes, 0x81);
            board.write(0x62, &[0x11, 0x10, 0x20]).unwrap();
            assert_eq!(board.read(0x62), Ok(answer), "after {bytes} bytes");
            assert_eq!(board.read(0x62), Ok(held), "after {bytes} bytes");
        }
    }
}

#[test]
fn flipped_command_reaches_another_register_and_prints_as_it_was_sent() {
    for board in boards() {
        board.bus.flip_bits_after(0, 0x02);
        board.write(0x62, &[0x01, 7]).unwrap();
        assert_eq!(board.chip.registers(), [0, 0x80, 7, 0x80, 0]);
        board.bus.flip_bits_after(1, 0x02);
        assert_eq!(board.read(0x62), Ok([7, 0x80]));
        let traffic = board.bus.take_traffic();
        assert_eq!(traffic.transfers[0].written, [0x03, 7]);
        let expected = "\
Transaction::write(0x62, vec![0x01, 0x07]), // PSC0
Transaction::write_read(0x62, vec![0x11], vec![0x07, 0x80]), // PSC0 to PWM0";
        assert_eq!(traffic.to_string(), expected);

        board.bus.flip_bits_after(0, 0x80);
        board.write(0x62, &[0x01, 7]).unwrap();
        assert_eq!(
            board.bus.violations()[0].rule,
            Rule::UnusedCommandBits(0x81)
        );
    }
}

#[test]
fn power_fails_as_soon_as_the_bytes_are_through() {
    for (bytes, written, answer) in [
        (0, Err(NO_CHIP), Err(NO_CHIP)),
        (2, Err(DATA_NACK), Err(NO_CHIP)),
        (3, Ok(()), Err(NO_CHIP)),
        (7, Ok(()), Ok([7, 0xFF])),
        (8, Ok(()), Ok([7, 0x80])),
    ] {
        for board in boards() {
            board.bus.power_off_after(bytes, 0x62);
            let results = (board.write(0x62, &[0x01, 7]), board.read(0x62));
            assert_eq!(results, (written, answer), "after {bytes} bytes");
            assert_eq!(board.chip.registers()[0], 0);
            board.chip.power_on();
            assert_eq!(board.read(0x62), Ok([0, 0x80]));
        }
    }
}

#[test]
fn each_chip_has_its_own_cut_and_counts_the_bytes_of_every_address() {
    for board in boards() {
        let display = board.bus.add_display(0x38).unwrap();
        board.write(0x38, &[0x00, 0x17]).unwrap();
        board.bus.power_off_after(3, 0x38);
        board.bus.power_off_after(4, 0x62);
        board.write(0x62, &[0x01, 7]).unwrap();
        assert_eq!((display.milliamps(), board.chip.registers()[0]), (0, 7));
        assert_eq!(board.write(0x38, &[0x00, 0x17]), Err(NO_CHIP));
        assert_eq!(board.chip.registers()[0], 0);
    }
}

#[test]
fn cancel_failure_calls_off_a_flip_and_a_cut() {
    for board in boards() {
        board.bus.flip_bits_after(3, 0xFF);
        board.bus.power_off_after(1, 0x62);
        board.bus.cancel_failure();
        assert_eq!(board.read(0x62), Ok([0, 0x80]));
    }
}

#[test]
#[should_panic = "the simulated bus has no chip at 0x61"]
fn cut_at_an_address_with_no_chip_is_a_mistake_in_the_test() {
    Bus::new().power_off_after(5, 0x61);
}

#[test]
fn failed_read_of_several_buffers_prints_their_whole_length() {
    for board in boards() {
        let operations = &mut [Operation::Read(&mut [0]), Operation::Read(&mut [0; 2])];
        assert_eq!(board.transfer(0x63, operations), Err(NO_CHIP));
        let printed = board.bus.take_traffic().to_string();
        assert!(printed.starts_with("Transaction::read(0x63, vec![0x00, 0x00, 0x00])"));
    }
}
