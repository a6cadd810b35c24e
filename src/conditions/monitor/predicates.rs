//! The predicates of the waiters in `when`.
//!
//! Predicates are user code, so they cannot run under the queue's lock, and a waiter's node cannot
//! be touched outside that lock. They are therefore kept apart from the nodes, in one vector in
//! arrival order, which the monitor's owner takes out as a [`Batch`]. A waiter knows its predicate
//! by a number.
//!
//! Removing a predicate leaves a gap, so that it need not shift the rest. The gaps are closed once
//! they are the majority.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

pub(super) type Predicate<T> = Box<dyn FnMut(&T) -> bool + Send>;

pub(super) struct Predicates<T> {
    /// Sorted by number. While a batch is out, it holds only the later arrivals.
    list: Vec<(u64, Option<Predicate<T>>)>,
    gaps: usize,
    /// The number of the next predicate.
    arrivals: u64,
    /// Predicates with a lower number returned false, and the data has not changed since.
    untested: u64,
    /// The numbers of predicates whose waiters were cancelled while the batch was out.
    orphans: Vec<u64>,
}

/// The predicates, taken out of the queue to be run.
pub(super) struct Batch<T> {
    list: Vec<(u64, Option<Predicate<T>>)>,
    gaps: usize,
    /// The index of the first predicate that has not returned false.
    next: usize,
}

impl<T> Batch<T> {
    /// Runs predicates until one holds.
    pub(super) fn run(&mut self, data: &T) {
        for (_, predicate) in &mut self.list[self.next..] {
            if predicate.as_mut().is_some_and(|predicate| predicate(data)) {
                return;
            }
            self.next += 1;
        }
    }

    /// The number of the predicate that held or panicked.
    pub(super) fn stopped_at(&self) -> Option<u64> {
        self.list.get(self.next).map(|(number, _)| *number)
    }
}

impl<T> Predicates<T> {
    pub(super) const fn new() -> Self {
        Self {
            list: Vec::new(),
            gaps: 0,
            arrivals: 0,
            untested: 0,
            orphans: Vec::new(),
        }
    }

    fn has_untested(&self) -> bool {
        (self.list.last()).is_some_and(|(number, _)| *number >= self.untested)
    }

    /// Adds a predicate, which may be `known_false`, and returns its number.
    pub(super) fn push(&mut self, predicate: Predicate<T>, known_false: bool) -> u64 {
        let number = self.arrivals;
        self.arrivals += 1;
        // `untested` is one boundary, so it can pass this predicate only if it has passed all
        // others.
        if known_false && !self.has_untested() {
            self.untested = self.arrivals;
        }
        self.list.push((number, Some(predicate)));
        number
    }

    /// Removes the predicate of a waiter that is leaving. If the predicate is out in a batch,
    /// [`Self::return_batch`] removes it later.
    pub(super) fn take(&mut self, number: u64) -> Option<Predicate<T>> {
        let Ok(index) = self.list.binary_search_by_key(&number, |(n, _)| *n) else {
            self.orphans.push(number);
            return None;
        };
        let predicate = self.list[index].1.take();
        self.gaps += 1;
        if self.gaps > self.list.len() / 2 {
            self.list.retain(|(_, predicate)| predicate.is_some());
            self.gaps = 0;
        }
        predicate
    }

    /// Marks every predicate as untested, because the data may have changed.
    pub(super) fn forget_results(&mut self) {
        self.untested = 0;
    }

    /// Takes all the predicates out, if any of them is untested.
    pub(super) fn take_batch(&mut self) -> Option<Batch<T>> {
        self.has_untested().then(|| Batch {
            next: self.list.partition_point(|(n, _)| *n < self.untested),
            list: mem::take(&mut self.list),
            gaps: mem::take(&mut self.gaps),
        })
    }

    /// Puts a batch back, ahead of the later arrivals. Returns the predicates whose waiters have
    /// been cancelled, for the caller to drop after the unlock.
    pub(super) fn return_batch(&mut self, batch: Batch<T>) -> Vec<Predicate<T>> {
        let last_run = batch.list.get(batch.next).or(batch.list.last());
        self.untested = last_run.map_or(0, |(number, _)| number + 1);
        self.gaps += batch.gaps;
        let arrivals = mem::replace(&mut self.list, batch.list);
        self.list.extend(arrivals);
        let orphans = mem::take(&mut self.orphans).into_iter();
        orphans.filter_map(|number| self.take(number)).collect()
    }
}
