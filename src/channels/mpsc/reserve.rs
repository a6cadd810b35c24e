//! The waits for slots.

use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::error::SendError;
use super::{OwnedPermit, Permit, PermitIterator, Sender};
use crate::channels::mpmc;
use crate::channels::mpmc::raw::{Engine, RawChannel, Reservation, Slots, Ticket};
use crate::channels::mpmc::shared::{Borrowing, Owned};
use crate::queue::{Attempt, Place, Waiter};
use crate::wait::{Expired, Step, forward, impl_wait};

/// The step of a wait for slots. Once it is ready, the place is idle.
#[inline]
fn step<'a>(
    raw: &'a Engine,
    mut place: Place<'_, Engine>,
    waker: Option<&Waker>,
) -> Poll<Result<Slots<'a>, SendError<()>>> {
    raw.reserve_in_order(&mut place, waker)
        .map_err(|_| SendError(()))
}

pin_project_lite::pin_project! {
    /// The future of [`Sender::reserve_many`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct ReserveMany<'a, T> {
        #[pin]
        waiter: Borrowing<'a, T>,
        // Whether the channel could ever have so many slots.
        fits: bool,
    }
}

impl<'a, T> ReserveMany<'a, T> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(raw: &'a RawChannel<T>, slots: usize, fits: bool) -> Self {
        let waiter = Waiter::new(raw, Ticket::in_order(slots));
        Self { waiter, fits }
    }
}

impl<T> Step for ReserveMany<'_, T> {
    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let raw = *this.waiter.handle();
        let reserved = if *this.fits {
            ready!(step(raw, this.waiter.as_mut().parts().1, attempt.waker()))
        } else {
            Err(SendError(()))
        };
        this.waiter.finish();
        Poll::Ready(reserved.map(|slots| PermitIterator(Reservation::of(raw, slots))))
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

pin_project_lite::pin_project! {
    /// The future of [`Sender::reserve`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Reserve<'a, T> {
        #[pin]
        one: ReserveMany<'a, T>,
    }
}

impl<'a, T> Reserve<'a, T> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(raw: &'a RawChannel<T>) -> Self {
        let one = ReserveMany::new(raw, 1, true);
        Self { one }
    }
}

impl<T> Step for Reserve<'_, T> {
    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        (self.project().one.step(attempt)).map_ok(|permits| Permit(permits.0))
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.project().one.withdraw().and(Err(Expired(())))
    }

    forward!(is_done, refusals, take_place => one);
}

impl_wait!(['a, T] Reserve<'a, T> => Result<Permit<'a, T>, SendError<()>>);

pin_project_lite::pin_project! {
    /// The future of [`Sender::reserve_owned`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct ReserveOwned<T> {
        #[pin]
        waiter: Waiter<Owned<T>, Engine>,
    }
}

impl<T> ReserveOwned<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(sender: Sender<T>) -> Self {
        let waiter = Waiter::new(Owned(sender.0), Ticket::in_order(1));
        Self { waiter }
    }
}

impl<T> Step<Sender<T>> for ReserveOwned<T> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut waiter = self.project().waiter;
        let (raw, place) = waiter.as_mut().parts();
        let reserved = ready!(step(raw, place, attempt.waker())).map(Slots::detach);
        let Owned(sender) = waiter.finish();
        Poll::Ready(reserved.map(|()| OwnedPermit(mpmc::OwnedPermit::counted(sender))))
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (raw, mut place) = self.project().waiter.parts();
        raw.take_place_in_order(&mut place, waker);
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<Sender<T>>> {
        Err(Expired(Sender(self.project().waiter.finish().0)))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!([T] ReserveOwned<T> => Result<OwnedPermit<T>, SendError<()>>, Sender<T>);
