//! Decides when to believe a read of a blinker's registers.
//!
//! A real bus can report success for bytes that no chip sent:
//!
//! - If the chip drops out in mid-read, the remaining bytes are 0xFF.
//! - If SDA sticks low in mid-read, the remaining bytes are 0x00.
//! - If the chip restarts after the command byte, every byte is its first input register.
//!
//! So a read is doubtful if it is not what the driver expects, and either ends in 0x00 or 0xFF or
//! has one value throughout. A doubtful read is believed only if the next read agrees with it.
//!
//! A dead bus gives only 0x00 or only 0xFF on every read, so its reads agree. The caller deals with
//! that.

use crate::shadow::{MAX_REGISTERS, Shadow, differences};

/// The pull-up gives this to a read that no chip answers.
pub(super) const RELEASED_BYTE: u8 = 0xFF;

/// A read gives this while something holds SDA low.
const HELD_BYTE: u8 = 0x00;

/// One read may be cut short, and the next two then agree. A limit keeps a noisy bus from holding
/// up the pass.
pub(super) const MAX_READS: u8 = 3;

/// The reads that one check or one adoption makes.
// It is aligned so that a Cortex-M0 copies the bytes without `memcpy`.
#[repr(C, align(4))]
pub(super) struct ReadBack {
    /// The latest read goes here.
    pub(super) bytes: [u8; MAX_REGISTERS],
    previous: [u8; MAX_REGISTERS],
    expected: [u8; MAX_REGISTERS],
    has_previous: bool,
    /// Some register may hold anything, so no read counts as expected.
    has_unknown_register: bool,
    registers: u8,
}

impl ReadBack {
    /// Prepares to read a chip that may hold anything in this many registers.
    pub(super) const fn unknown(registers: usize) -> Self {
        Self::expecting(&Shadow::new([0; MAX_REGISTERS], registers), registers)
    }

    /// Prepares to read a chip that should hold what the shadow has sent.
    pub(super) const fn expecting(shadow: &Shadow<MAX_REGISTERS>, registers: usize) -> Self {
        Self {
            bytes: [0; MAX_REGISTERS],
            previous: [0; MAX_REGISTERS],
            expected: *shadow.wanted(),
            has_previous: false,
            has_unknown_register: shadow.unsent() != 0,
            registers: registers as u8,
        }
    }

    /// Call this once after each read. If it returns false, read again.
    pub(super) fn is_believed(&mut self) -> bool {
        let is_unexpected = self.has_unknown_register || self.differs_from(&self.expected);
        let may_be_made_up = matches!(self.last_run(), (HELD_BYTE | RELEASED_BYTE, _) | (_, 0));
        let agrees = self.has_previous && !self.differs_from(&self.previous);
        (self.previous, self.has_previous) = (self.bytes, true);
        !(is_unexpected && may_be_made_up) || agrees
    }

    /// Tells whether every register reads 0x00, or every one 0xFF.
    pub(super) fn is_blank(&self) -> bool {
        matches!(self.last_run(), (HELD_BYTE | RELEASED_BYTE, 0))
    }

    /// Tells whether the registers are blank, although firmware has not asked for that.
    pub(super) fn suggests_dead_bus(&self) -> bool {
        self.is_blank() && self.differs_from(&self.expected)
    }

    fn differs_from(&self, other: &[u8; MAX_REGISTERS]) -> bool {
        differences(&self.bytes, other) != 0
    }

    /// Returns the last byte, and the register from which on every byte is the same as that.
    fn last_run(&self) -> (u8, u8) {
        let mut run = (0, 0);
        for (register, &byte) in (0..self.registers).zip(&self.bytes) {
            if byte != run.0 {
                run = (byte, register);
            }
        }
        run
    }
}
