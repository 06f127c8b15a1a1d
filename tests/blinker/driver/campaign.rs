//! Random calls, faults, power cuts and restarts, checked at each step against the documented
//! rules.

use std::collections::BTreeMap;
use std::mem::replace;

use embedded_hal::digital::PinState;
use fastrand::Rng;
use i2c_leds::blinker::{Channel, Selector};
use i2c_leds::{Duty, Error, Light, Period, sim};

use crate::chips::Facts;
use crate::common::{Fault, Flavour};
use crate::ledger::Ledger;
use crate::oracle::Oracle;
use crate::rig::{Answer, Call, Outcome, Rig, every_driver, period_ms};
use crate::sketch::Sketch;

#[test]
fn short_campaign_keeps_every_promise() {
    campaign(1, 600);
}

#[test]
#[ignore = "900,000 steps; CONTRIBUTING.md has the command"]
fn long_campaign_keeps_every_promise() {
    campaign(2, 45_000);
}

fn campaign(seed: u64, steps: usize) {
    let mut rng = Rng::with_seed(seed);
    let mut tally = BTreeMap::new();
    for (chip, flavour) in every_driver() {
        let mut run = Run::new(chip, flavour);
        for _ in 0..steps {
            *tally.entry(run.step(&mut rng)).or_insert(0) += 1;
        }
        assert_eq!(run.rig.bus.violations(), []);
    }
    println!("{tally:?}");
    assert_eq!(tally.len(), 6, "some kind of event never happened");
}

struct Run {
    chip: Facts,
    rig: Rig,
    ledger: Ledger,
    /// The LEDs named since the chip last held all that was wanted.
    named: u16,
    /// The chip has lost power, and the driver has had no way to know.
    damaged: bool,
}

impl Run {
    fn new(chip: Facts, flavour: Flavour) -> Self {
        Self {
            chip,
            rig: Rig::new(chip, flavour),
            ledger: Ledger::new(chip.power_on()),
            named: 0,
            damaged: false,
        }
    }

    fn held(&self) -> Oracle {
        Oracle::decode(self.chip, &self.rig.chip.registers())
    }

    fn step(&mut self, rng: &mut Rng) -> &'static str {
        match rng.u8(..60) {
            0 => {
                self.rig.brown_out();
                (self.damaged, self.named) = (true, u16::MAX);
                "power cut"
            }
            1 => {
                self.rig.restart_microcontroller();
                self.ledger = Ledger::new(self.chip.power_on());
                (self.damaged, self.named) = (false, u16::MAX);
                "restart"
            }
            2..=6 => {
                let now = rng.u32(..);
                let sketch = Sketch::random(rng, self.chip, now, false);
                let call = Call::Animate(now, sketch.draws());
                self.call(&call, Some(&sketch), Fault::random(rng))
            }
            _ => self.call(&random_call(rng, self.chip), None, Fault::random(rng)),
        }
    }

    /// `sketch` tells what a scene asks for.
    fn call(&mut self, call: &Call, sketch: Option<&Sketch>, fault: Fault) -> &'static str {
        let before = self.held();
        let outcome = self.rig.suffer(fault, call);
        let transfers = self.rig.bus.take_traffic().transfers;
        let in_driver = Oracle::of_driver(self.chip, &*self.rig.driver);

        let mut wanted = Oracle::decode(self.chip, &self.ledger.wanted);
        // A batch has several right results, so the driver's is checked and then taken over.
        let named = match call {
            Call::SetLevels(levels) => {
                let earlier = replace(&mut wanted, in_driver.clone());
                Some(earlier.check_levels(levels, &in_driver))
            }
            Call::Animate(now, _) => {
                let earlier = replace(&mut wanted, in_driver.clone());
                Some(sketch.unwrap().check_pass(*now, &earlier, &in_driver))
            }
            Call::SetLights(lights) => wanted.check_batch(lights, &in_driver),
            _ => wanted.apply(call),
        };
        assert_eq!(
            named.is_none(),
            matches!(outcome, Some(Err(Error::Refused(_)))),
            "{call:?}"
        );
        if let Some(named) = named {
            let is_batch = matches!(
                call,
                Call::SetLevels(_) | Call::SetLights(_) | Call::Animate(..)
            );
            if is_batch && self.named == 0 && matches!(outcome, Some(Ok(_))) {
                before.check_flashes(named, &transfers);
            }
            self.named |= named;
            self.ledger.want(wanted.encode());
            self.check_traffic(call, outcome, &before, &transfers);
        } else {
            assert_eq!(transfers, [], "{call:?}");
        }
        assert_eq!(
            in_driver.encode(),
            self.ledger.wanted,
            "{call:?}, {fault:?}"
        );

        if !self.damaged && !self.ledger.unsent.contains(&true) {
            assert_eq!(
                self.held().encode(),
                self.ledger.wanted,
                "{call:?}, {fault:?}"
            );
            self.check_getters();
            self.named = 0;
        }
        match outcome {
            Some(Ok(_)) => "done",
            Some(Err(Error::Refused(_))) => "refused",
            Some(Err(_)) => "failed",
            None => "dropped",
        }
    }

    fn check_traffic(
        &mut self,
        call: &Call,
        outcome: Option<Outcome>,
        before: &Oracle,
        transfers: &[sim::Transfer],
    ) {
        let answer = outcome.and_then(Result::ok);
        assert_eq!(
            answer.is_some(),
            transfers.iter().all(|transfer| transfer.succeeded)
        );
        let high = |led: u8| !self.rig.chip.is_lit_at(led, self.rig.bus.now());
        let writes = match *call {
            Call::Adopt | Call::Recover if !transfers[0].succeeded => {
                return assert_eq!(transfers.len(), 1);
            }
            Call::Adopt => {
                self.ledger = Ledger::new(before.encode());
                self.ledger.unsent.fill(false);
                self.damaged = false;
                &transfers[1..]
            }
            Call::Recover => {
                let differs = before.encode() != self.ledger.wanted;
                assert!(answer.is_none_or(|answer| answer == Answer::Repaired(differs)));
                self.ledger.mark_differences(&before.encode());
                self.damaged = false;
                &transfers[1..]
            }
            Call::ReadInputs => {
                let inputs = (0..self.chip.leds)
                    .filter(|&led| high(led))
                    .map(|led| 1 << led)
                    .sum();
                assert!(answer.is_none_or(|answer| answer == Answer::Inputs(inputs)));
                return assert_eq!(self.held().encode(), before.encode());
            }
            Call::ReadPin(led) => {
                assert!(
                    answer.is_none_or(|answer| answer == Answer::Pin(PinState::from(high(led))))
                );
                let is_write = |transfer: &&sim::Transfer| {
                    transfer
                        .written
                        .first()
                        .is_some_and(|command| command & 0x0F >= self.chip.psc0)
                };
                &transfers[..transfers.iter().take_while(is_write).count()]
            }
            _ => transfers,
        };
        before.check_bystanders(self.named, writes);
        self.ledger
            .settle(writes, answer.is_some(), self.chip.psc0, 0x10);
    }

    fn check_getters(&self) {
        let fastest = 1e6 / f64::from(self.chip.hertz);
        for (led, output) in (0..).zip(self.rig.chip.outputs()) {
            let light = self.rig.driver.light(led);
            let sim::Output::Pulsed { period, lit_256ths } = output else {
                assert_eq!(
                    light,
                    if output == sim::Output::On {
                        Light::On
                    } else {
                        Light::Off
                    }
                );
                continue;
            };
            let micros = match light {
                Light::Blink(period, _) => period.as_duration().as_micros() as f64,
                _ => fastest,
            };
            assert_eq!(light.duty().as_256ths(), lit_256ths);
            assert!(
                (micros - period.as_secs_f64() * 1e6).abs() < 0.51,
                "{light:?}, {output:?}"
            );
        }
    }
}

fn random_call(rng: &mut Rng, chip: Facts) -> Call {
    match rng.u8(..22) {
        0 => Call::Flush,
        1 => Call::Adopt,
        2 | 3 => Call::Recover,
        4 => Call::ReadInputs,
        5 => Call::ReadPin(rng.u8(..chip.leds)),
        6 | 7 => Call::SetLevels(
            (0..rng.u8(..=chip.leds))
                .map(|_| (rng.u8(..chip.leds), duty(rng)))
                .collect(),
        ),
        8..=10 => Call::Update((0..rng.u8(..5)).map(|_| random_change(rng, chip)).collect()),
        11 | 12 => Call::SetLights(
            (0..rng.u8(..=chip.leds))
                .map(|_| (rng.u8(..chip.leds), light(rng)))
                .collect(),
        ),
        _ => random_change(rng, chip),
    }
}

fn random_change(rng: &mut Rng, chip: Facts) -> Call {
    let mask = match rng.u8(..4) {
        0 => rng.u16(..),
        1 => rng.u16(..) | rng.u16(..) | rng.u16(..),
        _ => 1 << rng.u8(..chip.leds),
    };
    let channel = if rng.bool() {
        Channel::Zero
    } else {
        Channel::One
    };
    match rng.u8(..15) {
        0 => Call::On(mask),
        1 | 2 => Call::Off(mask),
        3 | 4 => Call::Dim(mask, duty(rng)),
        5..=8 => Call::Blink(mask, period(rng), duty(rng)),
        9 => Call::Set(mask, light(rng)),
        10 => Call::SetChannel(channel, period(rng), duty(rng)),
        11 => Call::SetTimer(channel, rng.u8(..2), rng.u8(..4) * 64),
        12 => Call::Toggle(mask),
        _ => Call::Select(mask, Selector::Channel(channel)),
    }
}

fn light(rng: &mut Rng) -> Light {
    [
        Light::Off,
        Light::On,
        Light::Dim(duty(rng)),
        Light::Blink(period(rng), duty(rng)),
    ][rng.usize(..4)]
}

// Mostly a few values, so that requests often meet a channel that has their setting.
fn duty(rng: &mut Rng) -> Duty {
    Duty::from_256ths([0, 64, 64, 128, 128, 256, rng.u16(..=256)][rng.usize(..7)])
}

fn period(rng: &mut Rng) -> Period {
    period_ms([0, 250, 250, 1000, 1000, 1000, rng.u32(..7000)][rng.usize(..7)])
}
