//! The backlog, and where in it the receivers stand. Nothing here clones or drops a value.
//!
//! Each slot counts the receivers that will read it next, and one that lags is counted at the front.
//! So a send, a receive and a subscription each touch at most two counts, and the front slot goes as
//! soon as its count is zero.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::message::Message;

pub(super) struct Slot<T> {
    message: Message<T>,
    readers: usize,
}

pub(super) struct Ring<T> {
    slots: VecDeque<Slot<T>>,
    /// The number of the front slot. Numbers wrap.
    head: u64,
    /// The receivers that have read every slot.
    caught_up: usize,
    capacity: usize,
    spares: Vec<Message<T>>,
}

/// What a receiver finds at its position.
pub(super) enum Read<T> {
    Message(Message<T>),
    Lagged(u64),
    Nothing,
}

/// An evicted value, or a share of it, to be dropped after the unlock.
pub(super) type Evicted<T> = Result<T, Message<T>>;

impl<T> Ring<T> {
    pub(super) fn new(capacity: usize) -> Self {
        Self {
            slots: VecDeque::new(),
            head: 0,
            caught_up: 0,
            capacity,
            spares: Vec::new(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.slots.len()
    }

    pub(super) fn room(&self) -> usize {
        self.capacity - self.len()
    }

    /// The number that the next message will get.
    pub(super) fn tail(&self) -> u64 {
        self.head.wrapping_add(self.len() as u64)
    }

    /// Adds a receiver, and returns its position.
    pub(super) fn subscribe(&mut self) -> u64 {
        self.caught_up += 1;
        self.tail()
    }

    /// Removes the receiver at `position`, and returns the slots that only it had yet to read.
    pub(super) fn unsubscribe(&mut self, position: u64) -> Vec<Slot<T>> {
        *self.readers(self.index(position).unwrap_or(0)) -= 1;
        let unwanted = (self.slots.iter()).take_while(|slot| slot.readers == 0);
        let count = unwanted.count();
        self.head = self.head.wrapping_add(count as u64);
        self.slots.drain(..count).collect()
    }

    /// Appends a value. There is room, and a receiver.
    pub(super) fn push(&mut self, value: T) {
        self.slots.push_back(Slot {
            message: Message::new(value, self.spares.pop()),
            readers: core::mem::take(&mut self.caught_up),
        });
    }

    /// Makes room if there is none, by moving the slowest receivers on.
    pub(super) fn evict(&mut self) -> Option<Evicted<T>> {
        if self.room() > 0 {
            return None;
        }
        let mut slot = self.pop()?;
        *self.readers(0) += slot.readers;
        let Some(value) = slot.message.take() else {
            return Some(Err(slot.message));
        };
        self.recycle(slot.message);
        Some(Ok(value))
    }

    /// Reads at `position`, and moves it on.
    pub(super) fn read(&mut self, position: &mut u64) -> Read<T> {
        let Some(index) = self.index(*position) else {
            let missed = self.head.wrapping_sub(*position);
            *position = self.head;
            return Read::Lagged(missed);
        };
        if index == self.len() {
            return Read::Nothing;
        }
        *position = position.wrapping_add(1);
        *self.readers(index) -= 1;
        *self.readers(index + 1) += 1;
        let last = if self.slots[0].readers == 0 {
            self.pop()
        } else {
            None
        };
        Read::Message(last.map_or_else(|| self.slots[index].message.share(), |slot| slot.message))
    }

    /// Keeps an emptied message for a later value.
    pub(super) fn recycle(&mut self, spare: Message<T>) {
        self.spares.push(spare);
    }

    /// Where `position` is in `slots`, which may be their end, or `None` if it was evicted.
    fn index(&self, position: u64) -> Option<usize> {
        let index = position.wrapping_sub(self.head);
        (index <= self.len() as u64).then_some(index as usize)
    }

    fn readers(&mut self, index: usize) -> &mut usize {
        match self.slots.get_mut(index) {
            Some(slot) => &mut slot.readers,
            None => &mut self.caught_up,
        }
    }

    fn pop(&mut self) -> Option<Slot<T>> {
        let slot = self.slots.pop_front()?;
        self.head = self.head.wrapping_add(1);
        Some(slot)
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    /// The message at `position`, or how many were missed.
    fn read(ring: &mut Ring<u64>, position: &mut u64) -> Result<Option<u64>, u64> {
        match ring.read(position) {
            Read::Message(message) => Ok(message.copy(false)),
            Read::Lagged(missed) => Err(missed),
            Read::Nothing => Ok(None),
        }
    }

    #[test]
    fn order_lag_and_length_survive_the_wrap() {
        for distance in 0..12 {
            let ring = &mut Ring::new(4);
            ring.head = u64::MAX - distance;
            let [mut prompt, mut slow, idle] = [(); 3].map(|()| ring.subscribe());
            for message in 0..10 {
                ring.evict();
                ring.push(message);
                assert_eq!(read(ring, &mut prompt), Ok(Some(message)));
            }
            assert_eq!((ring.tail().wrapping_sub(slow), ring.len()), (10, 4));
            assert_eq!(read(ring, &mut slow), Err(6));
            assert_eq!(read(ring, &mut slow), Ok(Some(6)));
            assert_eq!(ring.unsubscribe(idle).len(), 1);
            (7..10).for_each(|message| assert_eq!(read(ring, &mut slow), Ok(Some(message))));
            assert_eq!(read(ring, &mut slow), Ok(None));
        }
    }
}
