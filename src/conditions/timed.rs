//! Timed waits that come back with the lock, for the condition variable and the monitors alike.

use core::pin::Pin;
use core::time::Duration;
#[cfg(feature = "timer")]
use {
    crate::queue::Attempt,
    crate::wait::{Alarm, Expired},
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

    /// Stops waiting for a notification, but keeps one that has come. It follows a pending step.
    fn expire(self: Pin<&mut Self>);

    /// How a wait that has completed ended.
    fn result(&self) -> WaitTimeoutResult;
}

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

/// The clock of a task's timed wait.
#[cfg(feature = "timer")]
pub(super) struct Deadline {
    /// Disarmed once the wait cannot expire, so that it wakes nobody afterwards.
    alarm: Alarm,
}

#[cfg(feature = "timer")]
impl Deadline {
    pub(super) fn after(after: Duration) -> Self {
        let alarm = Alarm::after(after);
        Self { alarm }
    }

    pub(super) fn step<W: Timed>(
        &mut self,
        mut wait: Pin<&mut W>,
        attempt: Attempt<'_>,
    ) -> Poll<(W::Output, WaitTimeoutResult)> {
        let mut poll = wait.as_mut().step(attempt);
        if poll.is_pending() && wait.can_expire() {
            let time_is_up = match attempt.waker() {
                Some(waker) => Pin::new(&mut self.alarm)
                    .poll(&mut Context::from_waker(waker))
                    .is_ready(),
                None => self.alarm.is_due(),
            };
            if !time_is_up {
                return Poll::Pending;
            }
            wait.as_mut().expire();
            poll = wait.as_mut().step(attempt);
        }
        self.alarm.disarm();
        poll.map(|guard| (guard, wait.result()))
    }

    pub(super) fn withdraw<W: Timed>(
        &mut self,
        mut wait: Pin<&mut W>,
    ) -> Result<(W::Output, WaitTimeoutResult), Expired> {
        self.alarm.disarm();
        Ok((wait.as_mut().withdraw()?, wait.result()))
    }
}
