//! The PCA9550. Selector 00 is on, 01 is off, and PWM counts the dark 256ths.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::Bank;
use i2c_leds::pca9550::{Address, Led, Leds, OSCILLATOR_44_HZ, Pca9550, Pca9550Chip};
use i2c_leds::{Duty, Error, Period, Refusal};

const NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);

/// The data sheet's programming example. It writes PSC0, PWM0, PSC1, PWM1 and LS0.
const EXAMPLE_BYTES: [u8; 6] = [0x11, 0x25, 0x80, 0x09, 0xC0, 0x0E];

fn example(bank: &mut Bank<Pca9550Chip>) -> Result<(), Refusal> {
    bank.blink(Led::Led0, Period::from_millis(1000), Duty::from_percent(50))?;
    bank.blink(Led::Led1, Period::from_millis(250), Duty::from_percent(25))
}

#[test]
fn sends_the_data_sheet_s_example() {
    let mut i2c = Mock::new(&[Transaction::write(0x60, EXAMPLE_BYTES.to_vec())]);
    let mut leds = Pca9550::new(&mut i2c, Address::default());

    leds.update(example).unwrap();

    i2c.done();
}

#[cfg(feature = "async")]
#[test]
fn async_driver_sends_the_same() {
    let mut i2c = Mock::new(&[Transaction::write(0x60, EXAMPLE_BYTES.to_vec())]);
    let mut leds = i2c_leds::pca9550::Pca9550Async::new(&mut i2c, Address::default());

    embassy_futures::block_on(leds.update(example)).unwrap();

    i2c.done();
}

#[test]
fn turns_one_led_off_with_one_register() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x60, EXAMPLE_BYTES.to_vec()),
        // In LS0, LED0's selector becomes 01, and LED1 stays on channel 1.
        Transaction::write(0x60, vec![0x05, 0x0D]),
    ]);
    let mut leds = Pca9550::new(&mut i2c, Address::default());

    leds.update(example).unwrap();
    leds.off(Led::Led0).unwrap();

    i2c.done();
}

#[test]
fn blinks_by_the_44_hz_edition_when_told_to() {
    let mut i2c = Mock::new(&[
        // One second is 44 cycles, so PSC0 is 43.
        Transaction::write(0x60, vec![0x11, 0x2B, 0x80, 0xFF, 0x80, 0x06]),
    ]);
    let mut leds = Pca9550::new(&mut i2c, Address::default()).with_oscillator(OSCILLATOR_44_HZ);

    leds.blink(Led::Led0, Period::from_hertz(1), Duty::from_percent(50))
        .unwrap();
    assert_eq!(leds.bank().oscillator().as_decihertz(), 440);

    i2c.done();
}

#[test]
fn reads_which_pins_are_high() {
    let mut i2c = Mock::new(&[
        // INPUT is register 0.
        Transaction::write_read(0x60, vec![0x00], vec![0x02]),
    ]);
    let mut leds = Pca9550::new(&mut i2c, Address::default());

    assert_eq!(leds.read_inputs(), Ok(Leds::LED1));

    i2c.done();
}

#[test]
fn refuses_a_period_above_256_cycles() {
    let mut i2c = Mock::new(&[]);
    let mut leds = Pca9550::new(&mut i2c, Address::default());

    let result = leds.blink(Led::Led0, Period::from_millis(7000), Duty::from_percent(50));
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
        Transaction::write(0x60, vec![0x11, 0xFF, 0x80, 0xFF, 0x80, 0x04]).with_error(NACK),
        Transaction::write(0x60, vec![0x11, 0xFF, 0x80, 0xFF, 0x80, 0x04]),
    ]);
    let mut leds = Pca9550::new(&mut i2c, Address::default());

    assert_eq!(leds.on(Led::Led0), Err(Error::Bus(NACK)));
    leds.flush().unwrap();

    i2c.done();
}
