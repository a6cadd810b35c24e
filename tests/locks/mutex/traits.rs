//! Auto traits, both ways.

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::{Lock, LockOwned};
use wakeline::policy::{Barging, Fifo, GenericMutex};
use wakeline::{MappedMutexGuard, MutexGuard, OwnedMappedMutexGuard, OwnedMutexGuard};

use crate::common::{Neither, SendOnly, SyncOnly};

macro_rules! assert_auto_traits {
    ($($policy:ty),*) => {$(const _: () = {
        type P = $policy;

        // These only ever move the data between threads.
        assert_impl_all!((GenericMutex<u8, P>, Lock<'_, u8, P>, LockOwned<u8, P>): Send, Sync);
        assert_impl_all!(GenericMutex<SendOnly, P>: Send, Sync);
        assert_impl_all!((Lock<'_, SendOnly, P>, LockOwned<SendOnly, P>): Send, Sync);
        assert_not_impl_any!(GenericMutex<SyncOnly, P>: Send, Sync);
        assert_not_impl_any!(GenericMutex<Neither, P>: Send, Sync);
        assert_not_impl_any!(Lock<'_, SyncOnly, P>: Send, Sync);
        assert_not_impl_any!(Lock<'_, Neither, P>: Send, Sync);
        assert_not_impl_any!(LockOwned<SyncOnly, P>: Send, Sync);
        assert_not_impl_any!(LockOwned<Neither, P>: Send, Sync);
        assert_not_impl_any!(Lock<'_, u8, P>: Unpin);
        assert_not_impl_any!(LockOwned<u8, P>: Unpin);

        // A shared guard gives both `&T` and the mutex.
        assert_impl_all!((MutexGuard<'_, u8, P>, OwnedMutexGuard<u8, P>): Send, Sync);
        assert_impl_all!((MutexGuard<'_, SendOnly, P>, OwnedMutexGuard<SendOnly, P>): Send);
        assert_not_impl_any!(MutexGuard<'_, SendOnly, P>: Sync);
        assert_not_impl_any!(MutexGuard<'_, SyncOnly, P>: Send, Sync);
        assert_not_impl_any!(MutexGuard<'_, Neither, P>: Send, Sync);
        assert_not_impl_any!(OwnedMutexGuard<SendOnly, P>: Sync);
        assert_not_impl_any!(OwnedMutexGuard<SyncOnly, P>: Send, Sync);
        assert_not_impl_any!(OwnedMutexGuard<Neither, P>: Send, Sync);

        // A mapped guard is like a `&mut` to its part.
        assert_impl_all!(MappedMutexGuard<'_, u8, P>: Send, Sync);
        assert_impl_all!(MappedMutexGuard<'_, SendOnly, P>: Send);
        assert_not_impl_any!(MappedMutexGuard<'_, SendOnly, P>: Sync);
        assert_impl_all!(MappedMutexGuard<'_, SyncOnly, P>: Sync);
        assert_not_impl_any!(MappedMutexGuard<'_, SyncOnly, P>: Send);
        assert_not_impl_any!(MappedMutexGuard<'_, Neither, P>: Send, Sync);

        // An owned one can also drop the whole.
        assert_impl_all!(OwnedMappedMutexGuard<SendOnly, u8, P>: Send, Sync);
        assert_impl_all!(OwnedMappedMutexGuard<u8, SendOnly, P>: Send);
        assert_not_impl_any!(OwnedMappedMutexGuard<u8, SendOnly, P>: Sync);
        assert_impl_all!(OwnedMappedMutexGuard<u8, SyncOnly, P>: Sync);
        assert_not_impl_any!(OwnedMappedMutexGuard<u8, SyncOnly, P>: Send);
        assert_not_impl_any!(OwnedMappedMutexGuard<u8, Neither, P>: Send, Sync);
        assert_not_impl_any!(OwnedMappedMutexGuard<SyncOnly, u8, P>: Send, Sync);
        assert_not_impl_any!(OwnedMappedMutexGuard<Neither, u8, P>: Send, Sync);
    };)*};
}

assert_auto_traits!(Barging, Fifo);
