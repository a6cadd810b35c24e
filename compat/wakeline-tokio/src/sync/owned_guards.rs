//! The owned guards of an [`RwLock`]. They are wrapped so that `rwlock` returns the wrapped lock.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use wakeline::fifo;

use super::RwLock;

/// Shared access to an [`RwLock`] in an `Arc`.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct OwnedRwLockReadGuard<T: ?Sized, U: ?Sized = T>(
    pub(super) fifo::OwnedRwLockReadGuard<T, U>,
);

impl<T: ?Sized, U: ?Sized> OwnedRwLockReadGuard<T, U> {
    /// Narrows the guard to a part of the data.
    #[inline]
    pub fn map<F, V: ?Sized>(this: Self, f: F) -> OwnedRwLockReadGuard<T, V>
    where
        F: FnOnce(&U) -> &V,
        U: 'static,
    {
        OwnedRwLockReadGuard(fifo::OwnedRwLockReadGuard::map(this.0, f))
    }

    /// Like [`map`](Self::map), but hands the guard back if `f` finds no part.
    #[inline]
    pub fn try_map<F, V: ?Sized>(this: Self, f: F) -> Result<OwnedRwLockReadGuard<T, V>, Self>
    where
        F: FnOnce(&U) -> Option<&V>,
        U: 'static,
    {
        fifo::OwnedRwLockReadGuard::try_map(this.0, f)
            .map(OwnedRwLockReadGuard)
            .map_err(Self)
    }

    /// The lock that the guard holds.
    #[inline]
    pub fn rwlock(this: &Self) -> &Arc<RwLock<T>> {
        RwLock::wrap_arc_ref(fifo::OwnedRwLockReadGuard::rwlock(&this.0))
    }
}

/// Exclusive access to an [`RwLock`] in an `Arc`.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct OwnedRwLockWriteGuard<T: ?Sized>(pub(super) fifo::OwnedRwLockWriteGuard<T>);

impl<T: ?Sized> OwnedRwLockWriteGuard<T> {
    /// Narrows the guard to a part of the data.
    #[inline]
    pub fn map<F, U: ?Sized>(this: Self, f: F) -> OwnedRwLockMappedWriteGuard<T, U>
    where
        F: FnOnce(&mut T) -> &mut U,
    {
        OwnedRwLockMappedWriteGuard(fifo::OwnedRwLockWriteGuard::map(this.0, f))
    }

    /// Like [`map`](Self::map), but hands the guard back if `f` finds no part.
    #[inline]
    pub fn try_map<F, U: ?Sized>(
        this: Self,
        f: F,
    ) -> Result<OwnedRwLockMappedWriteGuard<T, U>, Self>
    where
        F: FnOnce(&mut T) -> Option<&mut U>,
    {
        fifo::OwnedRwLockWriteGuard::try_map(this.0, f)
            .map(OwnedRwLockMappedWriteGuard)
            .map_err(Self)
    }

    /// Makes a mapped guard for all of the data.
    #[inline]
    pub fn into_mapped(this: Self) -> OwnedRwLockMappedWriteGuard<T> {
        Self::map(this, |data| data)
    }

    /// Trades exclusive for shared access, with no writer in between.
    #[inline]
    pub fn downgrade(self) -> OwnedRwLockReadGuard<T> {
        OwnedRwLockReadGuard(self.0.downgrade())
    }

    /// Narrows the guard to a part of the data, and downgrades it.
    #[inline]
    pub fn downgrade_map<F, U: ?Sized>(this: Self, f: F) -> OwnedRwLockReadGuard<T, U>
    where
        F: FnOnce(&T) -> &U,
    {
        OwnedRwLockReadGuard(fifo::OwnedRwLockWriteGuard::downgrade_map(this.0, f))
    }

    /// Like [`downgrade_map`](Self::downgrade_map), but hands the guard back if `f` finds no part.
    #[inline]
    pub fn try_downgrade_map<F, U: ?Sized>(
        this: Self,
        f: F,
    ) -> Result<OwnedRwLockReadGuard<T, U>, Self>
    where
        F: FnOnce(&T) -> Option<&U>,
    {
        fifo::OwnedRwLockWriteGuard::try_downgrade_map(this.0, f)
            .map(OwnedRwLockReadGuard)
            .map_err(Self)
    }

    /// The lock that the guard holds.
    #[inline]
    pub fn rwlock(this: &Self) -> &Arc<RwLock<T>> {
        RwLock::wrap_arc_ref(fifo::OwnedRwLockWriteGuard::rwlock(&this.0))
    }
}

/// Exclusive access to a part of the data of an [`RwLock`] in an `Arc`.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct OwnedRwLockMappedWriteGuard<T: ?Sized, U: ?Sized = T>(
    fifo::OwnedRwLockMappedWriteGuard<T, U>,
);

impl<T: ?Sized, U: ?Sized> OwnedRwLockMappedWriteGuard<T, U> {
    /// Narrows the guard to a part of the data.
    #[inline]
    pub fn map<F, V: ?Sized>(this: Self, f: F) -> OwnedRwLockMappedWriteGuard<T, V>
    where
        F: FnOnce(&mut U) -> &mut V,
        U: 'static,
    {
        OwnedRwLockMappedWriteGuard(fifo::OwnedRwLockMappedWriteGuard::map(this.0, f))
    }

    /// Like [`map`](Self::map), but hands the guard back if `f` finds no part.
    #[inline]
    pub fn try_map<F, V: ?Sized>(
        this: Self,
        f: F,
    ) -> Result<OwnedRwLockMappedWriteGuard<T, V>, Self>
    where
        F: FnOnce(&mut U) -> Option<&mut V>,
        U: 'static,
    {
        fifo::OwnedRwLockMappedWriteGuard::try_map(this.0, f)
            .map(OwnedRwLockMappedWriteGuard)
            .map_err(Self)
    }

    /// The lock that the guard holds.
    #[inline]
    pub fn rwlock(this: &Self) -> &Arc<RwLock<T>> {
        RwLock::wrap_arc_ref(fifo::OwnedRwLockMappedWriteGuard::rwlock(&this.0))
    }
}

/// Makes a guard dereference to its data, and print as its data does.
macro_rules! impl_guard {
    ($guard:ident<$($param:ident),*> => mut $data:ident) => {
        impl_guard!($guard<$($param),*> => $data);

        impl<$($param: ?Sized),*> DerefMut for $guard<$($param),*> {
            #[inline]
            fn deref_mut(&mut self) -> &mut $data {
                &mut self.0
            }
        }
    };
    ($guard:ident<$($param:ident),*> => $data:ident) => {
        impl<$($param: ?Sized),*> Deref for $guard<$($param),*> {
            type Target = $data;

            #[inline]
            fn deref(&self) -> &$data {
                &self.0
            }
        }

        impl<$($param: ?Sized),*> fmt::Debug for $guard<$($param),*> where $data: fmt::Debug {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                (**self).fmt(f)
            }
        }

        impl<$($param: ?Sized),*> fmt::Display for $guard<$($param),*> where $data: fmt::Display {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                (**self).fmt(f)
            }
        }
    };
}

impl_guard!(OwnedRwLockReadGuard<T, U> => U);
impl_guard!(OwnedRwLockWriteGuard<T> => mut T);
impl_guard!(OwnedRwLockMappedWriteGuard<T, U> => mut U);
