//! The ways to name one mutex of a set.

use alloc::sync::Arc;
use core::ptr;

use crate::locks::mutex::{GenericMutex, Lock, LockOwned, MutexGuard, OwnedMutexGuard};
use crate::locks::policy::{MutexOf, Policy};
use crate::queue::HasProtocol;
use crate::wait::Wait;

/// A `&` or an `Arc` of a mutex. It is not exported, which seals it.
// With `&Arc` as a third, `lock_all((arc.borrow(),))` would be ambiguous.
pub trait Member: Clone {
    type Guard;
    type Lock: Wait<Output = Self::Guard, Unspent = ()>;

    fn wait(&self) -> Self::Lock;

    /// The address of the lock's own state. That of its data could be shared, if the data has no
    /// size; so could that of the whole, with a mutex inside it.
    fn address(&self) -> usize;
}

impl<'a, T: ?Sized, P: Policy> Member for &'a GenericMutex<T, P> {
    type Guard = MutexGuard<'a, T, P>;
    type Lock = Lock<'a, T, P>;

    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn wait(&self) -> Self::Lock {
        self.lock()
    }

    fn address(&self) -> usize {
        ptr::from_ref::<MutexOf<P>>(self.protocol()).addr()
    }
}

impl<T: ?Sized, P: Policy> Member for Arc<GenericMutex<T, P>> {
    type Guard = OwnedMutexGuard<T, P>;
    type Lock = LockOwned<T, P>;

    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn wait(&self) -> Self::Lock {
        self.clone().lock_owned()
    }

    fn address(&self) -> usize {
        Member::address(&&**self)
    }
}
