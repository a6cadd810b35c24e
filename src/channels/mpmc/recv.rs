//! The waits of a receiver.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Poll, ready};

use super::RecvError;
use super::raw::{RawChannel, Role, Ticket};
use super::shared::Borrowing;
use crate::queue::{Attempt, Waiter};
use crate::sys::coop::Refusals;
use crate::wait::{Expired, Selecting, Step, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Receiver::recv`](super::Receiver::recv).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Recv<'a, T> {
        #[pin]
        waiter: Borrowing<'a, T>,
    }
}

impl<'a, T> Recv<'a, T> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn new(raw: &'a RawChannel<T>, role: Role) -> Self {
        let waiter = Waiter::new(raw, Ticket::new(role));
        Self { waiter }
    }

    #[cold]
    #[inline(never)]
    fn step_slow(self: Pin<&mut Self>, attempt: Attempt<'_>, out: &mut Option<T>) -> Poll<()> {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        ready!(raw.step_recv(&mut place, attempt, out, None));
        waiter.finish();
        Poll::Ready(())
    }

    /// An arm on a rendezvous makes its choice together with that of the offer which it takes.
    #[inline(never)]
    fn meet(self: Pin<&mut Self>, attempt: Attempt<'_>, select: Selecting<'_>) -> Poll<Option<T>> {
        let (mut waiter, mut message) = (self.project().waiter, None);
        let (raw, mut place) = waiter.as_mut().parts();
        ready!(raw.step_recv(&mut place, attempt, &mut message, Some(select.choice)));
        if message.is_none() && !select.choice.make() {
            return Poll::Pending;
        }
        waiter.finish();
        Poll::Ready(message)
    }

    /// `None` means that the channel has ended.
    #[inline(always)]
    pub(crate) fn step_option(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Option<T>> {
        let mut message = None;
        let waiter = self.as_mut().project().waiter;
        if waiter
            .shortcut(|raw, _| raw.recv_now(&mut message))
            .is_none()
        {
            ready!(self.step_slow(attempt, &mut message));
        }
        Poll::Ready(message)
    }
}

impl<T> Step for Recv<'_, T> {
    #[inline(always)]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        self.step_option(attempt)
            .map(|message| message.ok_or(RecvError))
    }

    #[inline(always)]
    fn step_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        if !select.has_paired_arm || self.waiter.protocol().has_capacity() {
            return select.alone(|| self.step(attempt));
        }
        self.meet(attempt, select)
            .map(|message| message.ok_or(RecvError))
    }

    #[inline]
    fn is_done(&self) -> bool {
        self.waiter.is_done()
    }

    #[inline]
    fn refusals(&self) -> Option<&Refusals> {
        self.waiter.refusals()
    }

    fn spins_on_threads(&self) -> bool {
        self.waiter.protocol().is_roomy()
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.project().waiter.finish();
        Err(Expired(()))
    }
}

impl_wait!(['a, T] Recv<'a, T> => Result<T, RecvError>);

pin_project_lite::pin_project! {
    /// The future of [`Receiver::recv_many`](super::Receiver::recv_many), and of the same method in
    /// [`mpsc`](crate::mpsc).
    #[must_use = "futures do nothing unless awaited"]
    pub struct RecvMany<'a, T> {
        #[pin]
        first: Recv<'a, T>,
        buffer: &'a mut Vec<T>,
        limit: usize,
    }
}

impl<'a, T> RecvMany<'a, T> {
    pub(crate) fn new(first: Recv<'a, T>, buffer: &'a mut Vec<T>, limit: usize) -> Self {
        Self {
            first,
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
        let raw = *this.first.waiter.handle();
        if *this.limit == 0 {
            let _ = this.first.withdraw();
            return Poll::Ready(0);
        }
        let first = ready!(this.first.step(attempt));
        Poll::Ready(append(raw, first.ok(), this.buffer, *this.limit))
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
        let raw = *this.first.waiter.handle();
        let first = ready!(this.first.step_as_arm(attempt, select));
        Poll::Ready(append(raw, first.ok(), this.buffer, *this.limit))
    }

    fn is_done(&self) -> bool {
        self.first.is_done()
    }

    #[inline]
    fn refusals(&self) -> Option<&Refusals> {
        self.first.refusals()
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.project().first.withdraw().and(Err(Expired(())))
    }
}

impl_wait!(['a, T] RecvMany<'a, T> => usize);
