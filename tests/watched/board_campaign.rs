//! A scene, a button and a reset line share an adopting driver's chip, without being declared. The
//! last pin is the button, and the one before it is the line. Two properties hold through every
//! fault, blank chips and restarts of the microcontroller:
//!
//! - The line moves only to a level that firmware has asked for, unless the chip loses power.
//! - A check on a sound bus leaves the chip right.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal::i2c::{ErrorKind, I2c};
use fastrand::Rng;
use i2c_leds::blinker::{Blinker, BlinkerAsync, Chip, Pin, Scene};
use i2c_leds::pattern::Pattern;
use i2c_leds::sim::{self, Model, Output};
use i2c_leds::{Duty, Error, Light, Millis, Period, Watched};

use crate::chips::Facts;
use crate::common::{FLAVOURS, Flavour, Started};
use crate::rig::bus_with;
use crate::trouble::Trouble;
use crate::wire::{Device, Wire};

#[test]
fn short_campaign_moves_the_line_only_when_asked() {
    campaign(1, 1000);
}

#[test]
#[ignore = "takes long; CONTRIBUTING.md has the command"]
fn long_campaign_moves_the_line_only_when_asked() {
    campaign(2, 40_000);
}

type Tally = BTreeMap<&'static str, usize>;

fn campaign(seed: u64, steps: usize) {
    let (mut rng, mut tally) = (Rng::with_seed(seed), Tally::new());
    every_blinker!(run, &mut rng, steps, &mut tally);
    println!("{tally:?}");
    assert_eq!(tally.len(), 7, "some kind of event never happened");
}

fn run<C: Chip>(model: Model, rng: &mut Rng, steps: usize, tally: &mut Tally) {
    if C::LEDS.len() < 3 {
        return;
    }
    for flavour in FLAVOURS {
        for interval in [Millis(500), Millis::MAX] {
            let mut board = Board::<C>::new(model, flavour, interval);
            for _ in 0..steps {
                *tally.entry(board.step(rng)).or_default() += 1;
                if rng.u8(..8) == 0 {
                    board.check_and_assert_right(rng.bool());
                }
            }
            assert_eq!(board.bus.violations(), []);
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Request {
    Pass,
    /// A pass after `request_check`.
    Check,
    ReadButton,
    SetLine(PinState),
    Resend,
}

/// What the scene draws on an LED.
#[derive(Clone, Copy)]
enum Drawn {
    Off,
    On,
    Dim,
    Blink,
    Flash,
}

fn draw<C: Chip>(scene: &mut Scene<'_, C>, picture: &[Drawn]) {
    let blink = Light::Blink(Period::from_hertz(1), Duty::from_percent(50));
    for (&led, drawn) in C::LEDS.iter().zip(picture) {
        match drawn {
            Drawn::Off => scene.set(led, Light::Off),
            Drawn::On => scene.set(led, Light::On),
            Drawn::Dim => scene.set(led, Light::Dim(Duty::from_percent(25))),
            Drawn::Blink => scene.set(led, blink),
            Drawn::Flash => scene.repeat(led, Pattern::flash(Millis(100), Millis(100))),
        }
    }
}

fn output_of(level: PinState) -> Output {
    match level {
        PinState::Low => Output::On,
        PinState::High => Output::Off,
    }
}

enum Firmware<C> {
    Blocking(RefCell<Watched<Blinker<C, Wire>>>),
    /// There are no async pins, so this firmware uses `adopted_driver`.
    Async(Watched<BlinkerAsync<C, Wire>>),
}

impl<C: Chip> Firmware<C> {
    const BUTTON: C::Led = C::LEDS[C::LEDS.len() - 1];
    const LINE: C::Led = C::LEDS[C::LEDS.len() - 2];

    fn boot(wire: &Wire, flavour: Flavour, interval: Millis) -> Self {
        let (i2c, address) = (wire.clone(), C::Address::default());
        match flavour {
            Flavour::Blocking => {
                let leds = Watched::new(Blinker::new(i2c, address), interval);
                Self::Blocking(RefCell::new(leds.adopting()))
            }
            Flavour::Async => {
                Self::Async(Watched::new(BlinkerAsync::new(i2c, address), interval).adopting())
            }
        }
    }

    /// The call tells whether the button is down, if it reads that.
    fn start<'a>(
        &'a mut self,
        request: Request,
        now_ms: u32,
        picture: &'a [Drawn],
    ) -> Started<'a, Result<Option<bool>, Error<ErrorKind>>> {
        let draw = |scene: &mut Scene<'_, C>| draw(scene, picture);
        Box::pin(async move {
            match (&mut *self, request) {
                (Self::Blocking(leds), Request::Check) => leds.get_mut().request_check(),
                (Self::Async(leds), Request::Check) => leds.request_check(),
                _ => {}
            }
            let error = match (self, request) {
                (Self::Blocking(leds), Request::Pass | Request::Check) => {
                    leds.get_mut().animate(now_ms, draw).error
                }
                (Self::Blocking(leds), Request::ReadButton) => {
                    return Pin::new(leds, Self::BUTTON).is_low().map(Some);
                }
                (Self::Blocking(leds), Request::SetLine(level)) => {
                    Pin::open_drain(leds, Self::LINE).set_state(level).err()
                }
                (Self::Blocking(leds), Request::Resend) => {
                    leds.get_mut().adopted_driver()?.resend().err()
                }
                (Self::Async(leds), Request::Pass | Request::Check) => {
                    leds.animate(now_ms, draw).await.error
                }
                (Self::Async(leds), Request::ReadButton) => {
                    let level = leds.adopted_driver().await?.read_pin(Self::BUTTON).await?;
                    return Ok(Some(level == PinState::Low));
                }
                (Self::Async(leds), Request::SetLine(level)) => {
                    leds.driver_mut().set_pins(Self::LINE, level).await.err()
                }
                (Self::Async(leds), Request::Resend) => {
                    leds.adopted_driver().await?.resend().await.err()
                }
            };
            error.map_or(Ok(None), Err)
        })
    }
}

struct Board<C> {
    bus: sim::Bus,
    wire: Wire,
    chip: sim::Blinker,
    facts: Facts,
    flavour: Flavour,
    interval: Millis,
    firmware: Firmware<C>,
    picture: Vec<Drawn>,
    /// The level that the line was last found at or set to, and those of any failed requests since.
    line_levels: Vec<Output>,
    /// Until a call succeeds, the driver may still adopt a line that a power cut has released.
    has_succeeded: bool,
}

impl<C: Chip> Board<C> {
    fn new(model: Model, flavour: Flavour, interval: Millis) -> Self {
        let (bus, chip) = bus_with(model);
        // The clock wraps early in the run.
        bus.advance(Duration::from_millis((u32::MAX - 9000).into()));
        let wire = Wire::new(&bus);
        Self {
            firmware: Firmware::boot(&wire, flavour, interval),
            facts: Facts::of(model),
            chip,
            wire,
            bus,
            flavour,
            interval,
            picture: vec![Drawn::On; C::LEDS.len() - 2],
            line_levels: vec![Output::Off],
            has_succeeded: false,
        }
    }

    fn step(&mut self, rng: &mut Rng) -> &'static str {
        self.bus.advance(Duration::from_millis(rng.u64(1..60)));
        self.bus.forget_history();
        if rng.u8(..3) == 0 {
            self.chip.power_on();
        }
        let request = match rng.u8(..40) {
            0 => {
                self.chip.power_off();
                self.note_power_cut();
                return "power cut";
            }
            1 | 2 => return self.restart(rng.bool()),
            3 => Request::Resend,
            4..10 => Request::SetLine(rng.bool().into()),
            10..18 => Request::ReadButton,
            _ => Request::Pass,
        };
        let kinds = [
            Drawn::Off,
            Drawn::On,
            Drawn::Dim,
            Drawn::Blink,
            Drawn::Flash,
        ];
        let changed = rng.usize(..self.picture.len());
        self.picture[changed] = rng.choice(kinds).unwrap();
        let trouble = match rng.u8(..12) {
            0 => Trouble {
                dead: rng.choice([0x00, 0xFF]),
                ..Trouble::NONE
            },
            _ => Trouble::several(rng, Some(self.facts.power_on().len())),
        };
        match self.call(request, trouble) {
            Some(Ok(_)) => "done",
            Some(Err(Error::DeadBus)) => "dead bus",
            Some(Err(_)) => "failed",
            None => "dropped",
        }
    }

    /// Other firmware may leave zeros in every register, on a chip where that releases the button.
    fn restart(&mut self, blanks_the_chip: bool) -> &'static str {
        let zeros = self.facts.write_of(&vec![0; self.facts.power_on().len()]);
        let is_blank = blanks_the_chip
            && self.facts.zero_is_off
            && self.bus.write(C::Address::default().into(), &zeros).is_ok();
        self.firmware = Firmware::boot(&self.wire, self.flavour, self.interval);
        self.line_levels = vec![self.chip.output(Firmware::<C>::LINE)];
        self.has_succeeded = false;
        if is_blank {
            "restart with a blank chip"
        } else {
            "restart"
        }
    }

    fn note_power_cut(&mut self) {
        if !self.has_succeeded {
            self.line_levels.push(Output::Off);
        }
    }

    /// Makes a call, and asserts the first property.
    fn call(
        &mut self,
        request: Request,
        mut trouble: Trouble,
    ) -> Option<Result<Option<bool>, Error<ErrorKind>>> {
        self.bus.advance(Duration::from_millis(1));
        let chip = (
            &self.wire,
            C::Address::default().into(),
            &Device::Blinker(self.chip.clone()),
        );
        let call = self
            .firmware
            .start(request, self.bus.now_ms(), &self.picture);
        let outcome = trouble.inflict(chip, call);
        self.wire.take_calls();

        let has_succeeded = matches!(outcome, Some(Ok(_)));
        if trouble.may_cut_the_power() {
            self.note_power_cut();
        }
        if let Request::SetLine(level) = request {
            if has_succeeded {
                self.line_levels.clear();
            }
            self.line_levels.push(output_of(level));
        }
        self.has_succeeded |= has_succeeded;
        for (_, output) in self.chip.changes(Firmware::<C>::LINE, self.bus.now()) {
            let is_cut = output == Output::Off && trouble.may_cut_the_power();
            assert!(
                is_cut || self.line_levels.contains(&output),
                "{request:?} with {trouble:?} moved the line"
            );
        }
        assert_eq!(self.chip.changes(Firmware::<C>::BUTTON, self.bus.now()), []);
        outcome
    }

    fn check_and_assert_right(&mut self, is_pressed: bool) {
        self.chip.power_on();
        assert_eq!(self.call(Request::Check, Trouble::NONE), Some(Ok(None)));
        self.assert_right();
        self.chip.hold_low(Firmware::<C>::BUTTON, is_pressed);
        assert_eq!(
            self.call(Request::ReadButton, Trouble::NONE),
            Some(Ok(Some(is_pressed)))
        );
        self.line_levels = vec![self.chip.output(Firmware::<C>::LINE)];
    }

    fn assert_right(&self) {
        let outputs = self.chip.outputs();
        for (drawn, &output) in self.picture.iter().zip(&outputs) {
            let (millis, lit) = match output {
                Output::Off => (0, 0),
                Output::On => (0, 256),
                Output::Pulsed { period, lit_256ths } => (period.as_millis(), lit_256ths),
            };
            let is_right = match drawn {
                Drawn::Off => lit == 0,
                Drawn::On => lit == 256,
                // The slowest chips dim at 38 Hz.
                Drawn::Dim => millis <= 26 && lit == 64,
                Drawn::Blink => (millis, lit) == (1000, 128),
                Drawn::Flash => {
                    lit == if self.bus.now_ms() % 200 < 100 {
                        256
                    } else {
                        0
                    }
                }
            };
            assert!(is_right, "{outputs:?}");
        }
        assert!(self.line_levels.contains(&outputs[self.picture.len()]));
        assert_eq!(outputs.last(), Some(&Output::Off));
    }
}
