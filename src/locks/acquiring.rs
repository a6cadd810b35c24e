//! The wait for a lock or for permits.

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::access::{Access, Payload, Take};
use crate::queue::{Attempt, Handle, Waiter};
use crate::wait::{Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// Waits to take `A` from what is behind `H`. The public futures forward to it.
    pub(super) struct Acquiring<H: Handle<A::Raw>, A: Take> {
        #[pin]
        waiter: Waiter<H, A::Raw>,
        take: PhantomData<fn() -> A>,
    }
}

/// The proof that a wait has completed. Dropping it releases nothing, so it has to become a guard or
/// a permit at once. Guards trust it, which is why its fields are private.
pub(super) struct Acquired<H, A: Take>(H, A::Output);

impl<H, A: Take> Acquired<H, A> {
    pub(super) fn into_parts(self) -> (H, A::Output) {
        (self.0, self.1)
    }
}

impl<H: Handle<A::Raw>, A: Access> Acquiring<H, A> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(handle: H) -> Self {
        Self::with(handle, A::PAYLOAD)
    }
}

impl<H: Handle<A::Raw>, A: Take> Acquiring<H, A> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn with(handle: H, payload: Payload<A>) -> Self {
        Self {
            waiter: Waiter::new(handle, payload),
            take: PhantomData,
        }
    }

    /// Out of line, so that a caller's code holds only the fast path.
    #[cold]
    #[inline(never)]
    fn step_slow(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Acquired<H, A>> {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        A::step(raw, &mut place, attempt).map(|output| Acquired(waiter.finish(), output))
    }
}

impl<H: Handle<A::Raw>, A: Take> Step for Acquiring<H, A> {
    // Every public wrapper turns the output into a guard or a permit.
    const OUTPUT_IS_GUARD: bool = true;

    fn spins_on_threads(&self) -> bool {
        A::ALLOWS_BARGING
    }

    fn defers_wake_up(&self) -> bool {
        A::ALLOWS_BARGING
    }

    #[inline]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Acquired<H, A>> {
        let take = |raw: &A::Raw, payload: &mut _| A::take_free(raw, payload);
        match self.as_mut().project().waiter.try_fast_path(take) {
            Some((handle, output)) => Poll::Ready(Acquired(handle, output)),
            None => self.step_slow(attempt),
        }
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (raw, mut place) = self.project().waiter.parts();
        A::take_place(raw, &mut place, waker);
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!([H: Handle<A::Raw>, A: Take] Acquiring<H, A> => Acquired<H, A>);
