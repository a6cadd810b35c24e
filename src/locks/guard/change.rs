//! Changing the access of a guard without letting go of the lock.

use core::marker::PhantomData;
use core::ops::Deref;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::{Hold, Lockable, Stable, Whole};
use crate::locks::access::Access;
use crate::locks::changes::{Downgrade, Upgrade};
use crate::queue::{Handle, HasProtocol, Waiter};
use crate::wait::forward;

impl<H: Handle<A::Raw>, A: Access> Hold<H, A> {
    #[inline]
    pub(super) fn downgrade<B: Access<Raw = A::Raw>>(self) -> Hold<H, B>
    where
        A: Downgrade<B>,
    {
        // SAFETY: the next line makes it true. The hold is made first so that, if a waker panics
        // there, it is the new access that gets released.
        let hold = unsafe { Hold::<H, B>::resume(self.leak()) };
        A::downgrade((*hold.handle).protocol());
        hold
    }
}

/// Lets a hold be the handle of a waiter, which then releases it after leaving the queue.
impl<H: Handle<A::Raw>, A: Access> Deref for Hold<H, A> {
    type Target = H::Target;

    #[inline]
    fn deref(&self) -> &H::Target {
        &self.handle
    }
}

impl<H, A: Access, T: ?Sized> Whole<H, A, T>
where
    H: Stable<Target: Lockable<A::Raw, T>>,
{
    #[inline]
    fn from_hold(hold: Hold<H, A>) -> Self {
        let data = PhantomData;
        Self { hold, data }
    }

    #[inline]
    pub(crate) fn downgrade<B: Access<Raw = A::Raw>>(self) -> Whole<H, B, T>
    where
        A: Downgrade<B>,
    {
        Whole::from_hold(self.hold.downgrade())
    }
}

impl<H, A: Upgrade, T: ?Sized> Whole<H, A, T>
where
    H: Stable<Target: Lockable<A::Raw, T>>,
{
    #[inline]
    pub(crate) fn try_upgrade(self) -> Result<Whole<H, A::To, T>, Self> {
        if A::try_upgrade(self.handle().guarded().raw()) {
            // SAFETY: just upgraded.
            Ok(Whole::from_hold(unsafe { Hold::resume(self.hold.leak()) }))
        } else {
            Err(self)
        }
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

impl<H: Handle<A::Raw> + Stable, A: Upgrade> Upgrading<H, A> {
    #[inline]
    pub(crate) fn step<T: ?Sized>(
        self: Pin<&mut Self>,
        waker: Option<&Waker>,
    ) -> Poll<Whole<H, A::To, T>>
    where
        H::Target: Lockable<A::Raw, T>,
    {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        if !A::step_upgrade(raw, &mut place, waker) {
            return Poll::Pending;
        }
        // SAFETY: just upgraded.
        let hold = unsafe { Hold::resume(waiter.finish().leak()) };
        Poll::Ready(Whole::from_hold(hold))
    }

    /// Ends the wait with the access that it began with, even if a grant has just come.
    pub(crate) fn withdraw<T: ?Sized>(self: Pin<&mut Self>) -> Whole<H, A, T>
    where
        H::Target: Lockable<A::Raw, T>,
    {
        Whole::from_hold(self.project().waiter.finish())
    }

    pub(crate) fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (raw, mut place) = self.project().waiter.parts();
        A::take_upgrade_place(raw, &mut place, waker);
    }

    forward!(pub(crate) is_done, refusals => waiter);
}
