//! A driver's link to its chip: the address, and whether a transfer has failed.

use core::fmt;

/// An address has seven bits, so the failure mark takes the eighth, and a driver needs no more RAM.
#[derive(Clone, Copy)]
pub(crate) struct Link(u8);

impl Link {
    /// The address is kept above this bit, where it stands in the address byte on the wire.
    const FAILED: u8 = 1;

    pub(crate) const fn new(address: u8) -> Self {
        Self(address << 1)
    }

    pub(crate) const fn address(self) -> u8 {
        self.0 >> 1
    }

    pub(crate) const fn mark_failed(&mut self) {
        self.0 |= Self::FAILED;
    }

    /// Marks the link as failed before a transfer, since a dropped future runs no more code.
    /// Returns the link as it was. Assign that back once the transfer has succeeded.
    #[must_use]
    pub(crate) const fn begin_transfer(&mut self) -> Self {
        let before = *self;
        self.mark_failed();
        before
    }

    /// Tells whether any transfer has failed or been dropped since [`Self::take_failure`].
    pub(crate) const fn has_failed(self) -> bool {
        self.0 & Self::FAILED != 0
    }

    /// Tells the same, and clears the mark.
    pub(crate) const fn take_failure(&mut self) -> bool {
        let failed = self.has_failed();
        self.0 &= !Self::FAILED;
        failed
    }
}

impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Link")
            .field("address", &format_args!("{:#04X}", self.address()))
            .field("has_failed", &self.has_failed())
            .finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for Link {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(
            f,
            "Link {{ address: {=u8:#04X}, has_failed: {=bool} }}",
            self.address(),
            self.has_failed()
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn failure_outlasts_a_later_success_and_leaves_the_address_alone() {
        for address in 0..=0x7F {
            let mut link = Link::new(address);
            link = link.begin_transfer();
            assert!(!link.take_failure());

            let _never_assigned_back = link.begin_transfer();
            link = link.begin_transfer();
            assert_eq!(link.address(), address);
            assert!(link.take_failure());
            assert!(!link.take_failure());
            assert_eq!(link.address(), address);
        }
    }
}
