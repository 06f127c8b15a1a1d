//! The board of `--sim`, on which time passes at once.

use std::io;
use std::time::Duration;

use embedded_hal::i2c::{I2c, Operation};
use i2c_leds::sim;

use super::Board;
use crate::chips::ChipName;
use crate::failure::Failure;

const COLUMNS: u16 = 64;

pub struct Simulated {
    pub bus: sim::Bus,
    pub address: u8,
    pub device: Device,
}

pub enum Device {
    Blinker(sim::Blinker),
    Display(sim::Display),
}

impl Simulated {
    pub fn new(chip: ChipName, address: u8) -> Self {
        let bus = sim::Bus::new();
        let device = match chip.model() {
            Some(model) => bus.add_blinker(model, address).map(Device::Blinker),
            None => bus.add_display(address).map(Device::Display),
        };
        let device = device.expect("the bus is empty, and the driver has accepted the address");
        Self {
            bus,
            address,
            device,
        }
    }
}

impl Board for Simulated {
    fn name(&self) -> String {
        "the simulator".into()
    }

    fn transfer(&self, operations: &mut [Operation<'_>]) -> io::Result<()> {
        let outcome = self.bus.clone().transaction(self.address, operations);
        outcome.map_err(|kind| io::Error::other(kind.to_string()))
    }

    fn now(&self) -> Duration {
        self.bus.now()
    }

    fn sleep(&self, time: Duration) -> Result<(), Failure> {
        self.bus.advance(time);
        Ok(())
    }

    fn picture(&self) -> Option<String> {
        Some(match &self.device {
            Device::Display(chip) => chip.picture().to_string(),
            Device::Blinker(chip) => {
                // The command's own time or, if it took none, at least two of the slowest blink.
                let periods = chip.outputs().into_iter().map(|output| match output {
                    sim::Output::Pulsed { period, .. } => 2 * period,
                    _ => Duration::ZERO,
                });
                let end = match self.now() {
                    Duration::ZERO => periods.fold(Duration::from_secs(2), Duration::max),
                    now => now,
                };
                let timeline = chip.timeline(Duration::ZERO..end, COLUMNS);
                format!(
                    "The simulated LEDs over {:.1} s:\n{timeline}",
                    end.as_secs_f32()
                )
            }
        })
    }
}
