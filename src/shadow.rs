//! The registers a chip should hold, which of them it may still lack, and the next write.

/// A driver's copy of up to eight consecutive registers.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(crate) struct Shadow<const N: usize> {
    wanted: [u8; N],
    /// Bit n is set from the moment register n changes until a write of it has succeeded.
    unsent: u8,
}

/// One write: a command byte and the registers that follow it.
pub(crate) struct Burst {
    buffer: [u8; 9],
    registers: usize,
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

    pub(crate) fn set(&mut self, index: usize, value: u8) {
        if let Some(register) = self.wanted.get_mut(index) {
            if *register != value {
                *register = value;
                self.unsent |= 1 << index;
            }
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
    pub(crate) fn next_burst(&self, base: u8, auto_increment: u8) -> Option<Burst> {
        if self.unsent == 0 {
            return None;
        }
        let mut index = 0;
        while self.unsent >> index & 1 == 0 {
            index += 1;
        }
        let mut burst = Burst {
            buffer: [0; 9],
            registers: 0,
            rest: 0,
        };
        let command = base + index as u8;
        burst.buffer[0] = command;
        // A new write costs an address and a command, so it pays only after three unchanged registers.
        while u32::from(self.unsent) >> index & 0b111 != 0 {
            if burst.registers != 0 {
                burst.buffer[0] = command | auto_increment;
            }
            *burst.buffer.get_mut(burst.registers + 1)? = *self.wanted.get(index)?;
            burst.registers += 1;
            index += 1;
        }
        burst.rest = (u32::from(self.unsent) >> index << index) as u8;
        Some(burst)
    }

    /// Records that `burst`, the last one from [`Self::next_burst`], has reached the chip.
    pub(crate) fn confirm(&mut self, burst: &Burst) {
        self.unsent = burst.rest;
    }
}

impl Burst {
    pub(crate) fn bytes(&self) -> &[u8] {
        self.buffer.get(..=self.registers).unwrap_or(&self.buffer)
    }
}
