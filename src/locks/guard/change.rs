//! Changing the access of a reader-writer lock's guard, with no writer in between.

use core::convert::identity;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::hold::Hold;
use super::view::{All, Shareable, Shared, Stable};
use super::{Guard, Whole};
use crate::locks::rwlock::raw::{Kind, Mode, RawRwLock, Read, Ticket, Upgradable, Write};
use crate::queue::{Attempt, Handle, HasProtocol, Waiter};
use crate::wait::{Expired, Step, forward, impl_wait};

impl<H: Handle<RawRwLock>, const FROM: usize, V: Shareable> Guard<H, Mode<FROM>, V> {
    pub(crate) fn downgrade<const TO: usize>(self) -> Guard<H, Mode<TO>, V> {
        const { assert!(TO < FROM, "the new access must be the weaker") };
        // SAFETY: `give_back` trades one share for the weaker in one step, before any waker runs.
        // The hold is converted first so that, if a waker panics, unwinding releases the new access.
        let hold = unsafe { self.hold.convert::<H, Mode<TO>>(identity) };
        let (held, kept) = (Mode::<FROM>::KIND.share(), Mode::<TO>::KIND.share());
        (*hold.handle).protocol().give_back(held, kept);
        hold.with_view(self.view)
    }
}

impl<H: Handle<RawRwLock> + Stable + Clone, U: ?Sized> Guard<H, Read, Shared<U>> {
    #[track_caller]
    pub(crate) fn duplicate(&self) -> Self {
        let handle = self.handle().clone();
        (*handle).protocol().add_reader();
        // SAFETY: `add_reader` has acquired the same lock once more, or it would have panicked.
        unsafe { Hold::new(handle) }.with_view(Shared(self.view.0))
    }
}

impl<H: Handle<RawRwLock>, T: ?Sized> Whole<H, Upgradable, T> {
    pub(crate) fn try_upgrade(self) -> Result<Whole<H, Write, T>, Self> {
        if !(*self.hold.handle).protocol().try_take(Kind::Upgrade) {
            return Err(self);
        }
        // SAFETY: `WRITER` has just replaced this guard's share, which was the only one.
        Ok(unsafe { self.hold.convert(identity) }.with_view(self.view))
    }

    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn upgrade(self) -> Upgrading<H, T> {
        Upgrading {
            waiter: Waiter::new(self.hold, Ticket::new(Kind::Upgrade)),
            data: PhantomData,
        }
    }
}

pin_project_lite::pin_project! {
    /// Holds the lock for upgradable reading while it waits to write.
    pub(crate) struct Upgrading<H: Handle<RawRwLock>, T: ?Sized> {
        #[pin]
        waiter: Waiter<Hold<H, Upgradable>, RawRwLock>,
        // Names the data's type, and leaves the auto traits to the handle.
        data: PhantomData<fn(*const T)>,
    }
}

impl<H: Handle<RawRwLock>, T: ?Sized> Step<Whole<H, Upgradable, T>> for Upgrading<H, T> {
    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Whole<H, Write, T>> {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        if !raw.step(Kind::Upgrade, &mut place, attempt.waker()) {
            return Poll::Pending;
        }
        // SAFETY: `WRITER` has just replaced this wait's share, which was the only one.
        Poll::Ready(unsafe { waiter.finish().convert(identity) }.with_view(All::NEW))
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (raw, mut place) = self.project().waiter.parts();
        raw.take_place(Kind::Upgrade, &mut place, waker);
    }

    /// Hands the upgradable guard back. If a grant has just come, `abandon` trades it back first.
    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<Whole<H, Upgradable, T>>> {
        Err(Expired(self.project().waiter.finish().with_view(All::NEW)))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!([H: Handle<RawRwLock>, T: ?Sized] Upgrading<H, T> => Whole<H, Write, T>, Whole<H, Upgradable, T>);
