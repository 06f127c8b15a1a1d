//! The commands on simulated buses. No test here or in `tests/` opens a bus of this machine.

#[cfg(target_os = "linux")]
mod adapters;
mod arguments;
mod blinkers;
mod check;
mod dead_bus;
mod display;
mod identity;

use std::cell::{Cell, RefCell};
use std::io::{self, BufRead};
use std::rc::Rc;
use std::time::Duration;

use clap::ValueEnum;
use embedded_hal::i2c::{I2c, Operation};
use i2c_leds::sim;

use crate::args::{self, Orders, Request, Task};
use crate::board::simulated::Device;
use crate::board::{Board, Fault, Interrupted, Simulated};
use crate::chips::ChipName;
use crate::commands;
use crate::console::Console;

/// Runs after each transfer, and may change what was read or fail it.
type Tampering = Box<dyn Fn(&Bench, &mut [Operation<'_>]) -> Result<(), Fault>>;

/// A simulated board that remembers its LEDs after each transfer, and can be interrupted.
struct Bench {
    board: Simulated,
    outputs: RefCell<Vec<Vec<sim::Output>>>,
    /// When the user presses Ctrl-C.
    interrupt: Cell<Duration>,
    catches_signals: Cell<bool>,
    tampering: RefCell<Tampering>,
    /// What the last command wrote to standard error.
    progress: RefCell<String>,
}

impl Bench {
    /// The chip at its lowest address.
    fn new(chip: ChipName) -> Rc<Self> {
        Self::wired(chip, Orders::STANDARD)
    }

    fn wired(chip: ChipName, orders: Orders) -> Rc<Self> {
        Rc::new(Self {
            board: Simulated::new(chip, *chip.addresses().start(), orders),
            outputs: RefCell::default(),
            interrupt: Cell::new(Duration::MAX),
            catches_signals: Cell::new(false),
            tampering: RefCell::new(Box::new(|_, _| Ok(()))),
            progress: RefCell::default(),
        })
    }

    fn tamper(
        &self,
        tampering: impl Fn(&Self, &mut [Operation<'_>]) -> Result<(), Fault> + 'static,
    ) {
        *self.tampering.borrow_mut() = Box::new(tampering);
    }

    fn chip(&self) -> &sim::Blinker {
        let Device::Blinker(chip) = &self.board.device else {
            panic!("it is a display")
        };
        chip
    }

    fn display(&self) -> &sim::Display {
        let Device::Display(chip) = &self.board.device else {
            panic!("it is a blinker")
        };
        chip
    }

    fn write(&self, bytes: &[u8]) {
        self.board
            .bus
            .clone()
            .write(self.board.address, bytes)
            .unwrap();
        self.board.bus.take_traffic();
    }

    /// The transfers since the last call that wrote a register.
    fn writes(&self) -> Vec<Vec<u8>> {
        let transfers = self.board.bus.take_traffic().transfers.into_iter();
        transfers
            .map(|transfer| transfer.written)
            .filter(|bytes| bytes.len() > 1)
            .collect()
    }
}

impl Board for Bench {
    fn name(&self) -> String {
        "the bench".into()
    }

    fn transfer(&self, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        let outcome = self.board.transfer(operations);
        if let (Device::Blinker(chip), [Operation::Write(_)]) = (&self.board.device, &operations) {
            self.outputs.borrow_mut().push(chip.outputs());
        }
        outcome.and(self.tampering.borrow()(self, operations))
    }

    fn now(&self) -> Duration {
        self.board.now()
    }

    fn sleep(&self, time: Duration) -> Result<(), Interrupted> {
        self.board.sleep(time)?;
        if self.now() < self.interrupt.get() {
            return Ok(());
        }
        assert!(
            self.catches_signals.get(),
            "Ctrl-C would have ended the tool"
        );
        Err(Interrupted)
    }

    fn catch_signals(&self) -> io::Result<()> {
        self.catches_signals.set(true);
        Ok(())
    }
}

fn blinkers() -> impl Iterator<Item = ChipName> {
    let chips = ChipName::value_variants().iter().copied();
    chips.filter(|&chip| chip != ChipName::Saa1064)
}

/// The request of a command line whose words are separated by spaces. `_` is a quoted space.
fn request(line: &str) -> Result<Request, String> {
    let words = ["i2c-leds"].into_iter().chain(line.split(' '));
    match args::parse(words.map(|word| word.replace('_', " ").into())) {
        Ok(Task::OnChip(request)) => Ok(request),
        Ok(Task::Completions(_)) => panic!("it needs no chip"),
        Err(error) => Err(error.to_string()),
    }
}

/// What a command printed, and the message if it failed.
type Outcome = (String, Result<(), String>);

fn run(bench: &Rc<Bench>, chip: ChipName, command: &str) -> Outcome {
    answer(bench, chip, command, &mut io::empty())
}

fn answer(bench: &Rc<Bench>, chip: ChipName, command: &str, input: &mut dyn BufRead) -> Outcome {
    run_on(bench.clone(), &bench.progress, chip, command, input)
}

fn run_on(
    board: Rc<dyn Board>,
    progress: &RefCell<String>,
    chip: ChipName,
    command: &str,
    input: &mut dyn BufRead,
) -> Outcome {
    let line = format!("--sim --chip {} {command}", chip.option_value());
    // A failing test then shows which command it was on.
    println!("{line}");
    let [mut output, mut errors] = [(); 2].map(|()| anstream::StripStream::new(vec![]));
    let mut console = Console {
        input,
        output: &mut output,
        progress: &mut errors,
    };
    let outcome = request(&line).and_then(|request| {
        let outcome = commands::run(&request, &|_| Ok(board.clone()), &mut console);
        outcome.map_err(|failure| failure.to_string())
    });
    let [output, errors] =
        [output, errors].map(|text| String::from_utf8(text.into_inner()).unwrap());
    progress.replace(errors);
    (output, outcome)
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}
