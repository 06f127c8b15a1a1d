//! Random calls, faults, power cuts and restarts, checked at each step against the documented
//! rules.

use std::collections::BTreeMap;

use fastrand::Rng;
use i2c_leds::Error;
use i2c_leds::saa1064::{Blanking, Current, Frame, Width};

use crate::common::{FLAVOURS, Fault, Flavour};
use crate::ledger::Ledger;
use crate::rig::{Call, Rig};

#[test]
fn short_campaign_keeps_every_promise() {
    campaign(1, 3000);
}

#[test]
#[ignore = "100,000 steps; CONTRIBUTING.md has the command"]
fn long_campaign_keeps_every_promise() {
    campaign(2, 50_000);
}

fn campaign(seed: u64, steps: usize) {
    let mut rng = Rng::with_seed(seed);
    let mut tally = BTreeMap::new();
    for flavour in FLAVOURS {
        let mut run = Run::new(flavour);
        for _ in 0..steps {
            *tally.entry(run.step(&mut rng)).or_insert(0) += 1;
        }
        assert_eq!(run.rig.bus.violations(), []);
    }
    println!("{tally:?}");
    assert_eq!(tally.len(), 6, "some kind of event never happened");
}

/// What has been asked for, and the registers that the documentation says it takes.
#[derive(Clone)]
struct Oracle {
    frame: [u8; 4],
    four: bool,
    /// Whether digits 1 and 3, and 2 and 4, show.
    shown: [bool; 2],
    test: bool,
    milliamps: u8,
    digits: [u8; 4],
}

const NEW: Oracle = Oracle {
    frame: [0; 4],
    four: true,
    shown: [true; 2],
    test: false,
    milliamps: 3,
    digits: [0; 4],
};

impl Oracle {
    /// `None` if the call is refused.
    fn after(mut self, call: &Call) -> Option<Self> {
        match *call {
            Call::Show(frame) => self.frame = frame.bytes(),
            Call::SetWidth(width) => self.four = width == Width::Four,
            Call::SetCurrent(current) => self.milliamps = current.as_milliamps(),
            Call::SetSegmentTest(on) => self.test = on,
            Call::SetBlanking(blanking) => {
                self.shown = [Blanking::Digits1And3, Blanking::Digits2And4]
                    .map(|pair| blanking != pair && blanking != Blanking::All);
            }
            Call::Update(ref calls) => return calls.iter().try_fold(self, Self::after),
            Call::Flush | Call::Recover | Call::ReadPowerReset => {}
        }
        if self.four {
            self.digits = self.frame;
        } else {
            let (left, right) = self.frame.split_at(2);
            let half = if left == [0, 0] {
                right
            } else {
                (right == [0, 0]).then_some(left)?
            };
            for digit in [0, 1] {
                self.digits[digit] = if self.shown[digit] { half[digit] } else { 0 };
            }
        }
        Some(self)
    }

    fn registers(&self) -> Vec<u8> {
        let flags = [self.four, self.shown[0], self.shown[1], self.test];
        let control = flags
            .iter()
            .rev()
            .fold(self.milliamps / 3, |byte, &flag| 2 * byte + u8::from(flag));
        [&[control], &self.digits[..]].concat()
    }
}

struct Run {
    rig: Rig,
    oracle: Oracle,
    ledger: Ledger,
    /// The chip has lost power, and the driver has not read its status since.
    damaged: bool,
    /// The driver has reason to think that the chip lost power, and has not rewritten it.
    owing: bool,
}

impl Run {
    fn new(flavour: Flavour) -> Self {
        Self {
            rig: Rig::new(flavour, None),
            oracle: NEW,
            ledger: Ledger::new(NEW.registers()),
            damaged: false,
            owing: false,
        }
    }

    fn step(&mut self, rng: &mut Rng) -> &'static str {
        match rng.u8(..40) {
            0 => {
                self.rig.brown_out();
                self.damaged = true;
                "power cut"
            }
            1 => {
                self.rig.restart_microcontroller();
                (self.oracle, self.ledger, self.owing) = (NEW, Ledger::new(NEW.registers()), false);
                "restart"
            }
            2..=4 => self.call(&Call::Recover, Fault::random(rng)),
            5 => self.call(&Call::ReadPowerReset, Fault::random(rng)),
            6 => self.call(&Call::Flush, Fault::random(rng)),
            7..=12 => self.call(
                &Call::Update((0..rng.u8(..4)).map(|_| random_change(rng)).collect()),
                Fault::random(rng),
            ),
            _ => self.call(&random_change(rng), Fault::random(rng)),
        }
    }

    fn call(&mut self, call: &Call, fault: Fault) -> &'static str {
        let outcome = self.rig.suffer(fault, call);
        let transfers = self.rig.bus.take_traffic().transfers;
        let Some(oracle) = self.oracle.clone().after(call) else {
            assert!(
                matches!(outcome, Some(Err(Error::Refused(_)))) && transfers.is_empty(),
                "{call:?}"
            );
            return "refused";
        };
        self.ledger.want(oracle.registers());
        self.oracle = oracle;
        let answer = outcome.and_then(Result::ok);
        assert_eq!(
            answer.is_some(),
            transfers.iter().all(|transfer| transfer.succeeded)
        );

        let mut writes = &transfers[..];
        if let Call::Recover | Call::ReadPowerReset = call {
            let flag = transfers[0].read == [0x80];
            if flag || !transfers[0].succeeded {
                self.ledger.unsent.fill(true);
                self.owing = true;
            }
            self.damaged = false;
            let expected = if let Call::Recover = call {
                self.owing
            } else {
                flag
            };
            assert!(
                answer.is_none_or(|answer| answer == Some(expected)),
                "{call:?}"
            );
            writes = &transfers[1..];
        }
        match call {
            Call::ReadPowerReset => assert_eq!(writes, []),
            _ => self.ledger.settle(writes, answer.is_some(), 0, 0),
        }

        if !self.ledger.unsent.contains(&true) {
            self.owing = false;
            assert!(
                self.damaged || self.rig.chip.registers()[..] == self.ledger.wanted,
                "{call:?}"
            );
        }
        let (frame, control) = self.rig.driver.state();
        assert_eq!(
            (frame.bytes(), control.bits()),
            (self.oracle.frame, self.ledger.wanted[0])
        );
        match outcome {
            Some(Ok(_)) => "done",
            Some(Err(_)) => "failed",
            None => "dropped",
        }
    }
}

fn random_change(rng: &mut Rng) -> Call {
    match rng.u8(..8) {
        0 => Call::SetWidth(if rng.bool() { Width::Two } else { Width::Four }),
        1 => Call::SetCurrent(Current::ALL[rng.usize(..8)]),
        2 => Call::SetBlanking(
            [
                Blanking::None,
                Blanking::Digits1And3,
                Blanking::Digits2And4,
                Blanking::All,
            ][rng.usize(..4)],
        ),
        3 => Call::SetSegmentTest(rng.bool()),
        _ => Call::Show(Frame::from_bytes(
            [(); 4].map(|()| [0, 0, 0x3F, rng.u8(..)][rng.usize(..4)]),
        )),
    }
}
