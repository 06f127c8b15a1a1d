//! A PCA9552 on which a `Player` plays a heartbeat.

#![no_std]
#![no_main]

use checks::stub::{Stub, input, output, start};
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::pca9552::{Address, Leds, Pca9552};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    let mut leds = Pca9552::new(Stub, Address::default());
    let mut player = Player::repeat(Pattern::HEARTBEAT);
    loop {
        let cue = player.poll(input());
        output(cue.wait.map_or(0, |wait| wait.0));
        output(
            leds.set(Leds::from_bits_retain(input() as u16), cue.light)
                .is_ok()
                .into(),
        );
    }
}
