//! A random scene, and the light that it asks of each LED at each millisecond. It does not say
//! which LED gets a channel.

use std::collections::BTreeSet;

use fastrand::Rng;
use i2c_leds::pattern::{Millis, Pattern, Player, Step};
use i2c_leds::{Duty, Light};

use crate::chips::Facts;
use crate::drawing::Draw;
use crate::oracle::{CHANNELS, Oracle};
use crate::rig::period_ms;

/// A call, with levels in 256ths and times in milliseconds.
#[derive(Clone, Debug)]
pub enum Op {
    Steady(u16),
    Blink {
        period: u32,
        duty: u16,
    },
    /// Levels and their lengths. With a number of rounds it is played, and otherwise repeated.
    Steps(Vec<(u16, u32)>, Option<u32>),
    Scale(u16),
    Invert,
}

/// A prescaler and a lit fraction.
type Setting = (u8, u16);

/// What the rules make of one LED at one time.
#[derive(Clone, Debug, PartialEq)]
pub struct Ink {
    /// The level, if it is played from the clock, and all the levels that it ever has.
    pub level: u16,
    pub levels: BTreeSet<u16>,
    pub blink: Option<Setting>,
    pub inverted: bool,
    /// Whether it is the final level of a player that has just ended.
    last: bool,
    /// Whether `set` drew it, rather than a pattern.
    is_set: bool,
}

/// A scene whose players all start at `start`.
pub struct Sketch {
    pub chip: Facts,
    pub ops: Vec<(u16, Op)>,
    pub start: u32,
}

impl Sketch {
    /// With `on_off`, no LED is ever dimmed.
    pub fn random(rng: &mut Rng, chip: Facts, start: u32, on_off: bool) -> Self {
        let ops = (0..rng.u8(..9)).map(|_| random_op(rng, on_off)).collect();
        Self { chip, ops, start }
    }

    /// Checks what a call of `animate` has made of the registers, and gives the LEDs that it drew.
    pub fn check_pass(&self, now: u32, before: &Oracle, after: &Oracle) -> u16 {
        let inks = self.inks(now);
        let drawn_leds = inked(&inks).map(|(led, _)| 1 << led).sum::<u16>();
        let context = format!(
            "at {now} from {}: {:?} gives {after:?}",
            self.start, self.ops
        );
        for led in (0..self.chip.leds).filter(|led| drawn_leds >> led & 1 == 0) {
            assert_eq!(after.look(led), before.look(led), "LED{led} {context}");
        }

        let is_idle = |channel| after.users(channel) == 0;
        // A channel that an LED outside the scene follows is not the scene's to give.
        let was_given_a_blink = |channel| {
            let users = after.users(channel);
            users != 0
                && users & !drawn_leds == 0
                && after.light(users.trailing_zeros() as u8).0 != 0
        };
        for (led, ink) in inked(&inks) {
            let (psc, lit) = after.light(led);
            if ink.blink == Some((psc, lit)) {
                continue;
            }
            assert_eq!(psc, 0, "LED{led} has another blink {context}");
            if lit != ink.level {
                assert!(is_dimmed(ink.level), "LED{led} {context}");
                assert_ne!(
                    lit,
                    256 * u16::from(ink.inverted),
                    "LED{led} is dark {context}"
                );
                let is_wasted = |channel| is_idle(channel) || was_given_a_blink(channel);
                assert!(
                    !CHANNELS.into_iter().any(is_wasted),
                    "LED{led} could be exact {context}"
                );
            }
        }
        drawn_leds
    }

    pub fn ink(&self, led: u8, now: u32) -> Option<Ink> {
        let mut ink = None;
        for (_, op) in self.ops.iter().filter(|op| op.0 >> led & 1 == 1) {
            let fresh = |level, levels: &[u16], blink| Ink {
                level,
                levels: levels.iter().copied().collect(),
                blink,
                inverted: false,
                last: false,
                is_set: !matches!(op, Op::Steps(..)),
            };
            match (op, &mut ink) {
                (&Op::Steady(level), _) => ink = Some(fresh(level, &[level], None)),
                (&Op::Blink { period, duty }, _) if period * self.chip.hertz < 1000 => {
                    ink = Some(fresh(duty, &[duty], None));
                }
                (&Op::Blink { period, duty }, _) => {
                    let lit = now % period < ((period * u32::from(duty) + 128) / 256).max(1);
                    let psc = u8::try_from((period * self.chip.hertz + 500) / 1000 - 1).ok();
                    ink = Some(fresh(
                        256 * u16::from(lit),
                        &[0, 256],
                        psc.map(|psc| (psc, duty)),
                    ));
                }
                (Op::Steps(steps, rounds), _) => {
                    let round = || {
                        steps
                            .iter()
                            .flat_map(|&(level, length)| (0..length).map(move |_| level))
                    };
                    let length = round().count() as u32;
                    let time = if rounds.is_some() {
                        now - self.start
                    } else {
                        now
                    };
                    if length > 0 && rounds.is_none_or(|rounds| time < rounds * length) {
                        let level = round().nth((time % length) as usize).unwrap();
                        let levels: Vec<_> = steps
                            .iter()
                            .filter(|step| step.1 > 0)
                            .map(|step| step.0)
                            .collect();
                        ink = Some(fresh(level, &levels, None));
                    } else if rounds.is_some_and(|rounds| time == rounds * length)
                        && ink.as_ref().is_none_or(|ink| ink.last)
                    {
                        let last = steps.last().filter(|_| *rounds != Some(0));
                        let level = last.map_or(0, |step| step.0);
                        ink = Some(Ink {
                            last: true,
                            ..fresh(level, &[level], None)
                        });
                    }
                }
                (&Op::Scale(factor), Some(ink)) if factor < 256 => {
                    ink.change(|level| match f64::from(level) * f64::from(factor) / 256.0 {
                        0.0 => 0,
                        light => light.round().max(1.0) as u16,
                    });
                    ink.blink = None;
                }
                (Op::Invert, Some(ink)) => {
                    ink.change(|level| 256 - level);
                    ink.blink = ink.blink.map(|(psc, duty)| (psc, 256 - duty));
                    ink.inverted ^= true;
                }
                _ => {}
            }
        }
        ink
    }

    pub fn inks(&self, now: u32) -> Vec<Option<Ink>> {
        (0..self.chip.leds).map(|led| self.ink(led, now)).collect()
    }

    /// How long until the next player ends.
    pub fn next_end(&self, now: u32) -> u32 {
        let ends = self.ops.iter().filter_map(|(_, op)| match op {
            Op::Steps(steps, Some(rounds)) => {
                Some(self.start + rounds * steps.iter().map(|step| step.1).sum::<u32>())
            }
            _ => None,
        });
        ends.filter(|&end| end > now)
            .map(|end| end - now)
            .min()
            .unwrap_or(u32::MAX)
    }

    pub fn draws(&self) -> Vec<Draw> {
        let duty = Duty::from_256ths;
        let draw = |&(mask, ref op): &(u16, Op)| match *op {
            Op::Steady(level) => Draw::Set(mask, Light::Dim(duty(level))),
            Op::Blink { period, duty: lit } => {
                Draw::Set(mask, Light::Blink(period_ms(period), duty(lit)))
            }
            Op::Steps(ref steps, rounds) => {
                let hold = |&(level, length)| Step::hold(Light::Dim(duty(level)), Millis(length));
                let pattern = Pattern::new(steps.iter().map(hold).collect::<Vec<_>>().leak());
                match rounds {
                    Some(rounds) => Draw::play(mask, Player::times(pattern, rounds)),
                    None => Draw::Repeat(mask, pattern),
                }
            }
            Op::Scale(factor) => Draw::Scale(mask, duty(factor)),
            Op::Invert => Draw::Invert(mask),
        };
        self.ops.iter().map(draw).collect()
    }
}

impl Ink {
    pub fn is_steady(&self) -> bool {
        self.levels.len() == 1 && self.is_set
    }

    fn change(&mut self, change: impl Fn(u16) -> u16) {
        self.level = change(self.level);
        self.levels = self.levels.iter().copied().map(change).collect();
    }
}

/// The LEDs that are drawn, each with its ink.
pub fn inked(inks: &[Option<Ink>]) -> impl Iterator<Item = (u8, &Ink)> {
    (0..)
        .zip(inks)
        .filter_map(|(led, ink)| Some((led, ink.as_ref()?)))
}

fn is_dimmed(level: u16) -> bool {
    level % 256 != 0
}

fn random_op(rng: &mut Rng, on_off: bool) -> (u16, Op) {
    let mask = [rng.u16(..), rng.u16(..) & rng.u16(..), u16::MAX][rng.usize(..3)];
    let level =
        |rng: &mut Rng| [0, 256, 64, rng.u16(..=256)][rng.usize(..if on_off { 2 } else { 4 })];
    let op = match rng.u8(..12) {
        0 | 1 => Op::Steady(level(rng)),
        2..=6 => Op::Blink {
            period: [5, 100, 100, 250, 7000, rng.u32(40..400)][rng.usize(usize::from(on_off)..6)],
            duty: [64, 128, rng.u16(1..256)][rng.usize(..3)],
        },
        7..=9 => {
            let steps = (0..rng.u8(..5))
                .map(|_| (level(rng), rng.u32(..5) * 9))
                .collect();
            Op::Steps(steps, rng.bool().then(|| rng.u32(..4)))
        }
        10 => Op::Scale(level(rng)),
        _ => Op::Invert,
    };
    (mask, op)
}
