//! The commands on simulated buses. No test here or in `tests/` opens a bus of this machine.

mod arguments;
mod blinkers;
mod check;
mod display;
#[cfg(target_os = "linux")]
mod smbus;

use std::cell::{Cell, RefCell};
use std::io::{self, BufRead};
use std::rc::Rc;
use std::time::Duration;

use clap::ValueEnum;
use embedded_hal::i2c::{I2c, Operation};
use i2c_leds::sim;

use crate::args::{self, Request};
use crate::board::simulated::Device;
use crate::board::{Board, Simulated};
use crate::chips::ChipName;
use crate::commands;
use crate::console::Console;
use crate::failure::Failure;

/// A simulated board that remembers its LEDs after each transfer, and can be interrupted.
struct Bench {
    board: Simulated,
    outputs: RefCell<Vec<Vec<sim::Output>>>,
    /// When the user presses Ctrl-C.
    interrupt: Cell<Duration>,
    catches_interrupts: Cell<bool>,
}

impl Bench {
    /// The chip at its lowest address.
    fn new(chip: ChipName) -> Rc<Self> {
        let address = match chip {
            ChipName::Saa1064 => 0x38,
            ChipName::Pca9553 | ChipName::Pca9533 => 0x62,
            _ => 0x60,
        };
        Self::of(Simulated::new(chip, address))
    }

    fn of(board: Simulated) -> Rc<Self> {
        Rc::new(Self {
            board,
            outputs: RefCell::default(),
            interrupt: Cell::new(Duration::MAX),
            catches_interrupts: Cell::new(false),
        })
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

    fn transfer(&self, operations: &mut [Operation<'_>]) -> io::Result<()> {
        let outcome = self.board.transfer(operations);
        if let (Device::Blinker(chip), [Operation::Write(_)]) = (&self.board.device, operations) {
            self.outputs.borrow_mut().push(chip.outputs());
        }
        outcome
    }

    fn now(&self) -> Duration {
        self.board.now()
    }

    fn sleep(&self, time: Duration) -> Result<(), Failure> {
        self.board.sleep(time)?;
        if self.now() < self.interrupt.get() {
            return Ok(());
        }
        assert!(
            self.catches_interrupts.get(),
            "Ctrl-C would have ended the tool"
        );
        Err(Failure::Interrupted)
    }

    fn catch_interrupts(&self) -> io::Result<()> {
        self.catches_interrupts.set(true);
        Ok(())
    }
}

fn blinkers() -> impl Iterator<Item = ChipName> {
    let chips = ChipName::value_variants().iter().copied();
    chips
        .filter(|&chip| chip != ChipName::Saa1064)
        .inspect(|chip| println!("{chip}"))
}

/// The request of a command line whose words are separated by spaces. `_` is a quoted space.
fn request(line: &str) -> Result<Request, Failure> {
    let words = ["i2c-leds"].into_iter().chain(line.split(' '));
    Request::try_from(args::parse(words.map(|word| word.replace('_', " ").into())).unwrap())
}

/// What a command printed, and the message if it failed.
type Outcome = (String, Result<(), String>);

fn run(board: &Rc<impl Board + 'static>, chip: ChipName, command: &str) -> Outcome {
    answer(board, chip, command, &mut io::empty())
}

fn answer(
    board: &Rc<impl Board + 'static>,
    chip: ChipName,
    command: &str,
    input: &mut dyn BufRead,
) -> Outcome {
    let mut output = anstream::StripStream::new(vec![]);
    let mut console = Console {
        input,
        output: &mut output,
        progress: &mut io::sink(),
    };
    let outcome = request(&format!("--sim --chip {chip} {command}"))
        .and_then(|request| commands::run(&request, &|_| Ok(board.clone()), &mut console));
    (
        String::from_utf8(output.into_inner()).unwrap(),
        outcome.map_err(|failure| failure.to_string()),
    )
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}
