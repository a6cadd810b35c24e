//! The guards of the one reader that may become a writer.

use alloc::sync::Arc;

use super::raw::Upgradable;
use super::{
    Batched, GenericRwLock, OwnedRwLockReadGuard, OwnedRwLockWriteGuard, RwLockReadGuard,
    RwLockWriteGuard, RwPolicy, Upgrade, UpgradeOwned,
};
use crate::locks::guard::Whole;
use crate::locks::impl_guard;

/// Holds a reader-writer lock for reading until dropped, with the sole right to upgrade.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct RwLockUpgradableReadGuard<'a, T: ?Sized, P: RwPolicy = Batched>(
    pub(super) Whole<&'a GenericRwLock<T, P>, Upgradable, T>,
);

impl_guard!([T: ?Sized, P: RwPolicy] RwLockUpgradableReadGuard<'_, T, P> => T);

impl<'a, T: ?Sized, P: RwPolicy> RwLockUpgradableReadGuard<'a, T, P> {
    /// Waits for the other readers to leave, and then writes. What was read stays true meanwhile.
    ///
    /// # Fairness
    ///
    /// It goes before every waiting writer. It holds new readers back as a writer would. A task that
    /// upgrades while it also has a plain read guard waits for itself.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait drops the guard. [Giving up](crate::Wait#giving-up) hands the guard back,
    /// or the write guard if the upgrade is ready. Either way, the readers that it alone was holding
    /// back are let in.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::{RwLock, Wait};
    ///
    /// # smol::block_on(async {
    /// let lock = RwLock::new(1);
    /// let (guard, reader) = (lock.upgradable_read().await, lock.read().await);
    /// let expired = guard.upgrade().until(async {}).await.unwrap_err();
    ///
    /// drop(reader);
    /// *expired.into_inner().upgrade().await += 1;
    /// assert_eq!(*lock.read().await, 2);
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn upgrade(self) -> Upgrade<'a, T, P> {
        Upgrade::wrap(self.0.upgrade())
    }

    /// Upgrades if there is no other reader, even if writers wait, and otherwise gives the guard back.
    pub fn try_upgrade(self) -> Result<RwLockWriteGuard<'a, T, P>, Self> {
        self.0.try_upgrade().map(RwLockWriteGuard).map_err(Self)
    }

    /// Turns the guard into a plain read guard, leaving the right to upgrade to another.
    pub fn downgrade(self) -> RwLockReadGuard<'a, T, P> {
        RwLockReadGuard::of(self.0.downgrade())
    }
}

/// An [`RwLockUpgradableReadGuard`] that keeps its lock alive through an `Arc`.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct OwnedRwLockUpgradableReadGuard<T: ?Sized, P: RwPolicy = Batched>(
    pub(super) Whole<Arc<GenericRwLock<T, P>>, Upgradable, T>,
);

impl_guard!([T: ?Sized, P: RwPolicy] OwnedRwLockUpgradableReadGuard<T, P> => T);

impl<T: ?Sized, P: RwPolicy> OwnedRwLockUpgradableReadGuard<T, P> {
    /// As [`RwLockUpgradableReadGuard::upgrade`].
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn upgrade(self) -> UpgradeOwned<T, P> {
        UpgradeOwned::wrap(self.0.upgrade())
    }

    /// As [`RwLockUpgradableReadGuard::try_upgrade`].
    pub fn try_upgrade(self) -> Result<OwnedRwLockWriteGuard<T, P>, Self> {
        let upgraded = self.0.try_upgrade().map_err(Self)?;
        Ok(OwnedRwLockWriteGuard(upgraded))
    }

    /// As [`RwLockUpgradableReadGuard::downgrade`].
    pub fn downgrade(self) -> OwnedRwLockReadGuard<T, T, P> {
        OwnedRwLockReadGuard::of(self.0.downgrade())
    }

    /// Returns the lock that the guard holds.
    pub fn rwlock(this: &Self) -> &Arc<GenericRwLock<T, P>> {
        this.0.handle()
    }
}
