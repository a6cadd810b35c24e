//! The messages of a channel: one ring, which becomes a chain of rings in a burst.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// A first-in, first-out store that never moves more than one ring of messages at a time.
#[repr(C)]
pub(super) struct Buffer<T> {
    /// The oldest message, if it came to an empty buffer. Here it shares the lock's cache line.
    lone: Option<T>,
    /// The newest messages. Unless there is a burst, these are all the rest.
    tail: VecDeque<T>,
    /// The oldest messages of a burst. It is empty only if `middle` is.
    head: VecDeque<T>,
    /// Full rings, oldest first.
    middle: VecDeque<VecDeque<T>>,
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
            lone: None,
            tail: VecDeque::with_capacity(bound.unwrap_or(0).min(Self::fitting(4 * 1024))),
            head: VecDeque::new(),
            middle: VecDeque::new(),
            spare: Vec::new(),
            keeps_memory: bound.is_some(),
        }
    }

    /// Whether a push would find room in the last ring.
    #[inline]
    pub(super) fn can_push_in_place(&self) -> bool {
        self.tail.len() != self.tail.capacity()
    }

    /// The caller keeps the count, and so says whether the buffer `is_empty`.
    #[inline]
    pub(super) fn push_in_place(&mut self, message: T, is_empty: bool) {
        match is_empty {
            true => self.lone = Some(message),
            false => self.tail.push_back(message),
        }
    }

    #[inline]
    pub(super) fn push(&mut self, message: T, is_empty: bool) {
        if !self.can_push_in_place() {
            self.make_room();
        }
        self.push_in_place(message, is_empty);
    }

    pub(super) fn push_front(&mut self, message: T) {
        let Some(message) = self.lone.replace(message) else {
            return;
        };
        match self.head.is_empty() {
            true => self.tail.push_front(message),
            false => self.head.push_front(message),
        }
    }

    /// Pops, unless that would use up a ring of a burst.
    #[inline]
    pub(super) fn pop_in_place(&mut self) -> Option<T> {
        match self.head.len() {
            _ if self.lone.is_some() => self.lone.take(),
            0 => self.tail.pop_front(),
            1 => None,
            _ => self.head.pop_front(),
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<T> {
        if self.head.len() == 1 && self.lone.is_none() {
            return self.finish_head();
        }
        self.pop_in_place()
    }

    #[cold]
    fn make_room(&mut self) {
        let len = self.tail.len();
        if len < Self::RING {
            return self.tail.reserve_exact(len.max(4).min(Self::RING - len));
        }
        let spare = self.spare.pop();
        let fresh = spare.unwrap_or_else(|| VecDeque::with_capacity(Self::RING));
        let full = core::mem::replace(&mut self.tail, fresh);
        if self.head.is_empty() {
            self.head = full;
        } else {
            self.middle.push_back(full);
        }
    }

    #[cold]
    fn finish_head(&mut self) -> Option<T> {
        let next = self.middle.pop_front().unwrap_or_default();
        let mut ring = core::mem::replace(&mut self.head, next);
        let last = ring.pop_front();
        if self.keeps_memory || self.spare.is_empty() {
            self.spare.push(ring);
        }
        if !self.keeps_memory && self.middle.is_empty() {
            self.middle.shrink_to(4);
        }
        last
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    #[test]
    fn a_ring_holds_what_fits_and_at_least_one_message() {
        assert_eq!(Buffer::<u64>::RING, 4096);
        assert_eq!(Buffer::<[u8; 40_000]>::RING, 1);
        assert_eq!(Buffer::<()>::RING, 1);
    }

    #[test]
    fn the_first_ring_starts_small_and_doubles() {
        let mut buffer = Buffer::new(None);
        for len in 1..=Buffer::<usize>::RING {
            buffer.push(len, false);
            assert_eq!(buffer.tail.capacity(), len.next_power_of_two().max(4));
        }
    }

    #[test]
    fn only_a_bounded_buffer_keeps_its_list_of_rings() {
        for bound in [Some(usize::MAX), None] {
            let mut buffer = Buffer::new(bound);
            (0..20).for_each(|_| buffer.push([0_u8; 20_000], false));
            assert_eq!(core::iter::from_fn(|| buffer.pop()).count(), 20);
            assert_eq!(buffer.middle.capacity() > 4, bound.is_some());
        }
    }
}
