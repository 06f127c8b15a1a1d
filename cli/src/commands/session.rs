//! A blinker that has been adopted, and the care that every command takes of it.

use i2c_leds::Light;
use i2c_leds::blinker::{Blinker, Chip, Flags};

use super::words;
use crate::board::Port;
use crate::chips::ChipName;
use crate::failure::Failure;

pub struct Session<C: Chip> {
    pub chip: ChipName,
    pub address: C::Address,
    pub port: Port,
    pub leds: Blinker<C, Port>,
}

impl<C: Chip> Session<C> {
    /// Takes over what the chip holds, so that no LED changes unless it is named.
    pub fn adopt(chip: ChipName, address: C::Address, port: Port) -> Result<Self, Failure> {
        let mut leds = Blinker::new(port.clone(), address);
        leds.adopt()?;
        Ok(Self {
            chip,
            address,
            port,
            leds,
        })
    }

    /// Fails if a pin that this chip would pull low reads high.
    pub fn confirm_chip(&mut self) -> Result<(), Failure> {
        let high = self.leds.read_inputs()?;
        let high_though = |light| -> Vec<u8> {
            let leds = C::LEDS
                .iter()
                .filter(|&&led| high.contains(led.into()) && self.leds.light(led) == light);
            leds.map(|&led| led.into()).collect()
        };
        let wrong = high_though(Light::On);
        if wrong.is_empty() {
            return Ok(());
        }
        // To a chip with the opposite meanings, it is the other pins that must be low.
        let wrong_for_opposite = high_though(Light::Off);
        let fitting = self
            .chip
            .opposites()
            .iter()
            .filter(|(_, count)| wrong_for_opposite.iter().all(|led| led >= count));
        Err(Failure::WrongChip {
            named: self.chip,
            pins: words::leds(&wrong),
            fitting: fitting.map(|&(chip, _)| chip).collect(),
        })
    }

    /// Runs `work`, and then puts every register back, however it ended.
    pub fn restoring<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        self.port.board.catch_interrupts()?;
        let saved = self.leds.bank().clone();
        let outcome = work(self);
        let restored = self.leds.update(|bank| {
            *bank = saved;
            Ok(())
        });
        match restored.or_else(|_| self.leds.flush()) {
            Ok(()) => outcome,
            Err(error) => Err(Failure::NotRestored(Box::new(error.into()))),
        }
    }

    /// Such as "PCA9552 at 0x60 on /dev/i2c-1".
    pub fn title(&self) -> String {
        let address: u8 = self.address.into();
        format!(
            "{} at {address:#04X} on {}",
            self.chip,
            self.port.board.name()
        )
    }
}

pub fn set_of<C: Chip>(leds: &[C::Led]) -> C::Leds {
    leds.iter()
        .fold(C::Leds::empty(), |set, &led| set | led.into())
}
