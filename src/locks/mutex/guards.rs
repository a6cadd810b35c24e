//! The guards of a mutex. Their functions take `this`, so as not to hide methods of the data.
//!
//! Each guard only forwards to a [`Guard`]. The signatures are written out, because they follow
//! tokio's, down to the order of the type parameters.

use alloc::sync::Arc;

use super::GenericMutex;
use crate::locks::guard::{Guard, Unique, Whole};
use crate::locks::impl_guard;
use crate::locks::policy::{Barging, MutexOf, Policy};

/// Holds a mutex until dropped, and gives access to its data.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct MutexGuard<'a, T: ?Sized, P: Policy = Barging>(
    pub(super) Whole<&'a GenericMutex<T, P>, P::Mutex, T>,
);

impl_guard!([T: ?Sized, P: Policy] MutexGuard<'_, T, P> => mut T);

impl<'a, T: ?Sized, P: Policy> MutexGuard<'a, T, P> {
    /// Narrows the guard to a part of the data.
    ///
    /// ```
    /// use wakeline::{Mutex, MutexGuard};
    ///
    /// let pair = Mutex::new((1, 2));
    /// *MutexGuard::map(pair.try_lock().unwrap(), |pair| &mut pair.1) = 5;
    /// assert_eq!(pair.into_inner(), (1, 5));
    /// ```
    pub fn map<U: ?Sized, F>(this: Self, f: F) -> MappedMutexGuard<'a, U, P>
    where
        F: FnOnce(&mut T) -> &mut U,
    {
        MappedMutexGuard(this.0.map_mut(f).erase())
    }

    /// Narrows the guard to a part of the data, or gives it back if `f` finds none.
    pub fn try_map<U: ?Sized, F>(this: Self, f: F) -> Result<MappedMutexGuard<'a, U, P>, Self>
    where
        F: FnOnce(&mut T) -> Option<&mut U>,
    {
        let mapped = this.0.try_map_mut(f).map_err(Self)?;
        Ok(MappedMutexGuard(mapped.erase()))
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
    /// Narrows the guard to a part of the data.
    pub fn map<U: ?Sized, F>(this: Self, f: F) -> OwnedMappedMutexGuard<T, U, P>
    where
        F: FnOnce(&mut T) -> &mut U,
    {
        OwnedMappedMutexGuard(this.0.map_mut(f))
    }

    /// Narrows the guard to a part of the data, or gives it back if `f` finds none.
    pub fn try_map<U: ?Sized, F>(this: Self, f: F) -> Result<OwnedMappedMutexGuard<T, U, P>, Self>
    where
        F: FnOnce(&mut T) -> Option<&mut U>,
    {
        let mapped = this.0.try_map_mut(f).map_err(Self)?;
        Ok(OwnedMappedMutexGuard(mapped))
    }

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
    /// Narrows the guard further.
    pub fn map<U: ?Sized, F>(this: Self, f: F) -> MappedMutexGuard<'a, U, P>
    where
        F: FnOnce(&mut T) -> &mut U,
    {
        MappedMutexGuard(this.0.map_mut(f))
    }

    /// Narrows the guard further, or gives it back if `f` finds nothing.
    pub fn try_map<U: ?Sized, F>(this: Self, f: F) -> Result<MappedMutexGuard<'a, U, P>, Self>
    where
        F: FnOnce(&mut T) -> Option<&mut U>,
    {
        this.0.try_map_mut(f).map(MappedMutexGuard).map_err(Self)
    }
}

/// An [`OwnedMutexGuard`] narrowed to a part `U` of the data `T`.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct OwnedMappedMutexGuard<T: ?Sized, U: ?Sized = T, P: Policy = Barging>(
    Guard<Arc<GenericMutex<T, P>>, P::Mutex, Unique<U>>,
);

impl_guard!([T: ?Sized, U: ?Sized, P: Policy] OwnedMappedMutexGuard<T, U, P> => mut U);

impl<T: ?Sized, U: ?Sized, P: Policy> OwnedMappedMutexGuard<T, U, P> {
    /// Narrows the guard further.
    ///
    /// `U` must be `'static`: the new guard's type does not name it, so nothing else would keep that
    /// guard from outliving what `U` borrows.
    pub fn map<V: ?Sized, F>(this: Self, f: F) -> OwnedMappedMutexGuard<T, V, P>
    where
        F: FnOnce(&mut U) -> &mut V,
        U: 'static,
    {
        OwnedMappedMutexGuard(this.0.map_mut(f))
    }

    /// Narrows the guard further, or gives it back if `f` finds nothing.
    pub fn try_map<V: ?Sized, F>(this: Self, f: F) -> Result<OwnedMappedMutexGuard<T, V, P>, Self>
    where
        F: FnOnce(&mut U) -> Option<&mut V>,
        U: 'static,
    {
        let mapped = this.0.try_map_mut(f).map_err(Self)?;
        Ok(OwnedMappedMutexGuard(mapped))
    }
}
