//! Passing the baton: whoever leaves a monitor finds the next party to have it.

use alloc::boxed::Box;
use core::any::Any;
use core::mem;

use super::admission::{Admission, ENTRANCE, REGIONS, Request, SIGNALLERS, Section};
use super::predicates::{self, Loan};
use crate::queue::{Protocol, Signal, Verdict};

pub(super) type Panic = Box<dyn Any + Send>;

const PANICKED: &str = "the predicate of this wait panicked";

/// The search for the next holder. It holds the monitor for as long as it has a loan.
pub(super) struct Baton<'a, T> {
    monitor: &'a Admission<T>,
    loan: Option<Loan<T>>,
    /// Still set afterwards only if a predicate's panic could not be caught.
    testing: bool,
}

impl<'a, T> Baton<'a, T> {
    pub(super) fn new(monitor: &'a Admission<T>) -> Self {
        Self {
            monitor,
            loan: None,
            testing: false,
        }
    }

    /// Hands the monitor on or frees it, unless there are predicates for `finish` to run first.
    pub(super) fn offer(&mut self, queue: &mut Section<'_, T>) {
        if queue.wake_front(SIGNALLERS, Signal::Granted) {
            return;
        }
        self.loan = queue.state.predicates.lend();
        if self.loan.is_none() {
            queue.state.held = queue.wake_front(ENTRANCE, Signal::Granted);
        }
    }

    /// Completes the search, outside the queue's lock.
    pub(super) fn finish(&mut self) {
        let monitor = self.monitor;
        while let Some(loan) = &mut self.loan {
            let mut found = if mem::replace(&mut self.testing, true) {
                Some(Err(Box::new(PANICKED) as Panic))
            } else {
                catch(|| loan.find(&monitor.lock_data()).then_some(())).transpose()
            };
            self.testing = false;
            let _orphans = monitor.queue().lock(|queue| {
                let granted = self.settle(queue, &mut found);
                let orphans = predicates::tidy(queue);
                if !granted {
                    self.offer(queue);
                }
                orphans
            });
        }
    }

    /// Returns the loan, and wakes the waiter that it stopped at, if that is still there. Says
    /// whether this gave the monitor away.
    fn settle(
        &mut self,
        queue: &mut Section<'_, T>,
        found: &mut Option<Result<(), Panic>>,
    ) -> bool {
        let Some(loan) = self.loan.take() else {
            return false;
        };
        let chosen = loan.next;
        queue.state.predicates.restore(loan, found.is_some());
        let mut granted = false;
        queue.scan(REGIONS, |state, request| match *request {
            Request::Listed(index) if index < chosen && found.is_some() => Verdict::Skip,
            Request::Listed(index) if index == chosen && found.is_some() => {
                let predicate = state.predicates.take(index);
                let predicate = predicate.expect("a queued waiter has its predicate");
                if let Some(Err(panic)) = found.take() {
                    *request = Request::Failed(Some((panic, predicate)));
                    return Verdict::Wake(Signal::Retry);
                }
                granted = true;
                *request = Request::When(predicate);
                Verdict::Wake(Signal::Granted)
            }
            _ => Verdict::Stop,
        });
        granted
    }
}

/// A panic from a waker, a destructor or an uncaught predicate must not strand the monitor.
impl<T> Drop for Baton<'_, T> {
    #[inline]
    fn drop(&mut self) {
        if self.loan.is_some() {
            self.finish();
        }
    }
}

fn catch<R>(run: impl FnOnce() -> R) -> Result<R, Panic> {
    #[cfg(feature = "std")]
    return std::panic::catch_unwind(core::panic::AssertUnwindSafe(run));
    #[cfg(not(feature = "std"))]
    Ok(run())
}

/// Raises a predicate's panic in the task that owns it.
pub(super) fn resume(_panic: Panic) -> ! {
    #[cfg(feature = "std")]
    std::panic::resume_unwind(_panic);
    #[cfg(not(feature = "std"))]
    panic!("{PANICKED}");
}
