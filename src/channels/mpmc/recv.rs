//! The waits of a receiver.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Poll, ready};

use super::RecvError;
use super::raw::{Incoming, RawChannel, Role};
use crate::queue::Attempt;
use crate::wait::{Expired, Selecting, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Receiver::recv`](super::Receiver::recv).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Recv<'a, T> {
        #[pin]
        incoming: Incoming<'a, T>,
    }
}

impl<'a, T> Recv<'a, T> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(raw: &'a RawChannel<T>, role: Role) -> Self {
        let incoming = Incoming::new(raw, role);
        Self { incoming }
    }
}

impl<T> Step for Recv<'_, T> {
    #[inline(always)]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        Poll::Ready(ready!(self.project().incoming.step(attempt, false)).ok_or(RecvError))
    }

    #[inline(always)]
    fn step_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        Poll::Ready(ready!(self.project().incoming.step_as_arm(attempt, select)).ok_or(RecvError))
    }

    fn spins_on_threads(&self) -> bool {
        self.incoming.has_slack()
    }

    forward!(is_done, refusals, withdraw => incoming);
}

impl_wait!(['a, T] Recv<'a, T> => Result<T, RecvError>);

pin_project_lite::pin_project! {
    /// The future of [`Receiver::recv_many`](super::Receiver::recv_many), and of the same method in
    /// [`mpsc`](crate::mpsc).
    #[must_use = "futures do nothing unless awaited"]
    pub struct RecvMany<'a, T> {
        #[pin]
        first: Recv<'a, T>,
        raw: &'a RawChannel<T>,
        buffer: &'a mut Vec<T>,
        limit: usize,
    }
}

impl<'a, T> RecvMany<'a, T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn new(
        raw: &'a RawChannel<T>,
        role: Role,
        buffer: &'a mut Vec<T>,
        limit: usize,
    ) -> Self {
        Self {
            first: Recv::new(raw, role),
            raw,
            buffer,
            limit,
        }
    }
}

/// Appends the first message, if there was one, and those behind it, and counts them.
pub(crate) fn append<T>(
    raw: &RawChannel<T>,
    first: Option<T>,
    buffer: &mut Vec<T>,
    limit: usize,
) -> usize {
    first.map_or(0, |first| {
        buffer.push(first);
        1 + raw.take_many(buffer, limit - 1)
    })
}

impl<T> Step for RecvMany<'_, T> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<usize> {
        let this = self.project();
        if *this.limit == 0 {
            let _ = this.first.withdraw();
            return Poll::Ready(0);
        }
        let first = ready!(this.first.step(attempt));
        Poll::Ready(append(this.raw, first.ok(), this.buffer, *this.limit))
    }

    fn step_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        if self.limit == 0 {
            return select.alone(|| self.step(attempt));
        }
        let this = self.project();
        let first = ready!(this.first.step_as_arm(attempt, select));
        Poll::Ready(append(this.raw, first.ok(), this.buffer, *this.limit))
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.project().first.withdraw().and(Err(Expired(())))
    }

    forward!(is_done, refusals => first);
}

impl_wait!(['a, T] RecvMany<'a, T> => usize);
