//! The record of one transfer.

use core::fmt;
use core::hash::{Hash, Hasher};
use std::boxed::Box;
use std::vec::Vec;

use embedded_hal::i2c::{ErrorKind, Operation};

/// All that happened from one START to its STOP.
///
/// Two transfers are equal if their public fields are.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Transfer {
    /// The 7-bit address.
    pub address: u8,
    /// The bytes that the chip took, the command byte first, with any bits that flipped on the way.
    pub written: Vec<u8>,
    /// The bytes that the caller read, which are 0xFF once the chip has dropped out.
    pub read: Vec<u8>,
    /// The bytes on the wire: these two, and an address after each START or repeated START.
    pub bytes: usize,
    /// Whether the call returned `Ok`, as it also does for a hidden NACK. It is false for a future
    /// that was dropped.
    pub succeeded: bool,
    /// The fields above tell only what reached the wire, and a mock needs the whole call. So this
    /// is kept unless the call succeeded and the chip took just what was sent.
    pub(super) attempt: Option<Box<Attempt>>,
}

/// The call that started a transfer.
#[derive(Clone, Debug, Default)]
pub(super) struct Attempt {
    pub(super) to_write: Vec<u8>,
    pub(super) bytes_to_read: usize,
    /// This is `None` if the call succeeded, or never returned because its future was dropped.
    pub(super) error: Option<ErrorKind>,
}

impl Transfer {
    pub(super) fn begin(address: u8, operations: &[Operation<'_>]) -> Self {
        let mut attempt = Attempt::default();
        for operation in operations {
            match operation {
                Operation::Write(bytes) => attempt.to_write.extend_from_slice(bytes),
                Operation::Read(buffer) => attempt.bytes_to_read += buffer.len(),
            }
        }
        Self {
            address,
            attempt: Some(Box::new(attempt)),
            ..Self::default()
        }
    }

    /// Records what the call returns.
    pub(super) fn end(&mut self, result: Result<(), ErrorKind>) {
        self.succeeded = result.is_ok();
        if let Some(attempt) = &mut self.attempt {
            attempt.error = result.err();
            if self.succeeded && attempt.to_write == self.written {
                self.attempt = None;
            }
        }
    }

    fn public_fields(&self) -> (u8, &[u8], &[u8], usize, bool) {
        (
            self.address,
            &self.written,
            &self.read,
            self.bytes,
            self.succeeded,
        )
    }
}

impl PartialEq for Transfer {
    fn eq(&self, other: &Self) -> bool {
        self.public_fields() == other.public_fields()
    }
}

impl Eq for Transfer {}

impl Hash for Transfer {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.public_fields().hash(state);
    }
}

impl fmt::Debug for Transfer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transfer")
            .field("address", &self.address)
            .field("written", &self.written)
            .field("read", &self.read)
            .field("bytes", &self.bytes)
            .field("succeeded", &self.succeeded)
            .finish()
    }
}
