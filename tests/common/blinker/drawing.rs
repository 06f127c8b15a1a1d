//! A scene's calls as values.

use std::cell::RefCell;
use std::rc::Rc;

use i2c_leds::blinker::{Chip, Flags, Scene};
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::{Duty, Light};

/// Sets of LEDs are masks.
#[derive(Clone, Debug)]
pub enum Draw {
    Set(u16, Light),
    Repeat(u16, Pattern<'static>),
    Play(u16, Rc<RefCell<Player<'static>>>),
    Scale(u16, Duty),
    Invert(u16),
    Mix(u16),
    Reserve(u16),
}

impl Draw {
    pub fn play(mask: u16, player: Player<'static>) -> Self {
        Self::Play(mask, Rc::new(RefCell::new(player)))
    }
}

pub fn draw<C: Chip>(scene: &mut Scene<'_, C>, list: &[Draw]) {
    let leds = C::Leds::from_bits_retain;
    for call in list {
        match *call {
            Draw::Set(mask, light) => scene.set(leds(mask), light),
            Draw::Repeat(mask, pattern) => scene.repeat(leds(mask), pattern),
            Draw::Play(mask, ref player) => scene.play(leds(mask), &mut player.borrow_mut()),
            Draw::Scale(mask, factor) => scene.scale(leds(mask), factor),
            Draw::Mix(mask) => scene.mix(leds(mask)),
            Draw::Reserve(mask) => scene.reserve_channel(leds(mask)),
            Draw::Invert(mask) => scene.invert(leds(mask)),
        }
    }
}
