//! The documented rules, written out plainly and apart from the driver.

use std::collections::{BTreeMap, BTreeSet};

use i2c_leds::blinker::{Channel, Selector};
use i2c_leds::{Duty, Light, Period, sim};

use crate::chips::Facts;
use crate::nearest::{ON_OR_OFF, least_error};
use crate::rig::{Call, Driver};

pub const CHANNELS: [Channel; 2] = [Channel::Zero, Channel::One];

/// A chip's channels and selectors.
#[derive(Clone, Debug)]
pub struct Oracle {
    pub chip: Facts,
    /// PSC and PWM.
    timers: [(u8, u8); 2],
    selectors: Vec<Selector>,
}

impl Oracle {
    fn selectors_by_code(chip: Facts) -> [Selector; 4] {
        let (code0, code1) =
            chip.pick((Selector::On, Selector::Off), (Selector::Off, Selector::On));
        [
            code0,
            code1,
            Selector::Channel(Channel::Zero),
            Selector::Channel(Channel::One),
        ]
    }

    pub fn decode(chip: Facts, registers: &[u8]) -> Self {
        let code = |led: usize| usize::from(registers[4 + led / 4]) >> (2 * (led % 4)) & 3;
        Self {
            chip,
            timers: [(registers[0], registers[1]), (registers[2], registers[3])],
            selectors: (0..chip.leds.into())
                .map(|led| Self::selectors_by_code(chip)[code(led)])
                .collect(),
        }
    }

    pub fn of_driver(chip: Facts, driver: &dyn Driver) -> Self {
        Self {
            chip,
            timers: CHANNELS
                .map(|channel| driver.timer(channel))
                .map(|timer| (timer.psc, timer.pwm)),
            selectors: (0..chip.leds).map(|led| driver.selector(led)).collect(),
        }
    }

    pub fn encode(&self) -> Vec<u8> {
        let codes = Self::selectors_by_code(self.chip);
        let code =
            |selector: &Selector| codes.iter().position(|known| known == selector).unwrap() as u8;
        let selectors = self
            .selectors
            .chunks(4)
            .map(|four| four.iter().rev().fold(0, |byte, led| byte * 4 + code(led)));
        self.timers
            .iter()
            .flat_map(|&(psc, pwm)| [psc, pwm])
            .chain(selectors)
            .collect()
    }

    /// All that decides what an LED shows.
    pub fn look(&self, led: u8) -> (Selector, Option<(u8, u8)>) {
        match self.selectors[usize::from(led)] {
            Selector::Channel(channel) => (
                Selector::Channel(channel),
                Some(self.timers[channel as usize]),
            ),
            steady => (steady, None),
        }
    }

    /// Applies a change, and gives the LEDs that it may affect. `None` if it is refused.
    pub fn apply(&mut self, call: &Call) -> Option<u16> {
        match *call {
            Call::On(mask) | Call::Set(mask, Light::On) => self.select(mask, Selector::On),
            Call::Off(mask) | Call::Set(mask, Light::Off) => self.select(mask, Selector::Off),
            Call::Toggle(mask) => {
                let is_off = |led: &u8| self.look(*led).0 == Selector::Off;
                let off: u16 = (0..self.chip.leds).filter(is_off).map(|led| 1 << led).sum();
                Some(
                    self.select(mask & off, Selector::On)?
                        | self.select(mask & !off, Selector::Off)?,
                )
            }
            Call::ReadPin(led) => self.select(1 << led, Selector::Off),
            Call::Select(mask, selector) => self.select(mask, selector),
            Call::Dim(mask, duty) | Call::Set(mask, Light::Dim(duty)) => {
                self.request(mask, 0, duty)
            }
            Call::Blink(mask, period, duty) | Call::Set(mask, Light::Blink(period, duty)) => {
                self.request(mask, self.psc(period)?, duty)
            }
            Call::SetChannel(channel, period, duty) => {
                self.apply(&Call::SetTimer(channel, self.psc(period)?, self.pwm(duty)?))
            }
            Call::SetTimer(channel, psc, pwm) => {
                self.timers[channel as usize] = (psc, pwm);
                Some(self.users(channel))
            }
            Call::Update(ref calls) => {
                let mut draft = self.clone();
                let named = calls
                    .iter()
                    .try_fold(0, |named, call| Some(named | draft.apply(call)?))?;
                *self = draft;
                Some(named)
            }
            Call::Flush | Call::Adopt | Call::Recover | Call::ReadInputs => Some(0),
            Call::SetLevels(_) | Call::SetLights(_) | Call::Animate(..) => {
                panic!("several answers are right; their own tests check them")
            }
        }
    }

    /// Checks the driver's `result` of a batch and takes it over. Gives the LEDs whose light
    /// changes, or `None` if the batch must be refused.
    pub fn check_batch(&mut self, lights: &[(u8, Light)], result: &Self) -> Option<u16> {
        let last: BTreeMap<u8, Light> = lights.iter().copied().collect();
        let (mut changed, mut kept, mut new) = (0, BTreeMap::new(), BTreeSet::new());
        let mut expected = vec![];
        for led in 0..self.chip.leds {
            let (selector, timer) = self.look(led);
            let wanted = match last.get(&led) {
                None => (Some(selector), timer),
                Some(light) => {
                    let psc = match *light {
                        Light::Blink(period, _) => self.psc(period)?,
                        _ => 0,
                    };
                    match light.duty() {
                        Duty::ZERO => (Some(Selector::Off), None),
                        Duty::FULL => (Some(Selector::On), None),
                        duty if timer == Some((psc, self.pwm(duty)?)) => (Some(selector), timer),
                        duty => (None, Some((psc, self.pwm(duty)?))),
                    }
                }
            };
            match wanted {
                (Some(Selector::Channel(channel)), _) => drop(kept.insert(channel, timer)),
                (None, timer) => drop(new.insert(timer)),
                _ => {}
            }
            changed |= u16::from(wanted.0 != Some(selector)) << led;
            expected.push(wanted);
        }
        new.retain(|timer| !kept.values().any(|held| held == timer));
        if kept.len() + new.len() > 2 {
            return None;
        }
        for (led, (selector, timer)) in (0..).zip(expected) {
            let got = result.look(led);
            assert_eq!(
                (selector.unwrap_or(got.0), timer),
                got,
                "LED{led} of {lights:?}"
            );
        }
        *self = result.clone();
        Some(changed)
    }

    /// Checks that the driver's `result` of `set_levels` is as near as a search of every pair of
    /// levels gets, and that it leaves the other LEDs alone. Gives the LEDs that were named.
    pub fn check_levels(&self, levels: &[(u8, Duty)], result: &Self) -> u16 {
        let last: BTreeMap<u8, Duty> = levels.iter().copied().collect();
        let named = last.keys().map(|led| 1 << led).sum::<u16>();
        for led in (0..self.chip.leds).filter(|led| !last.contains_key(led)) {
            assert_eq!(result.look(led), self.look(led), "LED{led} of {levels:?}");
        }
        let holders = CHANNELS.map(|channel| self.users(channel) & !named);
        let held = holders.iter().filter(|&&leds| leds != 0);
        let held = Vec::from_iter(held.map(|leds| self.light(leds.trailing_zeros() as u8)));
        let dimmed = Vec::from_iter(held.iter().filter(|held| held.0 == 0).map(|held| held.1));

        let targets = Vec::from_iter(last.values().map(|duty| (duty.as_256ths(), ON_OR_OFF)));
        let squared_error = |(&led, duty): (&u8, &Duty)| {
            let (psc, lit) = result.light(led);
            assert_eq!(psc, 0, "LED{led} of {levels:?} blinks");
            u32::from(lit.abs_diff(duty.as_256ths())).pow(2)
        };
        assert_eq!(
            last.iter().map(squared_error).sum::<u32>(),
            least_error(&targets, &dimmed, 2 - held.len()),
            "{levels:?} on {self:?}"
        );
        named
    }

    /// What the chip holds after each byte of some writes.
    fn replay(&self, writes: &[sim::Transfer]) -> Vec<Self> {
        let (mut registers, mut states) = (self.encode(), vec![]);
        for (command, data) in writes
            .iter()
            .filter_map(|write| write.written.split_first())
        {
            for (offset, byte) in data.iter().enumerate() {
                registers[usize::from((command & 0x0F) - self.chip.psc0) + offset] = *byte;
                states.push(Self::decode(self.chip, &registers));
            }
        }
        states
    }

    /// An LED that was not `named` must look the same after each byte.
    pub fn check_bystanders(&self, named: u16, writes: &[sim::Transfer]) {
        for now in self.replay(writes) {
            for led in (0..self.chip.leds).filter(|led| named >> led & 1 == 0) {
                assert_eq!(now.look(led), self.look(led), "LED{led} in {writes:02X?}");
            }
        }
    }

    /// An LED's prescaler and lit fraction, whichever channel or selector makes them.
    pub fn light(&self, led: u8) -> (u8, u16) {
        match self.look(led) {
            (selector, None) => (0, 256 * u16::from(selector == Selector::On)),
            (_, Some((psc, pwm))) => match self.chip.pick(256 - u16::from(pwm), pwm.into()) {
                lit @ (0 | 256) => (0, lit),
                lit => (psc, lit),
            },
        }
    }

    /// Whether an LED that stays as it is, or ends on or off, shows a third light on the way.
    fn flashes(&self, states: &[Self]) -> bool {
        (0..self.chip.leds).any(|led| {
            let old = self.light(led);
            let new = states.last().map_or(old, |end| end.light(led));
            let strays = |now: &Self| ![old, new].contains(&now.light(led));
            (old == new || new.1 % 256 == 0) && states.iter().any(strays)
        })
    }

    /// Where a channel was idle, the writes of a scene or a batch may flash an LED only if they
    /// would with the channels the other way round too.
    pub fn check_flashes(&self, named: u16, writes: &[sim::Transfer]) {
        let (states, used) = (
            self.replay(writes),
            CHANNELS.map(|channel| self.users(channel)),
        );
        let held = (used[0] | used[1]) & !named != 0;
        if held || !used.contains(&0) || !self.flashes(&states) {
            return;
        }
        let (end, mut other) = (&states[states.len() - 1], self.clone());
        let mut states = vec![];
        for (from, to) in [(1, 0), (0, 1)] {
            if end.users(CHANNELS[from]) != 0 {
                other.timers[to] = end.timers[from];
                states.push(other.clone());
            }
        }
        other.selectors = end.selectors.clone();
        other.select(end.users(Channel::Zero), Selector::Channel(Channel::One));
        other.select(end.users(Channel::One), Selector::Channel(Channel::Zero));
        states.push(other);
        assert!(self.flashes(&states), "{writes:02X?} flash on {self:02X?}");
    }

    fn psc(&self, period: Period) -> Option<u8> {
        let steps = (u64::from(period.as_millis()) * u64::from(self.chip.hertz) + 500) / 1000;
        u8::try_from(steps.checked_sub(1)?).ok()
    }

    fn pwm(&self, duty: Duty) -> Option<u8> {
        u8::try_from(self.chip.pick(256 - duty.as_256ths(), duty.as_256ths())).ok()
    }

    pub fn users(&self, channel: Channel) -> u16 {
        let follows = |&led: &usize| self.selectors[led] == Selector::Channel(channel);
        (0..self.selectors.len())
            .filter(follows)
            .map(|led| 1 << led)
            .sum()
    }

    fn select(&mut self, mask: u16, selector: Selector) -> Option<u16> {
        for led in (0..self.selectors.len()).filter(|led| mask >> led & 1 == 1) {
            self.selectors[led] = selector;
        }
        Some(mask)
    }

    fn request(&mut self, mask: u16, psc: u8, duty: Duty) -> Option<u16> {
        match duty.as_256ths() {
            _ if mask & self.chip.all_leds() == 0 => return Some(0),
            0 => return self.select(mask, Selector::Off),
            256 => return self.select(mask, Selector::On),
            _ => {}
        }
        let timer = (psc, self.pwm(duty)?);
        let first = |rule: &dyn Fn(bool, u16) -> bool| {
            CHANNELS
                .into_iter()
                .find(|&channel| rule(self.timers[channel as usize] == timer, self.users(channel)))
        };
        let channel = first(&|has_setting, users| has_setting && users != 0)
            .or_else(|| first(&|has_setting, _| has_setting))
            .or_else(|| first(&|_, users| users != 0 && users & !mask == 0))
            .or_else(|| first(&|_, users| users == 0))?;
        self.timers[channel as usize] = timer;
        self.select(mask, Selector::Channel(channel))
    }
}
