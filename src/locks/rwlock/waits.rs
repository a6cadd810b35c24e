//! The waits for a reader-writer lock.

use alloc::sync::Arc;

use super::{
    Batched, GenericRwLock, OwnedRwLockReadGuard, OwnedRwLockUpgradableReadGuard,
    OwnedRwLockWriteGuard, RwLockReadGuard, RwLockUpgradableReadGuard, RwLockWriteGuard, RwPolicy,
    raw as access,
};
use crate::locks::acquiring::{Acquiring, impl_acquiring};
use crate::locks::guard::Whole;

/// Declares the future that waits for `$access` through `$handle`.
macro_rules! wait {
    (
        $(#[$doc:meta])*
        $name:ident<$($life:lifetime)?>($handle:ty, $access:ty) => $guard:ty, $wrap:expr
    ) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "futures do nothing unless awaited"]
            pub struct $name<$($life,)? T: ?Sized, P: RwPolicy = Batched> {
                #[pin]
                inner: Acquiring<$handle, $access>,
            }
        }

        impl<$($life,)? T: ?Sized, P: RwPolicy> $name<$($life,)? T, P> {
            #[inline]
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub(super) fn new(lock: $handle) -> Self {
                let inner = Acquiring::new(lock);
                Self { inner }
            }
        }

        impl_acquiring!(
            [$($life,)? T: ?Sized, P: RwPolicy] $name<$($life,)? T, P> => $guard,
            |acquired| $wrap(Whole::of(acquired))
        );
    };
}

wait! {
    /// The future of [`RwLock::read`](GenericRwLock::read).
    Read<'a>(&'a GenericRwLock<T, P>, access::Read)
        => RwLockReadGuard<'a, T, P>, RwLockReadGuard::of
}

wait! {
    /// The future of [`RwLock::read_owned`](GenericRwLock::read_owned).
    ReadOwned<>(Arc<GenericRwLock<T, P>>, access::Read)
        => OwnedRwLockReadGuard<T, T, P>, OwnedRwLockReadGuard::of
}

wait! {
    /// The future of [`RwLock::write`](GenericRwLock::write).
    Write<'a>(&'a GenericRwLock<T, P>, access::Write)
        => RwLockWriteGuard<'a, T, P>, RwLockWriteGuard
}

wait! {
    /// The future of [`RwLock::write_owned`](GenericRwLock::write_owned).
    WriteOwned<>(Arc<GenericRwLock<T, P>>, access::Write)
        => OwnedRwLockWriteGuard<T, P>, OwnedRwLockWriteGuard
}

wait! {
    /// The future of [`RwLock::upgradable_read`](GenericRwLock::upgradable_read).
    UpgradableRead<'a>(&'a GenericRwLock<T, P>, access::Upgradable)
        => RwLockUpgradableReadGuard<'a, T, P>, RwLockUpgradableReadGuard
}

wait! {
    /// The future of [`RwLock::upgradable_read_owned`](GenericRwLock::upgradable_read_owned).
    UpgradableReadOwned<>(Arc<GenericRwLock<T, P>>, access::Upgradable)
        => OwnedRwLockUpgradableReadGuard<T, P>, OwnedRwLockUpgradableReadGuard
}
