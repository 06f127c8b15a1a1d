//! The inside of a blinker or dimmer chip: registers, pointer, counters and pins.

use core::time::Duration;
use std::vec::Vec;

use super::device::Device;
use super::model::{Family, Sheet};
use super::{Output, Rule};

const NANOS_PER_DECIHERTZ_CYCLE: u128 = 10_000_000_000;

#[derive(Debug)]
pub(super) struct BlinkerModel {
    pub(super) sheet: Sheet,
    pub(super) decihertz: u16,
    /// The registers after the inputs.
    pub(super) registers: Vec<u8>,
    pub(super) powered: bool,
    /// Bit n is set while something outside holds pin n low.
    pub(super) held_low: u16,
    in_reset: bool,
    /// When RESET last went low.
    reset_at: Option<Duration>,
    pointer: usize,
    auto_increment: bool,
    expects_command: bool,
}

impl BlinkerModel {
    pub(super) fn new(sheet: Sheet) -> Self {
        Self {
            sheet,
            decihertz: sheet.hertz * 10,
            registers: sheet.defaults.to_vec(),
            powered: true,
            held_low: 0,
            in_reset: false,
            reset_at: None,
            pointer: 0,
            auto_increment: false,
            expects_command: false,
        }
    }

    pub(super) fn restore_defaults(&mut self) {
        self.registers = self.sheet.defaults.to_vec();
        self.pointer = 0;
        self.auto_increment = false;
    }

    pub(super) fn drive_reset(&mut self, low: bool, now: Duration) -> Option<Rule> {
        if core::mem::replace(&mut self.in_reset, low) == low {
            return None;
        }
        if low {
            self.restore_defaults();
            self.reset_at = Some(now);
            return None;
        }
        self.reset_within(10, now).then_some(Rule::ResetTooShort)
    }

    fn reset_within(&self, nanos: u64, now: Duration) -> bool {
        self.reset_at
            .is_some_and(|at| now.saturating_sub(at) < Duration::from_nanos(nanos))
    }

    /// The oscillator cycles in a pin's period, and the counts out of 256 in which it is low.
    fn waveform(&self, led: u8) -> (u128, core::ops::Range<u16>) {
        let blinker = self.sheet.family == Family::Pca955x;
        let led = usize::from(led);
        let channel = match (self.registers[4 + led / 4] >> (2 * (led % 4))) & 3 {
            0b00 => return (1, if blinker { 0..256 } else { 0..0 }),
            0b01 => return (1, if blinker { 0..0 } else { 0..256 }),
            0b10 => &self.registers[0..2],
            _ => &self.registers[2..4],
        };
        let pwm = u16::from(channel[1]);
        (
            u128::from(channel[0]) + 1,
            if blinker { pwm..256 } else { 0..pwm },
        )
    }

    pub(super) fn output(&self, led: u8) -> Output {
        let (cycles, low) = self.waveform(led);
        match low.end - low.start {
            0 => Output::Off,
            256 => Output::On,
            lit_256ths => {
                let nanos = cycles * NANOS_PER_DECIHERTZ_CYCLE / u128::from(self.decihertz);
                Output::Pulsed {
                    period: Duration::from_nanos(nanos as u64),
                    lit_256ths,
                }
            }
        }
    }

    pub(super) fn sinks(&self, led: u8, at: Duration) -> bool {
        let (cycles, low) = self.waveform(led);
        let counts =
            at.as_nanos() * u128::from(self.decihertz) * 256 / (cycles * NANOS_PER_DECIHERTZ_CYCLE);
        low.contains(&((counts % 256) as u16))
    }

    fn levels(&self, now: Duration) -> u16 {
        let released = (0..self.sheet.leds).filter(|&led| !self.sinks(led, now));
        released.map(|led| 1 << led).sum::<u16>() & !self.held_low
    }

    fn register_count(&self) -> usize {
        self.sheet.inputs + self.registers.len()
    }

    fn command(&mut self, byte: u8) -> Option<Rule> {
        let pointer_bits = if self.register_count() <= 7 {
            0x07
        } else {
            0x0F
        };
        self.pointer = usize::from(byte & pointer_bits);
        self.auto_increment = byte & 0x10 != 0;
        if byte & !0x10 & !pointer_bits != 0 {
            Some(Rule::UnusedCommandBits(byte))
        } else {
            (self.pointer >= self.register_count()).then_some(Rule::NoSuchRegister(byte))
        }
    }

    fn advance(&mut self, wrap_to: usize) {
        if self.auto_increment {
            self.pointer += 1;
            if self.pointer >= self.register_count() {
                self.pointer = wrap_to;
            }
        }
    }
}

impl Device for BlinkerModel {
    fn awake(&self) -> bool {
        self.powered && !self.in_reset
    }

    fn start(&mut self, reading: bool, now: Duration) -> Option<Rule> {
        self.expects_command = true;
        if self.reset_within(400, now) {
            return Some(Rule::AddressedDuringReset);
        }
        let from_zero = reading && self.auto_increment && self.pointer == 0;
        (from_zero && self.sheet.family != Family::Lp394x)
            .then_some(Rule::AutoIncrementReadFromZero)
    }

    fn write(&mut self, byte: u8) -> Option<Rule> {
        if core::mem::take(&mut self.expects_command) {
            return self.command(byte);
        }
        let index = self.pointer.checked_sub(self.sheet.inputs);
        if let Some(register) = index.and_then(|index| self.registers.get_mut(index)) {
            *register = byte;
        }
        self.advance(if self.sheet.family == Family::Lp394x {
            2
        } else {
            0
        });
        None
    }

    fn read(&mut self, now: Duration) -> u8 {
        let byte = match self.pointer.checked_sub(self.sheet.inputs) {
            None => self.levels(now).to_le_bytes()[self.pointer],
            Some(index) => self.registers.get(index).copied().unwrap_or(0xFF),
        };
        self.advance(0);
        byte
    }
}
