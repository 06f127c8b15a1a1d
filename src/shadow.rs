//! The driver's copy of a chip's registers, with a mark on each one that is still to be sent.
//!
//! Here is an example from a PCA9552, whose PSC0 is register 2. Three registers have changed, which
//! are PWM0, PWM1 and LS3. So `unsent` is `0b1000_1010`, with PSC0 as bit 0:
//!
//! ```text
//! register                   PSC0 PWM0 PSC1 PWM1 LS0  LS1  LS2  LS3
//! unsent                          *         *                   *
//! buffer     00  00  00  00  2B   40   0A   C0   00   FA   55   15
//! 1st write                  13   40   0A   C0
//! 2nd write                                                09   15
//! ```
//!
//! 1. [`Shadow::buffer`] copies the registers to the end of a buffer, after a few spare bytes.
//! 2. [`Shadow::next_burst`] starts at the lowest marked register, PWM0. It takes the unmarked PSC1
//!    along, since that costs one byte where a new write would cost two. It stops after PWM1,
//!    because three unmarked registers follow.
//! 3. It puts the command byte just before the first register, over the copy of PSC0. The command
//!    is 0x13, for register 3 with auto-increment. The write is then a slice of the buffer, and
//!    nothing has to be moved.
//! 4. When that write has succeeded, [`Shadow::confirm`] clears its marks. If it fails, the marks
//!    stay, and the next call sends the same registers again.
//! 5. The second write is LS3 alone, so its command of 0x09 has no auto-increment. That byte
//!    overwrites the copy of LS2, which no later write needs, since the writes go upwards.

use core::ops::Range;

/// `unsent` has one bit for each register.
pub(crate) const MAX_REGISTERS: usize = 8;

/// A new write costs an address and a command byte, so a gap of up to two registers is cheaper to
/// write through. These are the bits of a register and of the two after it.
const WITHIN_REACH: usize = 0b111;

/// A driver's copy of up to eight consecutive registers.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// The registers come last, here and in a `WriteBuffer`, so that the last four are an aligned word.
#[repr(C)]
pub(crate) struct Shadow<const N: usize> {
    /// Bit n is set from the moment register n changes until a write of it has succeeded.
    unsent: u8,
    wanted: [u8; N],
}

/// A copy of the registers, after some spare bytes. Each write is a slice of it, with the command
/// byte put in just before the first register to send. The caller owns the buffer, because moving
/// it would link `memcpy`.
#[repr(align(4))]
pub(crate) struct WriteBuffer([u8; size_of::<u32>() + MAX_REGISTERS]);

/// One write transfer, of one register or of several in a row.
pub(crate) struct Burst<'a> {
    /// The command byte and the registers that follow it.
    pub(crate) bytes: &'a [u8],
    /// What is still unsent once this write has succeeded.
    still_unsent: u8,
}

impl<const N: usize> Shadow<N> {
    /// Makes a shadow of a chip that has `len` registers and may hold anything in them.
    pub(crate) const fn new(wanted: [u8; N], len: usize) -> Self {
        let mut shadow = Self::already_sent(wanted);
        shadow.mark_all_unsent(len);
        shadow
    }

    /// Makes the next write send all of the chip's `len` registers, in one transfer.
    pub(crate) const fn mark_all_unsent(&mut self, len: usize) {
        self.unsent = u8::MAX >> (MAX_REGISTERS - len);
    }

    /// Replaces the marks, with bit n for register n.
    pub(crate) const fn set_unsent(&mut self, unsent: u8) {
        self.unsent = unsent;
    }

    /// Makes a shadow of a chip whose registers have just been read.
    pub(crate) const fn already_sent(read_back: [u8; N]) -> Self {
        Self {
            wanted: read_back,
            unsent: 0,
        }
    }

    pub(crate) const fn wanted(&self) -> &[u8; N] {
        &self.wanted
    }

    /// Bit n is set if the chip may lack register n.
    pub(crate) const fn unsent(&self) -> u8 {
        self.unsent
    }

    /// Returns the four registers from `first` on, with the first in the lowest byte.
    pub(crate) fn word(&self, first: usize) -> u32 {
        let bytes = self
            .wanted
            .get(first..)
            .and_then(|from_first| from_first.first_chunk());
        bytes.map_or(0, |bytes| u32::from_le_bytes(*bytes))
    }

    /// Sets the registers in `range` from the bytes of `word`, the lowest first.
    pub(crate) fn set(&mut self, range: Range<u8>, mut word: u32) {
        for index in range {
            let Some(register) = self.wanted.get_mut(usize::from(index)) else {
                return;
            };
            if *register != word as u8 {
                *register = word as u8;
                self.unsent |= 1 << index;
            }
            word >>= 8;
        }
    }

    /// Takes the values of a draft. A register that the draft changed and changed back stays sent.
    pub(crate) fn commit(&mut self, draft: &Self) {
        self.mark_differences(&draft.wanted);
        self.wanted = draft.wanted;
    }

    /// Marks the registers that differ from `other` as unsent.
    pub(crate) fn mark_differences(&mut self, other: &[u8; N]) {
        self.unsent |= differences(&self.wanted, other);
    }

    /// Returns the buffer that [`Self::next_burst`] cuts its writes from.
    #[rustfmt::skip]
    pub(crate) fn buffer(&self) -> WriteBuffer {
        // The bytes are written out, because filling or copying an array links `memset` or
        // `memcpy`.
        let at = |index: usize| *self.wanted.get((index + N).wrapping_sub(MAX_REGISTERS)).unwrap_or(&0);
        WriteBuffer([0, 0, 0, 0, at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)])
    }

    /// Returns the next write. It starts at the lowest unsent register, and ends where a long gap
    /// begins.
    ///
    /// The chip numbers these registers from `base`, and needs the bits `auto_increment` in the
    /// command byte to take more than one of them.
    pub(crate) fn next_burst<'a>(
        &self,
        base: u8,
        auto_increment: u8,
        buffer: &'a mut WriteBuffer,
    ) -> Option<Burst<'a>> {
        if self.unsent == 0 {
            return None;
        }
        let first_register_at = buffer.0.len() - N;
        // The marks move down as the write moves up, so that bit 0 is always the next register's.
        let (mut marks, mut first) = (usize::from(self.unsent), first_register_at);
        while marks & 1 == 0 {
            (marks, first) = (marks >> 1, first + 1);
        }
        let mut end = first;
        while marks & WITHIN_REACH != 0 {
            (marks, end) = (marks >> 1, end + 1);
        }
        let mut command = base + (first - first_register_at) as u8;
        if end - first > 1 {
            command |= auto_increment;
        }
        let bytes = buffer.0.get_mut(first - 1..end)?;
        *bytes.first_mut()? = command;
        Some(Burst {
            bytes,
            still_unsent: (marks << (end - first_register_at)) as u8,
        })
    }

    /// Records that `burst`, the last one from [`Self::next_burst`], has reached the chip.
    pub(crate) fn confirm(&mut self, burst: &Burst<'_>) {
        self.unsent = burst.still_unsent;
    }
}

/// Bit n is set if register n differs.
pub(crate) fn differences<const N: usize>(ours: &[u8; N], theirs: &[u8; N]) -> u8 {
    let mut differences = 0;
    for (index, (ours, theirs)) in ours.iter().zip(theirs).enumerate() {
        differences |= u8::from(ours != theirs) << index;
    }
    differences
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks the writes for these unsent registers, which hold ten more than their number.
    #[track_caller]
    fn assert_writes<const N: usize>(unsent: u8, expected: &[&[u8]]) {
        let wanted = core::array::from_fn(|register| 10 + register as u8);
        assert_writes_of::<N>(wanted, unsent, expected);
    }

    #[track_caller]
    fn assert_writes_of<const N: usize>(wanted: [u8; N], unsent: u8, expected: &[&[u8]]) {
        let mut shadow = Shadow { unsent, wanted };
        let mut buffer = shadow.buffer();
        for &bytes in expected {
            let burst = shadow.next_burst(2, 0x10, &mut buffer).unwrap();
            assert_eq!(burst.bytes, bytes);
            shadow.confirm(&burst);
        }
        assert!(shadow.next_burst(2, 0x10, &mut buffer).is_none());
    }

    #[test]
    fn gap_of_two_is_written_through_and_gap_of_three_is_not() {
        assert_writes::<8>(0b0000_1001, &[&[0x12, 10, 11, 12, 13]]);
        assert_writes::<8>(0b1000_1000, &[&[0x05, 13], &[0x09, 17]]);
    }

    #[test]
    fn example_at_the_top_of_this_file() {
        let wanted = [0x2B, 0x40, 0x0A, 0xC0, 0x00, 0xFA, 0x55, 0x15];
        assert_writes_of(
            wanted,
            0b1000_1010,
            &[&[0x13, 0x40, 0x0A, 0xC0], &[0x09, 0x15]],
        );
    }

    #[test]
    fn shorter_shadow_finds_its_registers_in_the_buffer() {
        assert_writes::<5>(0b1_1111, &[&[0x12, 10, 11, 12, 13, 14]]);
    }
}
