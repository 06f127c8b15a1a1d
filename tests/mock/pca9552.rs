//! The PCA9552. Selector 00 is on, 01 is off, and PWM counts the dark 256ths.

use embedded_hal::digital::PinState;
use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use i2c_leds::blinker::Bank;
use i2c_leds::pca9552::{Address, Led, Leds, Pca9552, Pca9552Chip};
use i2c_leds::{Duty, Error, Period, Refusal};

const NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);

/// The data sheet's programming example. It writes PSC0, PWM0, PSC1, PWM1 and LS0 to LS3.
const EXAMPLE_BYTES: [u8; 9] = [0x12, 0x2B, 0x80, 0x0A, 0xC0, 0x00, 0xFA, 0x55, 0x55];

fn example(bank: &mut Bank<Pca9552Chip>) -> Result<(), Refusal> {
    bank.on(Leds::LED0 | Leds::LED1 | Leds::LED2 | Leds::LED3);
    bank.blink(
        Leds::LED4 | Leds::LED5,
        Period::from_millis(1000),
        Duty::from_percent(50),
    )?;
    bank.blink(
        Leds::LED6 | Leds::LED7,
        Period::from_millis(250),
        Duty::from_percent(25),
    )
}

#[test]
fn sends_the_data_sheet_s_example() {
    let mut i2c = Mock::new(&[Transaction::write(0x60, EXAMPLE_BYTES.to_vec())]);
    let mut leds = Pca9552::new(&mut i2c, Address::default());

    leds.update(example).unwrap();

    i2c.done();
}

#[cfg(feature = "async")]
#[test]
fn async_driver_sends_the_same() {
    let mut i2c = Mock::new(&[Transaction::write(0x60, EXAMPLE_BYTES.to_vec())]);
    let mut leds = i2c_leds::pca9552::Pca9552Async::new(&mut i2c, Address::default());

    embassy_futures::block_on(leds.update(example)).unwrap();

    i2c.done();
}

#[test]
fn blinks_led4_once_a_second() {
    let mut i2c = Mock::new(&[
        // The first write sends every register, from PSC0 with auto-increment.
        Transaction::write(
            0x60,
            vec![0x12, 0x2B, 0x80, 0xFF, 0x80, 0x55, 0x56, 0x55, 0x55],
        ),
    ]);
    let mut leds = Pca9552::new(&mut i2c, Address::default());

    leds.blink(Led::Led4, Period::from_hertz(1), Duty::from_percent(50))
        .unwrap();

    i2c.done();
}

#[test]
fn turns_one_led_on_with_one_register_and_only_once() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x60, EXAMPLE_BYTES.to_vec()),
        // In LS3, LED15's selector becomes 00.
        Transaction::write(0x60, vec![0x09, 0x15]),
    ]);
    let mut leds = Pca9552::new(&mut i2c, Address::default());

    leds.update(example).unwrap();
    leds.on(Led::Led15).unwrap();
    leds.on(Led::Led15).unwrap();

    i2c.done();
}

#[test]
fn resends_every_register() {
    let mut i2c = Mock::new(&[
        Transaction::write(0x60, EXAMPLE_BYTES.to_vec()),
        Transaction::write(0x60, EXAMPLE_BYTES.to_vec()),
    ]);
    let mut leds = Pca9552::new(&mut i2c, Address::default());

    leds.update(example).unwrap();
    leds.resend().unwrap();

    i2c.done();
}

#[test]
fn reads_the_two_input_registers_one_at_a_time() {
    let mut i2c = Mock::new(&[
        // The data sheet forbids an auto-increment read from register 0.
        Transaction::write_read(0x60, vec![0x00], vec![0x01]),
        Transaction::write_read(0x60, vec![0x01], vec![0x80]),
    ]);
    let mut leds = Pca9552::new(&mut i2c, Address::default());

    assert_eq!(leds.read_inputs(), Ok(Leds::LED0 | Leds::LED15));

    i2c.done();
}

#[test]
fn refuses_a_third_setting_on_a_chip_that_it_has_adopted() {
    let mut i2c = Mock::new(&[
        // LS0 has LED2 on channel 0 and LED3 on channel 1.
        Transaction::write_read(
            0x60,
            vec![0x12],
            vec![0x2B, 0x80, 0x0A, 0xC0, 0xE4, 0x55, 0x55, 0x55],
        ),
        Transaction::write(0x60, vec![0x06, 0xE0]),
    ]);
    let mut leds = Pca9552::new(&mut i2c, Address::default());

    leds.adopt().unwrap();
    let result = leds.dim(Led::Led4, Duty::from_percent(50));
    assert_eq!(result, Err(Error::Refused(Refusal::NoFreeChannel)));
    leds.on(Led::Led1).unwrap();

    i2c.done();
}

#[test]
fn request_that_fails_is_sent_by_the_next_flush() {
    let mut i2c = Mock::new(&[
        Transaction::write(
            0x60,
            vec![0x12, 0xFF, 0x80, 0xFF, 0x80, 0x54, 0x55, 0x55, 0x55],
        )
        .with_error(NACK),
        Transaction::write(
            0x60,
            vec![0x12, 0xFF, 0x80, 0xFF, 0x80, 0x54, 0x55, 0x55, 0x55],
        ),
    ]);
    let mut leds = Pca9552::new(&mut i2c, Address::default());

    assert_eq!(leds.on(Led::Led0), Err(Error::Bus(NACK)));
    leds.flush().unwrap();

    i2c.done();
}

#[test]
fn declared_output_is_read_first_and_is_not_moved_by_leds() {
    // LS3 is 0x15, so the chip has held LED15 low since before the restart.
    let registers = vec![0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x15];
    let mut i2c = Mock::new(&[
        // The driver believes its first read only when the next one agrees.
        Transaction::write_read(0x60, vec![0x12], registers.clone()),
        Transaction::write_read(0x60, vec![0x12], registers),
        // Every LED goes on, and LED15 stays low.
        Transaction::write(0x60, vec![0x16, 0x00, 0x00, 0x00, 0x00]),
        // LED15 is released.
        Transaction::write(0x60, vec![0x09, 0x40]),
    ]);
    let mut leds = Pca9552::new(&mut i2c, Address::default()).with_outputs(Led::Led15);

    assert_eq!(leds.low_outputs(), Ok(Leds::LED15));
    leds.on(Leds::all()).unwrap();
    leds.set_pins(Led::Led15, PinState::High).unwrap();

    i2c.done();
}
