//! A scene, a button and a reset line share one chip, through bus outages, power cuts, dropped
//! futures and restarts of the microcontroller. The last pin is the button, and the one before it
//! is the line.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal::i2c::ErrorKind;
use fastrand::Rng;
use i2c_leds::blinker::{Blinker, BlinkerAsync, Chip, Flags, Pin, Scene};
use i2c_leds::pattern::Pattern;
use i2c_leds::sim::{self, Model, Output};
use i2c_leds::{Duty, Light, Millis, Pass, Period, Watched};

use crate::common::{Bus, FLAVOURS, Fault, Flavour, Started};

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
    assert_eq!(tally.len(), 8, "some kind of event never happened");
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
            }
            assert_eq!(board.bus.violations(), []);
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Request {
    Pass,
    ReadButton,
    ReadLine,
    SetLine(PinState),
    Resend,
}

enum Answer {
    Pass(Pass<ErrorKind>),
    IsLow(bool),
    Done,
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

enum Firmware<C> {
    Blocking(RefCell<Watched<Blinker<C, Bus>>>),
    /// There are no async pins, so this firmware uses the bare driver.
    Async(Watched<BlinkerAsync<C, Bus>>),
}

impl<C: Chip> Firmware<C> {
    const BUTTON: C::Led = C::LEDS[C::LEDS.len() - 1];
    const LINE: C::Led = C::LEDS[C::LEDS.len() - 2];

    fn boot(bus: &sim::Bus, flavour: Flavour, interval: Millis) -> Self {
        let (i2c, address) = (Bus::Sim(bus.clone()), C::Address::default());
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

    /// The call gives `None` if it fails, unless it is a pass.
    fn start<'a>(
        &'a mut self,
        request: Request,
        now_ms: u32,
        picture: &'a [Drawn],
    ) -> Started<'a, Option<Answer>> {
        let draw = |scene: &mut Scene<'_, C>| draw(scene, picture);
        Box::pin(async move {
            match self {
                Self::Blocking(leds) => {
                    let leds = &*leds;
                    let mut line = Pin::open_drain(leds, Self::LINE);
                    match request {
                        Request::Pass => Ok(Answer::Pass(leds.borrow_mut().animate(now_ms, draw))),
                        Request::ReadButton => {
                            Pin::new(leds, Self::BUTTON).is_low().map(Answer::IsLow)
                        }
                        Request::ReadLine => line.is_low().map(Answer::IsLow),
                        Request::SetLine(level) => line.set_state(level).map(|()| Answer::Done),
                        Request::Resend => leds
                            .borrow_mut()
                            .driver_mut()
                            .resend()
                            .map(|()| Answer::Done),
                    }
                }
                Self::Async(leds) => match request {
                    Request::Pass => Ok(Answer::Pass(leds.animate(now_ms, draw).await)),
                    Request::ReadButton => {
                        let level = leds.driver_mut().read_pin(Self::BUTTON).await;
                        level.map(|level| Answer::IsLow(level == PinState::Low))
                    }
                    Request::ReadLine => {
                        let high = leds.driver_mut().read_inputs().await;
                        high.map(|high| Answer::IsLow(!high.contains(Self::LINE.into())))
                    }
                    Request::SetLine(level) => {
                        let light = if level == PinState::Low {
                            Light::On
                        } else {
                            Light::Off
                        };
                        let result = leds.driver_mut().set(Self::LINE, light).await;
                        result.map(|()| Answer::Done)
                    }
                    Request::Resend => leds.driver_mut().resend().await.map(|()| Answer::Done),
                },
            }
            .ok()
        })
    }
}

struct Board<C> {
    bus: sim::Bus,
    chip: sim::Blinker,
    flavour: Flavour,
    interval: Millis,
    firmware: Firmware<C>,
    picture: Vec<Drawn>,
    powered: bool,
    /// For this many more calls, no byte gets through.
    outage: u8,
    /// What firmware has asked of the line, or found there. `None` until it has adopted the chip.
    line: Option<Output>,
    /// When the last check was. `None` after a restart or a failure, which make one due.
    last_check: Option<Duration>,
    cut_since_check: bool,
    cut_since_repair: bool,
}

impl<C: Chip> Board<C> {
    fn new(model: Model, flavour: Flavour, interval: Millis) -> Self {
        let bus = sim::Bus::new();
        // The clock wraps early in the run.
        bus.advance(Duration::from_millis((u32::MAX - 9000).into()));
        Self {
            chip: bus
                .add_blinker(model, C::Address::default().into())
                .unwrap(),
            firmware: Firmware::boot(&bus, flavour, interval),
            bus,
            flavour,
            interval,
            picture: vec![Drawn::On; C::LEDS.len() - 2],
            powered: true,
            outage: 0,
            line: None,
            last_check: None,
            cut_since_check: false,
            cut_since_repair: false,
        }
    }

    fn step(&mut self, rng: &mut Rng) -> &'static str {
        self.bus.advance(Duration::from_millis(rng.u64(1..60)));
        self.bus.forget_history();
        self.outage = self.outage.saturating_sub(1);
        if !self.powered && rng.u8(..3) == 0 {
            self.chip.power_on();
            self.powered = true;
        }
        let request = match rng.u8(..40) {
            0 => {
                self.chip.power_off();
                (self.powered, self.cut_since_check, self.cut_since_repair) = (false, true, true);
                return "power cut";
            }
            1 => {
                self.firmware = Firmware::boot(&self.bus, self.flavour, self.interval);
                (self.line, self.last_check, self.cut_since_repair) = (None, None, false);
                return "restart";
            }
            2 => {
                self.outage = rng.u8(2..12);
                return "outage";
            }
            3 => Request::Resend,
            4..10 => Request::SetLine(rng.bool().into()),
            10..14 => Request::ReadLine,
            14..22 => Request::ReadButton,
            _ => Request::Pass,
        };
        // The bare driver does not adopt, so firmware must not use it until a pass has done that.
        let is_bare = self.flavour == Flavour::Async || matches!(request, Request::Resend);
        if is_bare && self.line.is_none() {
            return self.call(Request::Pass, rng);
        }
        self.call(request, rng)
    }

    fn call(&mut self, request: Request, rng: &mut Rng) -> &'static str {
        let (line, now) = (Firmware::<C>::LINE, self.bus.now());
        let (line_before, pressed) = (self.chip.output(line), rng.bool());
        self.chip.hold_low(Firmware::<C>::BUTTON, pressed);
        let kinds = [
            Drawn::Off,
            Drawn::On,
            Drawn::Dim,
            Drawn::Blink,
            Drawn::Flash,
        ];
        let changed = rng.usize(..self.picture.len());
        self.picture[changed] = rng.choice(kinds).unwrap();

        let fault = match self.outage {
            0 => Fault::random(rng),
            _ => Fault::FailAfter(0),
        };
        let call = self
            .firmware
            .start(request, self.bus.now_ms(), &self.picture);
        let outcome = fault.inflict(&self.bus, call);
        let transfers = self.bus.take_traffic().transfers;

        // Only a read of all the registers is longer than two bytes.
        let read_back = transfers
            .first()
            .is_some_and(|first| first.succeeded && first.read.len() > 2);
        if self.line.is_none() && !read_back {
            assert!(transfers.iter().all(|transfer| transfer.written.len() < 2));
        } else if let Request::SetLine(level) = request {
            self.line = Some(if level == PinState::Low {
                Output::On
            } else {
                Output::Off
            });
        } else {
            self.line.get_or_insert(line_before);
        }
        let moves = self.chip.changes(line, now);
        assert!(
            moves.is_empty() || self.line.is_some_and(|asked| moves == [(now, asked)]),
            "{request:?} with {fault:?} moved the line: {moves:?}"
        );

        if transfers.iter().any(|transfer| !transfer.succeeded) || outcome.is_none() {
            self.last_check = None;
            return if outcome.is_none() {
                "dropped"
            } else {
                "failed"
            };
        }
        match outcome.flatten().expect("no transfer failed") {
            Answer::Pass(pass) => return self.judge_good_pass(pass, read_back),
            Answer::IsLow(is_low) if matches!(request, Request::ReadButton) => {
                assert_eq!(is_low, pressed)
            }
            Answer::IsLow(is_low) => {
                assert_eq!((is_low, moves), (line_before == Output::On, vec![]))
            }
            Answer::Done if self.cut_since_check => {}
            Answer::Done => assert_eq!(Some(self.chip.output(line)), self.line),
        }
        "pin or resend"
    }

    fn judge_good_pass(&mut self, pass: Pass<ErrorKind>, read_back: bool) -> &'static str {
        let now = self.bus.now();
        let is_due = self
            .last_check
            .is_none_or(|then| now - then >= self.interval.into());
        assert_eq!((pass.error, read_back), (None, is_due));
        assert!(
            !pass.repaired || self.cut_since_repair,
            "a healthy chip was repaired"
        );
        if is_due {
            (self.last_check, self.cut_since_check, self.cut_since_repair) =
                (Some(now), false, false);
        }
        if !self.cut_since_check {
            self.assert_right();
        }
        if pass.repaired { "repaired" } else { "pass" }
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
        assert_eq!(
            outputs[self.picture.len()..],
            [self.line.unwrap(), Output::Off]
        );
    }
}
