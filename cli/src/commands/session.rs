//! A blinker that has been adopted, and the care that every command takes of it.

use i2c_leds::blinker::{Blinker, Chip, Flags};

use crate::board::Port;
use crate::chips::{ChipName, Map};
use crate::failure::Failure;

pub struct Session<C: Chip> {
    pub chip: ChipName,
    map: Map,
    pub port: Port,
    pub leds: Blinker<C, Port>,
}

impl<C: Chip> Session<C> {
    /// Takes over what the chip holds, so that no LED changes unless it is named.
    pub fn adopt(chip: ChipName, map: Map, port: Port) -> Result<Self, Failure> {
        // The port has the real address, which may be one that the driver does not know.
        let mut leds = Blinker::new(port.clone(), C::Address::default());
        leds.adopt()?;
        Ok(Self {
            chip,
            map,
            port,
            leds,
        })
    }

    /// Runs `work`, and then puts every register back, however it ended.
    pub fn restoring<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let psc0 = Map::psc0(self.map.size);
        let values = self.port.read_singly(psc0..self.map.size)?;
        let saved = self.leds.bank().clone();
        self.port.board.catch_signals()?;

        let outcome = work(self);
        let restored = self.leds.update(|bank| {
            *bank = saved;
            Ok(())
        });
        // After a failure the chip may have lost power, so the second try compares every register.
        match restored.or_else(|_| self.leds.recover().map(drop)) {
            Ok(()) => outcome,
            Err(error) => Err(Failure::NotRestored {
                cause: Box::new(error.into()),
                psc0,
                values,
            }),
        }
    }

    /// Names the chip and its place, as in "PCA9552 at 0x60 on /dev/i2c-1".
    pub fn title(&self) -> String {
        let Port { board, address } = &self.port;
        format!("{} at {address:#04X} on {}", self.chip, board.name())
    }
}

pub fn set_of<C: Chip>(leds: &[C::Led]) -> C::Leds {
    leds.iter()
        .fold(C::Leds::empty(), |set, &led| set | led.into())
}
