//! The SAA1064.

use core::time::Duration;
use std::string::String;
use std::sync::{Arc, Mutex};
use std::vec::Vec;

use crate::sim::bus::{Bus, Device, Rule, SetupError, Shared, lock};
use crate::sim::sight::{Picture, segments};

/// A simulated SAA1064, from [`Bus::add_display`]. Clones are handles to the same chip.
#[derive(Clone, Debug)]
pub struct Display(Shared<DisplayModel>);

#[derive(Debug)]
struct DisplayModel {
    /// Control, four digits and three reserved registers.
    registers: [u8; 8],
    /// `None` until the instruction byte has come.
    subaddress: Option<usize>,
    power_reset: bool,
    powered: bool,
    addressed: bool,
}

const POWER_ON: DisplayModel = DisplayModel {
    registers: [0; 8],
    subaddress: None,
    power_reset: true,
    powered: true,
    addressed: false,
};

impl Bus {
    /// Adds an SAA1064 that has just been powered on, at any 7-bit address.
    ///
    /// # Errors
    ///
    /// If the address has eight bits or is taken.
    pub fn add_display(&self, address: u8) -> Result<Display, SetupError> {
        let model = Arc::new(Mutex::new(POWER_ON));
        self.attach(address, model.clone())?;
        Ok(Display(model))
    }
}

impl Display {
    /// What the digits read: one character for each of the four, then a `.` if its point is lit.
    ///
    /// A shape reads as a digit where it can be one, so "SOS" reads `505`. A dark digit is a
    /// space, and a shape that is no character is `�`. This takes digit 1 to be on the left, and
    /// segments a to g and the point to be on bits 0 to 7.
    ///
    /// ```
    /// use i2c_leds::saa1064::{Address, Frame, Saa1064};
    /// use i2c_leds::sim;
    ///
    /// let bus = sim::Bus::new();
    /// let chip = bus.add_display(0x38)?;
    /// Saa1064::new(bus, Address::default()).show(Frame::fixed(-25, 1)?)?;
    ///
    /// assert_eq!(chip.text(), " -2.5");
    /// let expected = "
    ///          _   _
    ///      _   _| |_
    ///         |_ . _|";
    /// assert_eq!(chip.picture(), expected.into());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn text(&self) -> String {
        Self::text_of([self])
    }

    /// The digits drawn in segments, on three lines.
    pub fn picture(&self) -> Picture {
        Self::picture_of([self])
    }

    /// The [`text`](Self::text) of displays that stand side by side, from the left.
    pub fn text_of<'a>(displays: impl IntoIterator<Item = &'a Self>) -> String {
        segments::read(&Vec::from_iter(
            displays.into_iter().flat_map(Self::visible),
        ))
    }

    /// The [`picture`](Self::picture) of displays that stand side by side, from the left.
    pub fn picture_of<'a>(displays: impl IntoIterator<Item = &'a Self>) -> Picture {
        segments::draw(&Vec::from_iter(
            displays.into_iter().flat_map(Self::visible),
        ))
    }

    /// The lit segments of digits 1 to 4, with the pins P1 and P9 as bit 0.
    ///
    /// In static mode digits 3 and 4 are dark, and the blanking bits have no effect, as on a board
    /// whose anodes are tied to the supply. At 0 mA everything is dark.
    pub fn visible(&self) -> [u8; 4] {
        let [control, digits @ ..] = self.registers();
        let bit = |n: usize| control >> n & 1 == 1;
        let has_current = bit(4) || bit(5) || bit(6);
        core::array::from_fn(|digit| {
            let driven = if bit(0) {
                bit(1 + digit % 2)
            } else {
                digit < 2
            };
            match (has_current && driven, bit(3)) {
                (false, _) => 0,
                (true, true) => 0xFF,
                (true, false) => digits[digit],
            }
        })
    }

    /// The current through each lit segment, in milliamperes.
    pub fn milliamps(&self) -> u8 {
        3 * (self.registers()[0] >> 4 & 7)
    }

    /// The control register and digits 1 to 4, which firmware cannot read.
    pub fn registers(&self) -> [u8; 5] {
        let [used @ .., _, _, _] = lock(&self.0).registers;
        used
    }

    /// Cuts the power: the digits go dark, the registers are lost, and the chip stops answering.
    pub fn power_off(&self) {
        *lock(&self.0) = DisplayModel {
            powered: false,
            ..POWER_ON
        };
    }

    /// Brings the power back, with the power-reset flag set.
    pub fn power_on(&self) {
        lock(&self.0).powered = true;
    }
}

impl Device for DisplayModel {
    fn awake(&self) -> bool {
        self.powered
    }

    fn addressed(&self) -> bool {
        self.addressed
    }

    fn start(&mut self, _reading: bool, _now: Duration) -> Option<Rule> {
        (self.addressed, self.subaddress) = (true, None);
        None
    }

    fn write(&mut self, byte: u8, _now: Duration) -> Option<Rule> {
        let Some(subaddress) = self.subaddress else {
            self.subaddress = Some(usize::from(byte % 8));
            return (byte >= 8).then_some(Rule::UnusedCommandBits(byte));
        };
        self.registers[subaddress] = byte;
        self.subaddress = Some((subaddress + 1) % 8);
        None
    }

    fn read(&mut self, _now: Duration) -> u8 {
        if core::mem::take(&mut self.power_reset) {
            0x80
        } else {
            0
        }
    }
}
