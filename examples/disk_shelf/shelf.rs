//! Keeps the three chips showing the panel, whichever of them fails.

use embedded_hal::i2c::I2c;
use i2c_leds::Millis;
use i2c_leds::pca9552::Pca9552;

use crate::panel::{CHIPS, Panel};

/// How often each chip is checked for a loss of power, and how soon a failed one is tried again.
const CHECK: Millis = Millis(1000);
const RETRY: Millis = Millis(100);

pub struct Shelf<I2C> {
    drivers: [Pca9552<I2C>; CHIPS],
    /// When each chip was last found in order, unless it has failed since.
    checked: [Option<u32>; CHIPS],
}

impl<I2C: I2c> Shelf<I2C> {
    pub fn new(drivers: [Pca9552<I2C>; CHIPS]) -> Self {
        Self {
            drivers,
            checked: [None; CHIPS],
        }
    }

    /// One pass of the main loop. Tells how long it may sleep, if the panel does not change.
    pub fn refresh(&mut self, now_ms: u32, panel: &mut Panel) -> Millis {
        let mut wait = Millis::MAX;
        for (chip, (leds, checked)) in self.drivers.iter_mut().zip(&mut self.checked).enumerate() {
            let fresh = checked
                .take()
                .filter(|&then| now_ms.wrapping_sub(then) < CHECK.0);
            let shown = leds.animate(now_ms, |scene| panel.draw(chip, scene));
            wait = wait.min(match shown {
                Ok(due) if fresh.is_some() || leds.recover().is_ok() => {
                    let age = now_ms.wrapping_sub(*checked.insert(fresh.unwrap_or(now_ms)));
                    due.min(Millis(CHECK.0 - age))
                }
                _ => RETRY,
            });
        }
        wait
    }
}
