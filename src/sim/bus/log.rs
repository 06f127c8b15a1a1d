//! The transfers so far, packed: a long run makes millions of them.

use std::boxed::Box;
use std::collections::BTreeMap;
use std::vec::Vec;

use super::transfer::{Attempt, Transfer};

#[derive(Debug, Default)]
pub(super) struct Log {
    entries: Vec<Entry>,
    /// What each transfer wrote and then what it read, one transfer after another.
    data: Vec<u8>,
    /// The calls that differ from what reached the wire, by their index in `entries`.
    attempts: BTreeMap<usize, Box<Attempt>>,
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
    pub(super) fn push(&mut self, transfer: Transfer) {
        if let Some(attempt) = transfer.attempt {
            self.attempts.insert(self.entries.len(), attempt);
        }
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

    pub(super) fn unpack(mut self) -> Vec<Transfer> {
        let mut data = self.data.into_iter();
        let mut take = |count| data.by_ref().take(count as usize).collect();
        let entries = self.entries.into_iter().enumerate();
        let transfers = entries.map(|(index, entry)| Transfer {
            address: entry.address,
            written: take(entry.written),
            read: take(entry.read),
            bytes: entry.bytes as usize,
            succeeded: entry.succeeded,
            attempt: self.attempts.remove(&index),
        });
        transfers.collect()
    }
}
