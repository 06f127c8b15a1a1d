//! A scene, a button and a reset line share one chip, through power cuts at any byte, loose
//! connectors, dead buses, reads that are cut short, blank chips, dropped futures and restarts of
//! the microcontroller. The last pin is the button, and the one before it is the line.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::time::Duration;

use embedded_hal::digital::{InputPin, OutputPin, PinState};
use embedded_hal::i2c::{ErrorKind, I2c};
use fastrand::Rng;
use i2c_leds::blinker::{Blinker, BlinkerAsync, Chip, Flags, Pin, Scene};
use i2c_leds::pattern::Pattern;
use i2c_leds::sim::{self, Model, Output};
use i2c_leds::{Duty, Error, Light, Millis, Pass, Period, Watched};

use crate::chips::Facts;
use crate::common::{FLAVOURS, Fault, Flavour, Started};
use crate::wire::{Call, Cut, Device, Dropout, Wire};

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
    assert_eq!(tally.len(), 15, "some kind of event never happened");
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
                            .adopted_driver()
                            .ok()?
                            .resend()
                            .map(|()| Answer::Done),
                    }
                }
                Self::Async(leds) => match request {
                    Request::Pass => Ok(Answer::Pass(leds.animate(now_ms, draw).await)),
                    Request::ReadButton => {
                        let level = leds
                            .adopted_driver()
                            .await
                            .ok()?
                            .read_pin(Self::BUTTON)
                            .await;
                        level.map(|level| Answer::IsLow(level == PinState::Low))
                    }
                    Request::ReadLine => {
                        let high = leds.adopted_driver().await.ok()?.read_inputs().await;
                        high.map(|high| Answer::IsLow(!high.contains(Self::LINE.into())))
                    }
                    Request::SetLine(level) => {
                        let light = if level == PinState::Low {
                            Light::On
                        } else {
                            Light::Off
                        };
                        let result = leds
                            .adopted_driver()
                            .await
                            .ok()?
                            .set(Self::LINE, light)
                            .await;
                        result.map(|()| Answer::Done)
                    }
                    Request::Resend => leds
                        .adopted_driver()
                        .await
                        .ok()?
                        .resend()
                        .await
                        .map(|()| Answer::Done),
                },
            }
            .ok()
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
    powered: bool,
    /// For this many more calls, no byte gets through.
    outage: u8,
    /// For this many more calls, the bus succeeds and reads as this byte.
    dead: (u8, u8),
    /// What firmware has asked of the line, or found there. `None` until it has adopted the chip.
    line: Option<Output>,
    /// When the last check was. `None` after a restart or a failure, which make one due.
    last_check: Option<Duration>,
    /// A write that went nowhere counts as a cut here.
    cut_since_check: bool,
    cut_since_repair: bool,
}

impl<C: Chip> Board<C> {
    fn new(model: Model, flavour: Flavour, interval: Millis) -> Self {
        let bus = sim::Bus::new();
        // The clock wraps early in the run.
        bus.advance(Duration::from_millis((u32::MAX - 9000).into()));
        let wire = Wire::new(&bus);
        Self {
            chip: bus
                .add_blinker(model, C::Address::default().into())
                .unwrap(),
            firmware: Firmware::boot(&wire, flavour, interval),
            facts: Facts::of(model),
            wire,
            bus,
            flavour,
            interval,
            picture: vec![Drawn::On; C::LEDS.len() - 2],
            powered: true,
            outage: 0,
            dead: (0, 0),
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
        let address = C::Address::default().into();
        if rng.u8(..3) == 0 {
            self.bus.reconnect(address);
        }
        let request = match rng.u8(..42) {
            40 => {
                self.bus.disconnect(address);
                return "disconnected";
            }
            41 => {
                self.dead = (rng.u8(1..8), [0x00, 0xFF][rng.usize(..2)]);
                return "bus died";
            }
            0 => {
                self.chip.power_off();
                (self.powered, self.cut_since_check, self.cut_since_repair) = (false, true, true);
                return "power cut";
            }
            1 => {
                let event = if rng.bool() {
                    self.blank_chip()
                } else {
                    "restart"
                };
                self.firmware = Firmware::boot(&self.wire, self.flavour, self.interval);
                (self.line, self.last_check, self.cut_since_repair) = (None, None, false);
                return event;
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
        match self.dead {
            (0, _) => self.call(request, rng),
            (calls, byte) => {
                self.dead.0 = calls - 1;
                self.call_on_a_dead_bus(request, byte)
            }
        }
    }

    /// Other firmware leaves zeros in every register, on a chip where that releases the button.
    fn blank_chip(&mut self) -> &'static str {
        if !self.facts.zero_is_off {
            return "restart";
        }
        let zeros = vec![0; self.facts.power_on().len()];
        let write = self.facts.write_of(&zeros);
        match self.bus.write(C::Address::default().into(), &write) {
            Ok(()) => "restart with a blank chip",
            Err(_) => "restart",
        }
    }

    fn is_check_due(&self) -> bool {
        let is_over = |then| self.bus.now() - then >= self.interval.into();
        self.last_check.is_none_or(is_over)
    }

    fn call_on_a_dead_bus(&mut self, request: Request, byte: u8) -> &'static str {
        self.wire.set_dead(Some(byte));
        let call = self
            .firmware
            .start(request, self.bus.now_ms(), &self.picture);
        let answer = Fault::None.inflict(&self.bus, call).flatten();
        self.wire.set_dead(None);
        self.wire.take_calls();
        if self.line.is_none() {
            if let Some(answer) = answer {
                let Answer::Pass(pass) = answer else {
                    panic!("{request:?} succeeded on a chip that is not adopted")
                };
                assert_eq!((pass.error, pass.repaired), (Some(Error::DeadBus), false));
                assert!(pass.wait <= Millis(100));
                if self.is_check_due() {
                    self.last_check = Some(self.bus.now());
                }
            }
            return "adoption on a dead bus";
        }
        match (request, answer.unwrap()) {
            (Request::SetLine(level), _) => self.line = Some(output_of(level)),
            (_, Answer::Pass(pass)) => {
                assert_eq!((pass.error, pass.repaired), (None, false));
                if self.is_check_due() {
                    // A check can tell that the bus is dead, and makes the next one due.
                    self.last_check = None;
                }
            }
            _ => {}
        }
        (self.cut_since_check, self.cut_since_repair) = (true, true);
        "call on a dead bus"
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
        let dropout = Dropout::random(rng).inspect(|&dropout| {
            let device = Device::Blinker(self.chip.clone());
            self.wire
                .drop_out(dropout, C::Address::default().into(), device);
        });
        let read_length = self.facts.power_on().len();
        let cuts = match dropout {
            Some(_) => vec![],
            None => Cut::random(rng, read_length),
        };
        self.wire.cut_reads(&cuts);
        let call = self
            .firmware
            .start(request, self.bus.now_ms(), &self.picture);
        let outcome = fault.inflict(&self.bus, call);
        self.wire.cut_reads(&[]);
        let calls = self.wire.take_calls();
        let transfers = self.bus.take_traffic().transfers;
        let dropout = dropout.filter(|_| !self.wire.call_off());
        let is_cut = dropout.is_some_and(|dropout| dropout.0 != Dropout::LooseContact);
        self.powered &= !matches!(dropout, Some((Dropout::PowerCut, _)));
        self.cut_since_check |= is_cut;
        self.cut_since_repair |= is_cut;

        // Only a read of all the registers is longer than two bytes.
        let reads = Vec::from_iter(calls.iter().filter(|call| call.read_length > 2));
        let ends_on_a_blank_read = reads
            .last()
            .is_some_and(|last| last.read.iter().all(|&byte| byte == 0));
        // Two addresses and the command come before the registers.
        let is_cut_before_the_read_ended = is_cut && dropout.unwrap().1 < 3 + read_length;
        let has_error = match &outcome {
            Some(Some(Answer::Pass(pass))) => pass.error.is_some(),
            Some(Some(_)) => false,
            Some(None) | None => true,
        };
        let was_adopted = self.line.is_some();
        let is_part_of_adopting =
            |call: &Call| call.read_length > 2 || call.written == [self.facts.psc0, 0x01];
        let got_past_adopting = !has_error || !calls.iter().all(is_part_of_adopting);
        if !was_adopted && got_past_adopting {
            let found = self.line_in(&reads.last().unwrap().read);
            assert!(
                found == line_before || (is_cut && found == Output::Off),
                "a wrong read was adopted: {calls:02X?}"
            );
            self.line = Some(found);
        }
        if let (Request::SetLine(level), Some(line)) = (request, &mut self.line) {
            *line = output_of(level);
        }
        let moves = self.chip.changes(line, now);
        let is_allowed =
            |&(_, output): &(_, _)| Some(output) == self.line || (is_cut && output == Output::Off);
        assert!(
            moves.iter().all(is_allowed),
            "{request:?} with {fault:?} and {dropout:?} moved the line: {moves:?}"
        );
        assert_eq!(self.chip.changes(Firmware::<C>::BUTTON, now), []);

        if transfers.iter().any(|transfer| !transfer.succeeded) || outcome.is_none() {
            self.last_check = None;
            return if outcome.is_none() {
                "dropped"
            } else {
                "failed"
            };
        }
        if has_error {
            assert!(reads.len() >= 3 && (dropout.is_some() || !cuts.is_empty()));
            self.last_check = None;
            return "reads disagreed";
        }
        match outcome.flatten().unwrap() {
            // A write that was cut short can leave an adopted chip blank again. A check then
            // takes it for a dead bus, rewrites it, and makes the next check due.
            Answer::Pass(pass) if was_adopted && ends_on_a_blank_read => {
                assert_eq!((pass.error, pass.repaired), (None, false));
                self.last_check = None;
                return "pass";
            }
            Answer::Pass(pass) => {
                let is_due = self.is_check_due();
                let read_back = !reads.is_empty();
                assert_eq!(read_back, is_due || !was_adopted);
                self.last_check = if is_due { Some(now) } else { self.last_check };
                // A cut read that happens to give the expected bytes hides what the chip holds.
                let has_hidden_cut = (is_cut && !(read_back && is_cut_before_the_read_ended))
                    || (self.cut_since_check && reads.len() <= cuts.len());
                return self.judge_good_pass(pass, read_back, has_hidden_cut);
            }
            // A pin's read is a single byte, so one that is cut short cannot be told from a high
            // pin.
            _ if dropout.is_some() => return "pin or resend with a dropout",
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

    /// What the line does by these registers, which start at PSC0.
    fn line_in(&self, registers: &[u8]) -> Output {
        let line = C::LEDS.len() - 2;
        match registers[4 + line / 4] >> (2 * (line % 4)) & 0b11 {
            0b00 => self.facts.pick(Output::On, Output::Off),
            0b01 => self.facts.pick(Output::Off, Output::On),
            _ => panic!("the line follows a channel in {registers:02X?}"),
        }
    }

    fn judge_good_pass(
        &mut self,
        pass: Pass<ErrorKind>,
        read_back: bool,
        has_hidden_cut: bool,
    ) -> &'static str {
        assert!(
            !pass.repaired || self.cut_since_repair,
            "a healthy chip was repaired"
        );
        if read_back {
            (self.cut_since_check, self.cut_since_repair) = (has_hidden_cut, has_hidden_cut);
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
