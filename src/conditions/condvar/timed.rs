//! A task's wait on a condition variable, raced against the clock.

use core::pin::Pin;
use core::task::Poll;
use core::time::Duration;

use super::guard::CondvarGuard;
use super::waits::{CondvarWait, NoCondition};
use crate::conditions::timed::{Deadline, WaitTimeoutResult};
use crate::queue::Attempt;
use crate::wait::{Expired, Step, forward, impl_wait};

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

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let this = self.project();
        this.deadline.withdraw(this.wait)
    }

    forward!(is_done, refusals, take_place => wait);
}

impl_wait!(
    ['a, G: CondvarGuard, F]
    CondvarWaitTimeout<'a, G, F> => (G, WaitTimeoutResult)
);
