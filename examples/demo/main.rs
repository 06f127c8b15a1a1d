//! Five simulated chips on one bus, driven by the real drivers and drawn from the simulator.
//!
//! `cargo run --example demo --features sim`

mod draw;
mod show;

use std::error::Error;
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const LENGTH_MS: u32 = 9000;
const TICK_MS: u32 = 20;

fn main() -> Result<(), Box<dyn Error>> {
    let mut out = io::stdout().lock();
    let animated = out.is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
    let colour = animated && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut show = show::Show::new()?;
    let (start, mut height, mut printed_steps) = (Instant::now(), 0, 0);

    for now in (0..=LENGTH_MS).step_by(TICK_MS as usize) {
        show.run(now)?;
        let mut text = String::new();
        if animated {
            let lines = [draw::board(&show, colour), draw::steps(&show.log)].concat();
            if height > 0 {
                text += &format!("\x1b[{height}A");
            }
            text.extend(lines.iter().map(|line| format!("{line}\x1b[K\n")));
            height = lines.len();
            std::thread::sleep(Duration::from_millis(now.into()).saturating_sub(start.elapsed()));
        } else if show.log.len() > printed_steps || now == LENGTH_MS {
            let lines = [
                draw::board(&show, colour),
                draw::steps(&show.log[printed_steps..]),
            ];
            text = lines.concat().join("\n") + "\n\n";
            printed_steps = show.log.len();
        }
        match out.write_all(text.as_bytes()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            result => result?,
        }
        show.bus.advance(Duration::from_millis(TICK_MS.into()));
    }
    assert_eq!(show.bus.violations(), []);
    Ok(())
}
