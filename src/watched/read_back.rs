//! When to believe a read of a blinker's registers. A real bus can make bytes up and report
//! success.
//!
//! - A chip that drops out in mid-read leaves 0xFF for the remaining bytes.
//! - A chip that restarts after the command byte gives its first input register for every byte.
//! - A dead bus gives 0x00 or 0xFF for every byte, on every read.
//!
//! Reading again settles the first two. It cannot settle the third, so that is left to the caller.

use crate::shadow::{MAX_REGISTERS, Shadow, differences};

/// The pull-up gives this to a read that no chip answers.
pub(super) const RELEASED_BYTE: u8 = 0xFF;

/// One read may be cut short, and the next two then agree. A limit keeps a noisy bus from holding
/// up the pass.
const MAX_READS: u8 = 3;

/// The reads that one check or one adoption makes.
// It is aligned so that a Cortex-M0 copies the bytes without `memcpy`.
#[repr(C, align(4))]
pub(super) struct ReadBack {
    /// The latest read goes here.
    pub(super) bytes: [u8; MAX_REGISTERS],
    previous: [u8; MAX_REGISTERS],
    expected: [u8; MAX_REGISTERS],
    /// Bit n is set if nothing is known of register n.
    unknown: u8,
    registers: u8,
    reads: u8,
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
            unknown: shadow.unsent(),
            registers: registers as u8,
            reads: 0,
        }
    }

    /// Call this after each read, and read again unless it is true.
    pub(super) fn is_settled(&mut self) -> bool {
        let (byte, first) = self.last_run();
        let can_be_made_up = byte == RELEASED_BYTE || (first == 0 && byte != 0x00);
        let surprises = differences(&self.expected, &self.bytes) | self.unknown;
        let is_doubtful = can_be_made_up && surprises >> first != 0;
        let agrees = differences(&self.previous, &self.bytes) == 0;
        (self.previous, self.reads) = (self.bytes, self.reads + 1);
        !is_doubtful || agrees || self.reads == MAX_READS
    }

    /// Tells whether every register reads 0x00, or every one 0xFF.
    pub(super) fn is_blank(&self) -> bool {
        matches!(self.last_run(), (0x00 | RELEASED_BYTE, 0))
    }

    /// Tells whether the registers are blank, although firmware has not asked for that.
    pub(super) fn suggests_dead_bus(&self) -> bool {
        self.is_blank() && differences(&self.expected, &self.bytes) != 0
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
