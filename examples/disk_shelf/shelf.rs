//! Keeps the three chips showing the panel, whichever of them fails.

use embedded_hal::i2c::I2c;
use i2c_leds::pca9552::Pca9552;
use i2c_leds::{Millis, Watched};

use crate::panel::{CHIPS, Panel};

pub struct Shelf<I2C>([Watched<Pca9552<I2C>>; CHIPS]);

impl<I2C: I2c> Shelf<I2C> {
    pub fn new(drivers: [Pca9552<I2C>; CHIPS]) -> Self {
        Self(drivers.map(|driver| Watched::new(driver, Millis(1000))))
    }

    /// One iteration of the main loop. Tells how long it may sleep, if the panel does not change.
    pub fn refresh(&mut self, now_ms: u32, panel: &mut Panel) -> Millis {
        let mut wait = Millis::MAX;
        for (chip, leds) in self.0.iter_mut().enumerate() {
            let pass = leds.animate(now_ms, |scene| panel.draw(chip, scene));
            wait = wait.min(pass.wait);
        }
        wait
    }
}
