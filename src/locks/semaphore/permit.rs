//! Permits, which go back to their semaphore when dropped.

use alloc::sync::Arc;
use core::marker::PhantomData;
use core::ops::Deref;

use super::raw::RawSemaphore;
use super::{AcquireError, GenericSemaphore, TryAcquireError, within_limit};
use crate::diagnostics::{Held, Need};
use crate::locks::acquiring::Acquired;
use crate::locks::policy::{Barging, Policy};
use crate::queue::Protocol;
use crate::sys::impl_debug;

/// Permits taken from the semaphore behind `H`. Unlike a lock's guard, it has a count and no data.
pub(super) struct Taken<H: Deref<Target = GenericSemaphore<P>>, P: Policy> {
    semaphore: H,
    count: usize,
    held: Held,
    policy: PhantomData<fn() -> P>,
}

impl<H: Deref<Target = GenericSemaphore<P>>, P: Policy> Taken<H, P> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn new(semaphore: H, count: usize) -> Self {
        Self {
            held: Held::new::<H>(semaphore.0.identity(), Need::Permits(count)),
            semaphore,
            count,
            policy: PhantomData,
        }
    }

    /// Takes `count` permits if that needs no waiting.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn try_new(semaphore: H, count: usize) -> Result<Self, TryAcquireError> {
        semaphore.0.try_acquire(count)?;
        Ok(Self::new(semaphore, count))
    }

    /// The permits of a wait that has completed.
    #[inline]
    pub(super) fn of(acquired: Acquired<H, P::Semaphore>) -> Result<Self, AcquireError> {
        let (semaphore, count) = acquired.into_parts();
        Ok(Self::new(semaphore, count?))
    }

    #[track_caller]
    fn merge(&mut self, mut other: Self) {
        assert!(
            core::ptr::eq(&*self.semaphore, &*other.semaphore),
            "permits of different semaphores cannot be merged"
        );
        // An empty value is no holder to the stall report, so it takes over the other's record.
        if self.count == 0 {
            core::mem::swap(&mut self.held, &mut other.held);
        }
        self.count = within_limit(self.count + other.count);
        other.count = 0;
    }

    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn split(&mut self, n: usize) -> Option<Self>
    where
        H: Clone,
    {
        self.count = self.count.checked_sub(n)?;
        if self.count == 0 {
            self.held.end();
        }
        Some(Self::new(self.semaphore.clone(), n))
    }
}

impl<H: Deref<Target = GenericSemaphore<P>>, P: Policy> Drop for Taken<H, P> {
    #[inline]
    fn drop(&mut self) {
        if self.count > 0 {
            self.semaphore.0.release(self.count);
        }
    }
}

/// The methods that the borrowed and the owned permit have in common.
macro_rules! permit_methods {
    () => {
        /// Consumes the permits without giving them back.
        pub fn forget(mut self) {
            self.0.count = 0;
        }

        /// Takes over the permits of `other`.
        ///
        /// # Panics
        ///
        /// If they belong to another semaphore, or the sum exceeds
        /// [`MAX_PERMITS`](GenericSemaphore::MAX_PERMITS). `other` is then given back.
        #[track_caller]
        pub fn merge(&mut self, other: Self) {
            self.0.merge(other.0);
        }

        /// Moves `n` of the permits to a value of their own, if there are that many.
        #[cfg_attr(feature = "diagnostics", track_caller)]
        pub fn split(&mut self, n: usize) -> Option<Self> {
            self.0.split(n).map(Self)
        }

        /// How many permits this holds.
        pub fn num_permits(&self) -> usize {
            self.0.count
        }
    };
}

/// Permits of a semaphore, given back when this is dropped.
///
/// # Examples
///
/// ```
/// use wakeline::Semaphore;
///
/// let semaphore = Semaphore::new(5);
/// let mut permits = semaphore.try_acquire_many(4).unwrap();
/// permits.split(1).unwrap().forget();
/// drop(permits);
/// assert_eq!(semaphore.available_permits(), 4);
/// ```
#[must_use = "the permits are given back at once if this is not kept"]
pub struct SemaphorePermit<'a, P: Policy = Barging>(pub(super) Taken<&'a GenericSemaphore<P>, P>);

impl<'a, P: Policy> SemaphorePermit<'a, P> {
    permit_methods!();

    /// The semaphore that the permits belong to.
    pub fn semaphore(&self) -> &'a GenericSemaphore<P> {
        self.0.semaphore
    }
}

impl_debug!([P: Policy] SemaphorePermit<'_, P>, |self| { permits: self.0.count });

/// A [`SemaphorePermit`] that keeps its semaphore alive through an `Arc`.
#[must_use = "the permits are given back at once if this is not kept"]
pub struct OwnedSemaphorePermit<P: Policy = Barging>(pub(super) Taken<Arc<GenericSemaphore<P>>, P>);

impl<P: Policy> OwnedSemaphorePermit<P> {
    permit_methods!();

    /// The semaphore that the permits belong to.
    pub fn semaphore(&self) -> &Arc<GenericSemaphore<P>> {
        &self.0.semaphore
    }
}

impl_debug!([P: Policy] OwnedSemaphorePermit<P>, |self| { permits: self.0.count });
