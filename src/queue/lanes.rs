//! How a queue stores its lanes: in two words each or, where size matters more, in one.

use super::list::Lane;
use super::node::LinkPtr;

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

    #[inline]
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

    #[inline]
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
        if let Some(tail) = lane
            .head
            .map(tail_of)
            .filter(|tail| tail.get() != lane.tail)
        {
            tail.set(lane.tail);
        }
        result
    }
}
