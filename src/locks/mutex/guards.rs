//! The guards of a mutex. Their functions take `this`, so as not to hide methods of the data.
//!
//! Each guard only forwards to a [`Guard`]. The signatures follow tokio's, down to the order of the
//! type parameters.

use alloc::sync::Arc;

use super::GenericMutex;
use crate::locks::guard::{Guard, Unique, Whole};
use crate::locks::policy::{Barging, MutexOf, Policy};
use crate::locks::{impl_guard, map_methods};
use crate::queue::HasProtocol;

/// Holds a mutex until dropped, and gives access to its data.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct MutexGuard<'a, T: ?Sized, P: Policy = Barging>(
    pub(super) Whole<&'a GenericMutex<T, P>, P::Mutex, T>,
);

impl_guard!([T: ?Sized, P: Policy] MutexGuard<'_, T, P> => mut T);

impl<'a, T: ?Sized, P: Policy> MutexGuard<'a, T, P> {
    map_methods! {
        /// ```
        /// use wakeline::{Mutex, MutexGuard};
        ///
        /// let pair = Mutex::new((1, 2));
        /// *MutexGuard::map(pair.try_lock().unwrap(), |pair| &mut pair.1) = 5;
        /// assert_eq!(pair.into_inner(), (1, 5));
        /// ```
        [U: ?Sized, F] &mut T => U, MappedMutexGuard<'a, U, P> = MappedMutexGuard::new
    }

    /// Returns the mutex that the guard holds.
    pub fn mutex(this: &Self) -> &'a GenericMutex<T, P> {
        this.0.handle()
    }
}

/// A [`MutexGuard`] that keeps its mutex alive through an `Arc`.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct OwnedMutexGuard<T: ?Sized, P: Policy = Barging>(
    pub(super) Whole<Arc<GenericMutex<T, P>>, P::Mutex, T>,
);

impl_guard!([T: ?Sized, P: Policy] OwnedMutexGuard<T, P> => mut T);

impl<T: ?Sized, P: Policy> OwnedMutexGuard<T, P> {
    map_methods!([U: ?Sized, F] &mut T => U, OwnedMappedMutexGuard<T, U, P> = OwnedMappedMutexGuard);

    /// Returns the mutex that the guard holds.
    pub fn mutex(this: &Self) -> &Arc<GenericMutex<T, P>> {
        this.0.handle()
    }
}

/// A [`MutexGuard`] narrowed to a part of the data.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct MappedMutexGuard<'a, T: ?Sized + 'a, P: Policy = Barging>(
    Guard<&'a MutexOf<P>, P::Mutex, Unique<T>>,
);

impl_guard!([T: ?Sized, P: Policy] MappedMutexGuard<'_, T, P> => mut T);

impl<'a, T: ?Sized, P: Policy> MappedMutexGuard<'a, T, P> {
    fn new<L: ?Sized + HasProtocol<MutexOf<P>>>(guard: Guard<&'a L, P::Mutex, Unique<T>>) -> Self {
        Self(guard.erase())
    }

    map_methods!([U: ?Sized, F] &mut T => U, MappedMutexGuard<'a, U, P> = MappedMutexGuard::new);
}

/// An [`OwnedMutexGuard`] narrowed to a part `U` of the data `T`.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct OwnedMappedMutexGuard<T: ?Sized, U: ?Sized = T, P: Policy = Barging>(
    Guard<Arc<GenericMutex<T, P>>, P::Mutex, Unique<U>>,
);

impl_guard!([T: ?Sized, U: ?Sized, P: Policy] OwnedMappedMutexGuard<T, U, P> => mut U);

impl<T: ?Sized, U: ?Sized, P: Policy> OwnedMappedMutexGuard<T, U, P> {
    map_methods! {
        /// `U` must be `'static`: the new guard's type does not name it, so nothing else would keep that
        /// guard from outliving what `U` borrows.
        [V: ?Sized, F] &mut U: 'static => V, OwnedMappedMutexGuard<T, V, P> = OwnedMappedMutexGuard
    }
}
