//! Three chips on one bus, shared through `embedded-hal-bus`.
//!
//! `cargo run --example shared_bus --features sim`

use core::cell::RefCell;

use embedded_hal::i2c::I2c;
use embedded_hal_bus::i2c::RefCellDevice;
use i2c_leds::pca9533::{self, Pca9533};
use i2c_leds::pca9552::{self, Pca9552};
use i2c_leds::saa1064::{self, Frame, Saa1064};
use i2c_leds::{Duty, Error, sim};

fn firmware<I2C: I2c>(i2c: I2C) -> Result<(), Error<I2C::Error>> {
    let i2c = RefCell::new(i2c);
    let mut panel = Pca9552::new(RefCellDevice::new(&i2c), pca9552::Address::try_from(0x60)?);
    let mut backlight = Pca9533::new(RefCellDevice::new(&i2c), pca9533::Address::VARIANT_01);
    let mut display = Saa1064::new(RefCellDevice::new(&i2c), saa1064::Address::try_from(0x38)?);

    panel.on(pca9552::Led::Led0)?;
    backlight.dim(pca9533::Leds::all(), Duty::from_percent(30))?;
    display.show(Frame::text("run")?)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bus = sim::Bus::new();
    bus.add_blinker(sim::Model::Pca9552, 0x60)?;
    bus.add_blinker(sim::Model::Pca9533, 0x62)?;
    bus.add_display(0x38)?;

    firmware(bus.clone())?;
    for transfer in bus.take_traffic().transfers {
        println!("to {:#04X}: {:02X?}", transfer.address, transfer.written);
    }
    Ok(())
}
