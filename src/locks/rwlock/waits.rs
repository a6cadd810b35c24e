//! The waits for a reader-writer lock.

use alloc::sync::Arc;

use super::{
    Batched, GenericRwLock, OwnedRwLockReadGuard, OwnedRwLockUpgradableReadGuard,
    OwnedRwLockWriteGuard, RwLockReadGuard, RwLockUpgradableReadGuard, RwLockWriteGuard, RwPolicy,
    raw,
};
use crate::locks::acquiring::Acquiring;
use crate::locks::guard::{Upgrading, Whole};
use crate::wait::wrap_wait;

wrap_wait! {
    /// The future of [`RwLock::read`](GenericRwLock::read).
    pub struct Read<'a, T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<&'a GenericRwLock<T, P>, raw::Read>
    ) -> RwLockReadGuard<'a, T, P> = |acquired| RwLockReadGuard::of(Whole::of(acquired));

    /// The future of [`RwLock::read_owned`](GenericRwLock::read_owned).
    pub struct ReadOwned<T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<Arc<GenericRwLock<T, P>>, raw::Read>
    ) -> OwnedRwLockReadGuard<T, T, P> = |acquired| OwnedRwLockReadGuard::of(Whole::of(acquired));

    /// The future of [`RwLock::write`](GenericRwLock::write).
    pub struct Write<'a, T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<&'a GenericRwLock<T, P>, raw::Write>
    ) -> RwLockWriteGuard<'a, T, P> = |acquired| RwLockWriteGuard(Whole::of(acquired));

    /// The future of [`RwLock::write_owned`](GenericRwLock::write_owned).
    pub struct WriteOwned<T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<Arc<GenericRwLock<T, P>>, raw::Write>
    ) -> OwnedRwLockWriteGuard<T, P> = |acquired| OwnedRwLockWriteGuard(Whole::of(acquired));

    /// The future of [`RwLock::upgradable_read`](GenericRwLock::upgradable_read).
    pub struct UpgradableRead<'a, T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<&'a GenericRwLock<T, P>, raw::Upgradable>
    ) -> RwLockUpgradableReadGuard<'a, T, P>
        = |acquired| RwLockUpgradableReadGuard(Whole::of(acquired));

    /// The future of [`RwLock::upgradable_read_owned`](GenericRwLock::upgradable_read_owned).
    pub struct UpgradableReadOwned<T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<Arc<GenericRwLock<T, P>>, raw::Upgradable>
    ) -> OwnedRwLockUpgradableReadGuard<T, P>
        = |acquired| OwnedRwLockUpgradableReadGuard(Whole::of(acquired));

    /// The future of [`RwLockUpgradableReadGuard::upgrade`].
    pub struct Upgrade<'a, T: ?Sized, P: RwPolicy = Batched>(Upgrading<&'a GenericRwLock<T, P>, T>)
        -> RwLockWriteGuard<'a, T, P> = RwLockWriteGuard,
        RwLockUpgradableReadGuard<'a, T, P> = RwLockUpgradableReadGuard;

    /// The future of [`OwnedRwLockUpgradableReadGuard::upgrade`].
    pub struct UpgradeOwned<T: ?Sized, P: RwPolicy = Batched>(
        Upgrading<Arc<GenericRwLock<T, P>>, T>
    ) -> OwnedRwLockWriteGuard<T, P> = OwnedRwLockWriteGuard,
        OwnedRwLockUpgradableReadGuard<T, P> = OwnedRwLockUpgradableReadGuard;
}
