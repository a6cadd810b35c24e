//! The guards of a writer.

use alloc::sync::Arc;
use core::marker::PhantomData;

use super::raw::{RawRwLock, Write};
use super::{
    Batched, GenericRwLock, Of, OwnedRwLockReadGuard, OwnedRwLockUpgradableReadGuard,
    RwLockReadGuard, RwLockUpgradableReadGuard, RwPolicy,
};
use crate::locks::guard::{Guard, Unique, Whole};
use crate::locks::{impl_guard, map_methods};
use crate::queue::HasProtocol;

/// Holds a reader-writer lock for writing until dropped.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct RwLockWriteGuard<'a, T: ?Sized, P: RwPolicy = Batched>(
    pub(super) Whole<&'a GenericRwLock<T, P>, Write, T>,
);

impl_guard!([T: ?Sized, P: RwPolicy] RwLockWriteGuard<'_, T, P> => mut T);

impl<'a, T: ?Sized, P: RwPolicy> RwLockWriteGuard<'a, T, P> {
    map_methods! {
        [F, U: ?Sized] &mut T => U, RwLockMappedWriteGuard<'a, U, P> = RwLockMappedWriteGuard::new
    }

    /// Turns the guard into a mapped one of all the data.
    pub fn into_mapped(this: Self) -> RwLockMappedWriteGuard<'a, T, P> {
        Self::map(this, |data| data)
    }

    /// Turns the guard into a read guard, with no writer in between. Waiting readers come in as
    /// they would after a release.
    ///
    /// ```
    /// let lock = wakeline::RwLock::new(1);
    /// let mut writing = lock.try_write().unwrap();
    /// *writing += 1;
    /// let reading = writing.downgrade();
    /// assert_eq!(*reading + *lock.try_read().unwrap(), 4);
    /// ```
    pub fn downgrade(self) -> RwLockReadGuard<'a, T, P> {
        RwLockReadGuard::of(self.0.downgrade())
    }

    /// Like [`downgrade`](Self::downgrade), keeping the right to upgrade.
    pub fn downgrade_to_upgradable(self) -> RwLockUpgradableReadGuard<'a, T, P> {
        RwLockUpgradableReadGuard(self.0.downgrade())
    }

    /// [Downgrades](Self::downgrade) the guard to a part of the data. `f` runs before any reader
    /// comes in.
    pub fn downgrade_map<F, U: ?Sized>(this: Self, f: F) -> RwLockReadGuard<'a, U, P>
    where
        F: FnOnce(&T) -> &U,
    {
        RwLockReadGuard::new(this.0.map(f).downgrade().erase())
    }

    /// Like [`downgrade_map`](Self::downgrade_map), but if `f` finds nothing the guard comes back,
    /// still exclusive.
    pub fn try_downgrade_map<F, U: ?Sized>(
        this: Self,
        f: F,
    ) -> Result<RwLockReadGuard<'a, U, P>, Self>
    where
        F: FnOnce(&T) -> Option<&U>,
    {
        let mapped = this.0.try_map(f).map_err(Self)?;
        Ok(RwLockReadGuard::new(mapped.downgrade().erase()))
    }
}

/// An [`RwLockWriteGuard`] that keeps its lock alive through an `Arc`.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct OwnedRwLockWriteGuard<T: ?Sized, P: RwPolicy = Batched>(
    pub(super) Whole<Arc<GenericRwLock<T, P>>, Write, T>,
);

impl_guard!([T: ?Sized, P: RwPolicy] OwnedRwLockWriteGuard<T, P> => mut T);

impl<T: ?Sized, P: RwPolicy> OwnedRwLockWriteGuard<T, P> {
    map_methods! {
        [F, U: ?Sized] &mut T => U,
        OwnedRwLockMappedWriteGuard<T, U, P> = OwnedRwLockMappedWriteGuard
    }

    /// Turns the guard into a mapped one of all the data.
    pub fn into_mapped(this: Self) -> OwnedRwLockMappedWriteGuard<T, T, P> {
        Self::map(this, |data| data)
    }

    /// As [`RwLockWriteGuard::downgrade`].
    pub fn downgrade(self) -> OwnedRwLockReadGuard<T, T, P> {
        OwnedRwLockReadGuard::of(self.0.downgrade())
    }

    /// As [`RwLockWriteGuard::downgrade_to_upgradable`].
    pub fn downgrade_to_upgradable(self) -> OwnedRwLockUpgradableReadGuard<T, P> {
        OwnedRwLockUpgradableReadGuard(self.0.downgrade())
    }

    /// As [`RwLockWriteGuard::downgrade_map`].
    pub fn downgrade_map<F, U: ?Sized>(this: Self, f: F) -> OwnedRwLockReadGuard<T, U, P>
    where
        F: FnOnce(&T) -> &U,
    {
        OwnedRwLockReadGuard::new(this.0.map(f).downgrade())
    }

    /// As [`RwLockWriteGuard::try_downgrade_map`].
    pub fn try_downgrade_map<F, U: ?Sized>(
        this: Self,
        f: F,
    ) -> Result<OwnedRwLockReadGuard<T, U, P>, Self>
    where
        F: FnOnce(&T) -> Option<&U>,
    {
        let mapped = this.0.try_map(f).map_err(Self)?;
        Ok(OwnedRwLockReadGuard::new(mapped.downgrade()))
    }

    /// Returns the lock that the guard holds.
    pub fn rwlock(this: &Self) -> &Arc<GenericRwLock<T, P>> {
        this.0.handle()
    }
}

/// An [`RwLockWriteGuard`] narrowed to a part of the data.
///
/// It cannot be downgraded: the part may be the inside of a `Cell`, which readers could change.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct RwLockMappedWriteGuard<'a, T: ?Sized + 'a, P: RwPolicy = Batched>(
    Guard<&'a RawRwLock, Write, Unique<T>>,
    Of<P>,
);

impl_guard!([T: ?Sized, P: RwPolicy] RwLockMappedWriteGuard<'_, T, P> => mut T);

impl<'a, T: ?Sized, P: RwPolicy> RwLockMappedWriteGuard<'a, T, P> {
    fn new<L: ?Sized + HasProtocol<RawRwLock>>(guard: Guard<&'a L, Write, Unique<T>>) -> Self {
        Self(guard.erase(), PhantomData)
    }

    map_methods! {
        [F, U: ?Sized] &mut T => U, RwLockMappedWriteGuard<'a, U, P> = RwLockMappedWriteGuard::new
    }
}

/// An [`OwnedRwLockWriteGuard`] narrowed to a part `U` of the data `T`. It cannot be downgraded.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct OwnedRwLockMappedWriteGuard<T: ?Sized, U: ?Sized = T, P: RwPolicy = Batched>(
    Guard<Arc<GenericRwLock<T, P>>, Write, Unique<U>>,
);

impl_guard!([T: ?Sized, U: ?Sized, P: RwPolicy] OwnedRwLockMappedWriteGuard<T, U, P> => mut U);

impl<T: ?Sized, U: ?Sized, P: RwPolicy> OwnedRwLockMappedWriteGuard<T, U, P> {
    map_methods! {
        /// `U` must be `'static`: the new guard's type does not name it, so nothing else would keep that
        /// guard from outliving what `U` borrows.
        [F, V: ?Sized] &mut U: 'static => V,
        OwnedRwLockMappedWriteGuard<T, V, P> = OwnedRwLockMappedWriteGuard
    }

    /// Returns the lock that the guard holds.
    pub fn rwlock(this: &Self) -> &Arc<GenericRwLock<T, P>> {
        this.0.handle()
    }
}
