//! The board of `--sim`, on which time passes at once.

use std::io;
use std::time::Duration;

use embedded_hal::i2c::{ErrorKind, I2c, Operation};
use i2c_leds::sim;

use super::{Board, Fault, Interrupted};
use crate::args::Orders;
use crate::chips::ChipName;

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
    /// A display is wired in these `orders`, and a blinker ignores them.
    pub fn new(chip: ChipName, address: u8, orders: Orders) -> Self {
        let bus = sim::Bus::new();
        let device = match chip.map() {
            Some(map) => bus.add_blinker(map.model, address).map(Device::Blinker),
            None => bus
                .add_wired_display(address, orders.segments, orders.digits)
                .map(Device::Display),
        };
        let device = device.expect("the bus is empty, and the command line has been checked");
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

    fn transfer(&self, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        let outcome = self.bus.clone().transaction(self.address, operations);
        outcome.map_err(|kind| match kind {
            ErrorKind::NoAcknowledge(_) => Fault::NoAnswer,
            _ => Fault::Other(io::Error::other(kind.to_string())),
        })
    }

    fn now(&self) -> Duration {
        self.bus.now()
    }

    fn sleep(&self, time: Duration) -> Result<(), Interrupted> {
        self.bus.advance(time);
        Ok(())
    }

    fn picture(&self) -> Option<String> {
        Some(match &self.device {
            Device::Display(chip) => chip.picture().to_string(),
            Device::Blinker(chip) => {
                // A command that took no time is drawn for two periods of its slowest blink.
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
