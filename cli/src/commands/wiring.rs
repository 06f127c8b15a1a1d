//! `wiring`: how a board connects its segments and digits.

use i2c_leds::saa1064::{Frame, Width, Wiring};

use super::answers::choose;
use super::display::{driver, put};
use crate::args::{DisplayOptions, Orders};
use crate::board::Port;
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

pub fn ask(
    options: &DisplayOptions,
    port: &Port,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    writeln!(console.output, "{INTRODUCTION}")?;
    let count = options.width as usize;
    let mut display = driver(port, Wiring::STANDARD);
    let mut light = |mut digits: [u8; 4], console: &mut Console<'_>| {
        digits[count..].fill(0);
        put(&mut display, Frame::from_bytes(digits), options)?;
        Ok::<_, Failure>(port.draw(console)?)
    };

    let mut segments = [None; 8];
    for bit in 0..8 {
        light([1 << bit; 4], console)?;
        let question = "Which segment is lit (a to g, or p)?";
        segments[choose(console, question, &SEGMENTS, &segments)?] = Some(bit);
    }
    let mut digits = [None; 4];
    for digit in 1..=options.width as u8 {
        light(
            [1, 2, 3, 4].map(|other| if other == digit { 0xFF } else { 0 }),
            console,
        )?;
        let question = format!("Which digit is lit (1 to {count}, from the left)?");
        digits[choose(console, &question, &PLACES[..count], &digits)?] = Some(digit);
    }
    let orders = Orders {
        segments: segments.map(Option::unwrap_or_default),
        // The digits that a board lacks keep their standard places.
        digits: std::array::from_fn(|place| {
            digits[place].unwrap_or(Orders::STANDARD.digits[place])
        }),
    };
    report(orders, options, port, console)
}

fn report(
    orders: Orders,
    options: &DisplayOptions,
    port: &Port,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let (sample, digits_option) = match options.width {
        Width::Two => ("1.2", "--digits 2 "),
        Width::Four => ("12.34", ""),
    };
    put(
        &mut driver(port, orders.wiring()?),
        Frame::text(sample)?,
        options,
    )?;
    port.draw(console)?;
    let Orders { segments, digits } = orders;
    writeln!(
        console.output,
        "\nThe display should now read {sample}. Give this to the tool:\n\n\
         {digits_option}--wiring {orders}\n\n\
         In firmware, pass this to `with_wiring`:\n\n\
         const WIRING: Wiring = i2c_leds::checked!(Wiring::new({segments:?}, {digits:?}));"
    )?;
    Ok(())
}
