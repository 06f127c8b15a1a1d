//! The simulator's chips, one byte at a time.
//!
//! The simulator takes whole transfers. So this keeps what a chip keeps between two bytes, which is
//! whether it is addressed and where its pointer is, and makes a transfer of each byte.

use std::collections::{BTreeMap, BTreeSet};

use embedded_hal::i2c::I2c;
use i2c_leds::sim;

const SAA1064: u8 = 0x38;
const SAA1064_REGISTERS: u8 = 8;
const PCA9552_REGISTERS: u8 = 10;
const PCA9552_AUTO_INCREMENT: u8 = 0x10;
const REGISTER_BITS: u8 = 0x0F;

/// A byte that a register took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stored {
    pub address: u8,
    pub register: u8,
    pub value: u8,
}

#[derive(Default)]
pub(crate) struct Chips {
    bus: sim::Bus,
    /// The chip that has been addressed since the last START, unless a STOP has followed.
    addressed: Option<u8>,
    expects_command: bool,
    /// Each chip's last command byte, moved on by the bytes since.
    commands: BTreeMap<u8, u8>,
    pub(crate) stored: BTreeSet<Stored>,
    pub(crate) wire_bytes: usize,
    /// How many more bytes get through, and the addresses of the chips that then lose power. The
    /// simulator cannot count these bytes, since it gets a whole transfer for each.
    pub(crate) cut_to_come: Option<(usize, Vec<u8>)>,
}

impl Chips {
    pub(crate) fn new(bus: &sim::Bus) -> Self {
        Self {
            bus: bus.clone(),
            ..Self::default()
        }
    }

    /// Takes a START and an address, and tells whether a chip acknowledges it.
    pub(crate) fn start(&mut self, address: u8) -> bool {
        self.begin_byte();
        self.addressed = self.bus.write(address, &[]).is_ok().then_some(address);
        self.expects_command = true;
        self.addressed.is_some()
    }

    pub(crate) fn stop(&mut self) {
        self.addressed = None;
    }

    /// Tells whether a chip acknowledges the byte.
    pub(crate) fn write(&mut self, value: u8) -> bool {
        self.begin_byte();
        let Some(address) = self.addressed else {
            return false;
        };
        if std::mem::take(&mut self.expects_command) {
            self.commands.insert(address, value);
            return self.bus.write(address, &[value]).is_ok();
        }
        let register = self.next_register(address);
        self.stored.insert(Stored {
            address,
            register,
            value,
        });
        self.bus.write(address, &[register, value]).is_ok()
    }

    /// Returns `None` if no chip drives SDA.
    pub(crate) fn read(&mut self) -> Option<u8> {
        self.begin_byte();
        let (address, mut byte) = (self.addressed?, [0]);
        let outcome = if address == SAA1064 {
            self.bus.read(address, &mut byte)
        } else {
            let register = self.next_register(address);
            self.bus.write_read(address, &[register], &mut byte)
        };
        outcome.ok().map(|()| byte[0])
    }

    fn begin_byte(&mut self) {
        self.wire_bytes += 1;
        if let Some((_, addresses)) = self.cut_to_come.take_if(|(bytes, _)| *bytes == 0) {
            for address in addresses {
                self.bus.power_off_after(0, address);
            }
        }
        if let Some((bytes, _)) = &mut self.cut_to_come {
            *bytes -= 1;
        }
    }

    fn next_register(&mut self, address: u8) -> u8 {
        let command = self.commands.entry(address).or_default();
        let register = *command & REGISTER_BITS;
        if address == SAA1064 {
            *command = (register + 1) % SAA1064_REGISTERS;
        } else if *command & PCA9552_AUTO_INCREMENT != 0 {
            *command = PCA9552_AUTO_INCREMENT + (register + 1) % PCA9552_REGISTERS;
        }
        register
    }
}
