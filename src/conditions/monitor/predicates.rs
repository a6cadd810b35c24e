//! The predicates of those who wait in `when`.
//!
//! They are kept apart from the waiters, in one vector in the same order, so that the holder of the
//! monitor can borrow them all in one step and run them outside the queue's lock. A waiter knows its
//! index. Leaving makes a gap, and the gaps are closed when they outnumber the predicates.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

use super::admission::{REGIONS, Request, Section};
use crate::queue::Verdict;

pub(super) type Predicate<T> = Box<dyn FnMut(&T) -> bool + Send>;

pub(super) struct Predicates<T> {
    /// During a loan, only those that have arrived since.
    slots: Vec<Option<Predicate<T>>>,
    /// How many slots are on loan. They come before `slots`.
    lent: usize,
    gaps: usize,
    /// A waiter left while its predicate was on loan.
    orphaned: bool,
    /// The slots before this one were false, and no user has had the data since.
    tested: usize,
}

/// The predicates, out of the queue to be run.
pub(super) struct Loan<T> {
    slots: Vec<Option<Predicate<T>>>,
    /// The first that has not returned false.
    pub(super) next: usize,
}

impl<T> Loan<T> {
    /// Runs predicates until one holds, which is then `next`.
    pub(super) fn find(&mut self, data: &T) -> bool {
        for slot in &mut self.slots[self.next..] {
            if slot.as_mut().is_some_and(|predicate| predicate(data)) {
                return true;
            }
            self.next += 1;
        }
        false
    }
}

impl<T> Predicates<T> {
    pub(super) const fn new() -> Self {
        Self {
            slots: Vec::new(),
            lent: 0,
            gaps: 0,
            orphaned: false,
            tested: 0,
        }
    }

    /// Adds a predicate, which may be `known_false`, and returns its index.
    pub(super) fn push(&mut self, predicate: Predicate<T>, known_false: bool) -> usize {
        let index = self.lent + self.slots.len();
        self.slots.push(Some(predicate));
        if known_false && self.tested == index {
            self.tested += 1;
        }
        index
    }

    /// Takes out the predicate of a waiter that is leaving, unless it is on loan.
    pub(super) fn take(&mut self, index: usize) -> Option<Predicate<T>> {
        self.gaps += 1;
        self.orphaned |= index < self.lent;
        self.slots[index.checked_sub(self.lent)?].take()
    }

    pub(super) fn forget_results(&mut self) {
        self.tested = 0;
    }

    /// Lends the predicates out, if any may hold.
    pub(super) fn lend(&mut self) -> Option<Loan<T>> {
        (self.tested < self.slots.len()).then(|| {
            self.lent = self.slots.len();
            Loan {
                slots: mem::take(&mut self.slots),
                next: self.tested,
            }
        })
    }

    /// Ends a loan. If it `stopped` at a predicate, that one's waiter is about to leave.
    pub(super) fn restore(&mut self, loan: Loan<T>, stopped: bool) {
        let arrivals = mem::replace(&mut self.slots, loan.slots);
        self.slots.extend(arrivals);
        self.lent = 0;
        self.tested = loan.next + usize::from(stopped);
    }
}

/// Removes the predicate of a waiter that has left its lane. The caller drops the result unlocked.
pub(super) fn withdraw<T>(
    queue: &mut Section<'_, T>,
    index: usize,
) -> (Option<Predicate<T>>, Vec<Predicate<T>>) {
    (queue.state.predicates.take(index), tidy(queue))
}

/// Closes the gaps if that is due, and returns the predicates that no longer have a waiter.
pub(super) fn tidy<T>(queue: &mut Section<'_, T>) -> Vec<Predicate<T>> {
    let list = &mut queue.state.predicates;
    if list.lent > 0 || !(list.orphaned || list.gaps > list.slots.len() / 2) {
        return Vec::new();
    }
    (list.gaps, list.orphaned) = (0, false);
    let tested = mem::take(&mut list.tested);
    let mut kept = 0;
    queue.scan(REGIONS, |state, request| {
        if let Request::Listed(index) = request {
            state.predicates.slots.swap(kept, *index);
            state.predicates.tested += usize::from(*index < tested);
            *index = kept;
            kept += 1;
        }
        Verdict::Skip
    });
    let rest = queue.state.predicates.slots.drain(kept..);
    rest.flatten().collect()
}
