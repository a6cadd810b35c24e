//! A task's wait for a signal, raced against the clock.

use core::pin::Pin;
use core::task::Poll;
use core::time::Duration;

use super::{Discipline, Mesa, MonitorGuard, MonitorWait};
use crate::conditions::timed::{Deadline, WaitTimeoutResult};
use crate::queue::Attempt;
use crate::wait::{Expired, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`MonitorGuard::wait_timeout`].
    ///
    /// Giving up cannot wait for the monitor, so `Expired` means that the caller is outside it.
    #[must_use = "futures do nothing unless awaited"]
    pub struct MonitorWaitTimeout<'a, T, D: Discipline = Mesa> {
        #[pin]
        wait: MonitorWait<'a, T, D>,
        deadline: Deadline,
    }
}

impl<'a, T, D: Discipline> MonitorWaitTimeout<'a, T, D> {
    pub(super) fn new(wait: MonitorWait<'a, T, D>, after: Duration) -> Self {
        let deadline = Deadline::after(after);
        Self { wait, deadline }
    }
}

impl<T, D: Discipline> Step for MonitorWaitTimeout<'_, T, D> {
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
    ['a, T, D: Discipline]
    MonitorWaitTimeout<'a, T, D> => (MonitorGuard<'a, T, D>, WaitTimeoutResult)
);
