//! The inside of a blinker: registers, pointer, counters and pins.

use core::time::Duration;
use std::vec::Vec;

use super::model::{DataSheet, Family};
use crate::sim::bus::{Device, RegisterMap, Rule};
use crate::sim::observe::{History, Output, Pulse, Timebase, Wave};

const AUTO_INCREMENT: u8 = 0x10;
// On the LP394x a write wraps to PSC0, past the two read-only input registers.
const LP394X_FIRST_WRITABLE: usize = 2;
const OSCILLATOR_SPREAD_PERCENT: u32 = 15;

#[derive(Debug)]
pub(super) struct BlinkerModel {
    pub(super) data_sheet: DataSheet,
    /// The oscillator's frequency before `scatter` changes it. `timebase` has the one that it runs
    /// at.
    decihertz: u16,
    pub(super) timebase: Timebase,
    /// What the oscillator and each pin have done.
    pub(super) timebases: History<Timebase>,
    pub(super) waves: Vec<History<Wave>>,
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
    addressed: bool,
}

impl BlinkerModel {
    pub(super) fn new(data_sheet: DataSheet) -> Self {
        let timebase = Timebase {
            millihertz: u32::from(data_sheet.hertz) * 1000,
            lead_nanos: 0,
        };
        Self {
            data_sheet,
            decihertz: data_sheet.hertz * 10,
            timebase,
            timebases: History::new(timebase),
            waves: (0..data_sheet.leds)
                .map(|_| History::new(Wave::Dark))
                .collect(),
            registers: data_sheet.defaults.to_vec(),
            powered: true,
            held_low: 0,
            in_reset: false,
            reset_at: None,
            pointer: 0,
            auto_increment: false,
            expects_command: false,
            addressed: false,
        }
    }

    fn restore_defaults(&mut self, now: Duration) {
        self.registers = self.data_sheet.defaults.to_vec();
        self.pointer = 0;
        self.auto_increment = false;
        self.addressed = false;
        self.record(now);
    }

    pub(super) fn set_oscillator(&mut self, decihertz: u16, now: Duration) {
        self.decihertz = decihertz;
        self.timebase.millihertz = u32::from(decihertz) * 100;
        self.record(now);
    }

    fn record(&mut self, now: Duration) {
        self.timebases.record(now, self.timebase);
        for led in 0..self.data_sheet.leds {
            let wave = self.wave(led);
            self.waves[usize::from(led)].record_keeping_glitches(now, wave);
        }
    }

    /// Every change of an LED's output from an instant on.
    pub(super) fn changes(&self, led: u8, since: Duration) -> Vec<(Duration, Output)> {
        let waves = &self.waves[usize::from(led)];
        let (first_wave, new_waves) = waves.changes_from(since);
        let (first_timebase, new_timebases) = self.timebases.changes_from(since);

        // A new oscillator frequency changes the period of a pulsed output too.
        let retuned = new_timebases.iter().map(|&(at, _)| (at, waves.at(at).0));
        let mut events: Vec<_> = new_waves.iter().copied().chain(retuned).collect();
        events.sort_by_key(|&(at, _)| at);

        let mut previous = first_wave.output(first_timebase);
        let outputs = events
            .into_iter()
            .map(|(at, wave)| (at, wave.output(self.timebases.at(at).0)));
        outputs
            .filter(|&(_, output)| core::mem::replace(&mut previous, output) != output)
            .collect()
    }

    pub(super) fn drive_reset(&mut self, low: bool, now: Duration) -> Option<Rule> {
        if core::mem::replace(&mut self.in_reset, low) == low {
            return None;
        }
        if low {
            self.restore_defaults(now);
            self.reset_at = Some(now);
            return None;
        }
        self.reset_within(self.data_sheet.reset?.pulse_ns, now)
            .then_some(Rule::ResetTooShort)
    }

    fn reset_within(&self, nanos: u64, now: Duration) -> bool {
        self.reset_at
            .is_some_and(|at| now.saturating_sub(at) < Duration::from_nanos(nanos))
    }

    pub(super) fn wave(&self, led: u8) -> Wave {
        let blinker = self.data_sheet.family == Family::Pca955x;
        let led = usize::from(led);
        let channel = match (self.registers[4 + led / 4] >> (2 * (led % 4))) & 3 {
            0b00 => return if blinker { Wave::Lit } else { Wave::Dark },
            0b01 => return if blinker { Wave::Dark } else { Wave::Lit },
            0b10 => &self.registers[0..2],
            _ => &self.registers[2..4],
        };
        let pwm = u16::from(channel[1]);
        match if blinker { (pwm, 256 - pwm) } else { (0, pwm) } {
            (_, 0) => Wave::Dark,
            (_, 256) => Wave::Lit,
            (first, lit) => Wave::Pulsed(Pulse {
                cycles: u16::from(channel[0]) + 1,
                first,
                lit,
            }),
        }
    }

    fn levels(&self, now: Duration) -> u16 {
        let released =
            (0..self.data_sheet.leds).filter(|&led| !self.wave(led).sinks(self.timebase, now));
        released.map(|led| 1 << led).sum::<u16>() & !self.held_low
    }

    fn register_count(&self) -> usize {
        self.data_sheet.inputs + self.registers.len()
    }

    fn command(&mut self, byte: u8) -> Option<Rule> {
        let pointer_bits = if self.register_count() <= 7 {
            0x07
        } else {
            0x0F
        };
        self.pointer = usize::from(byte & pointer_bits);
        self.auto_increment = byte & AUTO_INCREMENT != 0;
        if byte & !AUTO_INCREMENT & !pointer_bits != 0 {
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

    fn addressed(&self) -> bool {
        self.addressed
    }

    fn drop_out(&mut self) {
        self.addressed = false;
    }

    fn power_off(&mut self, now: Duration) {
        self.powered = false;
        self.restore_defaults(now);
    }

    fn start(&mut self, reading: bool, now: Duration) -> Option<Rule> {
        (self.addressed, self.expects_command) = (true, true);
        if self
            .data_sheet
            .reset
            .is_some_and(|reset| self.reset_within(reset.duration_ns, now))
        {
            return Some(Rule::AddressedDuringReset);
        }
        let from_zero = reading && self.auto_increment && self.pointer == 0;
        (from_zero && self.data_sheet.family != Family::Lp394x)
            .then_some(Rule::AutoIncrementReadFromZero)
    }

    fn write(&mut self, byte: u8, now: Duration) -> Option<Rule> {
        if core::mem::take(&mut self.expects_command) {
            return self.command(byte);
        }
        let index = self.pointer.checked_sub(self.data_sheet.inputs);
        if let Some(register) = index.and_then(|index| self.registers.get_mut(index)) {
            *register = byte;
            self.record(now);
        }
        self.advance(if self.data_sheet.family == Family::Lp394x {
            LP394X_FIRST_WRITABLE
        } else {
            0
        });
        None
    }

    fn read(&mut self, now: Duration) -> u8 {
        let byte = match self.pointer.checked_sub(self.data_sheet.inputs) {
            None => self.levels(now).to_le_bytes()[self.pointer],
            Some(index) => self.registers.get(index).copied().unwrap_or(0xFF),
        };
        self.advance(0);
        byte
    }

    fn register_map(&self) -> RegisterMap {
        let names: &[&str] = match self.data_sheet.inputs {
            1 => &["INPUT", "PSC0", "PWM0", "PSC1", "PWM1", "LS0", "LS1"],
            _ => &[
                "INPUT0", "INPUT1", "PSC0", "PWM0", "PSC1", "PWM1", "LS0", "LS1", "LS2", "LS3",
            ],
        };
        RegisterMap {
            names: &names[..self.register_count()],
            auto_increment_bit: Some(AUTO_INCREMENT),
            plain_read: "at the register pointer",
        }
    }

    fn forget_before(&mut self, now: Duration) {
        self.timebases.forget_before(now);
        for waves in &mut self.waves {
            waves.forget_before(now);
        }
    }

    fn scatter(&mut self, random: u64, now: Duration) {
        let exact = u32::from(self.decihertz) * 100;
        let spread = exact * OSCILLATOR_SPREAD_PERCENT / 100;
        self.timebase = Timebase {
            millihertz: exact - spread + (random >> 40) as u32 % (2 * spread + 1),
            // This is up to 18 minutes, which is many periods of any blink.
            lead_nanos: random % (1 << 40),
        };
        self.record(now);
    }
}
