//! Decides when to believe a read of a blinker's registers. Both drivers and `Watched` use it.
//!
//! A real bus can report success for bytes that no chip sent:
//!
//! - If the chip drops out in mid-read, the remaining bytes are 0xFF.
//! - If SDA sticks low in mid-read, the remaining bytes are 0x00.
//! - If the chip restarts after the command byte, every byte is its first input register.
//! - Noise can flip any bit.
//!
//! A read that gives what the driver expects is believed. The driver's [`Doubt`] says which other
//! reads are believed only if the next one agrees, out of three at most.
//!
//! A dead bus gives only 0x00 or only 0xFF, so its reads agree. A healthy chip can hold such *blank*
//! registers too. So a driver that doubts everything asks for a *proof*: it writes PSC0, and starts
//! again. Here it meets a flipped bit, and then a chip whose registers are all zeros:
//!
//! ```text
//! read   00 00 00 00 04    unexpected, so read again
//! read   00 00 00 00 00    differs, so read again
//! read   00 00 00 00 00    agrees but is blank, so write the proof
//! write  01
//! read   01 00 00 00 00    unexpected, so read again
//! read   01 00 00 00 00    agrees, and is believed
//! ```

use core::mem::replace;

use crate::blinker::chip::{Masks, Registers};
use crate::shadow::{MAX_REGISTERS, Shadow};

/// The pull-up gives this to a read that no chip answers.
pub(crate) const RELEASED_BYTE: u8 = 0xFF;

/// A read gives this while something holds SDA low.
const HELD_BYTE: u8 = 0x00;

/// This moves no pin, because no LED of a blank chip follows channel 0.
pub(crate) const PROOF_PSC0: u8 = 0x01;

/// One read may be wrong, and the next two then agree. A limit keeps a noisy bus from holding up
/// the call.
const MAX_READS: u8 = 3;

/// Which unexpected reads the next one has to confirm.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Doubt {
    Nothing,
    /// Those that end in 0x00 or 0xFF, or have one value throughout.
    WhatLooksCut,
    /// All of them. This is for a read that can move a GPIO, or that is adopted for good.
    Everything,
}

/// What the driver is to do after a read.
pub(crate) enum Next {
    Believe,
    ReadAgain,
    /// Write [`PROOF_PSC0`] to PSC0, and read again.
    WriteProof,
    /// No two reads in a row have agreed.
    Disagreement,
    /// The registers are still blank after the proof.
    DeadBus,
}

/// The reads that it takes to learn a chip's registers once.
// It is aligned so that a Cortex-M0 loads four registers at once.
#[repr(C, align(4))]
pub(crate) struct ReadBack {
    /// The latest read goes here.
    pub(super) bytes: [u8; MAX_REGISTERS],
    /// This counts from the start, or from the proof.
    reads: u8,
    has_asked_for_proof: bool,
    /// Some register may hold anything, so no read counts as expected.
    has_unknown_register: bool,
    expected: Registers,
    previous: Registers,
}

impl ReadBack {
    /// Prepares to read a chip that should hold what the shadow has sent.
    pub(super) fn new(shadow: &Shadow<MAX_REGISTERS>) -> Self {
        Self {
            bytes: [0; MAX_REGISTERS],
            reads: 0,
            has_asked_for_proof: false,
            has_unknown_register: shadow.unsent() != 0,
            expected: Registers::from_le_bytes(*shadow.wanted()),
            previous: 0,
        }
    }

    /// Call this once after each read.
    pub(super) fn judge(&mut self, masks: &Masks, doubt: Doubt) -> Next {
        let is_doubted = match doubt {
            Doubt::Nothing => false,
            Doubt::WhatLooksCut => self.looks_cut(masks),
            Doubt::Everything => true,
        };
        if is_doubted {
            self.confirm(masks, doubt == Doubt::Everything)
        } else {
            Next::Believe
        }
    }

    /// Judges a doubted read.
    fn confirm(&mut self, masks: &Masks, wants_proof: bool) -> Next {
        if self.is_expected(masks) {
            return Next::Believe;
        }
        let read = self.as_read();
        let agrees = replace(&mut self.previous, read) == read && self.reads != 0;
        self.reads += 1;
        if !agrees {
            if self.reads < MAX_READS {
                Next::ReadAgain
            } else {
                Next::Disagreement
            }
        } else if !(wants_proof && self.is_blank(masks)) {
            Next::Believe
        } else if self.has_asked_for_proof {
            Next::DeadBus
        } else {
            (self.reads, self.has_asked_for_proof) = (0, true);
            self.has_unknown_register = true;
            Next::WriteProof
        }
    }

    /// Returns the latest read, with zeros for any LEDs that the chip lacks.
    pub(crate) fn registers(&self, masks: &Masks) -> Registers {
        self.as_read() & masks.used
    }

    /// Tells whether the registers are blank, although firmware has not asked for that.
    pub(crate) fn suggests_dead_bus(&self, masks: &Masks) -> bool {
        self.is_blank(masks) && self.as_read() != self.expected
    }

    fn as_read(&self) -> Registers {
        Registers::from_le_bytes(self.bytes)
    }

    fn is_blank(&self, masks: &Masks) -> bool {
        self.as_read() == 0 || self.as_read() == masks.all
    }

    fn is_expected(&self, masks: &Masks) -> bool {
        // The bits of missing LEDs count only if the read may have been cut short.
        let compared = if self.ends_in(masks, RELEASED_BYTE) {
            self.as_read()
        } else {
            self.registers(masks)
        };
        !self.has_unknown_register && compared == self.expected
    }

    fn looks_cut(&self, masks: &Masks) -> bool {
        let ends_like_a_dead_bus =
            self.ends_in(masks, HELD_BYTE) || self.ends_in(masks, RELEASED_BYTE);
        // Each register then equals the one after it.
        let has_one_value = self.as_read() >> 8 == self.as_read() & (masks.all >> 8);
        ends_like_a_dead_bus || has_one_value
    }

    fn ends_in(&self, masks: &Masks, byte: u8) -> bool {
        let last_register = masks.all ^ masks.all >> 8;
        let in_every_register = Registers::from_le_bytes([byte; MAX_REGISTERS]);
        (self.as_read() ^ in_every_register) & last_register == 0
    }
}
