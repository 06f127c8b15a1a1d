//! `status` and `show` on the SAA1064.

use std::time::Duration;

use embedded_hal::i2c::Operation::Read;
use i2c_leds::saa1064::{Address, Font, Frame, Saa1064, Width, Wiring};

use crate::args::{DisplayOptions, plain_dashes};
use crate::board::Port;
use crate::console::Console;
use crate::failure::Failure;

const SCROLL_STEP: Duration = Duration::from_millis(400);

/// The only bit of the status byte.
const POWER_RESET: u8 = 0x80;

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

pub fn status(port: &Port, force: bool, console: &mut Console<'_>) -> Result<(), Failure> {
    // The driver gives only the flag, and the other bits tell whether this is an SAA1064 at all.
    let mut status = [0];
    port.transfer(&mut [Read(&mut status)])?;
    let [status] = status;
    if status & !POWER_RESET != 0 && !force {
        return Err(Failure::ImpossibleStatus(status));
    }
    let flag = match status & POWER_RESET != 0 {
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
    let text = &plain_dashes(text.trim_end_matches(['\r', '\n']));
    let is_number =
        text.replace(',', ".").parse::<f64>().is_ok() && !text.contains(char::is_alphabetic);
    let mut margins = (0..if is_number { width as usize } else { 1 }).rev();
    if let Some(frame) = margins.find_map(|margin| fitting(&(" ".repeat(margin) + text), width)) {
        return Ok(vec![frame]);
    }
    let frames = Font::STANDARD.scroll(text, width)?;
    let dark = ends_on_part_of_a_number(text, width).then_some(Frame::BLANK);
    Ok(frames.chain(dark).collect())
}

fn fitting(text: &str, width: Width) -> Option<Frame> {
    let fits = |frame: &Frame| {
        frame.bytes()[width as usize..]
            .iter()
            .all(|&segments| segments == 0)
    };
    Frame::text(text).ok().filter(fits)
}

/// Tells whether the end of a text that scrolls would read as another number than the whole does.
fn ends_on_part_of_a_number(text: &str, width: Width) -> bool {
    // Each try lays out the rest of the text. A run of blank characters can be of any length and
    // still fit, so only its two ends are tried, which keeps the time linear.
    let is_blank =
        |character: char| Frame::text(character.encode_utf8(&mut [0; 4])) == Ok(Frame::BLANK);
    let is_within_blanks =
        |start: usize| text[..start].ends_with(is_blank) && text[start..].starts_with(is_blank);
    let starts = text.char_indices().rev().map(|(start, _)| start);
    let start = starts
        .filter(|&start| !is_within_blanks(start))
        .take_while(|&start| fitting(&text[start..], width).is_some())
        .last();
    let (hidden, shown) = text.split_at(start.unwrap_or(0));
    let has_digit = |part: &str| part.contains(|character: char| character.is_ascii_digit());
    has_digit(shown) && (has_digit(hidden) || hidden.ends_with(['-', '.', ',']))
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

#[cfg(test)]
mod tests {
    use super::*;

    /// These would take many minutes if the time grew with the square of the length.
    #[test]
    fn long_runs_of_blank_characters_scroll_like_short_ones() {
        const LONG: usize = 50_000;
        let scrolled = |text: String| frames(&text, Width::Four).unwrap();
        // Each space is one more frame, and the part of the number is followed by a dark one.
        assert_eq!(
            scrolled(format!("12345{}", " ".repeat(LONG))).len(),
            LONG + 3
        );
        for blank in ["\u{200B}", "\u{0301}"] {
            let [long, short] =
                [LONG, 1].map(|count| scrolled(format!("123{}45", blank.repeat(count))));
            assert_eq!(long, short);
            assert_eq!(long.last(), Some(&Frame::BLANK));
        }
    }
}
