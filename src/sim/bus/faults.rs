//! The faults that a test can plan, and the count of bytes until each is due.

use std::collections::BTreeMap;

use embedded_hal::i2c::{ErrorKind, Operation};

use super::device::lock;
use super::handle::Bus;
use super::state::State;

/// Each count is the number of bytes that still get through before its fault.
#[derive(Debug, Default)]
pub(super) struct Faults {
    failure: Option<usize>,
    flip: Option<Flip>,
    /// The key is the address of the chip.
    power_cuts: BTreeMap<u8, usize>,
    hides_write_nacks: bool,
}

#[derive(Debug)]
struct Flip {
    after_bytes: usize,
    bits: u8,
}

/// # Cause faults
///
/// The calls that count bytes include address bytes, and count over any number of transfers.
impl Bus {
    /// Lets this many more bytes through, and then fails the transfer under way with
    /// `ErrorKind::Bus`, once.
    ///
    /// The bytes that got through have taken effect, even if they were the whole transfer.
    pub fn fail_after(&self, bytes: usize) {
        lock(&self.0).faults.failure = Some(bytes);
    }

    /// Lets this many more bytes through, and then flips these bits in the next data byte, once.
    /// That byte may be written or read. A command byte is a data byte, and an address is not.
    ///
    /// The chip acts on the byte that it gets. So a flipped command byte can also be one of the
    /// [`violations`](Self::violations).
    #[doc(alias("noise", "corrupt"))]
    pub fn flip_bits_after(&self, bytes: usize, bits: u8) {
        lock(&self.0).faults.flip = Some(Flip {
            after_bytes: bytes,
            bits,
        });
    }

    /// Lets this many more bytes through, and then cuts the power of the chip at this address. It
    /// stays off until you call its `power_on`. Each chip can have a cut of its own to come.
    ///
    /// # Panics
    ///
    /// If the bus has no chip at that address.
    #[doc(alias = "brownout")]
    #[track_caller]
    pub fn power_off_after(&self, bytes: usize, address: u8) {
        let mut state = lock(&self.0);
        assert!(
            state.devices.contains_key(&address),
            "the simulated bus has no chip at {address:#04X}"
        );
        state.faults.power_cuts.insert(address, bytes);
        state.cut_power_if_due();
    }

    /// Calls off a failure, a flip or a power cut that is still to come.
    pub fn cancel_failure(&self) {
        let faults = &mut lock(&self.0).faults;
        (faults.failure, faults.flip) = (None, None);
        faults.power_cuts.clear();
    }

    /// While this is on, a write that gets a NACK returns `Ok`, as it does on some HALs. A `read`
    /// or a `write_read` still fails, and so does a write that [`fail_after`](Self::fail_after)
    /// ends.
    pub fn hide_write_nacks(&self, hides: bool) {
        lock(&self.0).faults.hides_write_nacks = hides;
    }

    /// Cuts the chip at this address off from SDA and SCL, as a loose connector does. It keeps its
    /// power, its registers and its lights, and answers nothing until
    /// [`reconnect`](Self::reconnect).
    #[doc(alias("unplug", "silent"))]
    pub fn disconnect(&self, address: u8) {
        let mut state = lock(&self.0);
        state.disconnected.insert(address);
        if let Some(device) = state.devices.get(&address) {
            lock(device).drop_out();
        }
    }

    /// Connects the chip at this address again. It takes part from the next START on.
    pub fn reconnect(&self, address: u8) {
        lock(&self.0).disconnected.remove(&address);
    }
}

impl Faults {
    pub(super) fn fail_if_due(&mut self) -> Result<(), ErrorKind> {
        match self.failure.take_if(|bytes| *bytes == 0) {
            Some(_) => Err(ErrorKind::Bus),
            None => Ok(()),
        }
    }

    /// Returns a data byte as it arrives at the other end of the wire.
    pub(super) fn flip_if_due(&mut self, byte: u8) -> u8 {
        match self.flip.take_if(|flip| flip.after_bytes == 0) {
            Some(flip) => byte ^ flip.bits,
            None => byte,
        }
    }

    /// Returns what the caller gets from a transfer that ended like this on the wire.
    pub(super) fn reported(
        &self,
        result: Result<(), ErrorKind>,
        operations: &[Operation<'_>],
    ) -> Result<(), ErrorKind> {
        let only_writes = operations
            .iter()
            .all(|operation| matches!(operation, Operation::Write(_)));
        match result {
            Err(ErrorKind::NoAcknowledge(_)) if self.hides_write_nacks && only_writes => Ok(()),
            other => other,
        }
    }
}

impl State {
    /// Call this after each byte on the wire, whether or not a chip acknowledged it.
    pub(super) fn count_byte(&mut self) {
        let faults = &mut self.faults;
        let flip = faults.flip.as_mut().map(|flip| &mut flip.after_bytes);
        let counts = faults.failure.iter_mut().chain(flip);
        for bytes in counts.chain(faults.power_cuts.values_mut()) {
            // A flip that is due stays at zero while it waits for a data byte.
            *bytes = bytes.saturating_sub(1);
        }
        self.cut_power_if_due();
    }

    fn cut_power_if_due(&mut self) {
        self.faults.power_cuts.retain(|address, &mut bytes| {
            if bytes == 0 {
                lock(&self.devices[address]).power_off(self.now);
            }
            bytes != 0
        });
    }
}
