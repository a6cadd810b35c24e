//! The contention manager, which keeps a transaction from starving. The module's docs state the
//! rules.
//!
//! A transaction that has had enough setbacks takes a [`Priority`], and leaves it on each variable
//! that it reads. A commit that would write such a variable yields instead. Between two priorities,
//! the transaction that was delayed first wins, so the oldest one always makes progress.
//!
//! This cannot be `Fairness`, which guards one resource with one queue. A transaction contends for
//! many variables at once, and is in no queue while it runs. The two share only the schedule by
//! which the number of yields grows.
//!
//! A priority affects only who goes first, never whether a commit is valid. Its counter therefore
//! needs no ordering, and loom need not see it.

use alloc::sync::Arc;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use super::clock::Time;
use crate::queue::yield_limit;

/// The setbacks that earn a priority. A wake-up after which the transaction retries is one.
const SETBACK_LIMIT: u8 = if cfg!(wakeline_loom) { 1 } else { 16 };
const SETBACKS_OF_A_LOST_RUN: u8 = 4;
/// The most for which the number of yields fits a `u32`.
const MAX_DOUBLINGS: u8 = 28;

/// One run's right to go first, shared by all the variables that the run has read.
pub(super) struct Priority {
    /// When the transaction was first delayed. The earlier time goes first.
    pub(super) since: Time,
    /// How many more times writers yield to this priority. Zero once it has lapsed or ended.
    yields_left: AtomicU32,
}

impl Priority {
    /// Whether this priority is in force, and goes before a transaction that has been delayed
    /// `since` then. `None` is a transaction that was never delayed.
    pub(super) fn outranks(&self, since: Option<Time>) -> bool {
        self.yields_left.load(Relaxed) != 0 && since.is_none_or(|since| self.since.is_before(since))
    }

    /// Uses up one yield. Returns false if none was left, so that the writer may go ahead.
    pub(super) fn demands_yield(&self) -> bool {
        (self.yields_left)
            .fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1))
            .is_ok()
    }
}

/// How the wake-up before this run went.
enum WakeUp {
    /// The transaction had priority, and no writer got in before it ran.
    Honoured,
    Other,
}

/// The history of one transaction across its runs. Dropping it ends the priority.
#[derive(Default)]
pub(super) struct ContentionManager {
    /// When the transaction first yielded or took priority.
    pub(super) since: Option<Time>,
    pub(super) priority: Option<Arc<Priority>>,
    setbacks: u8,
    /// How often the number of yields has doubled, because earlier priorities lapsed too soon.
    doublings: u8,
    wake_up: Option<WakeUp>,
}

impl ContentionManager {
    /// Takes priority for this run, if it is due. One that began at the wake-up is kept, unless it
    /// has lapsed.
    #[inline]
    pub(super) fn before_run(&mut self) {
        if self.setbacks >= SETBACK_LIMIT {
            self.renew_priority();
        }
    }

    #[cold]
    fn renew_priority(&mut self) {
        if !(self.priority.as_ref()).is_some_and(|priority| priority.outranks(None)) {
            self.end_priority();
            self.take_priority(u32::from(yield_limit(0)) << self.doublings);
        }
    }

    pub(super) fn lost_run(&mut self) {
        self.end_priority();
        self.wake_up = None;
        self.add_setbacks(SETBACKS_OF_A_LOST_RUN);
    }

    /// Records a yield. From here on, this transaction outranks those that are delayed later.
    pub(super) fn yielded(&mut self) {
        self.end_priority();
        self.since.get_or_insert_with(Time::tick);
    }

    /// Prepares a priority, if one is due. The commit that wakes this transaction installs it.
    pub(super) fn before_sleep(&mut self) {
        self.end_priority();
        match self.wake_up.take() {
            // The transaction ran first and still retried, so it is not starving: its condition is
            // false.
            Some(WakeUp::Honoured) => *self = Self::default(),
            Some(WakeUp::Other) => self.add_setbacks(1),
            None => {}
        }
        if self.setbacks >= SETBACK_LIMIT {
            self.take_priority(yield_limit(self.doublings).into());
        }
    }

    pub(super) fn woken(&mut self, missed_a_value: impl FnOnce() -> bool) {
        self.wake_up = Some(match self.priority {
            Some(_) if !missed_a_value() => WakeUp::Honoured,
            _ => WakeUp::Other,
        });
    }

    fn add_setbacks(&mut self, count: u8) {
        self.setbacks = (self.setbacks + count).min(SETBACK_LIMIT);
    }

    fn take_priority(&mut self, yields_left: u32) {
        let since = *self.since.get_or_insert_with(Time::tick);
        let yields_left = AtomicU32::new(yields_left);
        self.priority = Some(Arc::new(Priority { since, yields_left }));
    }

    /// Ends the priority, if any. If it had lapsed already, the next one gets four times the
    /// yields.
    #[inline]
    pub(super) fn end_priority(&mut self) {
        if (self.priority.take()).is_some_and(|priority| priority.yields_left.swap(0, Relaxed) == 0)
        {
            self.doublings = (self.doublings + 2).min(MAX_DOUBLINGS);
        }
    }
}

impl Drop for ContentionManager {
    #[inline]
    fn drop(&mut self) {
        self.end_priority();
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    fn with_priority() -> ContentionManager {
        let mut manager = ContentionManager::default();
        (0..4).for_each(|_| manager.lost_run());
        manager.before_run();
        manager
    }

    #[test]
    fn the_yields_stop_growing_before_they_overflow() {
        let (mut manager, mut last) = (with_priority(), 0);
        for _ in 0..200 {
            let yields_left = (manager.priority.as_ref().unwrap().yields_left).swap(0, Relaxed);
            assert_eq!(yields_left, u32::saturating_mul(last, 4).clamp(8, 1 << 31));
            last = yields_left;
            manager.before_run();
        }
    }

    #[test]
    fn a_transaction_that_yields_has_no_priority_meanwhile() {
        let mut manager = with_priority();
        let priority = manager.priority.clone().unwrap();
        manager.yielded();
        assert!(!priority.outranks(None));
    }

    #[test]
    fn losing_a_run_after_a_timely_wake_up_keeps_the_setbacks() {
        let mut manager = with_priority();
        manager.woken(|| false);
        manager.lost_run();
        manager.before_sleep();
        assert!(manager.priority.is_some());
    }
}
