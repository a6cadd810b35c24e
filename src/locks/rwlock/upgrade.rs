//! The waits that turn an upgradable guard into a write guard.

use alloc::sync::Arc;
use core::pin::Pin;
use core::task::Poll;

use super::raw::Upgradable;
use super::{
    Batched, GenericRwLock, OwnedRwLockUpgradableReadGuard, OwnedRwLockWriteGuard,
    RwLockUpgradableReadGuard, RwLockWriteGuard, RwPolicy,
};
use crate::locks::guard::Upgrading;
use crate::queue::Attempt;
use crate::wait::{Expired, Step, forward, impl_wait};

/// Declares the future that upgrades the guard `$from` to `$to`. Unlike an `acquiring_future!`, it
/// holds the lock while it waits, and hands the old guard back if it is given up.
macro_rules! upgrade {
    ($(#[$doc:meta])* $name:ident<$($life:lifetime)?>($handle:ty): $from:ident => $to:ident) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "futures do nothing unless awaited"]
            pub struct $name<$($life,)? T: ?Sized, P: RwPolicy = Batched> {
                #[pin]
                pub(super) inner: Upgrading<$handle, Upgradable>,
            }
        }

        impl_wait!(
            [$($life,)? T: ?Sized, P: RwPolicy] $name<$($life,)? T, P> => $to<$($life,)? T, P>,
            $from<$($life,)? T, P>
        );

        impl<$($life,)? T: ?Sized, P: RwPolicy> Step<$from<$($life,)? T, P>>
            for $name<$($life,)? T, P> {
            #[inline]
            fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
                self.project().inner.step(attempt.waker()).map($to)
            }

            fn withdraw(
                self: Pin<&mut Self>,
            ) -> Result<Self::Output, Expired<$from<$($life,)? T, P>>> {
                Err(Expired($from(self.project().inner.withdraw())))
            }

            forward!(is_done, refusals, take_place => inner);
        }
    };
}

upgrade! {
    /// The future of [`RwLockUpgradableReadGuard::upgrade`].
    Upgrade<'a>(&'a GenericRwLock<T, P>): RwLockUpgradableReadGuard => RwLockWriteGuard
}

upgrade! {
    /// The future of [`OwnedRwLockUpgradableReadGuard::upgrade`].
    UpgradeOwned<>(Arc<GenericRwLock<T, P>>):
        OwnedRwLockUpgradableReadGuard => OwnedRwLockWriteGuard
}
