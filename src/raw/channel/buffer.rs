//! The messages of a channel: one ring, which becomes a chain of rings in a burst.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// A first-in, first-out store that never moves more than one ring of messages at a time.
#[repr(C)]
pub(super) struct Buffer<T> {
    /// The newest messages. Unless there is a burst, these are all.
    tail: VecDeque<T>,
    /// How many messages are in `older`.
    backlog: usize,
    /// Rings that filled up, oldest first. None of them is empty.
    older: VecDeque<VecDeque<T>>,
    spare: Vec<VecDeque<T>>,
    keeps_memory: bool,
}

impl<T> Buffer<T> {
    /// The size at which a ring stops growing.
    const RING: usize = Self::fitting(32 * 1024);

    const fn fitting(bytes: usize) -> usize {
        match bytes.checked_div(size_of::<T>()) {
            Some(count) if count > 1 => count,
            _ => 1,
        }
    }

    /// With a bound it keeps the memory that it has needed, and without one it gives that back.
    pub(super) fn new(bound: Option<usize>) -> Self {
        Self {
            tail: VecDeque::with_capacity(bound.unwrap_or(0).min(Self::fitting(4 * 1024))),
            backlog: 0,
            older: VecDeque::new(),
            spare: Vec::new(),
            keeps_memory: bound.is_some(),
        }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.tail.len() + self.backlog
    }

    #[inline]
    pub(super) fn push(&mut self, message: T) {
        if self.tail.len() == self.tail.capacity() {
            self.make_room();
        }
        self.tail.push_back(message);
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<T> {
        if self.backlog == 0 {
            return self.tail.pop_front();
        }
        let oldest = self.older.front_mut()?;
        let message = oldest.pop_front();
        self.backlog -= 1;
        if oldest.is_empty() {
            self.retire_oldest();
        }
        message
    }

    #[cold]
    fn make_room(&mut self) {
        let len = self.tail.len();
        if len < Self::RING {
            return self.tail.reserve_exact(len.max(4).min(Self::RING - len));
        }
        let spare = self.spare.pop();
        let fresh = spare.unwrap_or_else(|| VecDeque::with_capacity(Self::RING));
        self.older
            .push_back(core::mem::replace(&mut self.tail, fresh));
        self.backlog += len;
    }

    #[cold]
    fn retire_oldest(&mut self) {
        let ring = self.older.pop_front();
        if self.keeps_memory || self.spare.is_empty() {
            self.spare.extend(ring);
        }
        if !self.keeps_memory && self.older.is_empty() {
            self.older.shrink_to(4);
        }
    }
}
