//! A task's wait on a condition variable, raced against the clock.

use core::pin::Pin;
use core::task::{Poll, Waker};
use core::time::Duration;

use super::guard::CondvarGuard;
use super::waits::{CondvarWait, NoCondition};
use crate::conditions::timed::{Deadline, WaitTimeoutResult};
use crate::queue::Attempt;
use crate::sys::coop::Refusals;
use crate::wait::{Expired, Step, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Condvar::wait_timeout`](super::Condvar::wait_timeout) and
    /// [`Condvar::wait_timeout_while`](super::Condvar::wait_timeout_while).
    ///
    /// Giving up cannot wait for the lock, so `Expired` means that the mutex is not held.
    #[must_use = "futures do nothing unless awaited"]
    pub struct CondvarWaitTimeout<'a, G: CondvarGuard, F = NoCondition<G>> {
        #[pin]
        wait: CondvarWait<'a, G, F>,
        deadline: Deadline,
    }
}

impl<'a, G: CondvarGuard, F> CondvarWaitTimeout<'a, G, F> {
    pub(super) fn new(wait: CondvarWait<'a, G, F>, after: Duration) -> Self {
        let deadline = Deadline::after(after);
        Self { wait, deadline }
    }
}

impl<G: CondvarGuard, F> Step for CondvarWaitTimeout<'_, G, F> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let this = self.project();
        this.deadline.step(this.wait, attempt)
    }

    fn is_done(&self) -> bool {
        self.wait.is_done()
    }

    #[inline]
    fn refusals(&self) -> Option<&Refusals> {
        self.wait.refusals()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.project().wait.take_place(waker);
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let this = self.project();
        this.deadline.withdraw(this.wait)
    }
}

impl_wait!(
    ['a, G: CondvarGuard, F]
    CondvarWaitTimeout<'a, G, F> => (G, WaitTimeoutResult)
);
