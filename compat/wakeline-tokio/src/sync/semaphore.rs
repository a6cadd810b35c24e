//! The semaphore and its permits. `track_caller` lets the stall report name the user's line.

use std::fmt;
use std::sync::Arc;

use wakeline::fifo::{self, AcquireError, TryAcquireError};

use super::map::map;

/// A [`wakeline::FifoSemaphore`] whose requests count permits in a `u32`.
#[repr(transparent)]
pub struct Semaphore(fifo::Semaphore);

impl Semaphore {
    /// The most permits that a semaphore can hold.
    pub const MAX_PERMITS: usize = fifo::Semaphore::MAX_PERMITS;

    /// Creates a semaphore with this many permits.
    ///
    /// # Panics
    ///
    /// If there are more than [`MAX_PERMITS`](Self::MAX_PERMITS).
    #[inline]
    #[track_caller]
    pub fn new(permits: usize) -> Self {
        Self::const_new(permits)
    }

    /// Like [`new`](Self::new), in a constant.
    #[inline]
    #[track_caller]
    pub const fn const_new(permits: usize) -> Self {
        Self(fifo::Semaphore::new(permits))
    }

    /// The permits that nobody holds.
    #[inline]
    pub fn available_permits(&self) -> usize {
        self.0.available_permits()
    }

    /// Adds `n` permits.
    ///
    /// # Panics
    ///
    /// If the semaphore would have more than [`MAX_PERMITS`](Self::MAX_PERMITS).
    #[inline]
    #[track_caller]
    pub fn add_permits(&self, n: usize) {
        self.0.add_permits(n);
    }

    /// Removes up to `n` available permits, and says how many that was.
    #[inline]
    pub fn forget_permits(&self, n: usize) -> usize {
        self.0.forget_permits(n)
    }

    /// Fails all waiting and future requests.
    #[inline]
    pub fn close(&self) {
        self.0.close();
    }

    /// Whether [`close`](Self::close) has been called.
    #[inline]
    pub fn is_closed(&self) -> bool {
        self.0.is_closed()
    }

    /// Waits for a permit.
    #[inline]
    #[track_caller]
    pub fn acquire(&self) -> impl Future<Output = Result<SemaphorePermit<'_>, AcquireError>> {
        self.acquire_many(1)
    }

    /// Waits for `n` permits.
    #[inline]
    #[track_caller]
    pub fn acquire_many(
        &self,
        n: u32,
    ) -> impl Future<Output = Result<SemaphorePermit<'_>, AcquireError>> {
        map(self.0.acquire_many(n as usize), |result| {
            result.map(SemaphorePermit)
        })
    }

    /// Takes a permit if that needs no waiting.
    #[inline]
    #[track_caller]
    pub fn try_acquire(&self) -> Result<SemaphorePermit<'_>, TryAcquireError> {
        self.try_acquire_many(1)
    }

    /// Takes `n` permits if that needs no waiting.
    #[inline]
    #[track_caller]
    pub fn try_acquire_many(&self, n: u32) -> Result<SemaphorePermit<'_>, TryAcquireError> {
        self.0.try_acquire_many(n as usize).map(SemaphorePermit)
    }

    /// Blocks the thread until it gets a permit.
    #[inline]
    #[track_caller]
    pub fn blocking_acquire(&self) -> Result<SemaphorePermit<'_>, AcquireError> {
        self.blocking_acquire_many(1)
    }

    /// Blocks the thread until it gets `n` permits.
    #[inline]
    #[track_caller]
    pub fn blocking_acquire_many(&self, n: u32) -> Result<SemaphorePermit<'_>, AcquireError> {
        self.0
            .blocking_acquire_many(n as usize)
            .map(SemaphorePermit)
    }

    /// Like [`acquire`](Self::acquire), for a permit that keeps the `Arc`.
    #[inline]
    #[track_caller]
    pub fn acquire_owned(
        self: Arc<Self>,
    ) -> impl Future<Output = Result<OwnedSemaphorePermit, AcquireError>> {
        self.acquire_many_owned(1)
    }

    /// Like [`acquire_many`](Self::acquire_many), for a permit that keeps the `Arc`.
    #[inline]
    #[track_caller]
    pub fn acquire_many_owned(
        self: Arc<Self>,
        n: u32,
    ) -> impl Future<Output = Result<OwnedSemaphorePermit, AcquireError>> {
        map(
            Self::unwrap_arc(self).acquire_many_owned(n as usize),
            |result| result.map(OwnedSemaphorePermit),
        )
    }

    /// Like [`try_acquire`](Self::try_acquire), for a permit that keeps the `Arc`.
    #[inline]
    #[track_caller]
    pub fn try_acquire_owned(self: Arc<Self>) -> Result<OwnedSemaphorePermit, TryAcquireError> {
        self.try_acquire_many_owned(1)
    }

    /// Like [`try_acquire_many`](Self::try_acquire_many), for a permit that keeps the `Arc`.
    #[inline]
    #[track_caller]
    pub fn try_acquire_many_owned(
        self: Arc<Self>,
        n: u32,
    ) -> Result<OwnedSemaphorePermit, TryAcquireError> {
        Self::unwrap_arc(self)
            .try_acquire_many_owned(n as usize)
            .map(OwnedSemaphorePermit)
    }

    /// Like [`blocking_acquire`](Self::blocking_acquire), for a permit that keeps the `Arc`.
    #[inline]
    #[track_caller]
    pub fn blocking_acquire_owned(self: Arc<Self>) -> Result<OwnedSemaphorePermit, AcquireError> {
        self.blocking_acquire_many_owned(1)
    }

    /// Like [`blocking_acquire_many`](Self::blocking_acquire_many), for a permit that keeps the `Arc`.
    #[inline]
    #[track_caller]
    pub fn blocking_acquire_many_owned(
        self: Arc<Self>,
        n: u32,
    ) -> Result<OwnedSemaphorePermit, AcquireError> {
        Self::unwrap_arc(self)
            .blocking_acquire_many_owned(n as usize)
            .map(OwnedSemaphorePermit)
    }
}

impl fmt::Debug for Semaphore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Permits of a borrowed [`Semaphore`], which go back to it when this is dropped.
#[must_use = "the permits are given back at once if this is not kept"]
pub struct SemaphorePermit<'a>(fifo::SemaphorePermit<'a>);

impl SemaphorePermit<'_> {
    /// Drops the permits without giving them back.
    #[inline]
    pub fn forget(self) {
        self.0.forget();
    }

    /// Takes over the permits of `other`.
    ///
    /// # Panics
    ///
    /// If they come from another semaphore, or the sum exceeds [`Semaphore::MAX_PERMITS`].
    #[inline]
    #[track_caller]
    pub fn merge(&mut self, other: Self) {
        self.0.merge(other.0);
    }

    /// Splits off `n` permits, if there are that many.
    #[inline]
    #[track_caller]
    pub fn split(&mut self, n: usize) -> Option<Self> {
        self.0.split(n).map(Self)
    }

    /// How many permits this holds.
    #[inline]
    pub fn num_permits(&self) -> usize {
        self.0.num_permits()
    }

    /// The semaphore that the permits came from.
    #[inline]
    pub fn semaphore(&self) -> &Semaphore {
        Semaphore::wrap_ref(self.0.semaphore())
    }
}

impl fmt::Debug for SemaphorePermit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Permits of a [`Semaphore`] in an `Arc`, which go back to it when this is dropped.
#[must_use = "the permits are given back at once if this is not kept"]
pub struct OwnedSemaphorePermit(pub(super) fifo::OwnedSemaphorePermit);

impl OwnedSemaphorePermit {
    /// Drops the permits without giving them back.
    #[inline]
    pub fn forget(self) {
        self.0.forget();
    }

    /// Takes over the permits of `other`.
    ///
    /// # Panics
    ///
    /// If they come from another semaphore, or the sum exceeds [`Semaphore::MAX_PERMITS`].
    #[inline]
    #[track_caller]
    pub fn merge(&mut self, other: Self) {
        self.0.merge(other.0);
    }

    /// Splits off `n` permits, if there are that many.
    #[inline]
    #[track_caller]
    pub fn split(&mut self, n: usize) -> Option<Self> {
        self.0.split(n).map(Self)
    }

    /// How many permits this holds.
    #[inline]
    pub fn num_permits(&self) -> usize {
        self.0.num_permits()
    }

    /// The semaphore that the permits came from.
    #[inline]
    pub fn semaphore(&self) -> &Arc<Semaphore> {
        Semaphore::wrap_arc_ref(self.0.semaphore())
    }
}

impl fmt::Debug for OwnedSemaphorePermit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
