//! The guards of a reader. They point at what they read, so mapping keeps their type.

use alloc::sync::Arc;
use core::marker::PhantomData;

use super::raw::{RawRwLock, Read};
use super::{Batched, GenericRwLock, Of, RwPolicy};
use crate::locks::guard::{Guard, Shared, Whole};
use crate::locks::{impl_guard, map_methods};

/// Holds a reader-writer lock for reading until dropped.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct RwLockReadGuard<'a, T: ?Sized + 'a, P: RwPolicy = Batched>(
    Guard<&'a RawRwLock, Read, Shared<T>>,
    Of<P>,
);

impl_guard!([T: ?Sized, P: RwPolicy] RwLockReadGuard<'_, T, P> => T);

impl<'a, T: ?Sized, P: RwPolicy> RwLockReadGuard<'a, T, P> {
    pub(super) fn new(guard: Guard<&'a RawRwLock, Read, Shared<T>>) -> Self {
        Self(guard, PhantomData)
    }

    pub(super) fn of(whole: Whole<&'a GenericRwLock<T, P>, Read, T>) -> Self {
        Self::new(whole.map(|data| data).erase())
    }

    map_methods! {
        /// ```
        /// use wakeline::{RwLock, RwLockReadGuard};
        ///
        /// let pair = RwLock::new((1, 2));
        /// assert_eq!(*RwLockReadGuard::map(pair.try_read().unwrap(), |pair| &pair.1), 2);
        /// ```
        [F, U: ?Sized] &T => U, RwLockReadGuard<'a, U, P> = RwLockReadGuard::new
    }

    /// Returns a second guard at once, even if a writer waits. The guard is not `Clone`, so that
    /// `guard.clone()` clones the data.
    ///
    /// # Panics
    ///
    /// If the lock has as many readers as it allows: [`MAX_READERS`](GenericRwLock::MAX_READERS), or
    /// what was given to [`with_max_readers`](GenericRwLock::with_max_readers). Nothing then changes.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::pin::pin;
    /// use wakeline::{RwLock, RwLockReadGuard};
    ///
    /// # smol::block_on(async {
    /// let lock = RwLock::new(1);
    /// let guard = lock.read().await;
    /// let mut writer = pin!(lock.write());
    /// assert!(futures::poll!(&mut writer).is_pending());
    /// assert!(lock.try_read().is_err());
    /// assert_eq!(*RwLockReadGuard::duplicate(&guard), 1);
    /// # });
    /// ```
    #[track_caller]
    pub fn duplicate(this: &Self) -> Self {
        Self::new(this.0.duplicate())
    }
}

/// An [`RwLockReadGuard`] that keeps its lock alive through an `Arc`. It reads the part `U` of the
/// data `T`.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct OwnedRwLockReadGuard<T: ?Sized, U: ?Sized = T, P: RwPolicy = Batched>(
    Guard<Arc<GenericRwLock<T, P>>, Read, Shared<U>>,
    // Invariant, as `Shared` asks.
    PhantomData<fn(*mut U)>,
);

impl_guard!([T: ?Sized, U: ?Sized, P: RwPolicy] OwnedRwLockReadGuard<T, U, P> => U);

impl<T: ?Sized, P: RwPolicy> OwnedRwLockReadGuard<T, T, P> {
    pub(super) fn of(whole: Whole<Arc<GenericRwLock<T, P>>, Read, T>) -> Self {
        Self::new(whole.map(|data| data))
    }
}

impl<T: ?Sized, U: ?Sized, P: RwPolicy> OwnedRwLockReadGuard<T, U, P> {
    pub(super) fn new(guard: Guard<Arc<GenericRwLock<T, P>>, Read, Shared<U>>) -> Self {
        Self(guard, PhantomData)
    }

    map_methods! {
        /// `U` must be `'static`: the new guard's type does not name it, so nothing else would keep
        /// that guard from outliving what `U` borrows.
        [F, V: ?Sized] &U: 'static => V, OwnedRwLockReadGuard<T, V, P> = OwnedRwLockReadGuard::new
    }

    /// Returns a second guard at once, even if a writer waits.
    ///
    /// # Panics
    ///
    /// As [`RwLockReadGuard::duplicate`] does.
    #[track_caller]
    pub fn duplicate(this: &Self) -> Self {
        Self::new(this.0.duplicate())
    }

    /// Returns the lock that the guard holds.
    pub fn rwlock(this: &Self) -> &Arc<GenericRwLock<T, P>> {
        this.0.handle()
    }
}
