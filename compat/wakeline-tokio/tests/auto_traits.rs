//! The wrappers are `Send` and `Sync` exactly where tokio's types are.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::MutexGuard;

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline_tokio::sync::*;

type SendOnly = Cell<u8>;
type SyncOnly = MutexGuard<'static, u8>;

assert_impl_all!(Semaphore: Send, Sync);
assert_impl_all!(SemaphorePermit<'static>: Send, Sync);
assert_impl_all!(OwnedSemaphorePermit: Send, Sync);

assert_impl_all!(RwLock<u8>: Send, Sync);
assert_impl_all!(RwLock<SendOnly>: Send);
assert_not_impl_any!(RwLock<SendOnly>: Sync);
assert_not_impl_any!(RwLock<SyncOnly>: Send, Sync);

macro_rules! assert_needs_both {
    ($($guard:ident),*) => {$(
        assert_impl_all!($guard<u8>: Send, Sync);
        assert_not_impl_any!($guard<SendOnly>: Send, Sync);
        assert_not_impl_any!($guard<SyncOnly>: Send, Sync);
        assert_not_impl_any!($guard<Rc<u8>>: Send, Sync);
    )*};
}
assert_needs_both!(
    OwnedRwLockReadGuard,
    OwnedRwLockWriteGuard,
    OwnedRwLockMappedWriteGuard
);
