//! The wait for a lock.

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::{Lockable, Stable, Whole};
use crate::locks::access::Access;
use crate::queue::{Handle, Waiter};
use crate::wait::Expired;

pin_project_lite::pin_project! {
    /// Waits for the access `A` to the lock behind `H`. The public futures forward to it.
    pub(crate) struct Acquiring<H, A>
    where
        H: Handle<A::Raw>,
        A: Access,
    {
        #[pin]
        waiter: Waiter<H, A::Raw>,
        access: PhantomData<fn() -> A>,
    }
}

impl<H: Handle<A::Raw> + Stable, A: Access> Acquiring<H, A> {
    #[inline]
    pub(crate) fn new(handle: H) -> Self {
        Self {
            waiter: Waiter::new(handle, A::REQUEST),
            access: PhantomData,
        }
    }

    #[inline]
    pub(crate) fn step<T: ?Sized>(
        mut self: Pin<&mut Self>,
        waker: Option<&Waker>,
    ) -> Poll<Whole<H, A, T>>
    where
        H::Target: Lockable<A::Raw, T>,
    {
        let take = |raw: &A::Raw, _: &mut _| A::take_free(raw).then_some(());
        match self.as_mut().project().waiter.shortcut(take) {
            // SAFETY: just acquired.
            Some((handle, ())) => Poll::Ready(unsafe { Whole::new(handle) }),
            None => self.step_slow(waker),
        }
    }

    #[cold]
    #[inline(never)]
    fn step_slow<T: ?Sized>(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Whole<H, A, T>>
    where
        H::Target: Lockable<A::Raw, T>,
    {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        if !A::step(raw, &mut place, waker) {
            return Poll::Pending;
        }
        // SAFETY: just acquired.
        Poll::Ready(unsafe { Whole::new(waiter.finish()) })
    }

    pub(crate) fn withdraw(self: Pin<&mut Self>) {
        self.project().waiter.finish();
    }

    pub(crate) fn give_up<T: ?Sized>(mut self: Pin<&mut Self>) -> Result<Whole<H, A, T>, Expired>
    where
        H::Target: Lockable<A::Raw, T>,
    {
        match self.as_mut().step(None) {
            Poll::Ready(whole) => Ok(whole),
            // A step may have stood back for a waiter, which a last try does not.
            Poll::Pending => Whole::try_new(self.project().waiter.finish()).or(Err(Expired(()))),
        }
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.waiter.is_done()
    }

    pub(crate) fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (raw, mut place) = self.project().waiter.parts();
        A::take_place(raw, &mut place, waker);
    }
}

/// Makes a wait of a struct whose pinned field `inner` has the methods of [`Acquiring`]. `$wrap`
/// turns what that yields into the output.
macro_rules! impl_acquiring {
    ([$($generics:tt)*] $name:ident<$($arg:tt),*> => $output:ty, $wrap:expr) => {
        $crate::wait::impl_wait!([$($generics)*] $name<$($arg),*> => $output);

        impl<$($generics)*> $crate::wait::Step for $name<$($arg),*> {
            #[inline]
            fn step(
                self: core::pin::Pin<&mut Self>,
                waker: Option<&core::task::Waker>,
            ) -> core::task::Poll<$output> {
                self.project().inner.step(waker).map($wrap)
            }

            #[inline]
            fn is_done(&self) -> bool {
                self.inner.is_done()
            }

            fn take_place(self: core::pin::Pin<&mut Self>, waker: &core::task::Waker) {
                self.project().inner.take_place(waker);
            }

            fn withdraw(self: core::pin::Pin<&mut Self>) -> Result<$output, $crate::wait::Expired> {
                self.project().inner.withdraw();
                Err($crate::wait::Expired(()))
            }

            fn give_up(self: core::pin::Pin<&mut Self>) -> Result<$output, $crate::wait::Expired> {
                self.project().inner.give_up().map($wrap)
            }
        }
    };
}
pub(crate) use impl_acquiring;
