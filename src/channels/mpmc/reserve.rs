//! The waits for a slot, and their permits.

use core::pin::Pin;
use core::task::{Poll, ready};

use super::raw::{Engine, Reservation, Slots};
use super::shared::{Borrowing, Owned};
use super::{SendError, Sender};
use crate::queue::{Attempt, Waiter};
use crate::sys::impl_debug;
use crate::wait::{Expired, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Sender::reserve`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Reserve<'a, T> {
        #[pin]
        pub(super) waiter: Borrowing<'a, T>,
    }
}

impl<T> Step for Reserve<'_, T> {
    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut waiter = self.project().waiter;
        let raw = *waiter.handle();
        let reserved = ready!(raw.step_reserve(&mut waiter.as_mut().parts().1, attempt));
        waiter.finish();
        let permit = reserved.map(|slot| Permit(Reservation::counted(raw, slot.detach())));
        Poll::Ready(permit.or(Err(SendError(()))))
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a, T] Reserve<'a, T> => Result<Permit<'a, T>, SendError<()>>);

pin_project_lite::pin_project! {
    /// The future of [`Sender::reserve_owned`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct ReserveOwned<T> {
        #[pin]
        pub(super) waiter: Waiter<Owned<T>, Engine>,
    }
}

impl<T> Step<Sender<T>> for ReserveOwned<T> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        // The slot borrows the sender, which is about to move into the permit.
        let reserved = ready!(raw.step_reserve(&mut place, attempt)).map(Slots::detach);
        let Owned(sender) = waiter.finish();
        Poll::Ready((reserved.map(|_| OwnedPermit::counted(sender))).or(Err(SendError(()))))
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<Sender<T>>> {
        Err(Expired(self.project().waiter.finish().0))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!([T] ReserveOwned<T> => Result<OwnedPermit<T>, SendError<()>>, Sender<T>);

/// A slot reserved in a channel. Dropping it frees the slot.
///
/// While a permit is out, a closed channel reads as empty rather than closed.
#[must_use = "the slot is freed at once if the permit is not kept"]
pub struct Permit<'a, T>(pub(super) Reservation<'a, T>);

impl<T> Permit<'_, T> {
    /// Sends into the slot, even if the channel has been closed since. The message comes back only
    /// if the last receiver has been dropped.
    pub fn send(self, message: T) -> Result<(), SendError<T>> {
        (self.0.send(message)).map_or(Ok(()), |unsent| Err(SendError(unsent)))
    }
}

impl_debug!([T] Permit<'_, T>, { .. });

/// A [`Permit`] that owns its sender.
#[must_use = "the slot is freed at once if the permit is not kept"]
pub struct OwnedPermit<T>(Option<Sender<T>>);

impl<T> OwnedPermit<T> {
    /// The permit for a slot that the channel has already counted.
    pub(crate) fn counted(sender: Sender<T>) -> Self {
        Self(Some(sender))
    }

    /// Like [`Permit::send`], and gives the sender back if the message was sent.
    pub fn send(self, message: T) -> Result<Sender<T>, SendError<T>> {
        let (sent, sender) = self.end(|permit| permit.send(message));
        sent.map(|()| sender)
    }

    /// Frees the slot, and gives the sender back.
    pub fn release(self) -> Sender<T> {
        self.end(|permit| drop(permit)).1
    }

    pub(crate) fn sender(&self) -> &Sender<T> {
        self.0.as_ref().expect("a live permit has its sender")
    }

    /// Lets `end` use or drop the slot, and gives the sender back.
    pub(crate) fn end<R>(mut self, end: impl FnOnce(Permit<'_, T>) -> R) -> (R, Sender<T>) {
        let sender = self.0.take().expect("a permit ends once");
        let permit = Permit(Reservation::counted(&sender.shared.raw, 1));
        (end(permit), sender)
    }
}

impl<T> Drop for OwnedPermit<T> {
    fn drop(&mut self) {
        if let Some(sender) = &self.0 {
            drop(Reservation::counted(&sender.shared.raw, 1));
        }
    }
}

impl_debug!([T] OwnedPermit<T>, { .. });
