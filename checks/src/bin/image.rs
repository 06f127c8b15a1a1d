//! The blocking main loops whose flash is measured. The variable `IMAGE` names the one to build,
//! and no other is linked.

#![no_std]
#![no_main]

use core::cell::RefCell;
use core::hint::black_box;

use checks::baseline;
use checks::stub::{Stub, input, output, start};
use embedded_hal::digital::{InputPin, OutputPin, PinState};
use i2c_leds::blinker::{Blinker, Chip, Flags, Pin, Scene};
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::pca9533::Pca9533;
use i2c_leds::pca9552::{Led, Leds, Pca9552, Pca9552Chip};
use i2c_leds::saa1064::{Address, AdrLevel, Font, Frame, Row, Saa1064, Wiring};
use i2c_leds::{Duty, Light, Millis, Period, Watched};

const MAIN_LOOP: fn() -> ! = match option_env!("IMAGE") {
    None => empty,
    Some(name) => match name.as_bytes() {
        b"empty" => empty,
        b"on_off" => on_off,
        b"on_off_baseline" => on_off_baseline,
        b"blink" => blink,
        b"blink_baseline" => blink_baseline,
        b"two_chips" => two_chips,
        b"heartbeat" => heartbeat,
        b"cue" => cue,
        b"breathe" => breathe,
        b"lights" => lights,
        b"levels" => levels,
        b"scene" => scene,
        b"full_scene" => full_scene,
        b"recover" => recover,
        b"watched" => watched,
        b"gpio" => gpio,
        b"pin" => pin,
        b"shelf" => shelf,
        b"rounded" => rounded,
        b"display" => display,
        b"display_baseline" => display_baseline,
        b"wired" => wired,
        b"text" => text,
        b"literal" => literal,
        b"row" => row,
        _ => panic!("there is no such image"),
    },
};

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    start();
    MAIN_LOOP()
}

// These helpers are inlined so that they add nothing of their own to an image.

#[inline(always)]
fn report<T, E>(result: Result<T, E>) {
    output(result.is_ok().into());
}

#[inline(always)]
fn some<Set: Flags<Bits = u16>>() -> Set {
    Set::from_bits_retain(input() as u16)
}

#[inline(always)]
fn any_blink() -> Light {
    Light::Blink(Period::from_millis(input()), Duty::from_percent(50))
}

/// This has only the start-up code and the stub bus. Its size is taken off the others'.
fn empty() -> ! {
    loop {
        output(input());
    }
}

fn on_off() -> ! {
    let mut leds = Pca9552::new(Stub, Default::default());
    loop {
        report(leds.on(some::<Leds>()));
        report(leds.off(some::<Leds>()));
    }
}

fn on_off_baseline() -> ! {
    loop {
        report(baseline::select(&mut Stub, input() as u16, baseline::ON));
        report(baseline::select(&mut Stub, input() as u16, baseline::OFF));
    }
}

fn blink() -> ! {
    let mut leds = Pca9552::new(Stub, Default::default());
    loop {
        report(leds.on(some::<Leds>()));
        report(leds.off(some::<Leds>()));
        let (named, period) = (some::<Leds>(), Period::from_millis(input()));
        report(leds.blink(named, period, Duty::from_percent(input() as u8)));
        output(leds.read_inputs().map_or(0, |high| high.bits().into()));
    }
}

fn blink_baseline() -> ! {
    loop {
        report(baseline::select(&mut Stub, input() as u16, baseline::ON));
        report(baseline::select(&mut Stub, input() as u16, baseline::OFF));
        let named = input() as u16;
        report(baseline::blink(&mut Stub, named, 0, input(), input() as u8));
        output(baseline::read_inputs(&mut Stub).map_or(0, u32::from));
    }
}

fn two_chips() -> ! {
    fn drive<C: Chip>(leds: &mut Blinker<C, Stub>, period: Period, duty: Duty) {
        report(leds.on(some::<C::Leds>()));
        report(leds.blink(some::<C::Leds>(), period, duty));
    }
    let mut sixteen = Pca9552::new(Stub, Default::default());
    let mut four = Pca9533::new(Stub, Default::default());
    loop {
        let period = Period::from_millis(input());
        let duty = Duty::from_percent(input() as u8);
        drive(&mut sixteen, period, duty);
        drive(&mut four, period, duty);
    }
}

#[inline(always)]
fn play(pattern: Pattern<'_>) -> ! {
    let mut leds = Pca9552::new(Stub, Default::default());
    let mut player = Player::repeat(pattern);
    loop {
        let cue = player.poll(input());
        output(cue.wait.map_or(0, |wait| wait.0));
        report(leds.set(some::<Leds>(), cue.light));
    }
}

fn heartbeat() -> ! {
    play(Pattern::HEARTBEAT)
}

fn cue() -> ! {
    let mut leds = Pca9552::new(Stub, Default::default());
    let mut player = Player::repeat(Pattern::HEARTBEAT);
    loop {
        let cue = player.poll(input());
        output(cue.wait.map_or(0, |wait| wait.0));
        report(leds.set(some::<Leds>(), Light::on_if(cue.is_lit())));
    }
}

fn breathe() -> ! {
    play(Pattern::breathe(Period::from_millis(input())))
}

fn lights() -> ! {
    let mut leds = Pca9552::new(Stub, Default::default());
    loop {
        report(leds.set_lights(black_box(&[])));
    }
}

fn levels() -> ! {
    let mut leds = Pca9552::new(Stub, Default::default());
    loop {
        report(leds.set_levels(black_box(&[])));
    }
}

/// Shows steady and blinking LEDs, and whatever `draw_more` adds.
#[inline(always)]
fn animate(draw_more: impl Fn(&mut Scene<'_, Pca9552Chip>)) -> ! {
    let mut leds = Pca9552::new(Stub, Default::default());
    loop {
        let wait = leds.animate(input(), |scene| {
            scene.set(Leds::all(), Light::Off);
            scene.set(some::<Leds>(), Light::On);
            for _ in 0..4 {
                let blink = any_blink();
                scene.set(some::<Leds>(), blink);
            }
            draw_more(scene);
        });
        output(wait.map_or(0, |wait| wait.0));
    }
}

fn scene() -> ! {
    animate(|_| {})
}

fn full_scene() -> ! {
    animate(|scene| {
        scene.repeat(some::<Leds>(), Pattern::HEARTBEAT);
        scene.repeat(some::<Leds>(), Pattern::breathe(Period::from_millis(3000)));
        scene.scale(some::<Leds>(), Duty::from_level(input() as u8));
    })
}

fn small_scene(scene: &mut Scene<'_, Pca9552Chip>) {
    scene.set(Leds::all(), Light::Off);
    let blink = any_blink();
    scene.set(some::<Leds>(), blink);
}

/// This has no timing for its `recover`. `watched` is compared with it.
fn recover() -> ! {
    let mut leds = Pca9552::new(Stub, Default::default());
    loop {
        output(leds.animate(input(), small_scene).map_or(0, |wait| wait.0));
        if input() != 0 {
            output(leds.recover().map_or(2, u32::from));
        }
    }
}

fn watched() -> ! {
    let mut leds = Watched::new(Pca9552::new(Stub, Default::default()), Millis(input()));
    loop {
        let pass = leds.animate(input(), small_scene);
        output(pass.wait.0);
        output(pass.error.is_some().into());
        output(pass.repaired.into());
    }
}

fn gpio() -> ! {
    let mut leds = Pca9552::new(Stub, Default::default()).with_outputs(some::<Leds>());
    loop {
        output(leds.low_outputs().map_or(0, |low| low.bits().into()));
        report(leds.set_pins(some::<Leds>(), PinState::from(input() == 0)));
        report(leds.on(some::<Leds>()));
    }
}

fn pin() -> ! {
    let driver = Pca9552::new(Stub, Default::default());
    let leds = RefCell::new(driver.with_inputs(Led::Led0).with_outputs(Led::Led1));
    let (mut button, mut line) = (
        Pin::new(&leds, Led::Led0),
        Pin::open_drain(&leds, Led::Led1),
    );
    loop {
        if let Ok(is_high) = button.is_high() {
            report(line.set_state(is_high.into()));
        }
    }
}

/// Drive bays with presence inputs, power enables and two blink rates, and no scene.
fn shelf() -> ! {
    let driver = Pca9552::new(Stub, Default::default());
    let driver = driver
        .with_inputs(some::<Leds>())
        .with_outputs(some::<Leds>());
    let mut leds = Watched::new(driver, Millis(1000));
    let blink = |millis| Light::Blink(Period::from_millis(millis), Duty::from_percent(50));
    loop {
        leds.set_interval(Millis(input()));
        if input() == 0 {
            leds.request_check();
        }
        output(leds.check(input()).wait.0);
        let driver = leds.driver_mut();
        output(driver.read_inputs().map_or(0, |high| high.bits().into()));
        output(driver.low_outputs().map_or(0, |low| low.bits().into()));
        report(driver.set_pins(some::<Leds>(), PinState::Low));
        report(driver.update(|bank| {
            bank.off(Leds::all());
            bank.set(some::<Leds>(), blink(250))?;
            bank.set(some::<Leds>(), blink(1000))
        }));
    }
}

fn rounded() -> ! {
    let mut display = Saa1064::new(Stub, Address::default());
    loop {
        if let Ok(frame) = Frame::rounded(f32::from_bits(input()), 1) {
            report(display.show(frame));
        }
    }
}

fn display() -> ! {
    let mut display = Saa1064::new(Stub, Address::default());
    loop {
        if let Ok(frame) = Frame::integer(input() as i32) {
            report(display.show(frame));
        }
    }
}

fn display_baseline() -> ! {
    loop {
        report(baseline::show(&mut Stub, input()));
    }
}

fn wired() -> ! {
    let display = Saa1064::new(Stub, Address::default());
    let mut display = display.with_wiring(black_box(Wiring::STANDARD));
    loop {
        let frame = Frame::integer(input() as i32);
        output(frame.is_ok_and(|frame| display.show(frame).is_ok()).into());
    }
}

fn text() -> ! {
    let mut display = Saa1064::new(Stub, Address::default());
    loop {
        let frame = Frame::text(black_box(""));
        output(frame.is_ok_and(|frame| display.show(frame).is_ok()).into());
    }
}

fn literal() -> ! {
    const OPEN: Frame = Font::STANDARD.text_lossy("OPEN");
    const SHUT: Frame = Font::STANDARD.text_lossy("SHUT");
    let mut display = Saa1064::new(Stub, Address::default());
    loop {
        report(display.show(if input() == 0 { OPEN } else { SHUT }));
    }
}

fn row() -> ! {
    let mut left = Saa1064::new(Stub, Address::from_adr(AdrLevel::Ground));
    let mut right = Saa1064::new(Stub, Address::from_adr(AdrLevel::Vcc));
    loop {
        let Ok(row) = Row::<8>::fixed(black_box(0), input() as u8) else {
            continue;
        };
        let mut frames = row.frames();
        let is_shown = frames.next().is_some_and(|frame| left.show(frame).is_ok());
        output(is_shown.into());
        let is_shown = frames.next().is_some_and(|frame| right.show(frame).is_ok());
        output(is_shown.into());
    }
}
