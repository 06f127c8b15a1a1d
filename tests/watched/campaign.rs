//! Random pictures, power cuts, failures and dropped futures, across the clock's wrap. A bare driver
//! on a chip that never fails tells what should show.

use std::collections::BTreeMap;
use std::time::Duration;

use fastrand::Rng;
use i2c_leds::Millis;

use crate::common::Fault;
use crate::rig::{Picture, Rig, every_driver};

#[test]
fn short_campaign_keeps_the_four_rules() {
    campaign(1, 300);
}

#[test]
#[ignore = "1,200,000 passes; CONTRIBUTING.md has the command"]
fn long_campaign_keeps_the_four_rules() {
    campaign(2, 10_000);
}

fn campaign(seed: u64, passes: usize) {
    let mut rng = Rng::with_seed(seed);
    let mut tally = BTreeMap::new();
    for (build, flavour) in every_driver() {
        for interval in [0, 1, 70, 1000, u32::MAX].map(Millis) {
            let mut run = Run {
                rig: build(flavour, interval),
                healthy: build(flavour, interval),
                interval,
                picture: 1,
                checked: None,
                powered: true,
                cut: false,
            };
            run.sleep(u32::MAX - rng.u32(..20_000));
            for _ in 0..passes {
                *tally.entry(run.step(&mut rng)).or_insert(0) += 1;
            }
            assert_eq!(run.rig.bus.violations(), []);
        }
    }
    println!("{tally:?}");
    assert_eq!(tally.len(), 5, "some kind of pass never happened");
}

struct Run {
    rig: Rig,
    healthy: Rig,
    interval: Millis,
    picture: Picture,
    /// When the last check was, unless a pass has failed since.
    checked: Option<Duration>,
    powered: bool,
    /// Whether there has been a power cut since the last check that succeeded.
    cut: bool,
}

impl Run {
    fn sleep(&self, millis: u32) {
        for bus in [&self.rig.bus, &self.healthy.bus] {
            bus.advance(Duration::from_millis(millis.into()));
        }
    }

    /// The milliseconds until the next check is due.
    fn until_check(&self) -> u32 {
        match self.checked {
            None => 0,
            Some(_) if self.interval == Millis::MAX => u32::MAX,
            Some(then) => Duration::from(self.interval)
                .saturating_sub(self.rig.bus.now() - then)
                .as_millis() as u32,
        }
    }

    fn step(&mut self, rng: &mut Rng) -> &'static str {
        if rng.u8(..16) == 0 {
            self.rig.power(false);
            (self.powered, self.cut) = (false, true);
        }
        if !self.powered && rng.bool() {
            self.rig.power(true);
            self.powered = true;
        }
        if rng.u8(..6) == 0 {
            self.picture = rng.u16(..) & rng.u16(..) & [0xFF, 0xFFF][rng.usize(..2)];
        }
        let picture = (rng.u8(..8) != 0).then_some(self.picture);
        let (due, was_sound) = (self.until_check() == 0, self.checked.is_some());
        let was_wrong = self.rig.registers() != self.healthy.registers();

        let pass = self.rig.suffer(Fault::random(rng), picture);
        let next_change = match picture {
            Some(picture) => self.healthy.bare(Fault::None, picture).unwrap(),
            None => self
                .healthy
                .suffer(Fault::None, None)
                .map(|_| Millis::MAX)
                .unwrap(),
        };
        let transfers = self.healthy.bus.take_traffic().transfers;
        let changed = transfers.iter().any(|transfer| transfer.read.is_empty());

        let Some(pass) = pass.filter(|pass| pass.error.is_none()) else {
            self.checked = None;
            self.rig.bus.take_traffic();
            let Some(pass) = pass else { return "dropped" };
            assert!((1..=100).contains(&pass.wait.0) && pass.wait <= next_change);
            assert!(!pass.repaired);
            self.sleep(pass.wait.0);
            return "failed";
        };

        if due || changed {
            assert_eq!(self.rig.was_checked(), due);
        } else {
            assert_eq!(self.rig.bus.take_traffic().bytes(), 0);
        }
        assert!(
            !pass.repaired || (due && self.cut),
            "a healthy chip was repaired"
        );
        if due && was_sound && was_wrong && !changed {
            assert!(pass.repaired, "a repair went unreported");
        }
        if due {
            (self.checked, self.cut) = (Some(self.rig.bus.now()), false);
        }
        if !self.cut {
            assert_eq!(self.rig.registers(), self.healthy.registers());
        }
        assert_eq!(pass.wait.0, next_change.0.min(self.until_check()).max(1));

        // Mostly on time, sometimes early or late.
        let wait = pass.wait.0.min(3000);
        self.sleep([wait, wait, rng.u32(..wait), wait + rng.u32(..200)][rng.usize(..4)]);
        match (pass.repaired, due) {
            (true, _) => "repaired",
            (false, true) => "checked",
            (false, false) => "plain",
        }
    }
}
