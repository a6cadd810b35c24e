//! The waits of a receiver.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Poll, ready};

use super::RecvError;
use super::raw::{Incoming, RawChannel};
use crate::queue::Attempt;
use crate::wait::{Selecting, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Receiver::recv`](super::Receiver::recv).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Recv<'a, T> {
        #[pin]
        pub(super) incoming: Incoming<'a, T>,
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
        self.incoming.engine().has_slack()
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
        pub(crate) first: Incoming<'a, T>,
        pub(crate) raw: &'a RawChannel<T>,
        pub(crate) buffer: &'a mut Vec<T>,
        pub(crate) limit: usize,
    }
}

impl<T> Step for RecvMany<'_, T> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<usize> {
        let this = self.project();
        if *this.limit == 0 {
            this.first.finish();
            return Poll::Ready(0);
        }
        let first = ready!(this.first.step(attempt, false));
        Poll::Ready(this.raw.append(first, this.buffer, *this.limit))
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
        Poll::Ready(this.raw.append(first, this.buffer, *this.limit))
    }

    forward!(is_done, refusals, withdraw => first);
}

impl_wait!(['a, T] RecvMany<'a, T> => usize);
