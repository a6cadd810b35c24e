//! The waits for a mutex.

use alloc::sync::Arc;

use super::{GenericMutex, MutexGuard, OwnedMutexGuard};
use crate::locks::acquiring::{Acquiring, impl_acquiring};
use crate::locks::guard::Whole;
use crate::locks::policy::{Barging, Policy};

pin_project_lite::pin_project! {
    /// The future of [`Mutex::lock`](GenericMutex::lock).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Lock<'a, T: ?Sized, P: Policy = Barging> {
        #[pin]
        pub(super) inner: Acquiring<&'a GenericMutex<T, P>, P::Mutex>,
    }
}

impl_acquiring!(
    ['a, T: ?Sized, P: Policy] Lock<'a, T, P> => MutexGuard<'a, T, P>,
    |acquired| MutexGuard(Whole::of(acquired)),
    spins_on_threads: !P::KEEPS_ORDER
);

pin_project_lite::pin_project! {
    /// The future of [`Mutex::lock_owned`](GenericMutex::lock_owned).
    #[must_use = "futures do nothing unless awaited"]
    pub struct LockOwned<T: ?Sized, P: Policy = Barging> {
        #[pin]
        pub(super) inner: Acquiring<Arc<GenericMutex<T, P>>, P::Mutex>,
    }
}

impl_acquiring!(
    [T: ?Sized, P: Policy] LockOwned<T, P> => OwnedMutexGuard<T, P>,
    |acquired| OwnedMutexGuard(Whole::of(acquired)),
    spins_on_threads: !P::KEEPS_ORDER
);
