//! What a driver has learnt from the bus: whether a transfer has failed, and whether the chip has
//! lost power. Its chip's address is here too.

use core::fmt;

bitflags::bitflags! {
    /// These share a byte, so that an async driver can save and restore them together.
    #[derive(Clone, Copy)]
    pub(crate) struct Marks: u8 {
        /// A transfer has failed or been dropped since `Watched` last began a check.
        const FAILED = 1;
        /// A blinker may have lost power since its registers were last read.
        const UNSURE = 2;
        /// The chip has lost power, and nothing has reported that yet.
        const LOST_POWER = 4;
    }
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct BusState {
    pub(crate) address: u8,
    pub(crate) marks: Marks,
}

impl BusState {
    pub(crate) const fn new(address: u8) -> Self {
        Self {
            address,
            marks: Marks::empty(),
        }
    }

    pub(crate) fn mark_failed(&mut self) {
        self.marks |= Marks::FAILED | Marks::UNSURE;
    }

    /// Marks a transfer as failed before it starts, since a dropped future runs no more code.
    /// Returns the marks as they were. Assign those back once the transfer has succeeded.
    #[must_use]
    pub(crate) fn begin_transfer(&mut self) -> Marks {
        let before = self.marks;
        self.mark_failed();
        before
    }

    pub(crate) fn has(&self, mark: Marks) -> bool {
        self.marks.contains(mark)
    }

    /// Tells whether a mark is set, and clears it.
    pub(crate) fn take(&mut self, mark: Marks) -> bool {
        let was_set = self.has(mark);
        self.marks -= mark;
        was_set
    }
}

impl fmt::Debug for BusState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BusState")
            .field("address", &format_args!("{:#04X}", self.address))
            .field("has_failed", &self.has(Marks::FAILED))
            .finish_non_exhaustive()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for BusState {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "BusState {{ address: {=u8:#04X}, has_failed: {=bool}, .. }}",
            self.address,
            self.has(Marks::FAILED)
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn failure_outlasts_a_later_success_and_each_reader_clears_only_its_own_mark() {
        let mut bus = BusState::new(0x60);
        bus.marks = bus.begin_transfer();
        assert!(!bus.take(Marks::FAILED));

        let _never_assigned_back = bus.begin_transfer();
        bus.marks = bus.begin_transfer();
        assert!(bus.take(Marks::FAILED));
        assert!(!bus.take(Marks::FAILED) && bus.has(Marks::UNSURE));
    }
}
