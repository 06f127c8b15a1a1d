//! Checks the driver against QEMU's PCA9552, whose registers are read here without the driver.
//!
//! The input registers are left out: QEMU before version 9 inverts them.

use cortex_m_semihosting::hprintln;
use embedded_hal::i2c::{ErrorKind, I2c};
use i2c_leds::pca9552::{Address, Led, Leds, Pca9552};
use i2c_leds::{Duty, Error, Light, Period, Refusal};

use crate::board::Port;

const CHIP: u8 = 0x60;
const POWER_ON: [u8; 8] = [0xFF, 0x80, 0xFF, 0x80, 0x55, 0x55, 0x55, 0x55];

/// Panics unless the registers from PSC0 to LS3 are as expected.
pub fn expect(what: &str, expected: [u8; 8]) {
    let held = [2, 3, 4, 5, 6, 7, 8, 9].map(|register| {
        let mut value = [0];
        Port.write_read(CHIP, &[register], &mut value)
            .expect("the chip answers");
        value[0]
    });
    assert!(
        held == expected,
        "{what}: the chip holds {held:02X?}, not {expected:02X?}"
    );
    hprintln!("ok: {}", what);
}

pub fn run() -> Result<(), Error<ErrorKind>> {
    let second = Period::from_millis(1000);
    let (half, quarter) = (Duty::from_percent(50), Duty::from_percent(25));
    expect("power-on values", POWER_ON);

    let mut leds = Pca9552::new(Port, Address::try_from(CHIP)?);
    leds.update(|bank| {
        bank.on(Leds::LED0 | Leds::LED1 | Leds::LED2 | Leds::LED3);
        bank.blink(Leds::LED4 | Leds::LED5, second, half)?;
        bank.blink(Leds::LED6 | Leds::LED7, Period::from_millis(250), quarter)
    })?;
    expect(
        "the data sheet's example",
        [0x2B, 0x80, 0x0A, 0xC0, 0x00, 0xFA, 0x55, 0x55],
    );

    leds.off(Led::Led1)?;
    expect(
        "one LED off",
        [0x2B, 0x80, 0x0A, 0xC0, 0x04, 0xFA, 0x55, 0x55],
    );
    leds.on(Led::Led15)?;
    expect(
        "one LED on",
        [0x2B, 0x80, 0x0A, 0xC0, 0x04, 0xFA, 0x55, 0x15],
    );
    leds.dim(Leds::LED6 | Leds::LED7, half)?;
    expect(
        "a channel reprogrammed",
        [0x2B, 0x80, 0x00, 0x80, 0x04, 0xFA, 0x55, 0x15],
    );

    // A restart of the microcontroller.
    let mut leds = Pca9552::new(leds.release(), Address::try_from(CHIP)?);
    leds.adopt()?;
    assert_eq!(leds.light(Led::Led4), Light::Blink(second, half));
    assert_eq!(
        leds.dim(Led::Led8, quarter),
        Err(Refusal::NoFreeChannel.into())
    );
    leds.blink(Led::Led8, second, half)?;
    let adopted = [0x2B, 0x80, 0x00, 0x80, 0x04, 0xFA, 0x56, 0x15];
    expect("adopt", adopted);

    // The model has no RESET pin, so a brown-out is written to it.
    assert!(
        !leds.recover()?,
        "recover found a difference on an intact chip"
    );
    for (register, value) in (2..).zip(POWER_ON) {
        Port.write(CHIP, &[register, value]).map_err(Error::Bus)?;
    }
    assert!(leds.recover()?, "recover missed a brown-out");
    expect("recover", adopted);

    let mut absent = Pca9552::new(Port, Address::try_from(CHIP + 1)?);
    assert!(matches!(
        absent.on(Led::Led0),
        Err(Error::Bus(ErrorKind::NoAcknowledge(_)))
    ));
    assert!(matches!(
        absent.read_inputs(),
        Err(Error::Bus(ErrorKind::NoAcknowledge(_)))
    ));
    expect("an absent address", adopted);
    Ok(())
}
