//! The waits to send, to receive and to reserve a slot.

use alloc::vec::Vec;
use core::convert::identity;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::raw::{Engine, Incoming, Outgoing, RawChannel, Reservation, Slots};
use super::shared::{Borrowing, Owned};
use super::{OwnedPermit, Permit, RecvError, SendError, Sender};
use crate::queue::{Attempt, Waiter};
use crate::wait::{Expired, Selecting, Step, forward, impl_wait, wrap_wait};

wrap_wait! {
    /// The future of [`Sender::send`].
    pub struct SendFuture<'a, T>(Outgoing<'a, T>) -> Result<(), SendError<T>>, T = identity;

    /// The future of [`Receiver::recv`](super::Receiver::recv).
    pub struct Recv<'a, T>(Incoming<'a, T>) -> Result<T, RecvError> = |got| got.ok_or(RecvError);
}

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
        let first = ready!(this.first.step(attempt));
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

    fn defers_wake_up(&self) -> bool {
        self.first.defers_wake_up()
    }

    forward!(is_done, refusals, withdraw => first);
}

impl_wait!(['a, T] RecvMany<'a, T> => usize);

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

    fn defers_wake_up(&self) -> bool {
        true
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a, T] Reserve<'a, T> => Result<Permit<'a, T>, SendError<()>>);

pin_project_lite::pin_project! {
    /// The future of [`Sender::reserve_owned`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct ReserveOwned<T> {
        #[pin]
        pub(crate) waiter: Waiter<Owned<T>, Engine>,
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

    fn defers_wake_up(&self) -> bool {
        !self.waiter.protocol().has_one_receiver()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (raw, mut place) = self.project().waiter.parts();
        // `mpsc` wraps this wait, and only its senders have a turn to secure.
        if raw.has_one_receiver() {
            raw.take_place_in_order(&mut place, waker);
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<Sender<T>>> {
        Err(Expired(self.project().waiter.finish().0))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!([T] ReserveOwned<T> => Result<OwnedPermit<T>, SendError<()>>, Sender<T>);
