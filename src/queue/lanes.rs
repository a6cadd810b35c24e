//! How a queue stores its lanes: in two words each or, where size matters more, in one.

use core::ops::{Deref, DerefMut};

use super::list::Lane;
use super::node::LinkPtr;

/// An array of lanes. It is used only under the queue's lock.
pub(crate) trait Lanes {
    const EMPTY: Self;
    const COUNT: usize;

    fn is_lane_empty(&self, index: usize) -> bool;

    fn lane(&mut self, index: usize) -> impl DerefMut<Target = Lane>;
}

impl<const N: usize> Lanes for [Lane; N] {
    const EMPTY: Self = [const { Lane::EMPTY }; N];
    const COUNT: usize = N;

    #[inline]
    fn is_lane_empty(&self, index: usize) -> bool {
        self[index].is_empty()
    }

    #[inline]
    fn lane(&mut self, index: usize) -> impl DerefMut<Target = Lane> {
        &mut self[index]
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
    fn is_lane_empty(&self, index: usize) -> bool {
        self[index].0.is_none()
    }

    #[inline]
    fn lane(&mut self, index: usize) -> impl DerefMut<Target = Lane> {
        let slim = &mut self[index];
        let head = slim.0;
        // SAFETY: the head is in the lane, so it is alive and guarded by the same lock.
        let tail = head.and_then(|head| unsafe { head.as_ref() }.prev.get());
        let lane = Lane { head, tail };
        Unpacked { lane, slim }
    }
}

/// A [`SlimLane`] as a full [`Lane`]. Dropping it stores both ends again.
struct Unpacked<'a> {
    lane: Lane,
    slim: &'a mut SlimLane,
}

impl Deref for Unpacked<'_> {
    type Target = Lane;

    #[inline]
    fn deref(&self) -> &Lane {
        &self.lane
    }
}

impl DerefMut for Unpacked<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Lane {
        &mut self.lane
    }
}

impl Drop for Unpacked<'_> {
    #[inline]
    fn drop(&mut self) {
        self.slim.0 = self.lane.head;
        if let Some(head) = self.lane.head {
            // SAFETY: the head is in the lane, so it is alive and guarded by the same lock.
            let tail = &unsafe { head.as_ref() }.prev;
            // A mere look at the lane should not take the node's cache line from a spinning waiter.
            if tail.get() != self.lane.tail {
                tail.set(self.lane.tail);
            }
        }
    }
}
