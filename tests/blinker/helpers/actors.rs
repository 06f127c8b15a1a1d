//! Parts of a firmware that draw something else as time goes on, each on its own LEDs.

use std::cell::RefCell;
use std::rc::Rc;

use fastrand::Rng;
use i2c_leds::pattern::{Pattern, Player, Step};
use i2c_leds::{Brightness, Duty, Light, Millis};

use crate::drawing::Draw;
use crate::rig::{HALF, dim, period_ms};

/// Every random actor does the same again after this time.
pub const CYCLE_MS: u32 = 4000;

/// The order of channels, as the reference of `Scene` gives it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Priority {
    Set,
    Resting,
    Fading,
    Pattern,
    Blink,
}

#[derive(Clone, Copy, Debug)]
pub enum Act {
    Steady(u16),
    /// A blink of this many milliseconds.
    Blink(u32),
    Breath(u32),
    /// A player that is told to fade to this reading in every iteration, or one more.
    Knob(u8),
    /// A player that fades to each of two brightnesses in turn, in half of the time between.
    Lamp([u8; 2], u32),
    /// A flash of 100 ms at the first level, over an LED that is set to the second, this often.
    Flash([u16; 2], u32),
    /// A fade with nothing beneath it, whose final level is turned off in the next iteration.
    Fade(u8),
    /// A fast blink that is drawn for half of the time.
    Alarm,
    /// A blink that is scaled down for half of the time.
    NightBlink,
}

#[derive(Debug)]
pub struct Actor {
    pub leds: u16,
    pub act: Act,
    player: Rc<RefCell<Player<'static>>>,
    /// How many times it has started something.
    turns: u32,
    has_drawn_final_level: bool,
    jitter: Rng,
}

impl Actor {
    pub fn new(leds: u16, act: Act) -> Self {
        Self {
            leds,
            act,
            player: Rc::default(),
            turns: 0,
            has_drawn_final_level: false,
            jitter: Rng::with_seed(leds.into()),
        }
    }

    /// Tells whether this pass starts another turn of `every_ms`.
    fn starts_turn(&mut self, elapsed_ms: u32, every_ms: u32) -> bool {
        let turns = elapsed_ms / every_ms + 1;
        std::mem::replace(&mut self.turns, turns) != turns
    }

    /// Gives the calls of one iteration, and their priority.
    pub fn draw(&mut self, now_ms: u32, elapsed_ms: u32) -> (Vec<Draw>, Priority) {
        let (leds, shared) = (self.leds, self.player.clone());
        let (play, mut player) = (Draw::Play(leds, shared.clone()), shared.borrow_mut());
        let blink = |length_ms| Draw::Set(leds, Light::Blink(period_ms(length_ms), HALF));
        let is_first_half = elapsed_ms % CYCLE_MS < CYCLE_MS / 2;
        match self.act {
            Act::Steady(level) => (vec![Draw::Set(leds, dim(level))], Priority::Set),
            Act::Blink(length_ms) => (vec![blink(length_ms)], Priority::Blink),
            Act::Breath(length_ms) => {
                let breath = Draw::Repeat(leds, Pattern::breathe(period_ms(length_ms)));
                (vec![breath], Priority::Pattern)
            }
            Act::Knob(reading) => {
                let length = Millis(if self.starts_turn(0, 1) { 0 } else { 100 });
                player.fade_to(now_ms, Brightness(reading + self.jitter.u8(..2)), length);
                (vec![play], Priority::Resting)
            }
            Act::Lamp(ends, every_ms) => {
                if self.turns == 0 {
                    player.fade_to(now_ms, Brightness(ends[0]), Millis(0));
                }
                if self.starts_turn(elapsed_ms, every_ms) {
                    let to = Brightness(ends[self.turns as usize % 2]);
                    player.fade_to(now_ms, to, Millis(every_ms / 2));
                }
                let is_resting = player.has_ended(now_ms);
                (
                    vec![play],
                    if is_resting {
                        Priority::Resting
                    } else {
                        Priority::Fading
                    },
                )
            }
            Act::Flash([level, beneath], every_ms) => {
                if self.starts_turn(elapsed_ms, every_ms) {
                    let steps = vec![Step::hold(dim(level), Millis(100))];
                    *player = Player::once(Pattern::new(steps.leak()));
                }
                let priority = if player.has_ended(now_ms) {
                    Priority::Set
                } else {
                    Priority::Pattern
                };
                (vec![Draw::Set(leds, dim(beneath)), play], priority)
            }
            Act::Fade(to) => {
                if self.starts_turn(elapsed_ms, CYCLE_MS) {
                    let fade = Pattern::fade(Brightness(255), Brightness(to), Millis(900));
                    (*player, self.has_drawn_final_level) = (Player::once(fade), false);
                }
                if !player.has_ended(now_ms) {
                    (vec![play], Priority::Pattern)
                } else if !std::mem::replace(&mut self.has_drawn_final_level, true) {
                    (vec![play], Priority::Fading)
                } else {
                    (vec![Draw::Set(leds, Light::Off)], Priority::Set)
                }
            }
            Act::Alarm if is_first_half => (vec![blink(125)], Priority::Blink),
            Act::Alarm => (vec![Draw::Set(leds, Light::Off)], Priority::Set),
            Act::NightBlink => {
                let factor = if is_first_half { HALF } else { Duty::FULL };
                (vec![blink(750), Draw::Scale(leds, factor)], Priority::Blink)
            }
        }
    }
}

/// Shares these LEDs out among up to five random actors.
pub fn cast(rng: &mut Rng, leds: u16) -> Vec<Actor> {
    let mut shares = vec![0; rng.usize(1..=5)];
    for led in (0..16).filter(|led| leds >> led & 1 == 1) {
        let share = rng.usize(..shares.len());
        shares[share] |= 1 << led;
    }
    shares.retain(|&leds| leds != 0);
    Vec::from_iter(
        shares
            .into_iter()
            .map(|leds| Actor::new(leds, random_act(rng))),
    )
}

fn random_act(rng: &mut Rng) -> Act {
    let level = |rng: &mut Rng| [0, 256, 64, rng.u16(1..256)][rng.usize(..4)];
    match rng.u8(..12) {
        0 | 1 => Act::Steady(level(rng)),
        2 => Act::Blink([250, 500, 1000][rng.usize(..3)]),
        3 => Act::Breath(CYCLE_MS >> rng.u8(..3)),
        4 | 5 => Act::Knob([0, 254, rng.u8(..255)][rng.usize(..3)]),
        6 | 7 => {
            let ends = [
                [0, rng.u8(..120)][rng.usize(..2)],
                [255, rng.u8(130..)][rng.usize(..2)],
            ];
            Act::Lamp(ends, CYCLE_MS >> rng.u8(1..3))
        }
        8 | 9 => Act::Flash([level(rng), level(rng)], CYCLE_MS >> rng.u8(..4)),
        10 => Act::Fade(rng.u8(..)),
        _ => [Act::Alarm, Act::NightBlink][rng.usize(..2)],
    }
}

/// The calls that all of the actors make in one pass.
pub fn draw_all(actors: &mut [Actor], now_ms: u32, elapsed_ms: u32) -> Vec<Draw> {
    let calls = actors
        .iter_mut()
        .map(|actor| actor.draw(now_ms, elapsed_ms).0);
    calls.flatten().collect()
}
