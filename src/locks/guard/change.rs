//! Changing the access of a guard without letting go of the lock.

use core::convert::identity;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::hold::Hold;
use super::view::{All, Shareable, Shared, Stable};
use super::{Guard, Whole};
use crate::locks::access::Access;
use crate::locks::changes::{Downgrade, Duplicate, Upgrade};
use crate::queue::{Handle, HasProtocol, Waiter};
use crate::wait::forward;

impl<H: Handle<A::Raw>, A: Access, V: Shareable> Guard<H, A, V> {
    #[inline]
    pub(crate) fn downgrade<B: Access<Raw = A::Raw>>(self) -> Guard<H, B, V>
    where
        A: Downgrade<B>,
    {
        // SAFETY: the next line trades `A` for `B`. The hold is converted first so that, if a waker
        // panics there, unwinding releases the new access.
        let hold = unsafe { self.hold.convert::<H, B>(identity) };
        A::downgrade((*hold.handle).protocol());
        hold.with_view(self.view)
    }
}

impl<H: Handle<A::Raw> + Stable + Clone, A: Duplicate, U: ?Sized> Guard<H, A, Shared<U>> {
    #[inline]
    #[track_caller]
    pub(crate) fn duplicate(&self) -> Self {
        let handle = self.handle().clone();
        A::duplicate((*handle).protocol());
        // SAFETY: the access has just been acquired once more, on the same lock.
        unsafe { Hold::new(handle) }.with_view(Shared(self.view.0))
    }
}

impl<H: Handle<A::Raw>, A: Upgrade, T: ?Sized> Whole<H, A, T> {
    #[inline]
    pub(crate) fn try_upgrade(self) -> Result<Whole<H, A::To, T>, Self> {
        if !A::try_upgrade((*self.hold.handle).protocol()) {
            return Err(self);
        }
        // SAFETY: the access has just been upgraded.
        Ok(unsafe { self.hold.convert(identity) }.with_view(self.view))
    }

    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn upgrade(self) -> Upgrading<H, A> {
        let waiter = Waiter::new(self.hold, A::UPGRADE_PAYLOAD);
        Upgrading { waiter }
    }
}

pin_project_lite::pin_project! {
    /// Holds the access `A` while it waits to upgrade it. The public futures forward to it.
    pub(crate) struct Upgrading<H, A>
    where
        H: Handle<A::Raw>,
        A: Upgrade,
    {
        #[pin]
        waiter: Waiter<Hold<H, A>, A::Raw>,
    }
}

impl<H: Handle<A::Raw>, A: Upgrade> Upgrading<H, A> {
    #[inline]
    pub(crate) fn step<T: ?Sized>(
        self: Pin<&mut Self>,
        waker: Option<&Waker>,
    ) -> Poll<Whole<H, A::To, T>> {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        if !A::step_upgrade(raw, &mut place, waker) {
            return Poll::Pending;
        }
        // SAFETY: the access has just been upgraded.
        Poll::Ready(unsafe { waiter.finish().convert(identity) }.with_view(All::NEW))
    }

    /// Ends the wait with the access that it began with, even if a grant has just come.
    pub(crate) fn withdraw<T: ?Sized>(self: Pin<&mut Self>) -> Whole<H, A, T> {
        self.project().waiter.finish().with_view(All::NEW)
    }

    pub(crate) fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (raw, mut place) = self.project().waiter.parts();
        A::take_upgrade_place(raw, &mut place, waker);
    }

    forward!(pub(crate) is_done, refusals => waiter);
}
