//! The waits of a receiver.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::RecvError;
use super::raw::{RawChannel, Role, Ticket};
use super::shared::Borrowing;
use crate::queue::Waiter;
use crate::wait::{Expired, Step, impl_wait};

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
    pub(super) fn new(raw: &'a RawChannel<T>) -> Self {
        let waiter = Waiter::new(raw, Ticket::new(Role::Receiver, None));
        Self { waiter }
    }

    #[cold]
    #[inline(never)]
    fn step_slow(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Result<T, RecvError>> {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        let poll = raw.step_recv(&mut place, waker);
        if poll.is_ready() {
            waiter.finish();
        }
        poll
    }
}

impl<T> Step for Recv<'_, T> {
    #[inline(always)]
    fn step(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Self::Output> {
        match self
            .as_mut()
            .project()
            .waiter
            .shortcut(|raw, _| raw.take_quietly())
        {
            Some((_, message)) => Poll::Ready(Ok(message)),
            None => self.step_slow(waker),
        }
    }

    #[inline]
    fn is_done(&self) -> bool {
        self.waiter.is_done()
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.project().waiter.finish();
        Err(Expired(()))
    }
}

impl_wait!(['a, T] Recv<'a, T> => Result<T, RecvError>);

pin_project_lite::pin_project! {
    /// The future of [`Receiver::recv_many`](super::Receiver::recv_many).
    #[must_use = "futures do nothing unless awaited"]
    pub struct RecvMany<'a, T> {
        #[pin]
        first: Recv<'a, T>,
        buffer: &'a mut Vec<T>,
        limit: usize,
    }
}

impl<'a, T> RecvMany<'a, T> {
    /// The most messages moved under one hold of the channel's lock.
    const BATCH: usize = 128;

    pub(super) fn new(raw: &'a RawChannel<T>, buffer: &'a mut Vec<T>, limit: usize) -> Self {
        let first = Recv::new(raw);
        Self {
            first,
            buffer,
            limit,
        }
    }
}

impl<T> Step for RecvMany<'_, T> {
    fn step(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<usize> {
        let this = self.project();
        let raw = *this.first.waiter.handle();
        if *this.limit == 0 {
            let _ = this.first.withdraw();
            return Poll::Ready(0);
        }
        let Ok(first) = ready!(this.first.step(waker)) else {
            return Poll::Ready(0);
        };
        this.buffer.push(first);
        // Only what is there now, so that a fast sender cannot keep this poll going.
        let queued = if raw.is_rendezvous() {
            Self::BATCH
        } else {
            raw.len()
        };
        let goal = (*this.limit).min(queued.saturating_add(1));
        let mut count = 1;
        while count < goal {
            let batch = (goal - count).min(Self::BATCH);
            this.buffer.reserve(batch);
            let taken = raw.take_many(this.buffer, batch);
            count += taken;
            if taken < batch {
                break;
            }
        }
        Poll::Ready(count)
    }

    fn is_done(&self) -> bool {
        self.first.is_done()
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.project().first.withdraw().and(Err(Expired(())))
    }
}

impl_wait!(['a, T] RecvMany<'a, T> => usize);
