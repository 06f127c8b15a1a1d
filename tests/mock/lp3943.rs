//! The LP3943. Selector 00 is off, 01 is on, and PWM counts the lit 256ths.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::Bank;
use i2c_leds::lp3943::{Address, Led, Leds, Lp3943, Lp3943Chip};
use i2c_leds::{Duty, Error, Period, Refusal};

const NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);

/// The data sheet's programming example. It writes PSC0, PWM0, PSC1, PWM1 and LS0 to LS3.
const EXAMPLE_BYTES: [u8; 9] = [0x12, 0x9F, 0x40, 0x1F, 0x80, 0xAA, 0xAA, 0xFF, 0x03];

fn example(bank: &mut Bank<Lp3943Chip>) -> Result<(), Refusal> {
    let (led0_to_7, led8_to_12) = (
        Leds::from_bits_retain(0x00FF),
        Leds::from_bits_retain(0x1F00),
    );
    bank.blink(led0_to_7, Period::from_millis(1000), Duty::from_percent(25))?;
    bank.blink(led8_to_12, Period::from_millis(200), Duty::from_percent(50))
}

#[test]
fn sends_the_data_sheet_s_example() {
    let mut i2c = Mock::new(&[Transaction::write(0x60, EXAMPLE_BYTES.to_vec())]);
    let mut leds = Lp3943::new(&mut i2c, Address::default());

    leds.update(example).unwrap();

    i2c.done();
}

#[cfg(feature = "async")]
#[test]
fn async_driver_sends_the_same() {
    let mut i2c = Mock::new(&[Transaction::write(0x60, EXAMPLE_BYTES.to_vec())]);
    let mut leds = i2c_leds::lp3943::Lp3943Async::new(&mut i2c, Address::default());

    embassy_futures::block_on(leds.update(example)).unwrap();

    i2c.done();
}

#[test]
fn turns_one_led_on_with_one_register() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x60, EXAMPLE_BYTES.to_vec()),
        // In LS3, LED15's selector becomes 01, and LED12 stays on channel 1.
        Transaction::write(0x60, vec![0x09, 0x43]),
    ]);
    let mut leds = Lp3943::new(&mut i2c, Address::default());

    leds.update(example).unwrap();
    leds.on(Led::Led15).unwrap();

    i2c.done();
}

#[test]
fn reads_both_input_registers_at_once() {
    let mut i2c = Mock::new(&[
        // Unlike the PCA parts, it allows an auto-increment read from register 0.
        Transaction::write_read(0x60, vec![0x10], vec![0x01, 0x80]),
    ]);
    let mut leds = Lp3943::new(&mut i2c, Address::default());

    assert_eq!(leds.read_inputs(), Ok(Leds::LED0 | Leds::LED15));

    i2c.done();
}

#[test]
fn refuses_a_period_above_256_cycles() {
    let mut i2c = Mock::new(&[]);
    let mut leds = Lp3943::new(&mut i2c, Address::default());

    let result = leds.blink(Led::Led0, Period::from_millis(2000), Duty::from_percent(50));
    assert!(matches!(
        result,
        Err(Error::Refused(Refusal::PeriodOutOfRange(_)))
    ));

    i2c.done();
}

#[test]
fn request_that_fails_is_sent_by_the_next_flush() {
    let mut i2c = Mock::new(&[
        // The first write sends every register.
        Transaction::write(
            0x60,
            vec![0x12, 0x00, 0x80, 0x00, 0x80, 0x01, 0x00, 0x00, 0x00],
        )
        .with_error(NACK),
        Transaction::write(
            0x60,
            vec![0x12, 0x00, 0x80, 0x00, 0x80, 0x01, 0x00, 0x00, 0x00],
        ),
    ]);
    let mut leds = Lp3943::new(&mut i2c, Address::default());

    assert_eq!(leds.on(Led::Led0), Err(Error::Bus(NACK)));
    leds.flush().unwrap();

    i2c.done();
}
