//! The doubly linked list of one kind of waiter.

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
