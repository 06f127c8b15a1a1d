//! Random scenes that sleep exactly as told, against the rules stated again, one LED and one
//! millisecond at a time.

use std::collections::BTreeSet;
use std::time::Duration;

use fastrand::Rng;
use i2c_leds::blinker::pattern::{Millis, Pattern, Player, Step};
use i2c_leds::{Duty, Light};

use crate::chips::{Facts, every_driver};
use crate::common::Flavour;
use crate::drawing::Draw;
use crate::oracle::Oracle;
use crate::rig::{Call, Rig, ms};

/// How long each scene is shown.
const SCENE_MS: u32 = 400;

#[test]
fn random_scenes_keep_the_rules() {
    campaign(5, 40);
}

#[test]
#[ignore = "60,000 scenes; CONTRIBUTING.md has the command"]
fn many_random_scenes_keep_the_rules() {
    campaign(6, 3000);
}

/// A call, with levels in 256ths and times in milliseconds.
#[derive(Clone, Debug)]
enum Op {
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
struct Ink {
    /// The level, if it is played from the clock, and all the levels that it ever has.
    level: u16,
    levels: BTreeSet<u16>,
    blink: Option<Setting>,
    inverted: bool,
    /// Whether it is the last light of a player that has just ended.
    last: bool,
    /// Whether `set` drew it, rather than a pattern.
    is_set: bool,
    /// The calls that made it: LEDs with the same history are one claim on a channel.
    history: Vec<usize>,
}

struct Model {
    chip: Facts,
    ops: Vec<(u16, Op)>,
    start: u32,
}

impl Model {
    fn ink(&self, led: u8, now: u32) -> Option<Ink> {
        let mut ink = None;
        for (index, (_, op)) in self
            .ops
            .iter()
            .enumerate()
            .filter(|(_, op)| op.0 >> led & 1 == 1)
        {
            let fresh = |level, levels: &[u16], blink| Ink {
                level,
                levels: levels.iter().copied().collect(),
                blink,
                inverted: false,
                last: false,
                is_set: !matches!(op, Op::Steps(..)),
                history: vec![index],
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
                    ink.change(index, |level| {
                        match f64::from(level) * f64::from(factor) / 256.0 {
                            0.0 => 0,
                            light => light.round().max(1.0) as u16,
                        }
                    });
                    ink.blink = None;
                }
                (Op::Invert, Some(ink)) => {
                    ink.change(index, |level| 256 - level);
                    ink.blink = ink.blink.map(|(psc, duty)| (psc, 256 - duty));
                    ink.inverted ^= true;
                }
                _ => {}
            }
        }
        ink
    }

    fn inks(&self, now: u32) -> Vec<Option<Ink>> {
        (0..self.chip.leds).map(|led| self.ink(led, now)).collect()
    }

    /// How long until the next player ends.
    fn next_end(&self, now: u32) -> u32 {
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

    fn draws(&self) -> Vec<Draw> {
        let duty = Duty::from_256ths;
        let draw = |&(mask, ref op): &(u16, Op)| match *op {
            Op::Steady(level) => Draw::Set(mask, Light::Dim(duty(level))),
            Op::Blink { period, duty: lit } => Draw::Set(mask, Light::Blink(ms(period), duty(lit))),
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
    fn is_steady(&self) -> bool {
        self.levels.len() == 1 && self.is_set
    }

    fn change(&mut self, call: usize, change: impl Fn(u16) -> u16) {
        self.level = change(self.level);
        self.levels = self.levels.iter().copied().map(change).collect();
        self.history.push(call);
    }
}

fn is_dimmed(level: u16) -> bool {
    level % 256 != 0
}

/// Rule 2: the settings that blinks get, and how many channels that leaves for new levels.
fn channels(inks: &[Option<Ink>], held: &[Setting]) -> (Vec<Setting>, usize) {
    let mut claims = BTreeSet::new();
    for ink in inks.iter().flatten() {
        let dimmed: Vec<_> = ink
            .levels
            .iter()
            .copied()
            .filter(|&level| is_dimmed(level))
            .collect();
        match dimmed[..] {
            [] => {}
            [level] if ink.levels.len() < 3 && held.contains(&(0, level)) => {}
            [level] if ink.levels.len() < 3 => drop(claims.insert(Ok(level))),
            _ => drop(claims.insert(Err(&ink.history))),
        }
    }
    let blinks: BTreeSet<_> = inks.iter().flatten().filter_map(|ink| ink.blink).collect();
    let room = (2 - held.len()).saturating_sub(claims.len());
    let new = blinks
        .into_iter()
        .filter(|blink| !held.contains(blink))
        .take(room);
    let settings: Vec<_> = held.iter().copied().chain(new).collect();
    let left = 2 - settings.len();
    (settings, left)
}

fn setting(chip: Facts, (psc, pwm): (u8, u8)) -> Setting {
    (psc, chip.pick(256 - u16::from(pwm), pwm.into()))
}

fn campaign(seed: u64, scenes: usize) {
    let mut rng = Rng::with_seed(seed);
    let (mut silent, mut crowded) = (0, 0);
    for (chip, flavour) in every_driver() {
        let mut rig = Rig::new(chip, flavour);
        rig.driver.ok(Call::Flush);
        for _ in 0..scenes {
            rig.bus.advance(Duration::from_millis(rng.u64(..5000)));
            let on_off = rng.bool();
            let model = Model {
                chip,
                ops: (0..rng.u8(..9))
                    .map(|_| random_op(&mut rng, on_off))
                    .collect(),
                start: rig.bus.now_ms(),
            };
            let calls = show(&mut rig, &model, &mut rng);
            silent += usize::from(calls == 1);
            crowded += usize::from(calls > 8);
        }
        assert_eq!(rig.bus.violations(), []);
    }
    assert!(silent > scenes && crowded > scenes, "{silent}, {crowded}");
}

/// Steady LEDs show what they would on the same chip if all that moves were off.
fn check_steady(before: &Oracle, after: &Oracle, inks: &[Option<Ink>], context: &str) {
    let drawn = || {
        (0..)
            .zip(inks)
            .filter_map(|(led, ink)| Some((led, ink.as_ref()?)))
    };
    let mut scene = vec![];
    for (led, ink) in drawn() {
        let level = if ink.is_steady() { ink.level } else { 0 };
        let inverted = ink.is_steady() && ink.inverted;
        let drawn = Duty::from_256ths(if inverted { 256 - level } else { level });
        scene.push(Draw::Set(1 << led, Light::Dim(drawn)));
        scene.push(Draw::Invert(u16::from(inverted) << led));
    }
    let mut alone = Rig::holding(before.chip, Flavour::Blocking, &before.encode());
    alone.animate(&scene);
    let alone = Oracle::decode(before.chip, &alone.chip.registers());
    for (led, _) in drawn().filter(|(_, ink)| ink.is_steady()) {
        assert_eq!(after.light(led), alone.light(led), "LED{led} {context}");
    }
}

/// Shows one scene for `SCENE_MS`, and counts the wake-ups.
fn show(rig: &mut Rig, model: &Model, rng: &mut Rng) -> usize {
    let (chip, draws) = (model.chip, model.draws());
    let (mut now, end, mut calls) = (model.start, model.start + SCENE_MS, 0);
    while now < end {
        let context = format!("at {now} from {}: {:?}", model.start, model.ops);
        let before = Oracle::decode(chip, &rig.chip.registers());
        rig.bus.take_traffic();
        let wait = rig.animate(&draws);
        let after = Oracle::decode(chip, &rig.chip.registers());
        let inks = model.inks(now);
        let drawn = (0..chip.leds).filter(|&led| inks[usize::from(led)].is_some());
        let drawn: u16 = drawn.map(|led| 1 << led).sum();
        let writes = rig.bus.take_traffic().transfers;
        before.check_bystanders(drawn, &writes);
        before.check_flashes(drawn, &writes);
        check_steady(&before, &after, &inks, &context);

        let mut held: Vec<_> = (0..chip.leds)
            .filter(|led| drawn >> led & 1 == 0)
            .map(|led| before.look(led))
            .collect();
        held.sort_by_key(|look| format!("{look:?}"));
        held.dedup();
        let held: Vec<_> = held
            .iter()
            .filter_map(|look| Some(setting(chip, look.1?)))
            .collect();
        let (settings, left) = channels(&inks, &held);
        let on_channel = |ink: &Ink| ink.blink.is_some_and(|blink| settings.contains(&blink));
        let from_clock = || inks.iter().flatten().filter(|ink| !on_channel(ink));
        let new_levels: BTreeSet<_> = from_clock()
            .map(|ink| ink.level)
            .filter(|&level| is_dimmed(level) && !settings.contains(&(0, level)))
            .collect();

        // Sleep, with an early call and the same call again, which must change nothing.
        assert!(0 < wait && wait <= model.next_end(now), "{wait} {context}");
        let sleep = wait.min(end - now);
        let early = rng.u32(..sleep);
        rig.bus.advance(Duration::from_millis(early.into()));
        if model.inks(now + early) == inks {
            let again = rig.animate(&draws);
            let left = if wait == u32::MAX { wait } else { wait - early };
            assert_eq!(again, left, "{context}");
            assert_eq!(rig.bus.take_traffic().bytes(), 0, "{context}");
        }
        rig.bus
            .advance(Duration::from_millis((sleep - early).into()));

        let window = Duration::from_millis(now.into())..Duration::from_millis((now + sleep).into());
        for (led, ink) in (0..).zip(&inks) {
            let Some(ink) = ink else { continue };
            if on_channel(ink) {
                assert_eq!(
                    after.look(led).1.map(|timer| setting(chip, timer)),
                    ink.blink,
                    "LED{led} {context}"
                );
                let stays = before.look(led).1 == after.look(led).1;
                assert!(
                    !stays || before.look(led) == after.look(led),
                    "LED{led} moved {context}"
                );
                continue;
            }
            let seen = rig.chip.trace(led, window.clone()).levels();
            assert_eq!(seen.len(), 1, "LED{led} {context}");
            let seen = seen[0].1.as_256ths();
            if new_levels.len() <= left || !is_dimmed(ink.level) {
                assert_eq!(seen, ink.level, "LED{led} {context}");
            } else {
                assert_ne!(
                    seen,
                    if ink.inverted { 256 } else { 0 },
                    "LED{led} is dark {context}"
                );
            }
        }

        // Nothing changes during the sleep, and in an on/off scene something does at its end.
        let changes = |time: u32| {
            (0..)
                .zip(&inks)
                .any(|(led, ink)| match (ink, model.ink(led, time)) {
                    (Some(ink), Some(then)) => !on_channel(ink) && ink.level != then.level,
                    _ => false,
                })
        };
        assert_eq!(
            (now..now + sleep).find(|&time| changes(time)),
            None,
            "missed {context}"
        );
        let on_off = inks
            .iter()
            .flatten()
            .all(|ink| !ink.levels.iter().copied().any(is_dimmed));
        if on_off && wait != model.next_end(now) {
            assert!(changes(now + wait), "idle wake-up after {wait} {context}");
        }
        if from_clock().all(|ink| ink.levels.len() == 1) {
            assert_eq!(wait, model.next_end(now), "{context}");
        }
        now += sleep;
        calls += 1;
    }
    calls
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
