//! `i2c-leds`: a tool for the first hour with a new board. `docs/bring-up.md` is its manual.

mod args;
mod board;
mod chips;
mod commands;
mod console;
mod failure;
#[cfg(test)]
mod tests;

use std::io;
use std::process::ExitCode;
use std::rc::Rc;

use args::{Request, Target};
use board::{Board, Simulated};
use console::Console;
use failure::Failure;

fn main() -> ExitCode {
    let arguments = args::parse(std::env::args_os()).unwrap_or_else(|error| error.exit());
    let mut console = Console {
        input: &mut io::stdin().lock(),
        output: &mut anstream::stdout(),
        progress: &mut anstream::stderr(),
    };
    let outcome = Request::try_from(arguments).and_then(|request| {
        commands::run(
            &request,
            &|address| connect(&request, address),
            &mut console,
        )
    });
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has gone, as after `| head`.
        Err(Failure::Console(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::FAILURE
        }
        Err(failure) => {
            let _ = writeln!(
                console.progress,
                "{RED}error:{RED:#} {failure}",
                RED = console::RED
            );
            ExitCode::FAILURE
        }
    }
}

fn connect(request: &Request, address: u8) -> Result<Rc<dyn Board>, Failure> {
    match &request.target {
        Target::Sim => Ok(Rc::new(Simulated::new(request.chip, address))),
        #[cfg(target_os = "linux")]
        Target::Bus(path) => Ok(Rc::new(board::Linux::open(path, address)?)),
        #[cfg(not(target_os = "linux"))]
        Target::Bus(path) => Err(Failure::Open(
            path.clone(),
            address,
            io::ErrorKind::Unsupported.into(),
        )),
    }
}
