//! The registers a chip should hold, which of them it may still lack, and the next write.

/// A driver's copy of up to eight consecutive registers.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Shadow<const N: usize> {
    wanted: [u8; N],
    /// Bit n is set from the moment register n changes until a write of it has succeeded.
    unsent: u8,
}

/// Room for one write. The caller owns it, since moving it would link a `memcpy` of 600 bytes.
pub(crate) type Buffer = [u8; 9];

/// One write.
pub(crate) struct Burst<'a> {
    /// The command byte and the registers that follow it.
    pub(crate) bytes: &'a [u8],
    /// What is still unsent once this write has succeeded.
    rest: u8,
}

impl<const N: usize> Shadow<N> {
    /// A shadow of a chip that has the first `len` registers and may hold anything in them.
    pub(crate) const fn new(wanted: [u8; N], len: usize) -> Self {
        let unsent = u8::MAX >> (8 - len);
        Self { wanted, unsent }
    }

    /// A shadow of a chip that is known to hold `held`.
    pub(crate) const fn in_step(held: [u8; N]) -> Self {
        Self {
            wanted: held,
            unsent: 0,
        }
    }

    pub(crate) const fn wanted(&self) -> &[u8; N] {
        &self.wanted
    }

    /// Four registers from `first` on, the first in the lowest byte.
    #[inline]
    pub(crate) fn word(&self, first: usize) -> u32 {
        let bytes = self.wanted.get(first..).and_then(|rest| rest.first_chunk());
        bytes.map_or(0, |bytes| u32::from_le_bytes(*bytes))
    }

    /// Sets the registers in `range` from the bytes of `word`, the lowest first.
    pub(crate) fn set(&mut self, range: core::ops::Range<usize>, mut word: u32) {
        for index in range {
            let Some(register) = self.wanted.get_mut(index) else {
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
        let mut differences = 0;
        for (index, (ours, theirs)) in self.wanted.iter().zip(other).enumerate() {
            differences |= u8::from(ours != theirs) << index;
        }
        self.unsent |= differences;
        differences != 0
    }

    /// The next write, on a chip that numbers these registers from `base` and needs the bits
    /// `auto_increment` in the command to take more than one of them.
    #[inline]
    pub(crate) fn next_burst<'a>(
        &self,
        base: u8,
        auto_increment: u8,
        buffer: &'a mut Buffer,
    ) -> Option<Burst<'a>> {
        // The unsent marks from `index` on.
        let mut ahead = u32::from(self.unsent);
        let mut command = base;
        let mut len = 0;
        let mut index = 0;
        while ahead != 0 {
            if len == 0 && ahead & 1 == 0 {
                command += 1;
            } else if ahead & 0b111 == 0 {
                // A new write costs an address and a command, so it pays only after a gap of three.
                break;
            } else {
                buffer[0] = command;
                command |= auto_increment;
                len += 1;
                *buffer.get_mut(len)? = *self.wanted.get(index)?;
            }
            ahead >>= 1;
            index += 1;
        }
        if len == 0 {
            return None;
        }
        Some(Burst {
            bytes: buffer.get(..len + 1)?,
            rest: (ahead << index) as u8,
        })
    }

    /// Records that `burst`, the last one from [`Self::next_burst`], has reached the chip.
    pub(crate) fn confirm(&mut self, burst: &Burst<'_>) {
        self.unsent = burst.rest;
    }
}
