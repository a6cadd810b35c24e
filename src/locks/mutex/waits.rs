//! The waits for a mutex.

use alloc::sync::Arc;

use super::{GenericMutex, MutexGuard, OwnedMutexGuard};
use crate::locks::acquiring::{Acquiring, acquiring_future};
use crate::locks::guard::Whole;
use crate::locks::policy::{Barging, Policy};

acquiring_future! {
    /// The future of [`Mutex::lock`](GenericMutex::lock).
    pub struct Lock<'a, T: ?Sized, P: Policy = Barging>(
        Acquiring<&'a GenericMutex<T, P>, P::Mutex>
    );
    output: MutexGuard<'a, T, P> = |acquired| MutexGuard(Whole::of(acquired));
    spins_on_threads: !P::KEEPS_ORDER;
}

acquiring_future! {
    /// The future of [`Mutex::lock_owned`](GenericMutex::lock_owned).
    pub struct LockOwned<T: ?Sized, P: Policy = Barging>(
        Acquiring<Arc<GenericMutex<T, P>>, P::Mutex>
    );
    output: OwnedMutexGuard<T, P> = |acquired| OwnedMutexGuard(Whole::of(acquired));
    spins_on_threads: !P::KEEPS_ORDER;
}
