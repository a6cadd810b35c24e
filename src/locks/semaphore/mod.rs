//! The two semaphores.

mod permit;
mod poll;
pub(crate) mod raw;

use alloc::sync::Arc;

pub use permit::{OwnedSemaphorePermit, SemaphorePermit};
pub use poll::PollSemaphore;

use crate::locks::acquiring::Acquiring;
use crate::locks::policy::{Barging, Fifo, Policy};
use crate::queue::{Protocol, has_protocol};
use crate::sys::{const_fn, impl_debug, impl_error};
use crate::wait::{blocking_methods, wrap_wait};
use permit::Taken;
use raw::barging::RawBargingSemaphore;
use raw::fifo::RawFifoSemaphore;
use raw::{MAX_PERMITS, RawSemaphore, too_many_permits};

/// A counting semaphore that lets a running task go first.
///
/// # Fairness
///
/// A release wakes the first sleeping waiters whose requests fit, but a task that is already running
/// may take the permits first, which is called barging. Among equal requests this is bounded as on a
/// [`Mutex`](crate::Mutex): once running tasks have barged 64 times, or a waiter has been woken but
/// lost the race 16 times, other waits yield to the waiters. `try_acquire` and a wait that is being
/// given up cannot yield, so a loop of those is not held to the bound.
///
/// A small request neither waits behind a large one nor yields to it, so a request that is larger
/// than its rivals' can starve. For strict order use [`FifoSemaphore`].
///
/// A waiter that is woken and then neither polled nor dropped owns nothing: any other wait succeeds
/// when polled, after yielding a bounded number of times. It has used up a wake-up, though. A waiter
/// that already sleeps with another waker, as in a spawned task or a `FuturesUnordered`, sleeps on
/// until the next release, or until the unpolled waiter is dropped.
///
/// # Examples
///
/// A semaphore that starts at zero works as a signal:
///
/// ```
/// use wakeline::Semaphore;
///
/// static READY: Semaphore = Semaphore::new(0);
///
/// # smol::block_on(async {
/// std::thread::spawn(|| READY.add_permits(1));
/// READY.acquire().await.unwrap().forget();
/// assert_eq!(READY.available_permits(), 0);
/// # });
/// ```
pub type Semaphore = GenericSemaphore<Barging>;

/// A counting semaphore that serves strictly in order, like tokio's.
///
/// # Fairness
///
/// Permits are saved up for the waiter that was first polled earliest, and handed to it. A large
/// request cannot starve, small ones wait behind it, and `try_acquire` does not barge; only a
/// request for no permits never waits. A waiter that is handed permits and then neither polled nor
/// dropped keeps them; [`Semaphore`] has no such trap, and is faster under contention.
///
/// Under sustained contention between threads, a release may also wake the next waiter early, so
/// that it is running when its turn comes. That grants nothing and changes no order.
///
/// # Examples
///
/// ```
/// use std::pin::pin;
/// use wakeline::FifoSemaphore;
///
/// # smol::block_on(async {
/// let semaphore = FifoSemaphore::new(1);
/// let mut large = pin!(semaphore.acquire_many(2));
/// assert!(futures::poll!(&mut large).is_pending());
/// assert!(semaphore.try_acquire().is_err());
///
/// semaphore.add_permits(1);
/// assert_eq!(large.await.unwrap().num_permits(), 2);
/// # });
/// ```
pub type FifoSemaphore = GenericSemaphore<Fifo>;

/// The type behind [`Semaphore`] and [`FifoSemaphore`].
pub struct GenericSemaphore<P: Policy>(P::Semaphore);

has_protocol!([P: Policy] GenericSemaphore<P>, 0: P::Semaphore);

impl Semaphore {
    const_fn! {
        /// Creates a semaphore with this many permits.
        ///
        /// # Panics
        ///
        /// If `permits` exceeds [`MAX_PERMITS`](Self::MAX_PERMITS).
        #[track_caller]
        pub const fn new(permits: usize) -> Self {
            Self(RawBargingSemaphore::new(permits))
        }

        /// [`new`](Self::new), under the name that tokio gives its `const` form.
        #[track_caller]
        pub const fn const_new(permits: usize) -> Self {
            Self::new(permits)
        }
    }
}

impl FifoSemaphore {
    const_fn! {
        /// Creates a semaphore with this many permits.
        ///
        /// # Panics
        ///
        /// If `permits` exceeds [`MAX_PERMITS`](Self::MAX_PERMITS).
        #[track_caller]
        pub const fn new(permits: usize) -> Self {
            Self(RawFifoSemaphore::new(permits))
        }

        /// [`new`](Self::new), under the name that tokio gives its `const` form.
        #[track_caller]
        pub const fn const_new(permits: usize) -> Self {
            Self::new(permits)
        }
    }
}

impl<P: Policy> GenericSemaphore<P> {
    /// The most permits that can be free, asked for at once, or held by one permit value.
    pub const MAX_PERMITS: usize = MAX_PERMITS;

    /// Waits for one permit. It is an error if the semaphore is or gets closed.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses only its place. A wake-up or permits that it had been given go to
    /// the next waiters.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn acquire(&self) -> Acquire<'_, P> {
        self.acquire_many(1)
    }

    /// Waits for `n` permits, all at once. It is an error if the semaphore is or gets closed.
    ///
    /// # Cancel safety
    ///
    /// As for [`acquire`](Self::acquire). Those who were held up behind it are served.
    ///
    /// # Panics
    ///
    /// If `n` exceeds [`MAX_PERMITS`](Self::MAX_PERMITS), as the wait could never end.
    #[inline]
    #[track_caller]
    pub fn acquire_many(&self, n: usize) -> Acquire<'_, P> {
        Acquire::wrap(Acquiring::with(self, within_limit(n).into()))
    }

    /// Like [`acquire`](Self::acquire), with a permit that owns the `Arc`.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn acquire_owned(self: Arc<Self>) -> AcquireOwned<P> {
        self.acquire_many_owned(1)
    }

    /// Like [`acquire_many`](Self::acquire_many), with a permit that owns the `Arc`.
    ///
    /// # Panics
    ///
    /// If `n` exceeds [`MAX_PERMITS`](Self::MAX_PERMITS).
    #[inline]
    #[track_caller]
    pub fn acquire_many_owned(self: Arc<Self>, n: usize) -> AcquireOwned<P> {
        AcquireOwned::wrap(Acquiring::with(self, within_limit(n).into()))
    }

    /// Takes one permit if that needs no waiting.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_acquire(&self) -> Result<SemaphorePermit<'_, P>, TryAcquireError> {
        self.try_acquire_many(1)
    }

    /// Takes `n` permits if that needs no waiting.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_acquire_many(&self, n: usize) -> Result<SemaphorePermit<'_, P>, TryAcquireError> {
        Taken::try_new(self, n).map(SemaphorePermit)
    }

    /// Like [`try_acquire`](Self::try_acquire), with a permit that owns the `Arc`.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_acquire_owned(self: Arc<Self>) -> Result<OwnedSemaphorePermit<P>, TryAcquireError> {
        self.try_acquire_many_owned(1)
    }

    /// Like [`try_acquire_many`](Self::try_acquire_many), with a permit that owns the `Arc`.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_acquire_many_owned(
        self: Arc<Self>,
        n: usize,
    ) -> Result<OwnedSemaphorePermit<P>, TryAcquireError> {
        Taken::try_new(self, n).map(OwnedSemaphorePermit)
    }

    /// Adds `n` permits, and wakes the waiters that they suffice for. A closed semaphore stays
    /// closed.
    ///
    /// # Panics
    ///
    /// If more than [`MAX_PERMITS`](Self::MAX_PERMITS) would be free; nothing is then added. Leave
    /// room for the permits that are out: dropping one that no longer fits panics in the same way.
    #[track_caller]
    pub fn add_permits(&self, n: usize) {
        self.0.identity().has_unseen_sources();
        self.0.release(within_limit(n));
    }

    /// Removes up to `n` of the [available](Self::available_permits) permits, and says how many.
    pub fn forget_permits(&self, n: usize) -> usize {
        self.0.forget(n)
    }

    /// Lowers the limit by `n`, without waiting: removes the permits that are free now, and the rest
    /// as they come back or are [added](Self::add_permits). No waiter is served until all are gone.
    ///
    /// The permits that a [`FifoSemaphore`] is saving up count as free. Those that it has handed to
    /// a waiter are out.
    ///
    /// # Panics
    ///
    /// If `n`, or the number of permits still to be removed, would exceed
    /// [`MAX_PERMITS`](Self::MAX_PERMITS). Nothing is then removed.
    ///
    /// # Examples
    ///
    /// ```
    /// let semaphore = wakeline::Semaphore::new(4);
    /// let busy = semaphore.try_acquire_many(3).unwrap();
    /// semaphore.reduce_permits(2);
    /// assert_eq!(semaphore.available_permits(), 0);
    /// drop(busy);
    /// assert_eq!(semaphore.available_permits(), 2);
    /// ```
    #[track_caller]
    pub fn reduce_permits(&self, n: usize) {
        if !self.0.reduce(within_limit(n)) {
            too_many_permits();
        }
    }

    /// The permits that are free now, without those that a [`FifoSemaphore`] is saving up for its
    /// first waiter.
    pub fn available_permits(&self) -> usize {
        self.0.available()
    }

    /// Closes the semaphore for good: all who wait, now or later, get an error. Permits that are
    /// out, or were already handed to a waiter, stay valid.
    ///
    /// ```
    /// use wakeline::{Semaphore, TryAcquireError};
    ///
    /// let semaphore = Semaphore::new(1);
    /// semaphore.close();
    /// assert_eq!(semaphore.try_acquire().unwrap_err(), TryAcquireError::Closed);
    /// ```
    pub fn close(&self) {
        self.0.close();
    }

    /// Whether the semaphore has been closed.
    pub fn is_closed(&self) -> bool {
        self.0.is_closed()
    }

    blocking_methods! {
        /// Short for `acquire().blocking()`.
        pub fn blocking_acquire(&self) -> Result<SemaphorePermit<'_, P>, AcquireError>
            = self.acquire();

        /// Short for `acquire_owned().blocking()`.
        pub fn blocking_acquire_owned(self: Arc<Self>)
            -> Result<OwnedSemaphorePermit<P>, AcquireError> = self.acquire_owned();
    }

    /// Short for `acquire_many(n).blocking()`.
    #[cfg(feature = "blocking")]
    #[track_caller]
    pub fn blocking_acquire_many(&self, n: usize) -> Result<SemaphorePermit<'_, P>, AcquireError> {
        crate::wait::Wait::blocking(self.acquire_many(n))
    }

    /// Short for `acquire_many_owned(n).blocking()`.
    #[cfg(feature = "blocking")]
    #[track_caller]
    pub fn blocking_acquire_many_owned(
        self: Arc<Self>,
        n: usize,
    ) -> Result<OwnedSemaphorePermit<P>, AcquireError> {
        crate::wait::Wait::blocking(self.acquire_many_owned(n))
    }
}

#[inline]
#[track_caller]
fn within_limit(permits: usize) -> usize {
    if permits > MAX_PERMITS {
        too_many_permits();
    }
    permits
}

impl_debug!([P: Policy] GenericSemaphore<P>, |self, f| f.debug_struct(P::SEMAPHORE_NAME)
    .field("permits", &self.available_permits())
    .field("closed", &self.is_closed())
    .finish());

wrap_wait! {
    /// The future of [`Semaphore::acquire`](GenericSemaphore::acquire) and
    /// [`acquire_many`](GenericSemaphore::acquire_many).
    pub struct Acquire<'a, P: Policy = Barging>(Acquiring<&'a GenericSemaphore<P>, P::Semaphore>)
        -> Result<SemaphorePermit<'a, P>, AcquireError>
        = |acquired| Taken::of(acquired).map(SemaphorePermit);

    /// The future of [`Semaphore::acquire_owned`](GenericSemaphore::acquire_owned) and
    /// [`acquire_many_owned`](GenericSemaphore::acquire_many_owned).
    pub struct AcquireOwned<P: Policy = Barging>(Acquiring<Arc<GenericSemaphore<P>>, P::Semaphore>)
        -> Result<OwnedSemaphorePermit<P>, AcquireError>
        = |acquired| Taken::of(acquired).map(OwnedSemaphorePermit);
}

/// The semaphore is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AcquireError(pub(crate) ());

impl_error!(AcquireError, "the semaphore is closed");

/// Why permits could not be taken without waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TryAcquireError {
    /// The semaphore is closed.
    Closed,
    /// Too few permits are available.
    NoPermits,
}

impl_error!(TryAcquireError, |self, f| match self {
    Self::Closed => AcquireError(()).fmt(f),
    Self::NoPermits => f.write_str("too few permits are available"),
});
