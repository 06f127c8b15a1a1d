//! Two async tasks, as under Embassy or RTIC: one flashes an error code, one scrolls a message.
//!
//! `cargo run --example async_tasks --features async,sim`

use embassy_futures::{block_on, join::join};
use embedded_hal_async::{delay::DelayNs, i2c::I2c};
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::pca9552::{self, Led, Pca9552Async};
use i2c_leds::saa1064::{self, Font, Saa1064Async, Width};
use i2c_leds::{Error, Millis, sim};

async fn flash<I2C: I2c>(
    i2c: I2C,
    mut delay: impl DelayNs,
    now_ms: impl Fn() -> u32,
) -> Result<(), Error<I2C::Error>> {
    let mut leds = Pca9552Async::new(i2c, pca9552::Address::try_from(0x60)?);
    let mut player = Player::once(Pattern::error_code(3));
    loop {
        let cue = player.poll(now_ms());
        leds.set(Led::Led0, cue.light).await?;
        let Some(Millis(wait)) = cue.wait else {
            return Ok(());
        };
        delay.delay_ms(wait).await;
    }
}

async fn scroll<I2C: I2c>(i2c: I2C, mut delay: impl DelayNs) -> Result<(), Error<I2C::Error>> {
    let mut display = Saa1064Async::new(i2c, saa1064::Address::try_from(0x38)?);
    for frame in Font::STANDARD.scroll("Error 3", Width::Four)? {
        display.show(frame).await?;
        delay.delay_ms(50).await;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let bus = sim::Bus::new();
    bus.add_blinker(sim::Model::Pca9552, 0x60)?;
    bus.add_display(0x38)?;

    let now_ms = || bus.now_ms();
    let (flashed, scrolled) = block_on(join(
        flash(bus.clone(), bus.delay(), now_ms),
        scroll(bus.clone(), bus.delay()),
    ));
    flashed.and(scrolled)?;
    for transfer in bus.take_traffic().transfers {
        println!("to {:#04X}: {:02X?}", transfer.address, transfer.written);
    }
    Ok(())
}
