//! The waits of a sender.

use core::fmt;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::SendError;
use super::raw::{RawChannel, Role, Ticket};
use super::shared::Borrowing;
use crate::queue::Waiter;
use crate::wait::{Expired, Step, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Sender::send`](super::Sender::send).
    #[must_use = "futures do nothing unless awaited"]
    pub struct SendFuture<'a, T> {
        #[pin]
        waiter: Borrowing<'a, T>,
    }
}

impl<'a, T> SendFuture<'a, T> {
    #[inline]
    pub(super) fn new(raw: &'a RawChannel<T>, message: T) -> Self {
        let waiter = Waiter::new(raw, Ticket::new(Role::Sender, Some(message)));
        Self { waiter }
    }

    #[cold]
    #[inline(never)]
    fn step_slow(
        mut self: Pin<&mut Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<(), SendError<T>>> {
        let mut waiter = self.as_mut().project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        if ready!(raw.step_send(&mut place, waker)).is_ok() {
            waiter.finish();
            return Poll::Ready(Ok(()));
        }
        Poll::Ready(
            self.take_back()
                .map_or(Ok(()), |unsent| Err(SendError(unsent))),
        )
    }

    /// Leaves the queue and ends the wait. Returns the message, unless that has been sent.
    #[cold]
    fn take_back(self: Pin<&mut Self>) -> Option<T> {
        let mut waiter = self.project().waiter;
        waiter.as_mut().withdraw();
        let message = waiter.as_mut().parts().1.payload().message.take();
        waiter.finish();
        message
    }
}

impl<T> Step<T> for SendFuture<'_, T> {
    #[inline(always)]
    fn step(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Self::Output> {
        let put = |raw: &RawChannel<T>, ticket: &mut Ticket<T>| {
            raw.put_quietly(&mut ticket.message).then_some(())
        };
        match self.as_mut().project().waiter.shortcut(put) {
            Some(_) => Poll::Ready(Ok(())),
            None => self.step_slow(waker),
        }
    }

    #[inline]
    fn is_done(&self) -> bool {
        self.waiter.is_done()
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<T>> {
        // A receiver can still take an offer until it has been withdrawn.
        (self.take_back()).map_or(Ok(Ok(())), |unsent| Err(Expired(unsent)))
    }
}

impl_wait!(['a, T] SendFuture<'a, T> => Result<(), SendError<T>>, T);

pin_project_lite::pin_project! {
    /// The future of [`Sender::reserve`](super::Sender::reserve).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Reserve<'a, T> {
        #[pin]
        waiter: Borrowing<'a, T>,
    }
}

impl<'a, T> Reserve<'a, T> {
    pub(super) fn new(raw: &'a RawChannel<T>) -> Self {
        let waiter = Waiter::new(raw, Ticket::new(Role::Sender, None));
        Self { waiter }
    }
}

impl<T> Step for Reserve<'_, T> {
    #[inline]
    fn step(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Self::Output> {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        let reserved = ready!(raw.step_reserve(&mut place, waker));
        let raw = waiter.finish();
        Poll::Ready(reserved.map(|()| Permit::counted(raw)))
    }

    fn is_done(&self) -> bool {
        self.waiter.is_done()
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.project().waiter.finish();
        Err(Expired(()))
    }
}

impl_wait!(['a, T] Reserve<'a, T> => Result<Permit<'a, T>, SendError<()>>);

/// A slot reserved in a channel. Dropping it frees the slot.
///
/// While a permit is out, a closed channel reads as empty rather than closed.
#[must_use = "the slot is freed at once if the permit is not kept"]
pub struct Permit<'a, T>(&'a RawChannel<T>);

impl<'a, T> Permit<'a, T> {
    /// The permit for a reservation that the channel has already counted.
    pub(super) fn counted(raw: &'a RawChannel<T>) -> Self {
        Self(raw)
    }

    /// Sends into the slot, even if the channel has been closed since. The message comes back only
    /// if the last receiver has been dropped.
    pub fn send(self, message: T) -> Result<(), SendError<T>> {
        let raw = core::mem::ManuallyDrop::new(self).0;
        (raw.redeem(Some(message))).map_or(Ok(()), |unsent| Err(SendError(unsent)))
    }
}

impl<T> Drop for Permit<'_, T> {
    fn drop(&mut self) {
        self.0.redeem(None);
    }
}

impl<T> fmt::Debug for Permit<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Permit").finish_non_exhaustive()
    }
}
