//! What a critical section can do while it holds the queue's lock.

use core::mem::MaybeUninit;

use super::ahead::Ahead;
use super::lanes::Lanes;
use super::node::{LinkPtr, Node, Signal};
use super::wakeups::Wakeups;
use super::{Protocol, Queue};
use crate::sys::{Defer, ShortGuard};

/// A locked queue. Dropping it unlocks.
pub(crate) struct Held<'a, A: Protocol> {
    pub(super) queue: &'a Queue<A>,
    /// The guard of that queue's own lock.
    pub(super) guard: ShortGuard<'a>,
}

impl<A: Protocol> Held<'_, A> {
    pub(crate) fn state(&mut self) -> &mut A::State {
        // SAFETY: the lock is held for as long as the borrow lives.
        unsafe { &mut *self.queue.state.get() }
    }

    /// Runs `section`, unlocks, and then wakes the waiters that `section` chose.
    #[inline]
    pub(crate) fn run<R>(self, section: impl FnOnce(&mut Locked<'_, A>) -> R) -> R {
        let queue = self.queue;
        let mut space = MaybeUninit::uninit();
        let wakeups = Wakeups::init(&mut space);
        // The result waits in a local, because a value that is already being returned would leak if
        // a waker then panicked.
        let result;
        {
            // Declared before the lock's guard, so that it runs after the unlock, in a panic too.
            let _deliver = Defer(|| wakeups.deliver(&queue.lock));
            let _guard = self.guard;
            // SAFETY: the lock is held for as long as these borrows live.
            let (state, lanes) = unsafe { (&mut *queue.state.get(), &mut *queue.lanes.get()) };
            result = section(&mut Locked {
                state,
                lanes,
                wakeups,
            });
        }
        result
    }
}

/// The state and the waiters of a locked queue. Lanes are named by their index.
///
/// Only [`Held::run`] makes one, and the `unsafe` code below relies on what that guarantees: the
/// queue's lock is held, the lanes contain only `Node<A::Payload>`s, and `wakeups` stays in place
/// until it has been delivered.
pub(crate) struct Locked<'a, A: Protocol> {
    pub(crate) state: &'a mut A::State,
    pub(super) lanes: &'a mut A::Lanes,
    wakeups: &'a Wakeups,
}

/// What [`Locked::scan`] does with a waiter.
pub(crate) enum Verdict {
    Skip,
    Wake(Signal),
    /// Moves it, still asleep, to the back of another lane.
    MoveTo(usize),
    /// Leaves it and those behind it.
    Stop,
}

impl<A: Protocol> Locked<'_, A> {
    pub(crate) fn is_empty(&self, lane: usize) -> bool {
        self.lanes.head(lane).is_none()
    }

    /// The payload of the first waiter.
    pub(crate) fn front(&mut self, lane: usize) -> Option<&mut A::Payload> {
        // SAFETY: the node is in a lane, where it stays while `self` is borrowed.
        (self.lanes.head(lane)).map(|node| unsafe { Node::payload(node) })
    }

    /// The payload of the last waiter.
    pub(crate) fn back(&mut self, lane: usize) -> Option<&mut A::Payload> {
        // SAFETY: as in `front`.
        (self.lanes.with(lane, |lane| lane.tail)).map(|node| unsafe { Node::payload(node) })
    }

    /// Wakes the first waiter, if there is one.
    #[inline]
    pub(crate) fn wake_front(&mut self, lane: usize, signal: Signal) -> bool {
        let first = self.lanes.head(lane);
        // SAFETY: the head of a lane is in it.
        (first.map(|node| unsafe { self.wake(lane, node, signal) })).is_some()
    }

    /// Wakes the last waiter, if there is one.
    pub(crate) fn wake_back(&mut self, lane: usize, signal: Signal) -> bool {
        let last = self.lanes.with(lane, |lane| lane.tail);
        // SAFETY: the tail of a lane is in it.
        (last.map(|node| unsafe { self.wake(lane, node, signal) })).is_some()
    }

    /// Wakes everyone in the lane, and counts them.
    pub(crate) fn wake_all(&mut self, lane: usize, signal: Signal) -> usize {
        let mut woken = 0;
        while self.wake_front(lane, signal) {
            woken += 1;
        }
        woken
    }

    /// Wakes the waiters of every lane in order, with [`Signal::All`].
    pub(crate) fn wake_everyone(&mut self) {
        for lane in 0..A::Lanes::COUNT {
            self.wake_all(lane, Signal::All);
        }
    }

    /// Ends a critical section that has handed off to `granted` waiters, perhaps none. If that
    /// pays, the first waiters of `lane`, whose turn comes next, are [woken early](super::ahead).
    #[inline]
    pub(crate) fn wake_ahead(&mut self, ahead: &Ahead, granted: usize, lane: usize) {
        let next = self.lanes.head(lane);
        if granted != 0 {
            // SAFETY: `next` is in a lane, and `Locked` guarantees the rest.
            unsafe { ahead.handed_off(granted, next, self.wakeups) };
        }
        if next.is_none() {
            ahead.pause();
        }
    }

    /// Asks `judge` about each waiter in order.
    #[inline]
    pub(crate) fn scan(
        &mut self,
        lane: usize,
        mut judge: impl FnMut(&mut A::State, &mut A::Payload) -> Verdict,
    ) {
        let mut cursor = self.lanes.head(lane);
        while let Some(node) = cursor {
            // SAFETY: `node` is in this lane: `judge` cannot reach the lanes, and only the node at
            // the cursor is removed, after its successor was read.
            unsafe {
                cursor = node.as_ref().next.get();
                match judge(self.state, Node::payload(node)) {
                    Verdict::Skip => {}
                    Verdict::Wake(signal) => self.wake(lane, node, signal),
                    Verdict::MoveTo(other) => {
                        // Checked first, as a panic between the two lanes would lose the node.
                        assert!(other != lane && other < A::Lanes::COUNT);
                        self.lanes.with(lane, |lane| lane.remove(node));
                        self.lanes.with(other, |lane| lane.push_back(node));
                        node.as_ref().lane.set(other as u8);
                    }
                    Verdict::Stop => return,
                }
            }
        }
    }

    /// # Safety
    ///
    /// `node` is in `lane`.
    #[inline]
    unsafe fn wake(&mut self, lane: usize, node: LinkPtr, signal: Signal) {
        // SAFETY: the contract, and what `Locked` guarantees.
        unsafe {
            self.lanes.with(lane, |lane| lane.remove(node));
            self.wakeups.add(node, signal);
        }
    }
}
