//! `status`, `on`, `off`, `dim` and `blink`.

use i2c_leds::blinker::{Chip, Flags};
use i2c_leds::{Error, Light, Refusal};

use super::session::{Session, set_of};
use super::words;
use crate::console::Console;
use crate::failure::Failure;

pub fn status<C: Chip>(session: &mut Session<C>, console: &mut Console<'_>) -> Result<(), Failure> {
    let high = session.leds.read_inputs()?;
    writeln!(console.output, "{}", session.title())?;
    for &led in C::LEDS {
        let level = if high.contains(led.into()) {
            "high"
        } else {
            "low"
        };
        writeln!(console.output, "{:28} pin {level}", line(session, led))?;
    }
    Ok(())
}

/// Sets the LEDs, and prints the period and duty that they really got.
pub fn set<C: Chip>(
    session: &mut Session<C>,
    named: &[C::Led],
    light: Light,
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let leds = set_of::<C>(named);
    match session.leds.set(leds, light) {
        Err(Error::Refused(Refusal::NoFreeChannel)) => {
            let holders = words::holders(session.leds.bank());
            return Err(Failure::NoFreeChannel { holders });
        }
        outcome => outcome?,
    }
    for &led in named {
        writeln!(console.output, "{}", line(session, led))?;
    }
    Ok(())
}

fn line<C: Chip>(session: &Session<C>, led: C::Led) -> String {
    let number: u8 = led.into();
    format!("LED{number:<2} {}", words::light(session.leds.light(led)))
}
