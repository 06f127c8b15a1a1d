//! Pins that firmware has declared as inputs or outputs.
//!
//! Three rules keep them safe:
//!
//! 1. LED calls skip them. [`Gpios::skip`] takes them out of a request.
//! 2. While the driver cannot be sure of its outputs, it writes nothing: see [`State::must_read`].
//! 3. The shadow has a GPIO low only if the chip is known to hold it low. So no retry and no repair
//!    can pull one low. A request to do that is sent from a draft of the state, which replaces the
//!    real one only when the write has succeeded.

use embedded_hal::digital::PinState;

use super::selector_mask::SelectorMask;
use super::{Selector, State};
use crate::blinker::chip::Encoding;
use crate::bus_state::Marks;

/// What the driver has yet to take over from the chip, before its first write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) enum Adoption {
    Done,
    /// It keeps each output that the chip holds low.
    OfTheOutputs,
    /// It keeps the LEDs and the channels too.
    OfTheChip,
}

/// In each set, bit n stands for pin n.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Gpios {
    /// The inputs and the outputs.
    pub(crate) declared: u16,
    pub(super) outputs: u16,
    /// The outputs that the chip may be holding low. Until the first read, that is all of them.
    pub(super) low: u16,
}

impl Gpios {
    pub(super) const NONE: Self = Self {
        declared: 0,
        outputs: 0,
        low: 0,
    };

    /// Returns those of the pins that are LEDs.
    pub(crate) fn skip(&self, pins: u16) -> u16 {
        pins & !self.declared
    }
}

impl State {
    /// Tells whether the driver has to read the chip before it writes.
    pub(crate) fn must_read(&self) -> bool {
        (self.bus.has(Marks::UNSURE) && self.gpios.low != 0) || self.is_starting()
    }

    /// Tells whether the driver has yet to learn what the chip held at the start.
    pub(crate) fn is_starting(&self) -> bool {
        self.adoption != Adoption::Done
    }

    pub(crate) fn is_sure_of_a_low_output(&self) -> bool {
        self.gpios.low != 0 && !self.must_read()
    }

    pub(crate) fn declare_inputs(&mut self, encoding: Encoding, pins: u16) {
        self.select_pins(self.gpios.skip(pins), encoding.code(Selector::Off));
        self.gpios.declared |= pins;
    }

    pub(crate) fn declare_outputs(&mut self, encoding: Encoding, pins: u16) {
        let new_outputs = self.gpios.skip(pins);
        if new_outputs != 0 {
            self.declare_inputs(encoding, new_outputs);
            self.gpios.outputs |= new_outputs;
            self.gpios.low |= new_outputs;
            self.adoption = self.adoption.max(Adoption::OfTheOutputs);
        }
    }

    /// This is the first step of `set_pins`. The driver then reads the chip if it
    /// [must](Self::must_read), and calls [`Self::draft_pins`].
    pub(crate) fn request_pins(&mut self, encoding: Encoding, pins: u16, level: PinState) {
        let changing = pins & !pins_at(encoding, self.selectors(), level);
        self.keep_request(encoding, pins, level);
        if changing != 0 && self.gpios.low != 0 {
            self.bus.marks |= Marks::UNSURE;
        }
    }

    /// Returns a copy of the state with the pins at their new level. Send the copy, and assign it to
    /// `self` if that succeeds. If it fails or is dropped, the next write from `self` releases any
    /// GPIO that the copy may have pulled low.
    pub(crate) fn draft_pins(&mut self, encoding: Encoding, pins: u16, level: PinState) -> Self {
        // Adopting the chip may have dropped the request.
        self.keep_request(encoding, pins, level);
        let mut draft = self.clone();
        if level == PinState::Low {
            draft.select_pins(pins, encoding.code(Selector::On));
            // The mark is still set only if no output was low, and then the chip had none to lose.
            draft.bus.marks -= Marks::UNSURE;
            draft.gpios.low |= pins & self.gpios.outputs;
        }
        self.shadow.mark_differences(draft.shadow.wanted());
        self.bus.mark_failed();
        draft
    }

    /// Records the part of a request that is retried after an error.
    fn keep_request(&mut self, encoding: Encoding, pins: u16, level: PinState) {
        match level {
            PinState::Low => self.select_pins(self.gpios.skip(pins), encoding.code(Selector::On)),
            PinState::High => {
                self.select_pins(pins, encoding.code(Selector::Off));
                self.gpios.low &= !pins;
            }
        }
    }

    /// Works out which outputs stay low, from the selectors that a read has found. Tells whether the
    /// chip had lost one.
    pub(super) fn settle_outputs(&mut self, encoding: Encoding, found: u32) -> bool {
        let mut lost = 0;
        if self.is_starting() {
            self.gpios.low &= pins_at(encoding, found, PinState::Low);
        } else {
            // Only a pin that reads as off is lost. A read that is cut short ends in 0xFF, which shows
            // its pins as following a channel.
            lost = self.gpios.low & pins_at(encoding, found, PinState::High);
            if lost != 0 {
                self.gpios.low ^= lost;
                self.bus.marks |= Marks::LOST_POWER;
            }
        }
        lost != 0
    }

    /// Gives a draft's GPIOs the selectors that they have here, whatever was done to the draft.
    pub(super) fn restore_gpios(&self, draft: &mut Self) {
        let gpios = SelectorMask::from_leds(self.gpios.declared);
        draft.set_selectors(gpios.merge(self.selectors(), draft.selectors()));
    }
}

/// Returns the pins that these selectors hold at a steady level.
fn pins_at(encoding: Encoding, selectors: u32, level: PinState) -> u16 {
    let selector = match level {
        PinState::Low => Selector::On,
        PinState::High => Selector::Off,
    };
    SelectorMask::leds_with_code(selectors, encoding.code(selector))
}
