//! The waits for permits.

use alloc::sync::Arc;
use core::ops::Deref;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::raw::RawSemaphore;
use super::{AcquireError, GenericSemaphore, OwnedSemaphorePermit, SemaphorePermit, Taken};
use crate::locks::guard::impl_acquiring;
use crate::locks::policy::{Barging, Policy};
use crate::queue::Waiter;
use crate::wait::Expired;

/// A `&` or an `Arc` of a semaphore.
trait SemaphoreRef<P: Policy>: Deref<Target = GenericSemaphore<P>> {}

impl<P: Policy, H: Deref<Target = GenericSemaphore<P>>> SemaphoreRef<P> for H {}

pin_project_lite::pin_project! {
    struct Taking<H, P>
    where
        H: SemaphoreRef<P>,
        P: Policy,
    {
        #[pin]
        waiter: Waiter<H, P::Semaphore>,
        // The payload's twin, which can be read without the queue's lock.
        wanted: usize,
    }
}

impl<H: SemaphoreRef<P>, P: Policy> Taking<H, P> {
    #[inline]
    fn new(semaphore: H, wanted: usize) -> Self {
        let waiter = Waiter::new(semaphore, wanted);
        Self { waiter, wanted }
    }

    #[inline]
    fn step(
        mut self: Pin<&mut Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<Taken<H, P>, AcquireError>> {
        let wanted = self.wanted;
        let take = |raw: &P::Semaphore, _: &mut _| raw.try_acquire(wanted).ok();
        match self.as_mut().project().waiter.shortcut(take) {
            Some((semaphore, ())) => Poll::Ready(Ok(Taken::new(semaphore, wanted))),
            None => self.step_slow(waker),
        }
    }

    #[cold]
    #[inline(never)]
    fn step_slow(
        self: Pin<&mut Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<Taken<H, P>, AcquireError>> {
        let mut this = self.project();
        let wanted = *this.wanted;
        let (raw, mut place) = this.waiter.as_mut().parts();
        raw.step(wanted, &mut place, waker).map(|outcome| {
            let semaphore = this.waiter.finish();
            outcome.map(|()| Taken::new(semaphore, wanted))
        })
    }

    fn withdraw(self: Pin<&mut Self>) {
        self.project().waiter.finish();
    }

    fn give_up(mut self: Pin<&mut Self>) -> Result<Result<Taken<H, P>, AcquireError>, Expired> {
        if let Poll::Ready(outcome) = self.as_mut().step(None) {
            return Ok(outcome);
        }
        self.project().waiter.finish();
        Err(Expired(()))
    }

    #[inline]
    fn is_done(&self) -> bool {
        self.waiter.is_done()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let this = self.project();
        let (raw, mut place) = this.waiter.parts();
        raw.take_place(*this.wanted, &mut place, waker);
    }
}

pin_project_lite::pin_project! {
    /// The future of [`Semaphore::acquire`](GenericSemaphore::acquire) and
    /// [`acquire_many`](GenericSemaphore::acquire_many).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Acquire<'a, P: Policy = Barging> {
        #[pin]
        inner: Taking<&'a GenericSemaphore<P>, P>,
    }
}

impl<'a, P: Policy> Acquire<'a, P> {
    #[inline]
    pub(super) fn new(semaphore: &'a GenericSemaphore<P>, wanted: usize) -> Self {
        let inner = Taking::new(semaphore, wanted);
        Self { inner }
    }
}

impl_acquiring!(
    ['a, P: Policy] Acquire<'a, P> => Result<SemaphorePermit<'a, P>, AcquireError>,
    |outcome| outcome.map(SemaphorePermit)
);

pin_project_lite::pin_project! {
    /// The future of [`Semaphore::acquire_owned`](GenericSemaphore::acquire_owned) and
    /// [`acquire_many_owned`](GenericSemaphore::acquire_many_owned).
    #[must_use = "futures do nothing unless awaited"]
    pub struct AcquireOwned<P: Policy = Barging> {
        #[pin]
        inner: Taking<Arc<GenericSemaphore<P>>, P>,
    }
}

impl<P: Policy> AcquireOwned<P> {
    #[inline]
    pub(super) fn new(semaphore: Arc<GenericSemaphore<P>>, wanted: usize) -> Self {
        let inner = Taking::new(semaphore, wanted);
        Self { inner }
    }
}

impl_acquiring!(
    [P: Policy] AcquireOwned<P> => Result<OwnedSemaphorePermit<P>, AcquireError>,
    |outcome| outcome.map(OwnedSemaphorePermit)
);
