//! The reader-writer lock. `track_caller` lets the stall report name the user's line.

use std::fmt;
use std::sync::Arc;

use wakeline::fifo::{self, RwLockReadGuard, RwLockWriteGuard, TryLockError};

use super::map::map;
use super::{OwnedRwLockReadGuard, OwnedRwLockWriteGuard};

/// A [`wakeline::FifoRwLock`] whose limit on readers is a `u32`.
#[repr(transparent)]
pub struct RwLock<T: ?Sized>(fifo::RwLock<T>);

impl<T> RwLock<T> {
    /// Creates an unlocked lock.
    #[inline]
    pub fn new(value: T) -> Self {
        Self::const_new(value)
    }

    /// Like [`new`](Self::new), in a constant.
    #[inline]
    pub const fn const_new(value: T) -> Self {
        Self(fifo::RwLock::new(value))
    }

    /// Creates a lock that at most `max_readers` can read at once.
    ///
    /// # Panics
    ///
    /// If `max_readers` is zero. A number above the lock's own limit stands for that limit.
    #[inline]
    #[track_caller]
    pub fn with_max_readers(value: T, max_readers: u32) -> Self {
        Self::const_with_max_readers(value, max_readers)
    }

    /// Like [`with_max_readers`](Self::with_max_readers), in a constant.
    #[inline]
    #[track_caller]
    pub const fn const_with_max_readers(value: T, max_readers: u32) -> Self {
        // Wakeline counts fewer readers than tokio on a 32-bit target.
        let (wanted, most) = (max_readers as usize, fifo::RwLock::<T>::MAX_READERS);
        let limit = if wanted < most { wanted } else { most };
        Self(fifo::RwLock::with_max_readers(value, limit))
    }

    /// Returns the data.
    #[inline]
    pub fn into_inner(self) -> T {
        self.0.into_inner()
    }
}

impl<T: ?Sized> RwLock<T> {
    /// Waits for shared access.
    #[inline]
    #[track_caller]
    pub fn read(&self) -> impl Future<Output = RwLockReadGuard<'_, T>> {
        self.0.read()
    }

    /// Takes shared access if that needs no waiting.
    #[inline]
    #[track_caller]
    pub fn try_read(&self) -> Result<RwLockReadGuard<'_, T>, TryLockError> {
        self.0.try_read()
    }

    /// Blocks the thread until it gets shared access.
    #[inline]
    #[track_caller]
    pub fn blocking_read(&self) -> RwLockReadGuard<'_, T> {
        self.0.blocking_read()
    }

    /// Like [`read`](Self::read), for a guard that keeps the `Arc`.
    #[inline]
    #[track_caller]
    pub fn read_owned(self: Arc<Self>) -> impl Future<Output = OwnedRwLockReadGuard<T>> {
        map(Self::unwrap_arc(self).read_owned(), OwnedRwLockReadGuard)
    }

    /// Like [`try_read`](Self::try_read), for a guard that keeps the `Arc`.
    #[inline]
    #[track_caller]
    pub fn try_read_owned(self: Arc<Self>) -> Result<OwnedRwLockReadGuard<T>, TryLockError> {
        Self::unwrap_arc(self)
            .try_read_owned()
            .map(OwnedRwLockReadGuard)
    }

    /// Waits for exclusive access.
    #[inline]
    #[track_caller]
    pub fn write(&self) -> impl Future<Output = RwLockWriteGuard<'_, T>> {
        self.0.write()
    }

    /// Takes exclusive access if that needs no waiting.
    #[inline]
    #[track_caller]
    pub fn try_write(&self) -> Result<RwLockWriteGuard<'_, T>, TryLockError> {
        self.0.try_write()
    }

    /// Blocks the thread until it gets exclusive access.
    #[inline]
    #[track_caller]
    pub fn blocking_write(&self) -> RwLockWriteGuard<'_, T> {
        self.0.blocking_write()
    }

    /// Like [`write`](Self::write), for a guard that keeps the `Arc`.
    #[inline]
    #[track_caller]
    pub fn write_owned(self: Arc<Self>) -> impl Future<Output = OwnedRwLockWriteGuard<T>> {
        map(Self::unwrap_arc(self).write_owned(), OwnedRwLockWriteGuard)
    }

    /// Like [`try_write`](Self::try_write), for a guard that keeps the `Arc`.
    #[inline]
    #[track_caller]
    pub fn try_write_owned(self: Arc<Self>) -> Result<OwnedRwLockWriteGuard<T>, TryLockError> {
        Self::unwrap_arc(self)
            .try_write_owned()
            .map(OwnedRwLockWriteGuard)
    }

    /// Borrows the data, which needs no locking.
    #[inline]
    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut()
    }
}

impl<T> From<T> for RwLock<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Default> Default for RwLock<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: ?Sized + fmt::Debug> fmt::Debug for RwLock<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
