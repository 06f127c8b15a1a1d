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
use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;

use args::{Request, Target, Task};
use board::{Board, Simulated, Traced};
use console::{Console, RED};
use failure::Failure;

/// This is the exit code that a shell gives for a program that died of SIGPIPE.
const AS_AFTER_SIGPIPE: u8 = 128 + 13;

fn main() -> ExitCode {
    let task = args::parse(std::env::args_os()).unwrap_or_else(|error| error.exit());
    let mut console = Console {
        input: &mut io::stdin().lock(),
        output: &mut anstream::stdout(),
        progress: &mut anstream::stderr(),
    };
    let outcome = match task {
        Task::OnChip(request) => commands::run(
            &request,
            &|console| connect(&request, console),
            &mut console,
        ),
        Task::Completions(shell) => console
            .output
            .write_all(args::completions(shell).as_bytes())
            .map_err(Failure::from),
    };
    let code = match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has gone, as after `| head`.
        Err(Failure::Console(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            #[cfg(target_os = "linux")]
            board::signals::note_broken_pipe();
            ExitCode::from(AS_AFTER_SIGPIPE)
        }
        Err(failure) => {
            let _ = writeln!(console.progress, "{RED}error:{RED:#} {failure}");
            failure.exit_code().into()
        }
    };
    #[cfg(target_os = "linux")]
    board::signals::end_as_caught();
    code
}

fn connect(request: &Request, console: &mut Console<'_>) -> Result<Rc<dyn Board>, Failure> {
    let address = request.address;
    let simulated = || Simulated::new(request.chip, address, request.display.orders);
    let board = match &request.target {
        Target::Sim => Rc::new(simulated()),
        Target::Bus(path) => open_bus(path, address, console).map_err(|cause| Failure::Open {
            path: path.clone(),
            address,
            cause,
        })?,
    };
    Ok(match request.trace {
        true => Rc::new(Traced::new(board, &simulated())),
        false => board,
    })
}

#[cfg(target_os = "linux")]
fn open_bus(path: &Path, address: u8, console: &mut Console<'_>) -> io::Result<Rc<dyn Board>> {
    let say_so = || {
        let path = path.display();
        let _ = writeln!(
            console.progress,
            "Waiting for another command to finish with {path}..."
        );
    };
    Ok(Rc::new(board::Linux::open(path, address, say_so)?))
}

#[cfg(not(target_os = "linux"))]
fn open_bus(_: &Path, _: u8, _: &mut Console<'_>) -> io::Result<Rc<dyn Board>> {
    Err(io::ErrorKind::Unsupported.into())
}
