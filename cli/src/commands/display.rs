//! `status` and `show` on the SAA1064.

use std::time::Duration;

use i2c_leds::saa1064::{Font, Frame, Saa1064, Width};

use crate::board::Port;
use crate::console::Console;
use crate::failure::Failure;

const STEP: Duration = Duration::from_millis(400);

/// The driver, and another handle to its board.
pub type Display = (Saa1064<Port>, Port);

pub fn status((mut display, port): Display, console: &mut Console<'_>) -> Result<(), Failure> {
    let flag = match display.read_power_reset()? {
        true => "was set: it has been powered on since the flag was last read",
        false => "was clear: it has kept its power since the flag was last read",
    };
    writeln!(
        console.output,
        "The SAA1064 on {} answers. Its digits cannot be read back.",
        port.board.name()
    )?;
    writeln!(console.output, "Its power-reset flag {flag}.")?;
    Ok(port.draw(console)?)
}

/// A number stands at the right, other text at the left, and what does not fit scrolls.
pub fn frames(text: &str) -> Result<Vec<Frame>, Failure> {
    let is_number = text
        .replace(',', ".")
        .replace('−', "-")
        .parse::<f64>()
        .is_ok()
        && !text.contains(char::is_alphabetic);
    let margins = (0..=if is_number { 3 } else { 0 }).rev();
    match margins
        .map(|margin| Frame::text(&(" ".repeat(margin) + text)))
        .find_map(Result::ok)
    {
        Some(frame) => Ok(vec![frame]),
        None => Ok(Font::STANDARD.scroll(text, Width::Four)?.collect()),
    }
}

pub fn show(
    frames: &[Frame],
    (mut display, port): Display,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    for (place, &frame) in frames.iter().enumerate() {
        if place > 0 {
            port.board.sleep(STEP)?;
        }
        display.show(frame)?;
        port.draw(console)?;
    }
    Ok(())
}
