//! The two mutexes.

#[allow(unsafe_code)]
pub(crate) mod fifo;
mod guards;
#[allow(unsafe_code)]
pub(crate) mod raw;

use alloc::sync::Arc;
use core::cell::UnsafeCell;
use core::fmt;
use core::panic::RefUnwindSafe;

pub use guards::{MappedMutexGuard, MutexGuard, OwnedMappedMutexGuard, OwnedMutexGuard};

use super::acquiring::Acquiring;
use super::guard::{Lockable, Whole};
use super::{TryLockError, debug_lock};
use crate::locks::policy::{Barging, Fifo, MutexOf, Policy};
use crate::locks::semaphore::raw::fifo::RawFifoSemaphore;
use crate::queue::has_protocol;
use crate::sys::{const_fn, impl_debug};
use crate::wait::{blocking_methods, wrap_wait};
use raw::RawMutex;

/// A mutual-exclusion lock that lets a running task go first. A panic does not poison it.
///
/// # Fairness
///
/// A release wakes the waiter that has slept longest, but a task that is already running may take the
/// lock before that waiter runs. This is called barging, and saves a task switch. It is bounded: once
/// running tasks have barged 64 times, or a waiter has been woken but lost the race 16 times, other
/// waits yield to the waiters. So a task or thread that re-locks in a loop cannot starve a waiter.
/// `try_lock` and a wait that is being given up cannot yield, so a loop of those is not held to the
/// bound. For strict order use [`FifoMutex`].
///
/// A waiter that is woken and then neither polled nor dropped, as in `select!` on `&mut future`,
/// owns nothing: any other wait succeeds when polled, after yielding a bounded number of times: 8,
/// doubled up to 16,384 for each further race that the waiter has lost. The unpolled waiter has used
/// up a wake-up, though. A waiter that already sleeps with another waker, as in a spawned task or a
/// `FuturesUnordered`, sleeps on until the next release, or until the unpolled waiter is dropped. So a
/// task that keeps an unpolled wait while it waits for such a sleeping one can hang with the mutex free.
///
/// # Examples
///
/// ```
/// use std::sync::Arc;
/// use wakeline::Mutex;
///
/// # #[tokio::main] async fn main() {
/// let total = Arc::new(Mutex::new(0));
/// let task = tokio::spawn({
///     let total = total.clone();
///     async move { *total.lock().await += 1 }
/// });
/// *total.lock().await += 2;
/// task.await.unwrap();
/// assert_eq!(*total.lock().await, 3);
/// # }
/// ```
pub type Mutex<T> = GenericMutex<T, Barging>;

/// A mutual-exclusion lock that serves strictly in order, like tokio's. A panic does not poison it.
///
/// # Fairness
///
/// A release hands the lock to the waiter that was first polled earliest, and `try_lock` does not
/// barge. So a waiter that is then neither polled nor dropped keeps everyone else out; [`Mutex`]
/// has no such trap, and is faster under contention.
///
/// Under sustained contention between threads, a release may also wake the next waiter early, so
/// that it is running when its turn comes. That grants nothing and changes no order.
///
/// # Examples
///
/// ```
/// use wakeline::FifoMutex;
///
/// # smol::block_on(async {
/// let order = FifoMutex::new(Vec::new());
/// let held = order.lock().await;
/// futures::join!(
///     async { order.lock().await.push("first") },
///     async { order.lock().await.push("second") },
///     async { drop(held) },
/// );
/// assert_eq!(order.into_inner(), ["first", "second"]);
/// # });
/// ```
pub type FifoMutex<T> = GenericMutex<T, Fifo>;

/// The type behind [`Mutex`] and [`FifoMutex`].
pub struct GenericMutex<T: ?Sized, P: Policy> {
    raw: MutexOf<P>,
    data: UnsafeCell<T>,
}

// SAFETY: one holder at a time has the data, which therefore only moves between threads.
#[allow(unsafe_code)]
unsafe impl<T: ?Sized + Send, P: Policy> Sync for GenericMutex<T, P> {}

// Nothing poisons: the mutex is meant to stay in use after a panic.
impl<T: ?Sized, P: Policy> RefUnwindSafe for GenericMutex<T, P> {}

has_protocol!([T: ?Sized, P: Policy] GenericMutex<T, P>, raw: MutexOf<P>);

// SAFETY: only `into_inner` and `get_mut` reach the data without a guard.
#[allow(unsafe_code)]
unsafe impl<T: ?Sized, P: Policy> Lockable<T> for GenericMutex<T, P> {
    fn data(&self) -> &UnsafeCell<T> {
        &self.data
    }
}

impl<T> Mutex<T> {
    const_fn! {
        /// Creates an unlocked mutex.
        pub const fn new(value: T) -> Self {
            Self { raw: RawMutex::new(), data: UnsafeCell::new(value) }
        }

        /// [`new`](Self::new), under the name that tokio gives its `const` form.
        pub const fn const_new(value: T) -> Self {
            Self::new(value)
        }
    }
}

impl<T> FifoMutex<T> {
    const_fn! {
        /// Creates an unlocked mutex.
        pub const fn new(value: T) -> Self {
            Self { raw: RawFifoSemaphore::new(1), data: UnsafeCell::new(value) }
        }

        /// [`new`](Self::new), under the name that tokio gives its `const` form.
        pub const fn const_new(value: T) -> Self {
            Self::new(value)
        }
    }
}

impl<T, P: Policy> GenericMutex<T, P> {
    /// Consumes the mutex and returns its data.
    pub fn into_inner(self) -> T {
        self.data.into_inner()
    }
}

impl<T: ?Sized, P: Policy> GenericMutex<T, P> {
    /// Waits for the lock.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses only its place. If it had been woken or handed the lock, that goes
    /// to the next waiter.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn lock(&self) -> Lock<'_, T, P> {
        Lock::wrap(Acquiring::new(self))
    }

    /// Like [`lock`](Self::lock), with a guard that owns the `Arc` and so can move to another task.
    ///
    /// ```
    /// use std::sync::Arc;
    /// use wakeline::Mutex;
    ///
    /// # smol::block_on(async {
    /// let mutex = Arc::new(Mutex::new(1));
    /// let mut guard = mutex.clone().lock_owned().await;
    /// std::thread::spawn(move || *guard += 1);
    /// assert_eq!(*mutex.lock().await, 2);
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn lock_owned(self: Arc<Self>) -> LockOwned<T, P> {
        LockOwned::wrap(Acquiring::new(self))
    }

    /// Takes the lock if that needs no waiting.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_lock(&self) -> Result<MutexGuard<'_, T, P>, TryLockError> {
        Whole::try_new(self).map(MutexGuard)
    }

    /// Like [`try_lock`](Self::try_lock), with a guard that owns the `Arc`.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_lock_owned(self: Arc<Self>) -> Result<OwnedMutexGuard<T, P>, TryLockError> {
        Whole::try_new(self).map(OwnedMutexGuard)
    }

    blocking_methods! {
        /// Short for `lock().blocking()`.
        pub fn blocking_lock(&self) -> MutexGuard<'_, T, P> = self.lock();

        /// Short for `lock_owned().blocking()`.
        pub fn blocking_lock_owned(self: Arc<Self>) -> OwnedMutexGuard<T, P> = self.lock_owned();
    }

    /// Returns the data. The exclusive borrow makes locking needless.
    pub fn get_mut(&mut self) -> &mut T {
        self.data.get_mut()
    }
}

impl<T, P: Policy> From<T> for GenericMutex<T, P> {
    fn from(value: T) -> Self {
        let (raw, data) = (P::unlocked(), UnsafeCell::new(value));
        Self { raw, data }
    }
}

impl<T: Default, P: Policy> Default for GenericMutex<T, P> {
    fn default() -> Self {
        Self::from(T::default())
    }
}

impl_debug! {
    /// Shows the data if the lock is free, and never waits.
    [T: ?Sized + fmt::Debug, P: Policy] GenericMutex<T, P>, |self, f|
        debug_lock(f, P::MUTEX_NAME, self.try_lock().ok().as_deref())
}

wrap_wait! {
    /// The future of [`Mutex::lock`](GenericMutex::lock).
    pub struct Lock<'a, T: ?Sized, P: Policy = Barging>(Acquiring<&'a GenericMutex<T, P>, P::Mutex>)
        -> MutexGuard<'a, T, P> = |acquired| MutexGuard(Whole::of(acquired));

    /// The future of [`Mutex::lock_owned`](GenericMutex::lock_owned).
    pub struct LockOwned<T: ?Sized, P: Policy = Barging>(
        Acquiring<Arc<GenericMutex<T, P>>, P::Mutex>
    ) -> OwnedMutexGuard<T, P> = |acquired| OwnedMutexGuard(Whole::of(acquired));
}
