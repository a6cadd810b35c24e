//! The global version clock, which spares a long transaction from validating all its reads at each
//! new one.
//!
//! A commit stamps its writes with the current time, but does not advance it, so short transactions
//! write to no cache line that they all share. Only a long or a delayed transaction ticks.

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

    /// The time of a commit that has locked every variable that it writes.
    ///
    /// The fence pairs with the one in [`Time::tick`]: a transaction that ticks later sees these
    /// locks. It also pairs with other commits: of two that each read what the other writes, at
    /// least one sees the other's lock, and fails.
    pub(super) fn of_commit() -> Self {
        fence(SeqCst);
        Self(CLOCK.load(Relaxed))
    }

    /// Advances the clock. The caller then sees the locks, or the writes, of every commit with an
    /// earlier time.
    pub(super) fn tick() -> Self {
        let last = CLOCK.fetch_add(1, Relaxed);
        fence(SeqCst);
        Self(last.wrapping_add(1))
    }

    /// The clock may wrap. A very old time then looks new, which only costs a check.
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
