//! A blinker that has been adopted, and the care that every command takes of it.

use i2c_leds::blinker::{Blinker, Channel, Chip, Flags, Selector};

use super::identify::Findings;
use crate::board::Port;
use crate::chips::{ChipName, Encoding, Map};
use crate::failure::Failure;

/// How often the tool reads a chip in the hope of two reads that agree.
const TRIES: usize = 3;

pub struct Session<C: Chip> {
    pub chip: ChipName,
    map: Map,
    pub port: Port,
    pub leds: Blinker<C, Port>,
}

impl<C: Chip> Session<C> {
    /// Identifies the chip, and takes its registers over from a read that agrees with that.
    pub fn identified(chip: ChipName, map: Map, port: &Port) -> Result<(Self, Findings), Failure> {
        for _ in 0..TRIES {
            let findings = Findings::read(port, chip, map)?;
            findings.confirm()?;
            let session = Self::adopt(chip, map, port)?;
            if session.registers() == findings.settings() {
                return Ok((session, findings));
            }
        }
        Err(Failure::ReadsDisagree)
    }

    /// Takes over whatever answers. It prefers two reads that agree, but goes on without.
    pub fn forced(chip: ChipName, map: Map, port: &Port) -> Result<Self, Failure> {
        let mut session = Self::adopt(chip, map, port)?;
        for _ in 1..TRIES {
            let earlier = session.registers();
            session.leds.adopt()?;
            if session.registers() == earlier {
                break;
            }
        }
        Ok(session)
    }

    /// Takes over what the chip holds, so that no LED changes unless it is named.
    fn adopt(chip: ChipName, map: Map, port: &Port) -> Result<Self, Failure> {
        // The port has the real address, which may be one that the driver does not know.
        let mut leds = Blinker::new(port.clone(), C::Address::default());
        leds.adopt()?;
        Ok(Self {
            chip,
            map,
            port: port.clone(),
            leds,
        })
    }

    /// The driver's copy of the registers from PSC0 on, with zeros for LEDs that the chip lacks.
    fn registers(&self) -> Vec<u8> {
        let bank = self.leds.bank();
        let code = |led| match (bank.selector(led), self.map.encoding) {
            (Selector::On, Encoding::ZeroIsOn) | (Selector::Off, Encoding::ZeroIsOff) => 0b00,
            (Selector::On | Selector::Off, _) => 0b01,
            (Selector::Channel(Channel::Zero), _) => 0b10,
            (Selector::Channel(Channel::One), _) => 0b11,
        };
        let selectors = |four: &[C::Led]| four.iter().rfold(0, |byte, &led| byte << 2 | code(led));
        let timers = [Channel::Zero, Channel::One].map(|channel| bank.timer(channel));
        let timers = timers.iter().flat_map(|timer| [timer.psc, timer.pwm]);
        timers.chain(C::LEDS.chunks(4).map(selectors)).collect()
    }

    /// Runs `work`, and then puts every register back, however it ended.
    pub fn restoring<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let psc0 = Map::psc0(self.map.size);
        let values = self.registers();
        let saved = self.leds.bank().clone();
        self.port.board.catch_signals()?;

        let outcome = work(self);
        let restored = self.leds.update(|bank| {
            *bank = saved;
            Ok(())
        });
        // After a failure the chip may have lost power, so the second try writes every register.
        match restored.or_else(|_| self.leds.resend()) {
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
