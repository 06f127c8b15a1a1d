//! `wiring`: how a board connects its segments and digits.

use i2c_leds::saa1064::{Frame, Wiring};

use super::display::Display;
use crate::console::Console;
use crate::failure::Failure;

const INTRODUCTION: &str = "\
The display will light one segment at a time, and then one digit at a time.
Type what you see. If nothing lights, give an answer that your board has no use for.

   aaa
  f   b
   ggg      1 2 3 4
  e   c
   ddd  p";

/// The answers that stand for each segment, from a to the point, and for each place from the left.
const SEGMENTS: [&[&str]; 8] = [
    &["a"],
    &["b"],
    &["c"],
    &["d"],
    &["e"],
    &["f"],
    &["g"],
    &["p", "dp", "point", "."],
];
const PLACES: [&[&str]; 4] = [&["1"], &["2"], &["3"], &["4"]];

pub fn ask((mut display, port): Display, console: &mut Console<'_>) -> Result<(), Failure> {
    writeln!(console.output, "{INTRODUCTION}")?;
    let mut segments = [None; 8];
    for bit in 0..8 {
        display.show(Frame::from_bytes([1 << bit; 4]))?;
        port.draw(console)?;
        let segment = choose(
            console,
            "Which segment is lit (a to g, or p)?",
            &SEGMENTS,
            &segments,
        )?;
        segments[segment] = Some(bit);
    }
    let mut digits = [None; 4];
    for digit in 1..=4 {
        display.show(Frame::from_bytes(
            [1, 2, 3, 4].map(|other| if other == digit { 0xFF } else { 0 }),
        ))?;
        port.draw(console)?;
        let place = choose(
            console,
            "Which digit is lit (1 to 4, from the left)?",
            &PLACES,
            &digits,
        )?;
        digits[place] = Some(digit);
    }

    let (segments, digits) = (
        segments.map(Option::unwrap_or_default),
        digits.map(Option::unwrap_or_default),
    );
    display
        .with_wiring(Wiring::new(segments, digits)?)
        .show(Frame::fixed(1234, 2)?)?;
    port.draw(console)?;
    writeln!(
        console.output,
        "\nThe display should now read 12.34. Pass this to `with_wiring`:\n"
    )?;
    writeln!(
        console.output,
        "const WIRING: Wiring = match Wiring::new({segments:?}, {digits:?}) {{ Ok(wiring) => wiring, Err(_) => panic!() }};"
    )?;
    Ok(())
}

/// Asks until the answer is a choice that has not been `taken`, and gives its index.
fn choose(
    console: &mut Console<'_>,
    question: &str,
    choices: &[&[&str]],
    taken: &[Option<u8>],
) -> Result<usize, Failure> {
    loop {
        write!(console.output, "{question} ")?;
        console.output.flush()?;
        let mut line = vec![];
        if console.input.read_until(b'\n', &mut line)? == 0 {
            return Err(Failure::NoMoreAnswers);
        }
        let answer = String::from_utf8_lossy(&line)
            .trim_start_matches('\u{FEFF}')
            .trim()
            .to_lowercase();
        let problem = match choices
            .iter()
            .position(|names| names.contains(&answer.as_str()))
        {
            Some(index) if taken[index].is_none() => return Ok(index),
            Some(_) => "was given before",
            None => "is not one of the choices",
        };
        let left = choices
            .iter()
            .zip(taken)
            .filter(|(_, taken)| taken.is_none());
        let left = Vec::from_iter(left.map(|(names, _)| names[0])).join(" ");
        writeln!(
            console.output,
            "{answer:?} {problem}. These are left: {left}"
        )?;
    }
}
