//! An alarm on the system's clock.

use core::pin::Pin;
use core::task::{Context, Poll};
use core::time::Duration;

use super::driver::Entry;
use crate::sys::clock::{Instant, deadline_after, has_passed, time_until};

/// Completes at a deadline, or never if there is none. It sets its timer when first polled.
pub(crate) struct Alarm {
    pub(super) deadline: Option<Instant>,
    entry: Option<Entry>,
}

impl Alarm {
    pub(crate) fn at(deadline: Option<Instant>) -> Self {
        let entry = None;
        Self { deadline, entry }
    }

    /// Counts from this call, and never completes if the clock cannot reach that far.
    pub(crate) fn after(duration: Duration) -> Self {
        Self::at(deadline_after(duration))
    }

    /// Whether the deadline has come. Unlike a poll, this sets no timer.
    pub(crate) fn is_due(&mut self) -> bool {
        has_passed(self.deadline)
    }

    /// Wakes nobody until it is polled again.
    pub(crate) fn disarm(&mut self) {
        self.entry = None;
    }
}

impl Future for Alarm {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        let Some(deadline) = self.deadline else {
            return Poll::Pending;
        };
        let left = time_until(deadline);
        if left.is_zero() {
            return Poll::Ready(());
        }
        if !(self.entry.as_ref()).is_some_and(|entry| entry.will_wake(cx.waker())) {
            self.entry = Some(Entry::new(deadline, left, cx.waker().clone()));
        }
        Poll::Pending
    }
}
