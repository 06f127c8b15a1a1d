//! From a request to the command that serves it, on the right driver.

mod check;
mod display;
mod lights;
mod measure;
mod session;
mod walk;
mod wiring;
mod words;

use std::rc::Rc;

use i2c_leds::blinker::Chip;
use i2c_leds::saa1064::{self, Saa1064};
use i2c_leds::{
    lp3943, lp3944, pca9530, pca9531, pca9532, pca9533, pca9550, pca9551, pca9552, pca9553,
};

use crate::args::{Command, Request};
use crate::board::{Board, Port};
use crate::chips::ChipName;
use crate::console::Console;
use crate::failure::Failure;
use session::Session;

/// Opens the board for an address. A request that cannot be met is refused before that.
pub type Connect<'a> = &'a dyn Fn(u8) -> Result<Rc<dyn Board>, Failure>;

pub fn run(
    request: &Request,
    connect: Connect<'_>,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let run = match request.chip {
        ChipName::Pca9550 => on_blinker::<pca9550::Pca9550Chip>,
        ChipName::Pca9551 => on_blinker::<pca9551::Pca9551Chip>,
        ChipName::Pca9552 => on_blinker::<pca9552::Pca9552Chip>,
        ChipName::Pca9553 => on_blinker::<pca9553::Pca9553Chip>,
        ChipName::Pca9530 => on_blinker::<pca9530::Pca9530Chip>,
        ChipName::Pca9531 => on_blinker::<pca9531::Pca9531Chip>,
        ChipName::Pca9532 => on_blinker::<pca9532::Pca9532Chip>,
        ChipName::Pca9533 => on_blinker::<pca9533::Pca9533Chip>,
        ChipName::Lp3943 => on_blinker::<lp3943::Lp3943Chip>,
        ChipName::Lp3944 => on_blinker::<lp3944::Lp3944Chip>,
        ChipName::Saa1064 => on_display,
    };
    run(request, connect, console)
}

fn on_blinker<C: Chip>(
    request: &Request,
    connect: Connect<'_>,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let address = request
        .address
        .map_or(Ok(C::Address::default()), C::Address::try_from)?;
    let named = match &request.command {
        Command::Status => C::LEDS.to_vec(),
        Command::Set(list, _) | Command::Walk(list) | Command::Check(list) => {
            list.on::<C>(request.chip)?
        }
        Command::Show(_) | Command::Wiring => return Err(Failure::NotForThisChip(request.chip)),
    };
    let port = Port::new(connect(address.into())?);
    let mut session = Session::<C>::adopt(request.chip, address, port.clone())?;
    if !request.force {
        session.confirm_chip()?;
    }
    let mut passed = true;
    match request.command {
        Command::Set(_, light) => lights::set(&mut session, &named, light, console)?,
        Command::Walk(_) => session.restoring(|session| walk::walk(session, &named, console))?,
        Command::Check(_) => {
            passed = session.restoring(|session| check::check(session, named[0], console))?
        }
        _ => lights::status(&mut session, console)?,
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
    connect: Connect<'_>,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let address = request
        .address
        .map_or(Ok(saa1064::Address::default()), saa1064::Address::new)?;
    let open = || {
        let port = Port::new(connect(address.into())?);
        Ok::<_, Failure>((Saa1064::new(port.clone(), address), port))
    };
    match &request.command {
        Command::Status => display::status(open()?, console),
        Command::Show(text) => display::show(&display::frames(text)?, open()?, console),
        Command::Wiring => wiring::ask(open()?, console),
        _ => Err(Failure::NotForThisChip(request.chip)),
    }
}
