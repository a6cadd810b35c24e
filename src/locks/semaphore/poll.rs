//! Waiting for permits from a `poll` function.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::{Pin, pin};
use core::task::{Context, Poll};

use futures_core::Stream;

use super::{AcquireOwned, GenericSemaphore, OwnedSemaphorePermit};
use crate::diagnostics::Origin;
use crate::locks::policy::{Barging, Policy};
use crate::queue::Attempt;
use crate::sys::coop::Refusals;
use crate::sys::impl_debug;
use crate::wait::{Step, budgeted};

/// A semaphore's `Arc` together with one wait for it, for hand-written futures and for services
/// with a `poll_ready`. It is also a [`Stream`] of single permits, which ends at the close.
///
/// It allocates once, the first time that it has to wait. A clone has a wait of its own.
///
/// # Fairness
///
/// From a poll that is `Pending` until one that is `Ready`, it is a waiter like any other of its
/// [`Semaphore`](crate::Semaphore) or [`FifoSemaphore`](crate::FifoSemaphore). If it is then no
/// longer polled, it owns nothing of a `Semaphore`, but keeps the permits that a `FifoSemaphore`
/// hands to it.
///
/// # Cancel safety
///
/// The wait lives in this value, so it outlasts a `next()` that is dropped. Dropping the value
/// undoes it: a wake-up or permits that it had been given go to the next waiters.
///
/// # Examples
///
/// ```
/// use std::future::poll_fn;
/// use std::sync::Arc;
/// use wakeline::{PollSemaphore, Semaphore};
///
/// # smol::block_on(async {
/// let mut limit = PollSemaphore::new(Arc::new(Semaphore::new(3)));
/// let _permit = poll_fn(|cx| limit.poll_acquire(cx)).await.unwrap();
/// assert_eq!(limit.available_permits(), 2);
///
/// limit.close();
/// assert!(poll_fn(|cx| limit.poll_acquire(cx)).await.is_none());
/// # });
/// ```
pub struct PollSemaphore<P: Policy = Barging> {
    semaphore: Arc<GenericSemaphore<P>>,
    /// The latest wait, whose box serves the next.
    wait: Option<Pin<Box<AcquireOwned<P>>>>,
    wanted: usize,
    origin: Origin,
}

impl<P: Policy> PollSemaphore<P> {
    /// Wraps a semaphore, and does not wait yet.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub const fn new(semaphore: Arc<GenericSemaphore<P>>) -> Self {
        Self {
            semaphore,
            wait: None,
            wanted: 0,
            origin: Origin::here(),
        }
    }

    /// Takes one permit, or arranges for the task of the latest call to be woken. It gives `None` if
    /// the semaphore is closed.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn poll_acquire(&mut self, cx: &mut Context<'_>) -> Poll<Option<OwnedSemaphorePermit<P>>> {
        self.poll_acquire_many(cx, 1)
    }

    /// Like [`poll_acquire`](Self::poll_acquire), for `n` permits at once. A call with another `n`
    /// than the pending one drops that wait and starts anew.
    ///
    /// # Panics
    ///
    /// If `n` exceeds [`MAX_PERMITS`](GenericSemaphore::MAX_PERMITS). A pending wait then stands.
    #[track_caller]
    pub fn poll_acquire_many(
        &mut self,
        cx: &mut Context<'_>,
        n: usize,
    ) -> Poll<Option<OwnedSemaphorePermit<P>>> {
        let wait = match &mut self.wait {
            Some(wait) => {
                if wait.is_done() || self.wanted != n {
                    let next = self.semaphore.clone().acquire_many_owned(n);
                    // First, as dropping the old wait can run a waker that panics.
                    self.wanted = n;
                    wait.set(next);
                }
                wait
            }
            unused @ None => {
                // Services are cloned for each request, and most clones never wait.
                let first = pin!(self.semaphore.clone().acquire_many_owned(n));
                if let Poll::Ready(result) =
                    budgeted(cx, &Refusals::new(), false, |_| first.step(Attempt::Spin))
                {
                    return Poll::Ready(result.ok());
                }
                self.wanted = n;
                unused.insert(Box::pin(self.semaphore.clone().acquire_many_owned(n)))
            }
        };
        wait.as_mut().poll(cx).map(Result::ok)
    }

    /// The semaphore's [`available_permits`](GenericSemaphore::available_permits).
    pub fn available_permits(&self) -> usize {
        self.semaphore.available_permits()
    }

    /// The semaphore's [`add_permits`](GenericSemaphore::add_permits), which can panic.
    #[track_caller]
    pub fn add_permits(&self, n: usize) {
        self.semaphore.add_permits(n);
    }

    /// The semaphore's [`close`](GenericSemaphore::close).
    pub fn close(&self) {
        self.semaphore.close();
    }

    /// Returns another `Arc` of the semaphore.
    pub fn clone_inner(&self) -> Arc<GenericSemaphore<P>> {
        self.semaphore.clone()
    }

    /// Drops any pending wait, and returns the semaphore.
    pub fn into_inner(self) -> Arc<GenericSemaphore<P>> {
        self.semaphore
    }
}

impl<P: Policy> Stream for PollSemaphore<P> {
    type Item = OwnedSemaphorePermit<P>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let _scope = self.origin.lend();
        self.get_mut().poll_acquire(cx)
    }
}

impl<P: Policy> Clone for PollSemaphore<P> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn clone(&self) -> Self {
        Self::new(self.clone_inner())
    }
}

impl<P: Policy> AsRef<GenericSemaphore<P>> for PollSemaphore<P> {
    fn as_ref(&self) -> &GenericSemaphore<P> {
        &self.semaphore
    }
}

impl_debug!([P: Policy] PollSemaphore<P>, |self| { semaphore: self.semaphore, .. });
