//! An SAA1064 as a test sees it: its digits and its power.

use core::ops::Range;
use core::time::Duration;
use std::string::String;
use std::sync::{Arc, Mutex};
use std::vec::Vec;

use super::display_model::DisplayModel;
use crate::sim::bus::{Bus, Device, SetupError, Shared, lock};
use crate::sim::observe::{Picture, segments, stretches};

/// A simulated SAA1064 and its digits, from [`Bus::add_display`] or [`Bus::add_wired_display`].
/// Clones are handles to the same chip.
#[derive(Clone, Debug)]
pub struct Display {
    bus: Bus,
    model: Shared<DisplayModel>,
    /// The data bit of each segment, and the chip's digit at each position from the left.
    segments: [u8; 8],
    digits: [u8; 4],
}

impl Bus {
    /// Adds an SAA1064 that has just been powered on, at any 7-bit address. Its board has segments
    /// a to g and the point on bits 0 to 7, and digit 1 on the left.
    ///
    /// # Errors
    ///
    /// If the address has eight bits or is taken.
    pub fn add_display(&self, address: u8) -> Result<Display, SetupError> {
        self.add_wired_display(address, [0, 1, 2, 3, 4, 5, 6, 7], [1, 2, 3, 4])
    }

    /// Adds an SAA1064 on a board with other wiring. The two orders are those that the driver's
    /// `Wiring::new` takes: the data bits of segments a to g and the point, and the chip's digits
    /// from left to right. [`text`](Display::text), [`picture`](Display::picture) and
    /// [`history`](Display::history) then give what a person sees on that board.
    ///
    /// # Errors
    ///
    /// If the address has eight bits or is taken, or an order leaves out a bit or a digit.
    pub fn add_wired_display(
        &self,
        address: u8,
        segments: [u8; 8],
        digits: [u8; 4],
    ) -> Result<Display, SetupError> {
        if let Some(missing) = (0..=7).find(|bit| !segments.contains(bit)) {
            return Err(SetupError::InvalidSegmentOrder { missing });
        }
        if let Some(missing) = (1..=4).find(|digit| !digits.contains(digit)) {
            return Err(SetupError::InvalidDigitOrder { missing });
        }
        let model = Arc::new(Mutex::new(DisplayModel::new()));
        self.attach(address, model.clone())?;
        Ok(Display {
            bus: self.clone(),
            model,
            segments,
            digits,
        })
    }
}

impl Display {
    /// What the digits read: one character for each of the four, then a `.` if its point is lit.
    ///
    /// It reads the shapes of this crate's font. Where a letter and a digit share a shape it gives
    /// the digit, so "SOS" reads `505`. Digits in another style may read as letters: a 9 without
    /// its bottom bar is `q`. A dark digit is a space, and an unknown shape is `�`.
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

    /// Each [`text`](Self::text) that was shown during a window on the bus's clock, and from when
    /// to when. Entries are cut at the window's ends, and a display without power reads as spaces.
    /// A text that lasted no time, as between two bytes of a write, has no entry.
    ///
    /// ```
    /// use core::time::Duration;
    /// use i2c_leds::saa1064::{Address, Frame, Saa1064};
    /// use i2c_leds::sim;
    ///
    /// let s = Duration::from_secs;
    /// let bus = sim::Bus::new();
    /// let chip = bus.add_display(0x38)?;
    /// let mut display = Saa1064::new(bus.clone(), Address::default());
    /// display.show(Frame::time(12, 31)?)?;
    /// bus.advance(s(1));
    /// chip.power_off();
    ///
    /// assert_eq!(
    ///     chip.history(s(0)..s(3)),
    ///     [(s(0)..s(1), "12.31".into()), (s(1)..s(3), "    ".into())],
    /// );
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the window starts before a call of [`Bus::forget_history`].
    pub fn history(&self, window: Range<Duration>) -> Vec<(Range<Duration>, String)> {
        let model = lock(&self.model);
        let text_at = |at| {
            let (outputs, until) = model.history.at(at);
            (segments::read(&self.unwire(outputs)), until)
        };
        stretches(window, text_at).collect()
    }

    /// The digits drawn in segments, on three lines.
    pub fn picture(&self) -> Picture {
        Self::picture_of([self])
    }

    /// The [`text`](Self::text) of displays that stand side by side, from the left.
    pub fn text_of<'a>(displays: impl IntoIterator<Item = &'a Self>) -> String {
        segments::read(&Vec::from_iter(displays.into_iter().flat_map(Self::seen)))
    }

    /// The [`picture`](Self::picture) of displays that stand side by side, from the left.
    pub fn picture_of<'a>(displays: impl IntoIterator<Item = &'a Self>) -> Picture {
        segments::draw(&Vec::from_iter(displays.into_iter().flat_map(Self::seen)))
    }

    /// The lit outputs of the chip's digits 1 to 4, with the pins P1 and P9 as bit 0, whatever
    /// the board's wiring.
    ///
    /// In static mode digits 3 and 4 are dark, and the blanking bits have no effect, as on a board
    /// whose anodes are tied to the supply. At 0 mA everything is dark.
    pub fn visible(&self) -> [u8; 4] {
        lock(&self.model).visible()
    }

    /// The current through each lit segment, in milliamperes.
    pub fn milliamps(&self) -> u8 {
        3 * (self.registers()[0] >> 4 & 7)
    }

    /// The control register and digits 1 to 4, which firmware cannot read.
    pub fn registers(&self) -> [u8; 5] {
        let [used @ .., _, _, _] = lock(&self.model).registers;
        used
    }

    /// Cuts the power: the digits go dark, the registers are lost, and the chip stops answering.
    pub fn power_off(&self) {
        let now = self.bus.now();
        lock(&self.model).power_off(now);
    }

    /// Brings the power back, with the power-reset flag set.
    pub fn power_on(&self) {
        lock(&self.model).powered = true;
    }

    fn seen(&self) -> [u8; 4] {
        self.unwire(self.visible())
    }

    /// The board's digits from the left, with segment a as bit 0.
    fn unwire(&self, outputs: [u8; 4]) -> [u8; 4] {
        self.digits.map(|digit| {
            let output = outputs[usize::from(digit) - 1];
            let segments = (0..).zip(self.segments);
            segments
                .map(|(segment, bit)| (output >> bit & 1) << segment)
                .sum()
        })
    }
}
