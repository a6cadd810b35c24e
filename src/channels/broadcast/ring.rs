//! The backlog, under the queue's lock. Nothing here clones or drops a value.
//!
//! Slots come in blocks. A receiver holds the block that it is reading, and needs the lock only to
//! get the next. A block is filled once, and used again only when nobody else holds it. So a
//! receiver that has lagged finds its old slot empty, and never holding a newer message.

use alloc::collections::VecDeque;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::slot::Slot;

/// The `Arc` is cloned and given back only under the lock, so there its count is exact.
pub(super) type Block<T> = Arc<[Slot<T>]>;

/// Messages are numbered, and the numbers wrap.
pub(super) struct Ring<T> {
    blocks: VecDeque<Block<T>>,
    spares: Vec<Block<T>>,
    /// The oldest message that may have a reader, and where it is in the first block.
    head: u64,
    head_index: usize,
    len: usize,
    capacity: usize,
    block_len: usize,
}

impl<T> Ring<T> {
    /// Large values get small blocks, so that memory still follows the backlog.
    const LONGEST_BLOCK: usize = match size_of::<T>() {
        _ if cfg!(wakeline_loom) => 2,
        ..=64 => 16,
        65..=1024 => 4,
        _ => 1,
    };

    pub(super) fn new(capacity: usize) -> Self {
        Self {
            blocks: VecDeque::new(),
            spares: Vec::new(),
            head: 0,
            head_index: 0,
            len: 0,
            capacity,
            block_len: capacity.min(Self::LONGEST_BLOCK),
        }
    }

    /// The length includes messages that everyone has read, until the next [`Ring::trim`].
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn room(&self) -> usize {
        self.capacity - self.len
    }

    /// The number that the next message will get.
    pub(super) fn tail(&self) -> u64 {
        self.head.wrapping_add(self.len as u64)
    }

    /// How many messages lie between the head and the message `number`, which may be the next to be
    /// sent. If that message was evicted, the error is the number of the head.
    pub(super) fn offset(&self, number: u64) -> Result<usize, u64> {
        let offset = number.wrapping_sub(self.head);
        let is_kept = offset <= self.len as u64;
        is_kept.then_some(offset as usize).ok_or(self.head)
    }

    /// The block of the message at `offset`, and its index there.
    pub(super) fn locate(&self, offset: usize) -> (&Block<T>, usize) {
        let index = self.head_index + offset;
        (&self.blocks[index / self.block_len], index % self.block_len)
    }

    fn slot(&self, offset: usize) -> &Slot<T> {
        let (block, index) = self.locate(offset);
        &block[index]
    }

    /// Appends a value. There is room, and a reader.
    pub(super) fn push(&mut self, value: T, readers: usize) {
        if self.head_index + self.len == self.blocks.len() * self.block_len {
            let new = || (0..self.block_len).map(|_| Slot::new()).collect();
            self.blocks.push_back(self.spares.pop().unwrap_or_else(new));
        }
        // SAFETY: the block was new or a spare, and its slots are written once, in order.
        unsafe { self.slot(self.len).write(value, readers) };
        self.len += 1;
    }

    /// Makes room if there is none. It returns the evicted value, unless a receiver is cloning it.
    pub(super) fn evict(&mut self) -> Option<T> {
        // Looking at the head takes it from the receivers' caches, so that is done once a block.
        if self.room() == 0 || (self.head_index + self.len) % self.block_len == 0 {
            self.trim();
        }
        if self.room() > 0 {
            return None;
        }
        let slot = self.slot(0);
        // SAFETY: `last` came from this slot.
        let value = slot.evict().and_then(|last| unsafe { slot.take(last) });
        self.pop();
        value
    }

    /// Counts a receiver out of the messages from `number` on, and returns those that only it had
    /// yet to read.
    pub(super) fn unsubscribe(&mut self, number: u64) -> Vec<T> {
        let slots = (self.offset(number).unwrap_or(0)..self.len).map(|offset| self.slot(offset));
        // SAFETY: `last` came from this slot.
        let leave = |slot: &Slot<T>| slot.leave().and_then(|last| unsafe { slot.take(last) });
        slots.filter_map(leave).collect()
    }

    /// Forgets the messages that everyone has read, and counts them.
    pub(super) fn trim(&mut self) -> usize {
        let before = self.len;
        while self.len > 0 && !self.slot(0).has_readers() {
            self.pop();
        }
        before - self.len
    }

    /// Takes back a handle. The last one makes its block a spare.
    pub(super) fn give_back(&mut self, block: Option<Block<T>>) {
        let unshared = block.filter(|block| Arc::strong_count(block) == 1);
        self.spares.extend(unshared);
    }

    fn pop(&mut self) {
        self.head = self.head.wrapping_add(1);
        self.head_index = (self.head_index + 1) % self.block_len;
        self.len -= 1;
        if self.head_index == 0 {
            let block = self.blocks.pop_front();
            self.give_back(block);
        }
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    #[test]
    fn order_lag_and_length_survive_the_wrap() {
        for distance in 0..40 {
            let (mut ring, first) = (Ring::new(4), u64::MAX - distance);
            ring.head = first;
            for message in 0..36_u64 {
                assert_eq!(ring.evict(), message.checked_sub(4));
                ring.push(message, 1);
            }
            let oldest = first.wrapping_add(32);
            assert_eq!(ring.offset(first), Err(oldest));
            assert_eq!(
                (ring.offset(oldest), ring.offset(ring.tail())),
                (Ok(0), Ok(4))
            );
            assert_eq!(ring.unsubscribe(first), [32, 33, 34, 35]);
            assert_eq!((ring.trim(), ring.len()), (4, 0));
        }
    }
}
