//! The waits to send, to receive and to reserve slots.
//!
//! Unlike those of `channel`, the senders' waits never barge and are never a rendezvous's offer. They
//! are served in order, and so secure their turn even in a poll that tokio's budget cuts short.

use core::convert::identity;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::error::SendError;
use super::{OwnedPermit, Permit, PermitIterator, Sender};
use crate::channels::mpmc;
use crate::channels::mpmc::flavor::Mpsc;
use crate::channels::mpmc::raw::{Incoming, NoSlot, Outgoing, Reservation};
use crate::channels::mpmc::shared::Borrowing;
use crate::queue::Attempt;
use crate::wait::{Step, forward, impl_wait, wrap_wait};

wrap_wait! {
    /// The future of [`Sender::send`].
    pub struct SendFuture<'a, T>(Outgoing<'a, T, Mpsc>)
        -> Result<(), SendError<T>> = |sent| sent.map_err(|error| SendError(error.0)), T = identity;

    /// The future of [`Receiver::recv`](super::Receiver::recv) and
    /// [`UnboundedReceiver::recv`](super::UnboundedReceiver::recv).
    pub struct Recv<'a, T>(Incoming<'a, T, Mpsc>) -> Option<T>;
}

pin_project_lite::pin_project! {
    /// The future of [`Sender::reserve_many`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct ReserveMany<'a, T> {
        #[pin]
        pub(super) waiter: Borrowing<'a, T>,
        // Whether the channel could ever have so many slots.
        pub(super) fits: bool,
    }
}

impl<T> Step for ReserveMany<'_, T> {
    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let raw = *this.waiter.handle();
        let mut reserved = Err(NoSlot::Full);
        if *this.fits {
            let (_, mut place) = this.waiter.as_mut().parts();
            reserved = ready!(raw.step_reserve_in_order(&mut place, attempt.waker()));
        }
        this.waiter.finish();
        let slots = reserved.map(|slots| Reservation::counted(raw, slots.detach()));
        Poll::Ready(slots.map(PermitIterator).or(Err(SendError(()))))
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if self.fits {
            let (raw, mut place) = self.project().waiter.parts();
            raw.take_place_in_order(&mut place, waker);
        }
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a, T] ReserveMany<'a, T> => Result<PermitIterator<'a, T>, SendError<()>>);

wrap_wait! {
    /// The future of [`Sender::reserve`].
    pub struct Reserve<'a, T>(ReserveMany<'a, T>)
        -> Result<Permit<'a, T>, SendError<()>> = |reserved| reserved.map(|one| Permit(one.0));

    /// The future of [`Sender::reserve_owned`].
    pub struct ReserveOwned<T>(mpmc::ReserveOwned<T>)
        -> Result<OwnedPermit<T>, SendError<()>>
            = |reserved| reserved.map(OwnedPermit).or(Err(SendError(()))),
        Sender<T> = Sender;
}
