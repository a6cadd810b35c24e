//! The waits for a reader-writer lock.

use alloc::sync::Arc;

use super::{
    Batched, GenericRwLock, OwnedRwLockReadGuard, OwnedRwLockUpgradableReadGuard,
    OwnedRwLockWriteGuard, RwLockReadGuard, RwLockUpgradableReadGuard, RwLockWriteGuard, RwPolicy,
    raw,
};
use crate::locks::acquiring::{Acquiring, acquiring_future};
use crate::locks::guard::Whole;

acquiring_future! {
    /// The future of [`RwLock::read`](GenericRwLock::read).
    pub struct Read<'a, T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<&'a GenericRwLock<T, P>, raw::Read>
    );
    output: RwLockReadGuard<'a, T, P> = |acquired| RwLockReadGuard::of(Whole::of(acquired));
}

acquiring_future! {
    /// The future of [`RwLock::read_owned`](GenericRwLock::read_owned).
    pub struct ReadOwned<T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<Arc<GenericRwLock<T, P>>, raw::Read>
    );
    output: OwnedRwLockReadGuard<T, T, P> =
        |acquired| OwnedRwLockReadGuard::of(Whole::of(acquired));
}

acquiring_future! {
    /// The future of [`RwLock::write`](GenericRwLock::write).
    pub struct Write<'a, T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<&'a GenericRwLock<T, P>, raw::Write>
    );
    output: RwLockWriteGuard<'a, T, P> = |acquired| RwLockWriteGuard(Whole::of(acquired));
}

acquiring_future! {
    /// The future of [`RwLock::write_owned`](GenericRwLock::write_owned).
    pub struct WriteOwned<T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<Arc<GenericRwLock<T, P>>, raw::Write>
    );
    output: OwnedRwLockWriteGuard<T, P> = |acquired| OwnedRwLockWriteGuard(Whole::of(acquired));
}

acquiring_future! {
    /// The future of [`RwLock::upgradable_read`](GenericRwLock::upgradable_read).
    pub struct UpgradableRead<'a, T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<&'a GenericRwLock<T, P>, raw::Upgradable>
    );
    output: RwLockUpgradableReadGuard<'a, T, P> =
        |acquired| RwLockUpgradableReadGuard(Whole::of(acquired));
}

acquiring_future! {
    /// The future of [`RwLock::upgradable_read_owned`](GenericRwLock::upgradable_read_owned).
    pub struct UpgradableReadOwned<T: ?Sized, P: RwPolicy = Batched>(
        Acquiring<Arc<GenericRwLock<T, P>>, raw::Upgradable>
    );
    output: OwnedRwLockUpgradableReadGuard<T, P> =
        |acquired| OwnedRwLockUpgradableReadGuard(Whole::of(acquired));
}
