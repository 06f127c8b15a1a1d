//! The recipes that move, as `docs/recipes.md` has them. A test checks that the two agree.

use std::cell::RefCell;
use std::collections::VecDeque;

use embedded_hal::{digital::InputPin, i2c::I2c};
use i2c_leds::blinker::{Blinker, Chip, Pin, Scene};
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::pca9532::Pca9532;
use i2c_leds::pca9552::{Led, Leds, Pca9552, Pca9552Chip};
use i2c_leds::saa1064::{Digit, Frame, Segments};
use i2c_leds::{Brightness, Duty, Error, Light, Millis, Period, Watched};

mod behaviour;

fn fault(scene: &mut Scene<'_, Pca9552Chip>, raised_ms: Option<u32>) {
    scene.set(Led::Led0, Light::On);
    if let Some(raised_ms) = raised_ms {
        let code = Player::repeat(Pattern::code(2, 1));
        scene.play(Led::Led0, &mut code.starting_at(raised_ms));
    }
}

fn effects(scene: &mut Scene<'_, Pca9552Chip>, now_ms: u32, state: &mut Effects) {
    if state.playing.has_ended(now_ms) {
        state.playing = state.queue.pop_front().unwrap_or_default();
    }
    scene.set(Led::Led0, Light::Off);
    scene.play(Led::Led0, &mut state.playing);
}

#[derive(Default)]
struct Effects {
    playing: Player<'static>,
    queue: VecDeque<Player<'static>>,
}

fn set_level(lamp: &mut Player<'_>, now_ms: u32, level: u8) {
    lamp.fade_to(now_ms, Brightness(level), Millis(2000));
}

fn dimmer(scene: &mut Scene<'_, Pca9552Chip>, lamp: &mut Player<'_>) {
    scene.play(Led::Led0, lamp);
}

fn orange(scene: &mut Scene<'_, Pca9552Chip>, breathing: bool) {
    let rgb = Led::Led0 | Led::Led1 | Led::Led2;
    scene.set(rgb, Light::On);
    if breathing {
        scene.repeat(rgb, Pattern::breathe(Period::from_millis(4000)));
    }
    for (led, level) in rgb.leds().zip([255, 170, 0]) {
        scene.scale(led, Duty::from_brightness(Brightness(level)));
    }
}

fn in_turn(scene: &mut Scene<'_, Pca9552Chip>) {
    const DARK: Step = Step::hold(Light::Off, Millis(500));
    const LIT: Step = Step::hold(Light::On, Millis(500));
    scene.repeat(Led::Led0, Pattern::new(&[LIT, DARK]));
    scene.repeat(Led::Led1, Pattern::new(&[DARK, LIT]));
}

fn chase(scene: &mut Scene<'_, Pca9552Chip>) {
    for (led, delay_ms) in [(Led::Led0, 0_u32), (Led::Led1, 200), (Led::Led2, 400)] {
        let flash = Player::repeat(Pattern::flash(Millis(200), Millis(800)));
        scene.play(led, &mut flash.starting_at(delay_ms.wrapping_sub(1000)));
    }
}

fn activity(scene: &mut Scene<'_, Pca9552Chip>, now_ms: u32, busy: bool, flash: &mut Player<'_>) {
    if busy && flash.has_ended(now_ms) {
        *flash = Player::once(Pattern::flash(Millis(100), Millis(100)));
    }
    scene.play(Led::Led0, flash);
}

fn lamp_test(scene: &mut Scene<'_, Pca9552Chip>, test: &mut Player<'_>) {
    const INPUTS: Leds = Leds::LED14.union(Leds::LED15);
    scene.play(Leds::all() - INPUTS, test);
}

fn poll(leds: &RefCell<Watched<Pca9552<impl I2c>>>, now_ms: u32, switch: &mut Switch) -> Millis {
    if let Ok(is_up) = Pin::new(leds, Led::Led1).is_high() {
        if is_up == switch.is_up {
            switch.moved_ms = None;
        } else if now_ms.wrapping_sub(*switch.moved_ms.get_or_insert(now_ms)) >= 30 {
            (switch.is_up, switch.moved_ms) = (is_up, None);
            switch.is_on ^= !is_up;
        }
    }
    let light = if switch.is_on { Light::On } else { Light::Off };
    let mut leds = leds.borrow_mut();
    let pass = leds.animate(now_ms, |scene| scene.set(Led::Led0, light));
    pass.wait.min(Millis(10))
}

#[derive(Default)]
struct Switch {
    is_up: bool,
    moved_ms: Option<u32>,
    is_on: bool,
}

fn editing(frame: Frame, digit: Digit, now_ms: u32) -> (Frame, Option<Millis>) {
    let cue = Pattern::flash(Millis(300), Millis(200)).at(now_ms);
    let dark = frame.with_digit(digit, frame.digit(digit) & Segments::POINT);
    (if cue.is_lit() { frame } else { dark }, cue.wait)
}

fn start<I2C: I2c>(i2c: I2C, board_revision: u8) -> Result<(), Error<I2C::Error>> {
    match board_revision {
        1 => run(Pca9552::new(i2c, Default::default())),
        _ => run(Pca9532::new(i2c, Default::default())),
    }
}

fn run<C: Chip<Led = Led>, I2C: I2c>(mut leds: Blinker<C, I2C>) -> Result<(), Error<I2C::Error>> {
    leds.on(Led::Led0)?;
    leds.blink(Led::Led1, Period::from_hertz(1), Duty::from_percent(25))
}
