//! The predicates of those who wait in `when`.
//!
//! They are kept apart from the waiters, in one vector in the same order, so that the holder of the
//! monitor can borrow them all in one step and run them outside the queue's lock. A waiter knows its
//! predicate's number. Leaving makes a gap, and the gaps are closed when they are the majority.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

pub(super) type Predicate<T> = Box<dyn FnMut(&T) -> bool + Send>;

pub(super) struct Predicates<T> {
    /// During a loan, only those that have arrived since.
    list: Vec<(u64, Option<Predicate<T>>)>,
    gaps: usize,
    arrivals: u64,
    /// Those with a lower number were false, and no user has had the data since.
    untested: u64,
    /// Those whose waiters left while they were on loan.
    orphans: Vec<u64>,
}

/// The predicates, out of the queue to be run.
pub(super) struct Loan<T> {
    list: Vec<(u64, Option<Predicate<T>>)>,
    gaps: usize,
    /// The index of the first that has not returned false.
    next: usize,
}

impl<T> Loan<T> {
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
        if known_false && !self.has_untested() {
            self.untested = self.arrivals;
        }
        self.list.push((number, Some(predicate)));
        number
    }

    /// Takes out the predicate of a waiter that is leaving, unless it is on loan.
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

    pub(super) fn forget_results(&mut self) {
        self.untested = 0;
    }

    /// Lends the predicates out, if any may hold.
    pub(super) fn lend(&mut self) -> Option<Loan<T>> {
        self.has_untested().then(|| Loan {
            next: self.list.partition_point(|(n, _)| *n < self.untested),
            list: mem::take(&mut self.list),
            gaps: mem::take(&mut self.gaps),
        })
    }

    /// Ends a loan, and returns the predicates that no longer have a waiter.
    pub(super) fn restore(&mut self, loan: Loan<T>) -> Vec<Predicate<T>> {
        let last_run = loan.list.get(loan.next).or(loan.list.last());
        self.untested = last_run.map_or(0, |(number, _)| number + 1);
        self.gaps += loan.gaps;
        let arrivals = mem::replace(&mut self.list, loan.list);
        self.list.extend(arrivals);
        let orphans = mem::take(&mut self.orphans).into_iter();
        orphans.filter_map(|number| self.take(number)).collect()
    }
}
