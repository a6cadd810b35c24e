//! What a section can do while it holds the queue's lock.

use core::ops::DerefMut;

use super::ahead::Ahead;
use super::lanes::Lanes;
use super::node::{LinkPtr, Node, Signal};
use super::wakeups::Wakeups;
use super::{Lane, Protocol};

/// The state and the waiters of a locked queue. Lanes are named by their index.
pub(crate) struct Locked<'a, A: Protocol> {
    pub(crate) state: &'a mut A::State,
    lanes: &'a mut A::Lanes,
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

impl<'a, A: Protocol> Locked<'a, A> {
    /// # Safety
    ///
    /// The lock that guards `lanes` is held for `'a`; they hold only `Node<A::Payload>`s; and
    /// `wakeups` is delivered with that lock before it is moved or dropped.
    #[inline]
    pub(super) unsafe fn new(
        state: &'a mut A::State,
        lanes: &'a mut A::Lanes,
        wakeups: &'a Wakeups,
    ) -> Self {
        Self {
            state,
            lanes,
            wakeups,
        }
    }

    #[inline]
    pub(super) fn lane(&mut self, lane: usize) -> impl DerefMut<Target = Lane> {
        self.lanes.lane(lane)
    }

    #[inline]
    pub(crate) fn is_empty(&self, lane: usize) -> bool {
        self.lanes.is_lane_empty(lane)
    }

    /// The payload of the first waiter.
    #[inline]
    pub(crate) fn front(&mut self, lane: usize) -> Option<&mut A::Payload> {
        // SAFETY: the node is in a lane, where it stays while `self` is borrowed.
        (self.lane(lane).front()).map(|node| unsafe { Node::payload(node) })
    }

    /// The payload of the last waiter.
    #[inline]
    pub(crate) fn back(&mut self, lane: usize) -> Option<&mut A::Payload> {
        // SAFETY: as in `front`.
        (self.lane(lane).back()).map(|node| unsafe { Node::payload(node) })
    }

    /// Wakes the first waiter, if there is one.
    #[inline]
    pub(crate) fn wake_front(&mut self, lane: usize, signal: Signal) -> bool {
        self.wake_end(lane, Lane::front, signal)
    }

    /// Wakes the last waiter, if there is one.
    #[inline]
    pub(crate) fn wake_back(&mut self, lane: usize, signal: Signal) -> bool {
        self.wake_end(lane, Lane::back, signal)
    }

    /// Wakes everyone in the lane, and counts them.
    #[inline]
    pub(crate) fn wake_all(&mut self, lane: usize, signal: Signal) -> usize {
        let mut woken = 0;
        while self.wake_front(lane, signal) {
            woken += 1;
        }
        woken
    }

    /// Ends a section that has handed over to `granted` waiters, perhaps none. If that pays, it
    /// [wakes early](super::ahead) the first waiters of `lane`, whose turn comes next.
    #[inline]
    pub(crate) fn wake_ahead(&mut self, ahead: &Ahead, granted: usize, lane: usize) {
        let next = self.lane(lane).front();
        if granted != 0 {
            // SAFETY: `next` is in a lane, and the contract of `new`.
            unsafe { ahead.handed_over(granted, next, self.wakeups) };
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
        let mut cursor = self.lane(lane).front();
        while let Some(node) = cursor {
            // SAFETY: `node` is in this lane: `judge` cannot reach the lanes, and only the node at
            // the cursor is removed, after its successor was read.
            unsafe {
                cursor = node.as_ref().next.get();
                match judge(self.state, Node::payload(node)) {
                    Verdict::Skip => {}
                    Verdict::Wake(signal) => self.wake(lane, node, signal),
                    Verdict::MoveTo(other) => {
                        assert!(other != lane && other < A::Lanes::COUNT);
                        self.lane(lane).remove(node);
                        self.lane(other).push_back(node);
                        node.as_ref().lane.set(other as u8);
                    }
                    Verdict::Stop => return,
                }
            }
        }
    }

    #[inline]
    fn wake_end(
        &mut self,
        lane: usize,
        end: impl FnOnce(&Lane) -> Option<LinkPtr>,
        signal: Signal,
    ) -> bool {
        let node = end(&self.lane(lane));
        // SAFETY: the end of a lane is in it.
        (node.map(|node| unsafe { self.wake(lane, node, signal) })).is_some()
    }

    /// # Safety
    ///
    /// `node` is in `lane`.
    #[inline]
    unsafe fn wake(&mut self, lane: usize, node: LinkPtr, signal: Signal) {
        // SAFETY: this contract and that of `new`.
        unsafe {
            self.lane(lane).remove(node);
            self.wakeups.add(node, signal);
        }
    }
}
