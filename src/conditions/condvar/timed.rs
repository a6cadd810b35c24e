//! A task's wait on a condition variable, raced against the clock.

use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

use super::waits::NoCondition;
use super::{CondvarGuard, CondvarWait, WaitTimeoutResult};
use crate::wait::{Alarm, Expired, Step, Wait, deadline_after, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Condvar::wait_timeout`](super::Condvar::wait_timeout) and
    /// [`Condvar::wait_timeout_while`](super::Condvar::wait_timeout_while).
    ///
    /// Giving up cannot wait for the lock, so `Expired` means that the mutex is not held.
    #[must_use = "futures do nothing unless awaited"]
    pub struct CondvarWaitTimeout<'a, G: CondvarGuard, F = NoCondition<G>> {
        #[pin]
        wait: CondvarWait<'a, G, F>,
        deadline: Option<Instant>,
        // Dropped once the wait needs no notification, so that it wakes nobody afterwards.
        alarm: Option<Alarm>,
    }
}

impl<'a, G: CondvarGuard, F> CondvarWaitTimeout<'a, G, F> {
    pub(super) fn new(wait: CondvarWait<'a, G, F>, after: Duration) -> Self {
        Self {
            wait,
            deadline: deadline_after(after),
            alarm: None,
        }
    }
}

impl<G: CondvarGuard, F> Step for CondvarWaitTimeout<'_, G, F> {
    fn step(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Self::Output> {
        let mut this = self.project();
        let mut poll = this.wait.as_mut().step(waker);
        if poll.is_pending() && this.wait.awaits_notification() {
            let deadline = *this.deadline;
            let time_is_up = match waker {
                Some(waker) => Pin::new(this.alarm.get_or_insert_with(|| Alarm::new(deadline)))
                    .poll(&mut Context::from_waker(waker))
                    .is_ready(),
                None => deadline.is_some_and(|deadline| deadline <= Instant::now()),
            };
            if !time_is_up {
                return Poll::Pending;
            }
            this.wait.as_mut().expire();
            poll = this.wait.as_mut().step(waker);
        }
        *this.alarm = None;
        poll.map(|guard| (guard, this.wait.result()))
    }

    fn is_done(&self) -> bool {
        self.wait.is_done()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.project().wait.take_place(waker);
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let this = self.project();
        *this.alarm = None;
        this.wait.withdraw().and(Err(Expired(())))
    }

    fn give_up(mut self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        if let Poll::Ready(output) = self.as_mut().step(None) {
            return Ok(output);
        }
        let mut this = self.project();
        *this.alarm = None;
        let guard = this.wait.as_mut().cancel()?;
        Ok((guard, this.wait.result()))
    }
}

impl_wait!(
    ['a, G: CondvarGuard, F]
    CondvarWaitTimeout<'a, G, F> => (G, WaitTimeoutResult)
);
