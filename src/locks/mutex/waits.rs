//! The waits for a mutex.

use alloc::sync::Arc;

use super::{GenericMutex, MutexGuard, OwnedMutexGuard};
use crate::locks::acquiring::Acquiring;
use crate::locks::guard::Whole;
use crate::locks::policy::{Barging, Policy};
use crate::wait::wrap_wait;

wrap_wait! {
    /// The future of [`Mutex::lock`](GenericMutex::lock).
    pub struct Lock<'a, T: ?Sized, P: Policy = Barging>(Acquiring<&'a GenericMutex<T, P>, P::Mutex>)
        -> MutexGuard<'a, T, P> = |acquired| MutexGuard(Whole::of(acquired));

    /// The future of [`Mutex::lock_owned`](GenericMutex::lock_owned).
    pub struct LockOwned<T: ?Sized, P: Policy = Barging>(
        Acquiring<Arc<GenericMutex<T, P>>, P::Mutex>
    ) -> OwnedMutexGuard<T, P> = |acquired| OwnedMutexGuard(Whole::of(acquired));
}
