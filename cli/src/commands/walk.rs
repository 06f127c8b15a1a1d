//! `walk`: which LED is which.

use std::time::Duration;

use i2c_leds::blinker::Chip;

use super::session::{Session, set_of};
use crate::console::Console;
use crate::failure::Failure;

const LIT_FOR: Duration = Duration::from_secs(1);

pub fn walk<C: Chip>(
    session: &mut Session<C>,
    named: &[C::Led],
    console: &mut Console<'_>,
) -> Result<(), Failure> {
    let all = set_of::<C>(named);
    for (place, &led) in (1..).zip(named) {
        session.leds.update(|bank| {
            bank.off(all);
            bank.on(led);
            Ok(())
        })?;
        let number: u8 = led.into();
        writeln!(
            console.output,
            "LED{number:<2} is lit  ({place} of {})",
            named.len()
        )?;
        session.port.board.sleep(LIT_FOR)?;
    }
    Ok(())
}
