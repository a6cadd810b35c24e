//! The doubly linked lists of waiters. A queue stores each in two words or, where size matters more,
//! in one.

use super::node::LinkPtr;

/// Waiters in order.
///
/// Every node in it is alive and guarded by the lock that guards the lane. The `prev` of the head
/// is never read here, so that removing the head touches no other node.
pub(crate) struct Lane {
    pub(super) head: Option<LinkPtr>,
    pub(super) tail: Option<LinkPtr>,
}

impl Lane {
    pub(super) const EMPTY: Self = Self {
        head: None,
        tail: None,
    };

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.head.is_none()
    }

    /// # Safety
    ///
    /// `node` is in no list, and stays alive and in place until it is removed.
    #[inline]
    pub(super) unsafe fn push_back(&mut self, node: LinkPtr) {
        // SAFETY: `node` is alive by the contract, and the tail because it is in the lane.
        unsafe {
            node.as_ref().prev.set(self.tail);
            node.as_ref().next.set(None);
            match self.tail.replace(node) {
                Some(tail) => tail.as_ref().next.set(Some(node)),
                None => self.head = Some(node),
            }
        }
    }

    /// # Safety
    ///
    /// As for [`Lane::push_back`].
    #[inline]
    pub(super) unsafe fn push_front(&mut self, node: LinkPtr) {
        // SAFETY: `node` is alive by the contract, and the head because it is in the lane.
        unsafe {
            node.as_ref().next.set(self.head);
            match self.head.replace(node) {
                Some(head) => head.as_ref().prev.set(Some(node)),
                None => self.tail = Some(node),
            }
        }
    }

    /// # Safety
    ///
    /// `node` is in this lane.
    #[inline]
    pub(super) unsafe fn remove(&mut self, node: LinkPtr) {
        // SAFETY: `node` and its neighbours are in the lane, so they are alive.
        unsafe {
            let next = node.as_ref().next.get();
            // The head's `prev` is stale, or holds the tail of a `SlimLane`.
            let prev = if self.head == Some(node) {
                None
            } else {
                node.as_ref().prev.get()
            };
            match prev {
                Some(prev) => prev.as_ref().next.set(next),
                None => self.head = next,
            }
            match next {
                Some(next) if prev.is_some() => next.as_ref().prev.set(prev),
                // `next` is the new head, whose `prev` does not matter.
                Some(_) => {}
                None => self.tail = prev,
            }
        }
    }
}

/// An array of lanes. It is used only under the queue's lock.
pub(crate) trait Lanes {
    const EMPTY: Self;
    const COUNT: usize;

    /// The first waiter of a lane.
    fn head(&self, index: usize) -> Option<LinkPtr>;

    /// Lends a lane to `change`, which must not panic after it has changed the lane.
    fn with<R>(&mut self, index: usize, change: impl FnOnce(&mut Lane) -> R) -> R;
}

impl<const N: usize> Lanes for [Lane; N] {
    const EMPTY: Self = [const { Lane::EMPTY }; N];
    const COUNT: usize = N;

    fn head(&self, index: usize) -> Option<LinkPtr> {
        self[index].head
    }

    #[inline(always)]
    fn with<R>(&mut self, index: usize, change: impl FnOnce(&mut Lane) -> R) -> R {
        change(&mut self[index])
    }
}

/// A lane that stores only its head, and keeps its tail in the head's otherwise unused `prev`.
///
/// The price is that a change at either end also writes to the first waiter's node.
pub(crate) struct SlimLane(Option<LinkPtr>);

impl<const N: usize> Lanes for [SlimLane; N] {
    const EMPTY: Self = [const { SlimLane(None) }; N];
    const COUNT: usize = N;

    fn head(&self, index: usize) -> Option<LinkPtr> {
        self[index].0
    }

    #[inline(always)]
    fn with<R>(&mut self, index: usize, change: impl FnOnce(&mut Lane) -> R) -> R {
        // SAFETY: a head is in the lane, so it is alive and guarded by the same lock.
        let tail_of = |head: LinkPtr| unsafe { &head.as_ref().prev };
        let head = self[index].0;
        let tail = head.and_then(|head| tail_of(head).get());
        let mut lane = Lane { head, tail };
        let result = change(&mut lane);
        self[index].0 = lane.head;
        // A needless write would take the node's cache line from a waiter that spins on it.
        let tail = lane.head.map(tail_of);
        if let Some(tail) = tail.filter(|tail| tail.get() != lane.tail) {
            tail.set(lane.tail);
        }
        result
    }
}
