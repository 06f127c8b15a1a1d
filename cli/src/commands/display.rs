//! `status` and `show` on the SAA1064.

use std::time::Duration;

use i2c_leds::saa1064::{Address, Font, Frame, Saa1064, Width, Wiring};

use crate::args::DisplayOptions;
use crate::board::Port;
use crate::console::Console;
use crate::failure::Failure;

const SCROLL_STEP: Duration = Duration::from_millis(400);

pub type Display = Saa1064<Port, Wiring>;

/// The port has the real address, so the driver's does not matter.
pub fn driver(port: &Port, wiring: Wiring) -> Display {
    Saa1064::new(port.clone(), Address::default()).with_wiring(wiring)
}

/// Sends a frame together with the settings, so that the display never runs at the wrong ones.
pub fn put(display: &mut Display, frame: Frame, options: &DisplayOptions) -> Result<(), Failure> {
    Ok(display.update(|bank| {
        bank.set_current(options.current);
        bank.set_width(options.width)?;
        bank.show(frame)
    })?)
}

pub fn status(port: &Port, console: &mut Console<'_>) -> Result<(), Failure> {
    let flag = match driver(port, Wiring::STANDARD).read_power_reset()? {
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
pub fn frames(text: &str, width: Width) -> Result<Vec<Frame>, Failure> {
    let is_number = text
        .replace(',', ".")
        .replace('−', "-")
        .parse::<f64>()
        .is_ok()
        && !text.contains(char::is_alphabetic);
    let digits = width as usize;
    let margins = (0..if is_number { digits } else { 1 }).rev();
    match margins
        .filter_map(|margin| Frame::text(&(" ".repeat(margin) + text)).ok())
        .find(|frame| {
            frame.bytes()[digits..]
                .iter()
                .all(|&segments| segments == 0)
        }) {
        Some(frame) => Ok(vec![frame]),
        None => Ok(Font::STANDARD.scroll(text, width)?.collect()),
    }
}

pub fn show(
    frames: &[Frame],
    options: &DisplayOptions,
    port: &Port,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let mut display = driver(port, options.orders.wiring()?);
    for (place, &frame) in frames.iter().enumerate() {
        if place > 0 {
            port.board.sleep(SCROLL_STEP)?;
        }
        put(&mut display, frame, options)?;
        port.draw(console)?;
    }
    Ok(())
}
