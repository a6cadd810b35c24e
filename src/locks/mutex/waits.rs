//! The waits for a mutex.

use alloc::sync::Arc;

use super::{GenericMutex, MutexGuard, OwnedMutexGuard};
use crate::locks::guard::{Acquiring, impl_acquiring};
use crate::locks::policy::{Barging, Policy};

pin_project_lite::pin_project! {
    /// The future of [`Mutex::lock`](GenericMutex::lock).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Lock<'a, T: ?Sized, P: Policy = Barging> {
        #[pin]
        inner: Acquiring<&'a GenericMutex<T, P>, P::Mutex>,
    }
}

impl<'a, T: ?Sized, P: Policy> Lock<'a, T, P> {
    #[inline]
    pub(super) fn new(mutex: &'a GenericMutex<T, P>) -> Self {
        let inner = Acquiring::new(mutex);
        Self { inner }
    }
}

impl_acquiring!(['a, T: ?Sized, P: Policy] Lock<'a, T, P> => MutexGuard<'a, T, P>, MutexGuard);

pin_project_lite::pin_project! {
    /// The future of [`Mutex::lock_owned`](GenericMutex::lock_owned).
    #[must_use = "futures do nothing unless awaited"]
    pub struct LockOwned<T: ?Sized, P: Policy = Barging> {
        #[pin]
        inner: Acquiring<Arc<GenericMutex<T, P>>, P::Mutex>,
    }
}

impl<T: ?Sized, P: Policy> LockOwned<T, P> {
    #[inline]
    pub(super) fn new(mutex: Arc<GenericMutex<T, P>>) -> Self {
        let inner = Acquiring::new(mutex);
        Self { inner }
    }
}

impl_acquiring!([T: ?Sized, P: Policy] LockOwned<T, P> => OwnedMutexGuard<T, P>, OwnedMutexGuard);
