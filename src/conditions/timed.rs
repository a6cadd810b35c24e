//! The timed wait of the condition variable and the monitors, which returns with the lock.
//!
//! This cannot be `Wait::timeout`. That adapter ends the whole wait at its deadline, so the caller
//! would be left without the lock. Here the deadline ends only the wait for a notification, and the
//! wait for the lock goes on.

use core::pin::Pin;
use core::time::Duration;
#[cfg(feature = "timer")]
use {
    crate::queue::Attempt,
    crate::wait::{Alarm, Expired, Step, forward, impl_wait},
    core::task::{Context, Poll},
};

use crate::wait::Wait;

/// Whether a timed wait on a [`Condvar`](crate::Condvar) or in a [`Monitor`](crate::Monitor) ran
/// out of time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WaitTimeoutResult(pub(super) bool);

impl WaitTimeoutResult {
    /// Whether the time was up before a notification or a signal came or, for a wait with a
    /// condition, before that became false.
    #[must_use]
    pub fn timed_out(&self) -> bool {
        self.0
    }
}

/// A wait for a notification and then for a lock, whose first half can be cut short.
pub(super) trait Timed: Wait<Unspent = ()> {
    /// Whether [`expire`](Self::expire) may still move the wait on.
    #[cfg(feature = "timer")]
    fn can_expire(&self) -> bool;

    /// Stops waiting for a notification, but keeps one that has already come. Call it only after a
    /// step that was pending.
    fn expire(self: Pin<&mut Self>);

    /// Whether the wait, which has completed, timed out.
    fn result(&self) -> WaitTimeoutResult;
}

/// Runs a timed wait on this thread, which parks with a deadline and so needs no timer.
#[cfg(feature = "blocking")]
#[cfg_attr(feature = "diagnostics", track_caller)]
pub(super) fn block_for<W: Timed>(wait: W, after: Duration) -> (W::Output, WaitTimeoutResult) {
    let mut wait = core::pin::pin!(wait);
    let guard = crate::blocking::park_for(wait.as_mut(), after).unwrap_or_else(|| {
        wait.as_mut().expire();
        crate::blocking::wait(wait.as_mut())
    });
    (guard, wait.result())
}

#[cfg(feature = "timer")]
pin_project_lite::pin_project! {
    /// Runs a timed wait in a task.
    pub(super) struct TimedWait<W> {
        #[pin]
        wait: W,
        // Disarmed once the wait cannot expire, so that it causes no spurious wake-up.
        alarm: Alarm,
    }
}

#[cfg(feature = "timer")]
impl<W> TimedWait<W> {
    pub(super) fn new(wait: W, after: Duration) -> Self {
        let alarm = Alarm::after(after);
        Self { wait, alarm }
    }
}

#[cfg(feature = "timer")]
impl<W: Timed> Step for TimedWait<W> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let this = self.project();
        let (mut wait, mut alarm) = (this.wait, Pin::new(this.alarm));
        // The wait is stepped first, so a notification wins over a deadline that has also passed.
        let mut poll = wait.as_mut().step(attempt);
        if poll.is_pending() && wait.can_expire() {
            let time_is_up = match attempt.waker().map(Context::from_waker) {
                Some(mut cx) => alarm.as_mut().poll(&mut cx).is_ready(),
                None => alarm.is_due(),
            };
            if !time_is_up {
                return Poll::Pending;
            }
            wait.as_mut().expire();
            poll = wait.as_mut().step(attempt);
        }
        alarm.disarm();
        poll.map(|guard| (guard, wait.result()))
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let mut this = self.project();
        this.alarm.disarm();
        Ok((this.wait.as_mut().withdraw()?, this.wait.result()))
    }

    forward!(is_done, refusals, take_place => wait);
}

#[cfg(feature = "timer")]
impl_wait!([W: Timed] TimedWait<W> => (W::Output, WaitTimeoutResult));
