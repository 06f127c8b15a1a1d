//! Random pictures, power cuts at any byte, loose connectors, dead buses, reads that are cut
//! short, failures and dropped futures, across the clock's wrap. A driver without `Watched`, on a
//! chip that never fails, tells what should show.

use std::collections::BTreeMap;
use std::time::Duration;

use fastrand::Rng;
use i2c_leds::{Error, Millis};

use crate::common::Fault;
use crate::rig::{Picture, Rig, every_driver};
use crate::trouble::Trouble;
use crate::wire::Dropout;

#[test]
fn short_campaign_keeps_the_chip_right() {
    campaign(1, 300);
}

#[test]
#[ignore = "1,200,000 passes; CONTRIBUTING.md has the command"]
fn long_campaign_keeps_the_chip_right() {
    campaign(2, 10_000);
}

fn campaign(seed: u64, passes: usize) {
    let mut rng = Rng::with_seed(seed);
    let mut tally = BTreeMap::new();
    for (kind, flavour) in every_driver() {
        for interval in [0, 1, 70, 1000, u32::MAX].map(Millis) {
            let mut run = Run {
                rig: Rig::new(kind, flavour, interval),
                healthy: Rig::new(kind, flavour, interval),
                interval,
                picture: 1,
                checked: None,
                powered: true,
                cut: false,
            };
            assert_eq!(run.healthy.suffer(Fault::None, None).unwrap().error, None);
            run.sleep(u32::MAX - rng.u32(..20_000));
            for _ in 0..passes {
                *tally.entry(run.step(&mut rng)).or_insert(0) += 1;
            }
            assert_eq!(run.rig.bus.violations(), []);
        }
    }
    println!("{tally:?}");
    assert_eq!(tally.len(), 8, "some kind of pass never happened");
}

struct Run {
    rig: Rig,
    healthy: Rig,
    interval: Millis,
    picture: Picture,
    /// When the last check was, unless a pass has failed since.
    checked: Option<Duration>,
    powered: bool,
    /// Whether the chip may have lost power or a write since the last check that succeeded.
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

    /// Picks what the next pass shows. `None` stands for a `check`.
    fn next_picture(&mut self, rng: &mut Rng) -> Option<Picture> {
        if rng.u8(..6) == 0 {
            self.picture = rng.u16(..) & rng.u16(..) & [0xFF, 0xFFF][rng.usize(..2)];
        }
        (rng.u8(..8) != 0).then_some(self.picture)
    }

    /// Gives the time until the picture changes, and whether it changed now.
    fn show_on_the_healthy_chip(&mut self, picture: Option<Picture>) -> (Millis, bool) {
        let before = self.healthy.registers();
        let next_change = match picture {
            Some(picture) => self.healthy.show_unwatched(Fault::None, picture).unwrap(),
            None => Millis::MAX,
        };
        self.healthy.bus.forget_history();
        (next_change, self.healthy.registers() != before)
    }

    /// Makes a few passes on a bus that succeeds with only zeros or only ones.
    fn dead_bus(&mut self, rng: &mut Rng) {
        let byte = [0x00, 0xFF][rng.usize(..2)];
        // Zeros are also a healthy display's status.
        let can_be_told = byte == 0xFF || !self.rig.is_display();
        let mut was_told = false;
        self.rig.chip.wire.set_dead(Some(byte));
        for _ in 0..rng.u8(1..5) {
            let (picture, due) = (self.next_picture(rng), self.until_check() == 0);
            let pass = self.rig.suffer(Fault::None, picture).unwrap();
            self.show_on_the_healthy_chip(picture);
            assert!(pass.error.is_none() && (!pass.repaired || (self.cut && !can_be_told)));
            if due {
                was_told = can_be_told;
                assert!(!can_be_told || pass.wait.0 <= 100);
                self.checked = (!can_be_told).then_some(self.rig.bus.now());
            }
            self.sleep(pass.wait.0.min(3000));
        }
        self.rig.chip.wire.set_dead(None);
        self.cut = true;
        // A display cannot be read back, so no check can find a write that went nowhere.
        if self.rig.is_display() && !was_told && !self.rig.resend(Fault::None) {
            self.checked = None;
        }
        self.rig.bus.take_traffic();
    }

    /// Tells whether a check that is cut after this many bytes reads what no healthy chip would.
    fn can_tell_cut(&self, bytes: usize) -> bool {
        let registers = self.healthy.registers();
        match self.rig.is_display() {
            true => bytes < 2,
            // Two addresses and the command come first. An LP3944's last two registers are not
            // read.
            false => {
                bytes < 3 + self.rig.read_length() && registers[self.rig.read_length() - 1] != 0xFF
            }
        }
    }

    fn step(&mut self, rng: &mut Rng) -> &'static str {
        match rng.u8(..32) {
            0 | 1 => {
                self.rig.power(false);
                (self.powered, self.cut) = (false, true);
            }
            2 => self.rig.bus.disconnect(self.rig.chip.address),
            3 => {
                self.dead_bus(rng);
                return "dead bus";
            }
            4..16 => self.rig.bus.reconnect(self.rig.chip.address),
            _ => {}
        }
        if !self.powered && rng.bool() {
            self.rig.power(true);
            self.powered = true;
        }
        let picture = self.next_picture(rng);
        let (due, was_sound) = (self.until_check() == 0, self.checked.is_some());
        let was_wrong = self.rig.registers() != self.healthy.registers();

        let registers = (!self.rig.is_display()).then(|| self.rig.read_length());
        let mut trouble = Trouble::several(rng, registers);
        let pass = self.rig.endure(&mut trouble, picture);
        let calls = self.rig.chip.wire.take_calls();
        let (dropout, is_cut) = (trouble.dropout, trouble.may_cut_the_power());
        self.cut |= is_cut;
        // A cut read that happens to give the expected bytes hides what the chip really holds.
        let reads = calls.iter().filter(|call| call.read_length != 0).count();
        let cut_is_hidden = self.cut
            && (dropout.is_some_and(|(_, bytes)| !self.can_tell_cut(bytes))
                || (1..=trouble.cuts.len()).contains(&reads));
        self.powered &= !matches!(dropout, Some((Dropout::PowerCut, _)));
        let (next_change, changed) = self.show_on_the_healthy_chip(picture);

        let Some(pass) = pass.filter(|pass| pass.error.is_none()) else {
            self.checked = None;
            self.rig.bus.take_traffic();
            let Some(pass) = pass else { return "dropped" };
            assert!((1..=100).contains(&pass.wait.0) && pass.wait <= next_change);
            assert!(!pass.repaired);
            self.sleep(pass.wait.0);
            return match pass.error {
                Some(Error::DeadBus) => "reads disagreed",
                _ => "failed",
            };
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
        if due && was_sound && was_wrong && !changed && !cut_is_hidden {
            assert!(pass.repaired, "a repair went unreported");
        }
        if due {
            (self.checked, self.cut) = (Some(self.rig.bus.now()), cut_is_hidden);
        }
        if !self.cut {
            assert_eq!(self.rig.registers(), self.healthy.registers());
        }
        assert_eq!(pass.wait.0, next_change.0.min(self.until_check()).max(1));

        // Mostly on time, sometimes early or late.
        let wait = pass.wait.0.min(3000);
        self.sleep([wait, wait, rng.u32(..wait), wait + rng.u32(..200)][rng.usize(..4)]);
        match (pass.repaired, due) {
            (true, _) if is_cut => "cut and repaired in one pass",
            (true, _) => "repaired",
            (false, true) => "checked",
            (false, false) => "plain",
        }
    }
}
