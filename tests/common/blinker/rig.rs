//! The rig for blinkers, with their calls as values, so that one test can run on every chip.

use std::time::Duration;

use bitflags::Flags;
use embedded_hal::digital::PinState;
use embedded_hal::i2c::I2c;
use i2c_leds::blinker::{Bank, Blinker, BlinkerAsync, Channel, Chip, Oscillator, Selector, Timer};
use i2c_leds::{Duty, Error, Light, Period, Refusal, sim};

use crate::chips::{Facts, PCA9552, every_chip};
use crate::common::rig::{self, TakesCalls};
use crate::common::{Bus, FLAVOURS, Flavour, Started};
use crate::drawing::{Draw, draw};

pub const SECOND: Period = Period::from_millis(1000);
pub const HALF: Duty = Duty::from_percent(50);
pub const QUARTER: Duty = Duty::from_percent(25);

pub fn period_ms(millis: u32) -> Period {
    Period::from_millis(millis)
}

pub fn pulsed(millis: u64, lit_256ths: u16) -> sim::Output {
    sim::Output::Pulsed {
        period: Duration::from_millis(millis),
        lit_256ths,
    }
}

/// A driver's method and its arguments. Sets of LEDs are masks.
#[derive(Clone, Debug)]
pub enum Call {
    On(u16),
    Off(u16),
    Toggle(u16),
    Dim(u16, Duty),
    Blink(u16, Period, Duty),
    Set(u16, Light),
    SetLevels(Vec<(u8, Duty)>),
    SetLights(Vec<(u8, Light)>),
    Animate(u32, Vec<Draw>),
    SetChannel(Channel, Period, Duty),
    SetTimer(Channel, u8, u8),
    Select(u16, Selector),
    Update(Vec<Call>),
    Flush,
    Adopt,
    Recover,
    ReadInputs,
    ReadPin(u8),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Answer {
    #[default]
    Done,
    Repaired(bool),
    Inputs(u16),
    Pin(PinState),
    Wait(u32),
}

pub type Outcome = rig::Outcome<Answer>;
pub type Rig = rig::Rig<sim::Blinker, dyn Driver>;
pub type Script = rig::Script<dyn Driver>;

pub trait Driver: TakesCalls<Call = Call, Answer = Answer> {
    fn light(&self, led: u8) -> Light;
    fn selector(&self, led: u8) -> Selector;
    fn timer(&self, channel: Channel) -> Timer;
    fn channel(&self, channel: Channel) -> (Period, Duty);
}

fn leds<C: Chip>(mask: u16) -> C::Leds {
    C::Leds::from_bits_retain(mask)
}

fn led<C: Chip>(number: u8) -> C::Led {
    C::Led::try_from(number).unwrap()
}

fn pairs<C: Chip, T: Copy>(list: &[(u8, T)]) -> Vec<(C::Led, T)> {
    list.iter()
        .map(|&(number, value)| (led::<C>(number), value))
        .collect()
}

fn change<C: Chip>(bank: &mut Bank<C>, call: &Call) -> Result<(), Refusal> {
    match *call {
        Call::On(mask) => bank.on(leds::<C>(mask)),
        Call::Off(mask) => bank.off(leds::<C>(mask)),
        Call::Toggle(mask) => bank.toggle(leds::<C>(mask)),
        Call::Dim(mask, duty) => bank.dim(leds::<C>(mask), duty)?,
        Call::Blink(mask, period, duty) => bank.blink(leds::<C>(mask), period, duty)?,
        Call::Set(mask, light) => bank.set(leds::<C>(mask), light)?,
        Call::SetLevels(ref list) => bank.set_levels(&pairs::<C, _>(list)),
        Call::SetLights(ref list) => bank.set_lights(&pairs::<C, _>(list))?,
        Call::SetChannel(channel, period, duty) => bank.set_channel(channel, period, duty)?,
        Call::SetTimer(channel, psc, pwm) => bank.set_timer(channel, Timer { psc, pwm }),
        Call::Select(mask, selector) => bank.select(leds::<C>(mask), selector),
        Call::Update(ref calls) => calls.iter().try_for_each(|call| change(bank, call))?,
        _ => panic!("a bank has no {call:?}"),
    }
    Ok(())
}

macro_rules! driver {
    ($driver:ident, $($await:tt)*) => {
        impl<C: Chip> TakesCalls for $driver<C, Bus> {
            type Call = Call;
            type Answer = Answer;

            fn start<'a>(&'a mut self, call: &'a Call) -> Started<'a, Outcome> {
                Box::pin(async move {
                    match *call {
                        Call::On(mask) => self.on(leds::<C>(mask))$($await)*?,
                        Call::Off(mask) => self.off(leds::<C>(mask))$($await)*?,
                        Call::Toggle(mask) => self.toggle(leds::<C>(mask))$($await)*?,
                        Call::Dim(mask, duty) => self.dim(leds::<C>(mask), duty)$($await)*?,
                        Call::Blink(mask, period, duty) => self.blink(leds::<C>(mask), period, duty)$($await)*?,
                        Call::Set(mask, light) => self.set(leds::<C>(mask), light)$($await)*?,
                        Call::SetLevels(ref list) => self.set_levels(&pairs::<C, _>(list))$($await)*?,
                        Call::SetLights(ref list) => self.set_lights(&pairs::<C, _>(list))$($await)*?,
                        Call::Animate(now, ref list) => return Ok(Answer::Wait(self.animate(now, |scene| draw(scene, list))$($await)*?.0)),
                        Call::Flush => self.flush()$($await)*?,
                        Call::Adopt => self.adopt()$($await)*?,
                        Call::Recover => return self.recover()$($await)*.map(Answer::Repaired),
                        Call::ReadInputs => return Ok(Answer::Inputs(self.read_inputs()$($await)*?.bits())),
                        Call::ReadPin(number) => return self.read_pin(led::<C>(number))$($await)*.map(Answer::Pin),
                        _ => self.update(|bank| change(bank, call))$($await)*?,
                    }
                    Ok(Answer::Done)
                })
            }

            fn release(self: Box<Self>) -> Bus {
                (*self).release()
            }
        }

        impl<C: Chip> Driver for $driver<C, Bus> {
            fn light(&self, number: u8) -> Light {
                self.light(led::<C>(number))
            }

            fn selector(&self, number: u8) -> Selector {
                self.bank().selector(led::<C>(number))
            }

            fn timer(&self, channel: Channel) -> Timer {
                self.bank().timer(channel)
            }

            fn channel(&self, channel: Channel) -> (Period, Duty) {
                self.bank().channel(channel)
            }
        }
    };
}

driver!(Blinker,);
driver!(BlinkerAsync, .await);

fn build(
    chip: Facts,
    flavour: Flavour,
    bus: Bus,
    oscillator: Option<Oscillator>,
) -> Box<dyn Driver> {
    on_chip!(
        chip.model,
        build_for(flavour, bus, chip.address, oscillator)
    )
}

fn build_for<C: Chip>(
    flavour: Flavour,
    bus: Bus,
    address: u8,
    oscillator: Option<Oscillator>,
) -> Box<dyn Driver> {
    let address = C::Address::try_from(address).unwrap();
    match (flavour, oscillator) {
        (Flavour::Blocking, None) => Box::new(Blinker::<C, _>::new(bus, address)),
        (Flavour::Async, None) => Box::new(BlinkerAsync::<C, _>::new(bus, address)),
        (Flavour::Blocking, Some(other)) => {
            Box::new(Blinker::<C, _>::new(bus, address).with_oscillator(other))
        }
        (Flavour::Async, Some(other)) => {
            Box::new(BlinkerAsync::<C, _>::new(bus, address).with_oscillator(other))
        }
    }
}

impl Script {
    /// Runs `test` on a blocking and on an async driver.
    pub fn run(chip: Facts, test: impl Fn(&mut Self)) {
        Self::run_with(chip, None, test);
    }

    pub fn run_with(chip: Facts, oscillator: Option<Oscillator>, test: impl Fn(&mut Self)) {
        println!("{:?}", chip.model);
        Self::on_both(
            chip.address,
            |flavour, bus| build(chip, flavour, bus, oscillator),
            test,
        );
    }

    /// The same, after the first write.
    pub fn run_flushed(chip: Facts, test: impl Fn(&mut Self)) {
        Self::run(chip, |script| {
            script.sends(Call::Flush, &[&chip.write_of(&chip.power_on())]);
            test(script);
        });
    }

    #[track_caller]
    pub fn refuses(&mut self, call: Call) -> Refusal {
        match self.expect(call, &[]) {
            Err(Error::Refused(refusal)) => refusal,
            other => panic!("not refused: {other:?}"),
        }
    }
}

impl Rig {
    pub fn new(facts: Facts, flavour: Flavour) -> Self {
        Self::set_up(
            |bus| bus.add_blinker(facts.model, facts.address).unwrap(),
            move |bus, _| build(facts, flavour, Bus::Sim(bus.clone()), None),
        )
    }

    /// A driver that has adopted a chip with these registers.
    pub fn holding(facts: Facts, flavour: Flavour, registers: &[u8]) -> Self {
        let mut rig = Self::new(facts, flavour);
        rig.bus
            .write(facts.address, &facts.write_of(registers))
            .unwrap();
        rig.driver.ok(Call::Adopt);
        rig.bus.take_traffic();
        rig
    }

    /// Shows a scene at the bus's time, and gives the wait.
    pub fn animate(&mut self, scene: &[Draw]) -> u32 {
        match self
            .driver
            .ok(Call::Animate(self.bus.now_ms(), scene.to_vec()))
        {
            Answer::Wait(wait) => wait,
            other => panic!("{other:?}"),
        }
    }

    /// Shows a scene for this long, sleeping exactly as told, and counts the calls.
    pub fn run(&mut self, scene: &[Draw], millis: u32) -> usize {
        self.bus
            .clone()
            .run_for(Duration::from_millis(millis.into()), |_| {
                let wait = self.animate(scene);
                assert!(wait > 0);
                Duration::from_millis(wait.into())
            })
    }
}

/// Every chip in both flavours. It prints each, so that a failing test shows which it was on.
pub fn every_driver() -> impl Iterator<Item = (Facts, Flavour)> {
    every_chip()
        .flat_map(|chip| FLAVOURS.map(|flavour| (chip, flavour)))
        .inspect(|(_, flavour)| println!("{flavour:?}"))
}

/// A PCA9552 in each flavour.
pub fn rigs() -> impl Iterator<Item = Rig> {
    FLAVOURS
        .into_iter()
        .map(|flavour| Rig::new(PCA9552, flavour))
}

pub fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

/// An LED's flashes so far, in milliseconds.
pub fn flashes(rig: &Rig, led: u8) -> Vec<(u128, u128)> {
    let flashes = rig.chip.trace(led, ms(0)..rig.bus.now()).flashes();
    flashes
        .iter()
        .map(|flash| (flash.start.as_millis(), flash.end.as_millis()))
        .collect()
}

pub fn levels<const N: usize>(rig: &Rig) -> [u16; N] {
    std::array::from_fn(|led| rig.driver.light(led as u8).duty().as_256ths())
}

pub fn dim(lit: u16) -> Light {
    Light::Dim(Duty::from_256ths(lit))
}
