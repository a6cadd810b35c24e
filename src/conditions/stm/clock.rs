//! The clock that spares a long transaction from checking all its reads at each new one.
//!
//! A commit only reads it, so short transactions write to nothing that they all share.

use crossbeam_utils::CachePadded;

use crate::sys::atomic::Ordering::{Relaxed, SeqCst};
use crate::sys::atomic::{AtomicUsize, fence};

#[cfg(not(wakeline_loom))]
static CLOCK: CachePadded<AtomicUsize> = CachePadded::new(AtomicUsize::new(0));
#[cfg(wakeline_loom)]
loom::lazy_static! {
    static ref CLOCK: CachePadded<AtomicUsize> = CachePadded::new(AtomicUsize::new(0));
}

#[derive(Clone, Copy)]
pub(super) struct Time(usize);

impl Time {
    /// For a variable that no commit has written.
    pub(super) fn of_creation() -> Self {
        Self(CLOCK.load(Relaxed))
    }

    /// For a commit that has locked all that it writes. The fence shows those locks to whoever
    /// ticks later, and of two commits that each read what the other writes, to at least one.
    #[inline]
    pub(super) fn of_commit() -> Self {
        fence(SeqCst);
        Self(CLOCK.load(Relaxed))
    }

    /// A new time. The caller then sees the locks, or the writes, of every commit before it.
    pub(super) fn tick() -> Self {
        let last = CLOCK.fetch_add(1, Relaxed);
        fence(SeqCst);
        Self(last.wrapping_add(1))
    }

    /// The clock may wrap. A very old time then looks new, which only costs a check.
    #[inline]
    pub(super) fn is_before(self, other: Self) -> bool {
        (self.0.wrapping_sub(other.0) as isize) < 0
    }
}

#[cfg(test)]
mod tests {
    use super::Time;

    #[test]
    fn order_holds_across_the_wrap() {
        let (last, first) = (Time(usize::MAX), Time(0));
        assert!(last.is_before(first));
        assert!(!first.is_before(last) && !first.is_before(first));
    }
}
