//! The usual way to drive these chips, for comparison. It keeps no state and checks nothing.
//!
//! The PCA9552's selectors are read, modified and written for each LED, as in the Linux, Zephyr
//! and Arduino drivers. The SAA1064 gets all of its digits each time.

use embedded_hal::i2c::I2c;

const PCA9552: u8 = 0x60;
const SAA1064: u8 = 0x38;

pub const ON: u8 = 0;
pub const OFF: u8 = 1;

fn read<I: I2c>(i2c: &mut I, register: u8) -> Result<u8, I::Error> {
    let mut value = [0];
    i2c.write_read(PCA9552, &[register], &mut value)?;
    Ok(value[0])
}

pub fn select<I: I2c>(i2c: &mut I, leds: u16, code: u8) -> Result<(), I::Error> {
    for led in 0..16 {
        if leds >> led & 1 != 0 {
            let (register, shift) = (6 + led / 4, led % 4 * 2);
            let others = read(i2c, register)? & !(0b11 << shift);
            i2c.write(PCA9552, &[register, others | code << shift])?;
        }
    }
    Ok(())
}

pub fn blink<I: I2c>(
    i2c: &mut I,
    leds: u16,
    channel: u8,
    millis: u32,
    percent: u8,
) -> Result<(), I::Error> {
    i2c.write(PCA9552, &[2 + 2 * channel, (millis * 44 / 1000 - 1) as u8])?;
    i2c.write(
        PCA9552,
        &[
            3 + 2 * channel,
            (256 - u32::from(percent) * 256 / 100) as u8,
        ],
    )?;
    select(i2c, leds, 2 + channel)
}

pub fn read_inputs<I: I2c>(i2c: &mut I) -> Result<u16, I::Error> {
    Ok(u16::from_le_bytes([read(i2c, 0)?, read(i2c, 1)?]))
}

pub fn show<I: I2c>(i2c: &mut I, mut number: u32) -> Result<(), I::Error> {
    const GLYPHS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];
    let mut write = [0x00, 0x17, 0, 0, 0, 0];
    for digit in write[2..].iter_mut().rev() {
        *digit = GLYPHS[(number % 10) as usize];
        number /= 10;
    }
    i2c.write(SAA1064, &write)
}
