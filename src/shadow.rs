//! The registers a chip should hold, which of them it may still lack, and the next write.

use core::ops::Range;

/// A driver's copy of up to eight consecutive registers.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// The registers come last, here and in a `Buffer`, so that the last four can fill a word.
#[repr(C)]
pub(crate) struct Shadow<const N: usize> {
    /// Bit n is set from the moment register n changes until a write of it has succeeded.
    unsent: u8,
    wanted: [u8; N],
}

/// The registers, after some spare bytes. A write is a slice of it, with the command put in just
/// before its first register. The caller owns it, since moving it would link `memcpy`.
#[repr(align(4))]
pub(crate) struct WriteBuffer([u8; 12]);

/// One write.
pub(crate) struct Burst<'a> {
    /// The command byte and the registers that follow it.
    pub(crate) bytes: &'a [u8],
    /// What is still unsent once this write has succeeded.
    still_unsent: u8,
}

impl<const N: usize> Shadow<N> {
    /// A shadow of a chip that has the first `len` registers and may hold anything in them.
    pub(crate) const fn new(wanted: [u8; N], len: usize) -> Self {
        let mut shadow = Self::already_sent(wanted);
        shadow.mark_all_unsent(len);
        shadow
    }

    /// Makes the next write send all of the chip's `len` registers, in one transfer.
    pub(crate) const fn mark_all_unsent(&mut self, len: usize) {
        self.unsent = u8::MAX >> (8 - len);
    }

    /// A shadow of a chip that is known to hold `held`.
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

    /// Four registers from `first` on, the first in the lowest byte.
    #[inline]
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

    /// Marks the registers that differ from `other` as unsent, and tells whether there were any.
    pub(crate) fn mark_differences(&mut self, other: &[u8; N]) -> bool {
        let differences = differences(&self.wanted, other);
        self.unsent |= differences;
        differences != 0
    }

    /// The buffer for the writes that are due.
    #[inline(always)]
    #[rustfmt::skip]
    pub(crate) fn buffer(&self) -> WriteBuffer {
        // Written out, since filling or copying an array links `memset` or `memcpy`.
        let at = |index: usize| *self.wanted.get((index + N).wrapping_sub(8)).unwrap_or(&0);
        WriteBuffer([0, 0, 0, 0, at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)])
    }

    /// The next write, on a chip that numbers these registers from `base` and needs the bits
    /// `auto_increment` in the command to take more than one of them.
    #[inline]
    pub(crate) fn next_burst<'a>(
        &self,
        base: u8,
        auto_increment: u8,
        buffer: &'a mut WriteBuffer,
    ) -> Option<Burst<'a>> {
        let mut still_unsent = usize::from(self.unsent);
        if still_unsent == 0 {
            return None;
        }
        let first_register_at = buffer.0.len() - N;
        // The mark of the register in hand, and its place in the buffer.
        let (mut register_bit, mut end) = (1, first_register_at);
        while still_unsent & register_bit == 0 {
            (register_bit, end) = (register_bit << 1, end + 1);
        }
        let first = end;
        let mut command = base + (first - first_register_at) as u8;
        // A new write costs an address and a command, so it pays only after a gap of three.
        while still_unsent & (register_bit * 0b111) != 0 {
            if end != first {
                command |= auto_increment;
            }
            still_unsent &= !register_bit;
            (register_bit, end) = (register_bit << 1, end + 1);
        }
        let bytes = buffer.0.get_mut(first - 1..end)?;
        *bytes.first_mut()? = command;
        Some(Burst {
            bytes,
            still_unsent: still_unsent as u8,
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
