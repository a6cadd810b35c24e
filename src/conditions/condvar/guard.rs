//! The guards that a condition variable can give up and get back.

use core::ops::DerefMut;

use crate::locks::mutex::{Lock, LockOwned, MutexGuard, OwnedMutexGuard};
use crate::locks::policy::Policy;
use crate::wait::Wait;

/// A guard that a [`Condvar`](super::Condvar) can wait with: a [`MutexGuard`] or an
/// [`OwnedMutexGuard`], of either policy. The trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait CondvarGuard: DerefMut + Relock {}

pub(crate) trait Relock: Sized {
    type Lock: Wait<Output = Self>;

    /// A wait for the mutex that this guard holds.
    fn relock(&self) -> Self::Lock;
}

impl<T: ?Sized, P: Policy> CondvarGuard for MutexGuard<'_, T, P> {}

impl<'a, T: ?Sized, P: Policy> Relock for MutexGuard<'a, T, P> {
    type Lock = Lock<'a, T, P>;

    #[inline]
    fn relock(&self) -> Self::Lock {
        Self::mutex(self).lock()
    }
}

impl<T: ?Sized, P: Policy> CondvarGuard for OwnedMutexGuard<T, P> {}

impl<T: ?Sized, P: Policy> Relock for OwnedMutexGuard<T, P> {
    type Lock = LockOwned<T, P>;

    #[inline]
    fn relock(&self) -> Self::Lock {
        Self::mutex(self).clone().lock_owned()
    }
}
