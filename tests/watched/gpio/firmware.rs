//! Firmware with declared pins, which takes its calls as values. Sets of pins are masks.

use std::cell::RefCell;
use std::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin, PinState, StatefulOutputPin};
use embedded_hal::i2c::{ErrorKind, I2c};
use embedded_hal::pwm::SetDutyCycle;
use i2c_leds::blinker::{
    Blinker, BlinkerAsync, Channel, Chip, Flags, Pin, PwmLed, Scene, Selector,
};
use i2c_leds::pattern::{Pattern, Player};
use i2c_leds::sim::{self, Output};
use i2c_leds::{Duty, Error, Light, Millis, Period, Watched};

use crate::chips::Facts;
use crate::common::{FLAVOURS, Fault, Flavour, Started};
use crate::rig::bus_with;
use crate::trouble::Trouble;
use crate::wire::{Device, Wire};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Led(LedCall, u16),
    SetPins(u16, PinState),
    LowOutputs,
    Flush,
    Recover,
    Adopt,
    Resend,
    ReadInputs,
    ReadPin(u8),
    /// A pass that draws the scene of [`draw`]. It checks only at the start or after a failure.
    Pass(u16),
    /// A pass that draws nothing, after `request_check`.
    Check,
    AdoptedDriver,
    /// An async driver has no handles, so it makes the nearest call of its own for these.
    Handle(HandleCall, u8),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LedCall {
    On,
    Off,
    Toggle,
    Dim,
    Blink,
    Set,
    SetLights,
    SetLevels,
    Select,
    /// `update` assigns the bank of another driver, in which these pins blink.
    Assign,
    Animate,
}

impl LedCall {
    pub const ALL: [Self; 11] = [
        Self::On,
        Self::Off,
        Self::Toggle,
        Self::Dim,
        Self::Blink,
        Self::Set,
        Self::SetLights,
        Self::SetLevels,
        Self::Select,
        Self::Assign,
        Self::Animate,
    ];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HandleCall {
    Set(PinState),
    Select,
    ReadInput,
    ReadOpenDrain,
    Pwm,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Done,
    Pins(u16),
    Level(PinState),
    Repaired(bool),
    Wait(Millis),
}

pub type Outcome = Result<Answer, Error<ErrorKind>>;

const HALF: Duty = Duty::from_percent(50);

fn set<C: Chip>(mask: u16) -> C::Leds {
    C::Leds::from_bits_retain(mask)
}

/// Pairs each pin of a set with a value that depends on its number.
fn list<C: Chip, T>(mask: u16, value: impl Fn(u16) -> T) -> Vec<(C::Led, T)> {
    let numbered = C::LEDS.iter().zip(0..);
    let named = numbered.filter(|(_, number)| mask >> number & 1 != 0);
    named.map(|(&led, number)| (led, value(number))).collect()
}

/// Some pins need a third channel, and the last has a period that no chip can make.
fn light_of(number: u16) -> Light {
    match number {
        15 => Light::Blink(Period::from_millis(60_000), HALF),
        _ if number % 2 == 0 => Light::On,
        _ => Light::Dim(Duty::from_256ths(40 + 50 * (number / 2 % 3))),
    }
}

/// Makes every call of a scene, each on a part of the set.
fn draw<C: Chip>(scene: &mut Scene<'_, C>, mask: u16) {
    let part = |bits: u16| set::<C>(mask & bits);
    scene.set(part(0xFFFF), Light::On);
    scene.set(part(0x1248), Light::Blink(Period::from_hertz(1), HALF));
    scene.repeat(part(0x8412), Pattern::HEARTBEAT);
    scene.play(
        part(0x0181),
        &mut Player::once(Pattern::breathe(Period::from_hertz(1))),
    );
    scene.scale(part(0xF0F2), Duty::from_percent(30));
    scene.mix(part(0x0007));
    scene.invert(part(0x4101));
    scene.reserve_channel(part(0x8002));
}

pub trait Firmware {
    fn start(&mut self, call: Call, now_ms: u32) -> Started<'_, Outcome>;
    fn light(&self, pin: u8) -> Light;
}

macro_rules! firmware {
    ($driver:ident, $handle:ident, $($await:tt)*) => {
        impl<C: Chip> Firmware for RefCell<Watched<$driver<C, Wire>>> {
            fn start(&mut self, call: Call, now_ms: u32) -> Started<'_, Outcome> {
                Box::pin(async move {
                    if let Call::Handle(call, pin) = call {
                        return $handle(self, call, C::LEDS[usize::from(pin)])$($await)*;
                    }
                    let watched = self.get_mut();
                    let pass = match call {
                        Call::Pass(mask) => Some(watched.animate(now_ms, |scene| draw(scene, mask))$($await)*),
                        Call::Check => {
                            watched.request_check();
                            Some(watched.check(now_ms)$($await)*)
                        }
                        Call::AdoptedDriver => return watched.adopted_driver()$($await)*.map(|_| Answer::Done),
                        _ => None,
                    };
                    if let Some(pass) = pass {
                        return pass.error.map_or(Ok(Answer::Repaired(pass.repaired)), Err);
                    }
                    let leds = watched.driver_mut();
                    match call {
                        Call::Led(LedCall::On, mask) => leds.on(set::<C>(mask))$($await)*?,
                        Call::Led(LedCall::Off, mask) => leds.off(set::<C>(mask))$($await)*?,
                        Call::Led(LedCall::Toggle, mask) => leds.toggle(set::<C>(mask))$($await)*?,
                        Call::Led(LedCall::Dim, mask) => leds.dim(set::<C>(mask), HALF)$($await)*?,
                        Call::Led(LedCall::Blink, mask) => leds.blink(set::<C>(mask), Period::from_hertz(2), HALF)$($await)*?,
                        Call::Led(LedCall::Set, mask) => leds.set(set::<C>(mask), light_of(1))$($await)*?,
                        Call::Led(LedCall::SetLights, mask) => leds.set_lights(&list::<C, _>(mask, light_of))$($await)*?,
                        Call::Led(LedCall::SetLevels, mask) => {
                            leds.set_levels(&list::<C, _>(mask, |number| Duty::from_256ths(20 + 15 * number)))$($await)*?
                        }
                        Call::Led(LedCall::Select, mask) => leds.update(|bank| {
                            bank.select(set::<C>(mask), Selector::Channel(Channel::One));
                            Ok(())
                        })$($await)*?,
                        Call::Led(LedCall::Assign, mask) => leds.update(|bank| {
                            *bank = Blinker::<C, ()>::new((), Default::default()).bank().clone();
                            bank.select(set::<C>(mask), Selector::Channel(Channel::Zero));
                            Ok(())
                        })$($await)*?,
                        Call::Led(LedCall::Animate, mask) => {
                            return leds.animate(now_ms, |scene| draw(scene, mask))$($await)*.map(Answer::Wait);
                        }
                        Call::SetPins(mask, level) => leds.set_pins(set::<C>(mask), level)$($await)*?,
                        Call::LowOutputs => return Ok(Answer::Pins(leds.low_outputs()$($await)*?.bits())),
                        Call::Flush => leds.flush()$($await)*?,
                        Call::Recover => return leds.recover()$($await)*.map(Answer::Repaired),
                        Call::Adopt => leds.adopt()$($await)*?,
                        Call::Resend => leds.resend()$($await)*?,
                        Call::ReadInputs => return Ok(Answer::Pins(leds.read_inputs()$($await)*?.bits())),
                        Call::ReadPin(pin) => return leds.read_pin(C::LEDS[usize::from(pin)])$($await)*.map(Answer::Level),
                        Call::Pass(_) | Call::Check | Call::AdoptedDriver | Call::Handle(..) => unreachable!(),
                    }
                    Ok(Answer::Done)
                })
            }

            fn light(&self, pin: u8) -> Light {
                self.borrow().driver().light(C::LEDS[usize::from(pin)])
            }
        }
    };
}

firmware!(Blinker, use_handle,);
firmware!(BlinkerAsync, use_driver, .await);

fn use_handle<C: Chip>(
    cell: &RefCell<Watched<Blinker<C, Wire>>>,
    call: HandleCall,
    led: C::Led,
) -> Outcome {
    let level = |is_high: bool| Answer::Level(is_high.into());
    let mut pin = Pin::open_drain(cell, led);
    let is_low = cell.borrow().driver().light(led) == Light::On;
    match call {
        // `toggle` has to do the same, whenever it is the right call.
        HandleCall::Set(PinState::High) if is_low => pin.toggle()?,
        HandleCall::Set(level) => pin.set_state(level)?,
        HandleCall::Select => Pin::chip_select(cell, led).set_low()?,
        HandleCall::ReadInput => return Pin::new(cell, led).is_high().map(level),
        HandleCall::ReadOpenDrain => return pin.is_high().map(level),
        HandleCall::Pwm => PwmLed::new(cell, led).set_duty_cycle_percent(50)?,
    }
    Ok(Answer::Done)
}

async fn use_driver<C: Chip>(
    cell: &mut RefCell<Watched<BlinkerAsync<C, Wire>>>,
    call: HandleCall,
    led: C::Led,
) -> Outcome {
    let watched = cell.get_mut();
    match call {
        HandleCall::Set(level) => watched.driver_mut().set_pins(led, level).await?,
        HandleCall::Select => {
            watched
                .adopted_driver()
                .await?
                .set_pins(led, PinState::Low)
                .await?
        }
        HandleCall::ReadInput | HandleCall::ReadOpenDrain => {
            return watched
                .adopted_driver()
                .await?
                .read_pin(led)
                .await
                .map(Answer::Level);
        }
        HandleCall::Pwm => watched.adopted_driver().await?.dim(led, HALF).await?,
    }
    Ok(Answer::Done)
}

/// A chip, and firmware that makes no timed checks.
pub struct Board {
    pub bus: sim::Bus,
    pub wire: Wire,
    pub chip: sim::Blinker,
    pub facts: Facts,
    pub firmware: Box<dyn Firmware>,
    pub inputs: u16,
    pub outputs: u16,
    flavour: Flavour,
}

impl Board {
    pub fn new(facts: Facts, flavour: Flavour, inputs: u16, outputs: u16) -> Self {
        let (bus, chip) = bus_with(facts.model);
        let wire = Wire::new(&bus);
        Self {
            firmware: on_chip!(facts.model, boot(&wire, flavour, inputs, outputs)),
            bus,
            wire,
            chip,
            facts,
            inputs,
            outputs,
            flavour,
        }
    }

    pub fn restart(&mut self) {
        self.firmware = on_chip!(
            self.facts.model,
            boot(&self.wire, self.flavour, self.inputs, self.outputs)
        );
    }

    pub fn address(&self) -> u8 {
        self.facts.addresses[0]
    }

    /// Writes the selectors behind the firmware's back. `code` gives each pin's two bits.
    pub fn write_selectors(&mut self, code: impl Fn(u8) -> u8) {
        let register = |first: u8| {
            (0..4)
                .map(|field| code(first + field) << (2 * field))
                .sum::<u8>()
        };
        let mut bytes = vec![0x10 + self.facts.psc0 + 4];
        bytes.extend((0..self.facts.leds).step_by(4).map(register));
        self.bus.write(self.address(), &bytes).ok();
    }

    pub fn brown_out(&self) {
        self.chip.power_off();
        self.chip.power_on();
    }

    /// Makes a call a millisecond from now. `None` if it was dropped.
    pub fn endure(&mut self, mut trouble: Trouble, call: Call) -> Option<Outcome> {
        self.bus.advance(Duration::from_millis(1));
        self.bus.take_traffic();
        self.wire.take_calls();
        let chip = (
            &self.wire,
            self.address(),
            &Device::Blinker(self.chip.clone()),
        );
        trouble.inflict(chip, self.firmware.start(call, self.bus.now_ms()))
    }

    pub fn suffer(&mut self, fault: Fault, call: Call) -> Option<Outcome> {
        self.endure(
            Trouble {
                fault,
                ..Trouble::NONE
            },
            call,
        )
    }

    pub fn call(&mut self, call: Call) -> Outcome {
        self.suffer(Fault::None, call).unwrap()
    }

    #[track_caller]
    pub fn ok(&mut self, call: Call) -> Answer {
        self.call(call).unwrap()
    }

    /// Returns the pins that the chip holds at this output.
    pub fn pins_at(&self, output: Output) -> u16 {
        let outputs = self.chip.outputs().into_iter().zip(0..);
        outputs
            .map(|(seen, pin)| u16::from(seen == output) << pin)
            .sum()
    }

    pub fn pins_selected_off(&self) -> u16 {
        let (registers, off) = (self.chip.registers(), self.facts.pick(0b01, 0b00));
        let code = |pin: u8| registers[4 + usize::from(pin / 4)] >> (2 * (pin % 4)) & 0b11;
        (0..self.facts.leds)
            .map(|pin| u16::from(code(pin) == off) << pin)
            .sum()
    }

    pub fn low_outputs(&self) -> u16 {
        self.pins_at(Output::On) & self.outputs
    }

    /// Returns every change of a GPIO in the last call, even one that lasted only a byte.
    pub fn gpio_moves(&self) -> Vec<(u8, Output)> {
        let gpios = (0..self.facts.leds).filter(|pin| (self.inputs | self.outputs) >> pin & 1 != 0);
        let changes = |pin| {
            self.chip
                .changes(pin, self.bus.now())
                .into_iter()
                .map(move |(_, output)| (pin, output))
        };
        gpios.flat_map(changes).collect()
    }
}

fn boot<C: Chip>(wire: &Wire, flavour: Flavour, inputs: u16, outputs: u16) -> Box<dyn Firmware> {
    let (i2c, inputs, outputs) = (wire.clone(), set::<C>(inputs), set::<C>(outputs));
    match flavour {
        Flavour::Blocking => {
            let driver = Blinker::<C, _>::new(i2c, Default::default());
            let driver = driver.with_inputs(inputs).with_outputs(outputs);
            Box::new(RefCell::new(Watched::new(driver, Millis::MAX)))
        }
        Flavour::Async => {
            let driver = BlinkerAsync::<C, _>::new(i2c, Default::default());
            let driver = driver.with_inputs(inputs).with_outputs(outputs);
            Box::new(RefCell::new(Watched::new(driver, Millis::MAX)))
        }
    }
}

/// Every chip in both flavours. It prints each, so that a failing test shows which it was on.
pub fn every_driver() -> impl Iterator<Item = (Facts, Flavour)> {
    crate::chips::every_chip()
        .flat_map(|facts| FLAVOURS.map(|flavour| (facts, flavour)))
        .inspect(|(_, flavour)| println!("{flavour:?}"))
}
