//! From a request to the command that serves it, on the right driver.

mod answers;
mod check;
mod display;
mod identify;
mod lights;
mod measure;
mod session;
mod walk;
mod wiring;
mod words;

use std::rc::Rc;

use i2c_leds::blinker::{Blinker, Chip};
use i2c_leds::{
    lp3943, lp3944, pca9530, pca9531, pca9532, pca9533, pca9550, pca9551, pca9552, pca9553,
};

use crate::args::{BlinkerCommand, Command, DisplayCommand, Request};
use crate::board::{Board, Port};
use crate::chips::ChipName;
use crate::console::Console;
use crate::failure::Failure;
use identify::Findings;
use session::Session;

/// Opens the board. A request that the chip cannot meet is refused before that.
pub type Connect<'a> = &'a dyn Fn(&mut Console<'_>) -> Result<Rc<dyn Board>, Failure>;

pub fn run(
    request: &Request,
    connect: Connect<'_>,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let command = match &request.command {
        Command::Blinker(command) => command,
        Command::Display(command) => return on_display(request, command, connect, console),
    };
    let run = match request.chip {
        ChipName::Pca9550 => on_blinker::<pca9550::Pca9550Chip>,
        ChipName::Pca9551 => on_blinker::<pca9551::Pca9551Chip>,
        ChipName::Pca9552 | ChipName::IbmPca9552 => on_blinker::<pca9552::Pca9552Chip>,
        ChipName::Pca9553 => on_blinker::<pca9553::Pca9553Chip>,
        ChipName::Pca9530 => on_blinker::<pca9530::Pca9530Chip>,
        ChipName::Pca9531 => on_blinker::<pca9531::Pca9531Chip>,
        ChipName::Pca9532 => on_blinker::<pca9532::Pca9532Chip>,
        ChipName::Pca9533 => on_blinker::<pca9533::Pca9533Chip>,
        ChipName::Lp3943 => on_blinker::<lp3943::Lp3943Chip>,
        ChipName::Lp3944 => on_blinker::<lp3944::Lp3944Chip>,
        ChipName::Saa1064 => unreachable!("the display has only its own commands"),
    };
    run(request, command, connect, console)
}

fn open(
    request: &Request,
    connect: Connect<'_>,
    console: &mut Console<'_>,
) -> Result<Port, Failure> {
    Ok(Port {
        board: connect(console)?,
        address: request.address,
    })
}

fn on_blinker<C: Chip>(
    request: &Request,
    command: &BlinkerCommand,
    connect: Connect<'_>,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    if let BlinkerCommand::Set(_, light) = command {
        // A driver without a bus tells whether the chip has this period at all.
        let unconnected = Blinker::<C, ()>::new((), C::Address::default());
        unconnected.bank().clone().set(C::ALL, *light)?;
    }
    let map = request.chip.map().expect("every blinker has a map");
    let port = open(request, connect, console)?;
    let (mut session, findings) = if request.force {
        (Session::<C>::forced(request.chip, map, &port)?, None)
    } else {
        let (session, findings) = Session::identified(request.chip, map, &port)?;
        findings.warn_if_unsure(console);
        (session, Some(findings))
    };
    let led = |&number: &u8| C::LEDS[usize::from(number)];
    let leds = |numbers: &[u8]| Vec::from_iter(numbers.iter().map(led));
    let mut passed = true;
    match command {
        BlinkerCommand::Status => lights::status(&mut session, console)?,
        BlinkerCommand::Set(named, light) => {
            lights::set(&mut session, &leds(named), *light, console)?
        }
        BlinkerCommand::Walk(named) => {
            session.restoring(|session| walk::walk(session, &leds(named), console))?
        }
        BlinkerCommand::Check(named) => {
            let findings = findings.map_or_else(|| Findings::read(&port, request.chip, map), Ok)?;
            passed = session
                .restoring(|session| check::check(session, led(named), &findings, console))?;
        }
    }
    port.draw(console)?;
    if passed {
        Ok(())
    } else {
        Err(Failure::CheckFailed)
    }
}

fn on_display(
    request: &Request,
    command: &DisplayCommand,
    connect: Connect<'_>,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let options = &request.display;
    match command {
        DisplayCommand::Status => {
            display::status(&open(request, connect, console)?, request.force, console)
        }
        DisplayCommand::Show(text) => {
            let frames = display::frames(text, options.width)?;
            display::show(&frames, options, &open(request, connect, console)?, console)
        }
        DisplayCommand::Wiring => wiring::ask(options, &open(request, connect, console)?, console),
    }
}
