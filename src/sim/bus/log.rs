//! The transfers so far, packed: a long run makes millions of them.

use std::vec::Vec;

use super::report::Transfer;

#[derive(Debug, Default)]
pub(super) struct Log {
    entries: Vec<Entry>,
    /// What each transfer wrote and then what it read, one transfer after another.
    data: Vec<u8>,
}

/// A [`Transfer`], with lengths in place of its data.
#[derive(Debug)]
struct Entry {
    address: u8,
    succeeded: bool,
    written: u32,
    read: u32,
    bytes: u32,
}

impl Log {
    pub(super) fn push(&mut self, transfer: &Transfer) {
        self.data.extend(&transfer.written);
        self.data.extend(&transfer.read);
        self.entries.push(Entry {
            address: transfer.address,
            succeeded: transfer.succeeded,
            written: transfer.written.len() as u32,
            read: transfer.read.len() as u32,
            bytes: transfer.bytes as u32,
        });
    }

    pub(super) fn unpack(self) -> Vec<Transfer> {
        let mut data = self.data.into_iter();
        let mut take = |count| data.by_ref().take(count as usize).collect();
        let transfers = self.entries.into_iter().map(|entry| Transfer {
            address: entry.address,
            written: take(entry.written),
            read: take(entry.read),
            bytes: entry.bytes as usize,
            succeeded: entry.succeeded,
        });
        transfers.collect()
    }
}
