//! `Send` and `Sync`, both ways.

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::{
    Read, ReadOwned, UpgradableRead, UpgradableReadOwned, Upgrade, UpgradeOwned, Write, WriteOwned,
};
use wakeline::{
    OwnedRwLockMappedWriteGuard, OwnedRwLockReadGuard, OwnedRwLockUpgradableReadGuard,
    OwnedRwLockWriteGuard, RwLock, RwLockMappedWriteGuard, RwLockReadGuard,
    RwLockUpgradableReadGuard, RwLockWriteGuard,
};

use crate::common::{Neither, SendOnly, SyncOnly};

/// Whoever can reach the whole lock needs both of its data.
macro_rules! needs_both {
    ($($name:ident $(<$life:lifetime>)?),*) => {$(
        assert_impl_all!($name<$($life,)? u8>: Send, Sync);
        assert_not_impl_any!($name<$($life,)? SendOnly>: Send, Sync);
        assert_not_impl_any!($name<$($life,)? SyncOnly>: Send, Sync);
        assert_not_impl_any!($name<$($life,)? Neither>: Send, Sync);
    )*};
}

/// An owned guard can drop the lock, whatever it was mapped to.
type OwnedReadOf<T> = OwnedRwLockReadGuard<T, u8>;
type OwnedWriteOf<T> = OwnedRwLockMappedWriteGuard<T, u8>;

needs_both!(
    Read<'static>,
    Write<'static>,
    UpgradableRead<'static>,
    Upgrade<'static>,
    ReadOwned,
    WriteOwned,
    UpgradableReadOwned,
    UpgradeOwned,
    RwLockWriteGuard<'static>,
    RwLockUpgradableReadGuard<'static>,
    OwnedRwLockWriteGuard,
    OwnedRwLockUpgradableReadGuard,
    OwnedReadOf,
    OwnedWriteOf
);

assert_impl_all!(RwLock<u8>: Send, Sync);
assert_impl_all!(RwLock<SendOnly>: Send);
assert_not_impl_any!(RwLock<SendOnly>: Sync);
assert_not_impl_any!(RwLock<SyncOnly>: Send, Sync);
assert_not_impl_any!(RwLock<Neither>: Send, Sync);

/// What was mapped to counts as it does behind a `&`.
macro_rules! like_shared {
    ($($name:ident<$first:tt>),*) => {$(
        assert_impl_all!($name<$first, u8>: Send, Sync);
        assert_impl_all!($name<$first, SyncOnly>: Send, Sync);
        assert_not_impl_any!($name<$first, SendOnly>: Send, Sync);
        assert_not_impl_any!($name<$first, Neither>: Send, Sync);
    )*};
}

like_shared!(RwLockReadGuard<'static>, OwnedRwLockReadGuard<u8>);

/// What was mapped to counts as it does behind a `&mut`.
macro_rules! like_unique {
    ($($name:ident<$first:tt>),*) => {$(
        assert_impl_all!($name<$first, u8>: Send, Sync);
        assert_impl_all!($name<$first, SendOnly>: Send);
        assert_not_impl_any!($name<$first, SendOnly>: Sync);
        assert_impl_all!($name<$first, SyncOnly>: Sync);
        assert_not_impl_any!($name<$first, SyncOnly>: Send);
        assert_not_impl_any!($name<$first, Neither>: Send, Sync);
    )*};
}

like_unique!(
    RwLockMappedWriteGuard<'static>,
    OwnedRwLockMappedWriteGuard<u8>
);

assert_not_impl_any!(Read<'static, u8>: Unpin);
assert_not_impl_any!(Upgrade<'static, u8>: Unpin);
