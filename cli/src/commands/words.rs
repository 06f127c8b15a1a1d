//! Lights, LEDs and channels in words.

use i2c_leds::blinker::{Bank, Channel, Chip, Selector};
use i2c_leds::{Duty, Light};

pub fn light(light: Light) -> String {
    match light {
        Light::Off => "off".into(),
        Light::On => "on".into(),
        Light::Dim(duty) => format!("dim {}", percent(duty)),
        Light::Blink(period, duty) => {
            format!(
                "blink {:.0} ms, {}",
                period.as_duration().as_secs_f64() * 1e3,
                percent(duty)
            )
        }
    }
}

/// Rounds to whole percent, unless that would read as off or as on.
fn percent(duty: Duty) -> String {
    let decimals = usize::from(matches!(duty.as_256ths(), 1 | 255));
    format!("{:.decimals$} %", f64::from(duty.as_256ths()) / 2.56)
}

/// Names LEDs whose numbers are in order, as in "LED0, LED4-LED7".
pub fn leds(numbers: &[u8]) -> String {
    let runs = numbers
        .chunk_by(|one, next| one + 1 == *next)
        .map(|run| match run {
            [first, _, .., last] => format!("LED{first}-LED{last}"),
            few => Vec::from_iter(few.iter().map(|led| format!("LED{led}"))).join(", "),
        });
    Vec::from_iter(runs).join(", ")
}

/// Names the LEDs on each channel, and says what they do.
pub fn holders<C: Chip>(bank: &Bank<C>) -> String {
    let channels = [Channel::Zero, Channel::One]
        .into_iter()
        .filter_map(|channel| {
            let follows = |led: &C::Led| bank.selector(*led) == Selector::Channel(channel);
            let users = Vec::from_iter(C::LEDS.iter().copied().filter(follows));
            let numbers = Vec::from_iter(users.iter().map(|&led| led.into()));
            Some(format!(
                "{} ({})",
                leds(&numbers),
                light(bank.light(*users.first()?))
            ))
        });
    Vec::from_iter(channels).join(" and ")
}
