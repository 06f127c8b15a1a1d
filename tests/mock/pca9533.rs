//! The PCA9533. Selector 00 is off, 01 is on, and PWM counts the lit 256ths.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::Bank;
use i2c_leds::pca9533::{Address, Led, Leds, Pca9533, Pca9533Chip};
use i2c_leds::{Duty, Error, Period, Refusal};

const NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);

/// The data sheet's programming example. It writes PSC0, PWM0, PSC1, PWM1 and LS0.
const EXAMPLE_BYTES: [u8; 6] = [0x11, 0x97, 0x80, 0x00, 0x40, 0xE1];

fn example(bank: &mut Bank<Pca9533Chip>) -> Result<(), Refusal> {
    bank.on(Led::Led0);
    bank.blink(Led::Led2, Period::from_millis(1000), Duty::from_percent(50))?;
    bank.dim(Led::Led3, Duty::from_percent(25))
}

#[test]
fn sends_the_data_sheet_s_example() {
    let mut i2c = Mock::new(&[Transaction::write(0x62, EXAMPLE_BYTES.to_vec())]);
    let mut leds = Pca9533::new(&mut i2c, Address::default());

    leds.update(example).unwrap();

    i2c.done();
}

#[cfg(feature = "async")]
#[test]
fn async_driver_sends_the_same() {
    let mut i2c = Mock::new(&[Transaction::write(0x62, EXAMPLE_BYTES.to_vec())]);
    let mut leds = i2c_leds::pca9533::Pca9533Async::new(&mut i2c, Address::default());

    embassy_futures::block_on(leds.update(example)).unwrap();

    i2c.done();
}

#[test]
fn changes_a_brightness_with_one_register() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x62, EXAMPLE_BYTES.to_vec()),
        // LED3 has channel 1 to itself, so only PWM1 changes.
        Transaction::write(0x62, vec![0x04, 0xC0]),
    ]);
    let mut leds = Pca9533::new(&mut i2c, Address::default());

    leds.update(example).unwrap();
    leds.dim(Led::Led3, Duty::from_percent(75)).unwrap();

    i2c.done();
}

#[test]
fn reads_which_pins_of_the_02_variant_are_high() {
    let mut i2c = Mock::new(&[
        // INPUT is register 0.
        Transaction::write_read(0x63, vec![0x00], vec![0x0A]),
    ]);
    let mut leds = Pca9533::new(&mut i2c, Address::VARIANT_02);

    assert_eq!(leds.read_inputs(), Ok(Leds::LED1 | Leds::LED3));

    i2c.done();
}

#[test]
fn refuses_a_third_setting() {
    let mut i2c = Mock::new(&[Transaction::write(0x62, EXAMPLE_BYTES.to_vec())]);
    let mut leds = Pca9533::new(&mut i2c, Address::default());

    leds.update(example).unwrap();
    let result = leds.dim(Led::Led1, Duty::from_percent(10));
    assert_eq!(result, Err(Error::Refused(Refusal::NoFreeChannel)));

    i2c.done();
}

#[test]
fn request_that_fails_is_sent_by_the_next_flush() {
    let mut i2c = Mock::new(&[
        // The first write sends every register.
        Transaction::write(0x62, vec![0x11, 0x00, 0x80, 0x00, 0x80, 0x01]).with_error(NACK),
        Transaction::write(0x62, vec![0x11, 0x00, 0x80, 0x00, 0x80, 0x01]),
    ]);
    let mut leds = Pca9533::new(&mut i2c, Address::default());

    assert_eq!(leds.on(Led::Led0), Err(Error::Bus(NACK)));
    leds.flush().unwrap();

    i2c.done();
}
