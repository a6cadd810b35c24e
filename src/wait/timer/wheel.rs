//! Wakers by deadline, with insertion and removal in constant time.
//!
//! A deadline is listed by the highest hexadecimal digit in which it differs from `base`, so the
//! lists are in order of time, and the further off a list is, the more time it spans. When `base`
//! moves up, the lists that it has reached are sorted again. That happens to a waker at most once
//! for each digit, and seldom to one that is removed early.

use core::task::Waker;
use core::time::Duration;
use std::vec::Vec;

/// Nanoseconds since the timer's own beginning.
pub(super) type Tick = u64;

/// The last tick, five centuries after the first.
pub(super) const NEVER: Tick = Tick::MAX;

pub(super) fn ticks(time: Duration) -> Tick {
    time.as_nanos().try_into().unwrap_or(NEVER)
}

/// The index of a node. It is its owner's from `insert` to `remove`, even once it has been due.
pub(super) type Key = u32;

const DIGIT_BITS: u32 = 4;
const DIGITS: u32 = 1 << DIGIT_BITS;
/// The first nodes are the heads of circular lists: this one, and one for each value of each digit.
const UNSORTED: Key = 0;
const LISTS: Key = Tick::BITS / DIGIT_BITS * DIGITS;
/// The most nodes that one call moves, as its caller holds a lock.
const BATCH: usize = 128;

pub(super) struct Wheel {
    nodes: Vec<Node>,
    /// The first of the unused nodes, which are chained by `next`.
    free: Option<Key>,
    /// How many nodes have a waker. Only those nodes are in a list.
    len: usize,
    /// A time that has passed.
    base: Tick,
}

struct Node {
    /// In the head of a list, a time before which none of its nodes is due.
    deadline: Tick,
    waker: Option<Waker>,
    prev: Key,
    next: Key,
}

impl Node {
    fn unlisted(key: Key) -> Self {
        Self {
            deadline: NEVER,
            waker: None,
            prev: key,
            next: key,
        }
    }
}

pub(super) enum Next {
    Due(Waker),
    /// One batch was sorted, and there is more to do. The caller may unlock, and then asks again.
    Sorting,
    /// Nothing is due before this time, which is still to come.
    Later(Tick),
}

impl Wheel {
    pub(super) const fn new() -> Self {
        Self {
            nodes: Vec::new(),
            free: None,
            len: 0,
            base: 0,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub(super) fn insert(&mut self, now: Tick, deadline: Tick, waker: Waker) -> Key {
        let key = self.free.unwrap_or_else(|| self.grow());
        if self.is_empty() {
            self.base = now;
        }
        self.len += 1;
        let node = self.node(key);
        (node.deadline, node.waker) = (deadline, Some(waker));
        self.free = Some(node.next).filter(|&next| next != key);
        self.link(key);
        key
    }

    /// Frees the node, and returns its waker unless that has been due.
    #[inline]
    pub(super) fn remove(&mut self, key: Key) -> Option<Waker> {
        let waker = self.take(key);
        self.node(key).next = self.free.replace(key).unwrap_or(key);
        waker
    }

    pub(super) fn will_wake(&self, key: Key, waker: &Waker) -> bool {
        (self.nodes[key as usize].waker.as_ref()).is_some_and(|own| own.will_wake(waker))
    }

    /// Takes out one waker that is due at `now`, or says when to ask again.
    pub(super) fn next(&mut self, now: Tick) -> Next {
        if self.is_empty() {
            return Next::Later(NEVER);
        }
        if now > self.base {
            // The nearest deadlines go in front, so that they do not wait while distant ones are
            // sorted.
            (1..=self.list_for(now))
                .rev()
                .for_each(|list| self.unsort(list));
            self.base = now;
        }
        for _ in 0..BATCH {
            let key = self.node(UNSORTED).next;
            if key == UNSORTED {
                let first = (1..LISTS).find(|&list| self.node(list).next != list);
                return Next::Later(first.map_or(NEVER, |list| self.node(list).deadline));
            }
            if self.node(key).deadline <= self.base {
                return Next::Due(self.take(key).expect("a listed node has a waker"));
            }
            self.unlink(key);
            self.link(key);
        }
        Next::Sorting
    }

    fn node(&mut self, key: Key) -> &mut Node {
        &mut self.nodes[key as usize]
    }

    #[cold]
    fn grow(&mut self) -> Key {
        if self.nodes.is_empty() {
            self.nodes.reserve(2 * LISTS as usize);
            self.nodes.extend((0..LISTS).map(Node::unlisted));
        }
        let key = Key::try_from(self.nodes.len()).expect("too many timeouts are pending");
        self.nodes.push(Node::unlisted(key));
        key
    }

    /// A later time has a greater digit than `base`, so no digit's list is [`UNSORTED`].
    fn list_for(&self, time: Tick) -> Key {
        if time <= self.base {
            return UNSORTED;
        }
        let place = (time ^ self.base).ilog2() / DIGIT_BITS;
        place * DIGITS + (time >> (place * DIGIT_BITS)) as u32 % DIGITS
    }

    fn join(&mut self, prev: Key, next: Key) {
        self.node(prev).next = next;
        self.node(next).prev = prev;
    }

    fn link(&mut self, key: Key) {
        let deadline = self.node(key).deadline;
        let list = self.list_for(deadline);
        let head = self.node(list);
        let last = head.prev;
        if last == list || deadline < head.deadline {
            head.deadline = deadline;
        }
        self.join(last, key);
        self.join(key, list);
    }

    fn unlink(&mut self, key: Key) {
        let Node { prev, next, .. } = *self.node(key);
        self.join(prev, next);
    }

    fn take(&mut self, key: Key) -> Option<Waker> {
        let waker = self.node(key).waker.take()?;
        self.unlink(key);
        self.len -= 1;
        Some(waker)
    }

    /// Moves a whole list to the front of the unsorted one.
    fn unsort(&mut self, list: Key) {
        let Node {
            prev: last,
            next: first,
            ..
        } = *self.node(list);
        if first != list {
            let rest = self.node(UNSORTED).next;
            self.join(UNSORTED, first);
            self.join(last, rest);
            self.join(list, list);
        }
    }
}
