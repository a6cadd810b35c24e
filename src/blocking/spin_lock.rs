//! A lock that never sleeps.

use core::cell::UnsafeCell;
use core::fmt;
use core::ops::{Deref, DerefMut};

use crate::locks::{TryLockError, debug_lock, impl_guard_fmt};
use crate::sys::{Flag, const_fn, impl_debug, impl_from_value, spin};

/// A test-and-test-and-set lock with backoff, for critical sections of a few instructions.
///
/// A thread that finds it taken spins by reading, with pauses that double, and then yields its time
/// slice between looks. It never sleeps, so use a [`Mutex`](crate::Mutex) for anything longer, and
/// never hold it across an `.await`. A panic does not poison it.
///
/// # Fairness
///
/// None: whoever looks first after a release gets the lock.
///
/// # Examples
///
/// ```
/// use wakeline::blocking::SpinLock;
///
/// let hits = SpinLock::new(0);
/// std::thread::scope(|scope| {
///     scope.spawn(|| *hits.lock() += 1);
///     scope.spawn(|| *hits.lock() += 1);
/// });
/// assert_eq!(hits.into_inner(), 2);
/// ```
pub struct SpinLock<T: ?Sized> {
    flag: Flag,
    data: UnsafeCell<T>,
}

// SAFETY: the flag gives the data to one thread at a time.
unsafe impl<T: ?Sized + Send> Sync for SpinLock<T> {}

impl<T> SpinLock<T> {
    const_fn! {
        /// Creates an unlocked lock.
        pub const fn new(value: T) -> Self {
            Self { flag: Flag::new(), data: UnsafeCell::new(value) }
        }
    }

    /// Consumes the lock and returns its data.
    pub fn into_inner(self) -> T {
        self.data.into_inner()
    }
}

impl<T: ?Sized> SpinLock<T> {
    /// Spins until the lock is free, and takes it. Locking twice on one thread never returns.
    #[inline]
    pub fn lock(&self) -> SpinLockGuard<'_, T> {
        if !self.flag.set() {
            spin::forever(|| self.flag.test_and_set());
        }
        self.guard()
    }

    /// Takes the lock if it is free.
    #[inline]
    pub fn try_lock(&self) -> Result<SpinLockGuard<'_, T>, TryLockError> {
        self.flag.test_and_set().ok_or(TryLockError(()))?;
        Ok(self.guard())
    }

    /// Returns the data. The exclusive borrow makes locking needless.
    pub fn get_mut(&mut self) -> &mut T {
        self.data.get_mut()
    }

    fn guard(&self) -> SpinLockGuard<'_, T> {
        SpinLockGuard {
            data: &self.data,
            _held: Held(&self.flag),
        }
    }
}

impl_from_value!([T] SpinLock<T>);

impl_debug!([T: ?Sized + fmt::Debug] SpinLock<T>, |self, f| {
    debug_lock(f, "SpinLock", self.try_lock().ok().as_deref())
});

/// Holds a [`SpinLock`] until dropped.
///
/// It is not `Send`, which keeps it from being held across an `.await` in a spawned task.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct SpinLockGuard<'a, T: ?Sized> {
    data: &'a UnsafeCell<T>,
    _held: Held<'a>,
}

/// Unlocks when dropped. With `Drop` on the guard itself, the data would have to outlive the guard.
struct Held<'a>(&'a Flag);

impl Drop for Held<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.clear();
    }
}

// SAFETY: a shared guard gives only `&T`.
unsafe impl<T: ?Sized + Sync> Sync for SpinLockGuard<'_, T> {}

impl<T: ?Sized> Deref for SpinLockGuard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: the guard holds the lock.
        unsafe { &*self.data.get() }
    }
}

impl<T: ?Sized> DerefMut for SpinLockGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: the guard holds the lock, and is borrowed exclusively.
        unsafe { &mut *self.data.get() }
    }
}

impl_guard_fmt!([T: ?Sized] SpinLockGuard<'_, T> => T);
