//! Mapped guards: a hold with the right to a piece of the data.

use core::marker::PhantomData;
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

use super::{Hold, Lockable, Stable, Whole, Within};
use crate::locks::access::{Access, Exclusive};
use crate::queue::{Handle, HasProtocol};

/// A `&mut U` without its lifetime: invariant, and with the same auto traits.
pub(crate) struct Unique<U: ?Sized>(NonNull<U>, PhantomData<*mut U>);

// SAFETY: as for `&mut U`.
unsafe impl<U: ?Sized + Send> Send for Unique<U> {}
// SAFETY: as for `&mut U`.
unsafe impl<U: ?Sized + Sync> Sync for Unique<U> {}

impl<U: ?Sized> Unique<U> {
    fn new(target: &mut U) -> Self {
        Self(NonNull::from(target), PhantomData)
    }
}

/// A hold, and a pointer `P` that was derived from the data and is valid for as long.
pub(crate) struct Part<H: Handle<A::Raw>, A: Access, P> {
    pub(super) target: P,
    pub(super) hold: Hold<H, A>,
}

impl<H: Handle<A::Raw>, A: Access, P> Part<H, A, P> {
    #[inline]
    pub(crate) fn handle(&self) -> &H {
        &self.hold.handle
    }
}

impl<'a, L: ?Sized + HasProtocol<A::Raw>, A: Access, P> Part<&'a L, A, P> {
    /// Keeps only the algorithm, so that the guard's type need not name the lock's data.
    #[inline]
    pub(crate) fn erase(self) -> Part<&'a A::Raw, A, P> {
        let (handle, held) = self.hold.leak();
        Part {
            target: self.target,
            // SAFETY: the same access, passed from one hold to the next.
            hold: unsafe { Hold::resume((handle.protocol(), held)) },
        }
    }
}

impl<H, A: Exclusive, T: ?Sized> Whole<H, A, T>
where
    H: Stable<Target: Lockable<A::Raw, T>>,
{
    #[inline]
    pub(crate) fn map<U: ?Sized>(
        mut self,
        f: impl FnOnce(&mut T) -> &mut U,
    ) -> Part<H, A, Unique<U>> {
        let target = Unique::new(f(&mut self));
        let hold = self.hold;
        Part { target, hold }
    }

    #[inline]
    pub(crate) fn try_map<U: ?Sized>(
        mut self,
        f: impl FnOnce(&mut T) -> Option<&mut U>,
    ) -> Result<Part<H, A, Unique<U>>, Self> {
        let Some(target) = f(&mut self).map(Unique::new) else {
            return Err(self);
        };
        let hold = self.hold;
        Ok(Part { target, hold })
    }
}

impl<H: Handle<A::Raw>, A: Access, U: ?Sized> Part<H, A, Unique<U>> {
    #[inline]
    pub(crate) fn map<V: ?Sized>(
        mut self,
        f: impl FnOnce(&mut U) -> &mut V,
    ) -> Part<H, A, Unique<V>>
    where
        H: Within<U>,
    {
        let target = Unique::new(f(&mut self));
        let hold = self.hold;
        Part { target, hold }
    }

    #[inline]
    pub(crate) fn try_map<V: ?Sized>(
        mut self,
        f: impl FnOnce(&mut U) -> Option<&mut V>,
    ) -> Result<Part<H, A, Unique<V>>, Self>
    where
        H: Within<U>,
    {
        let Some(target) = f(&mut self).map(Unique::new) else {
            return Err(self);
        };
        let hold = self.hold;
        Ok(Part { target, hold })
    }
}

impl<H: Handle<A::Raw>, A: Access, U: ?Sized> Deref for Part<H, A, Unique<U>> {
    type Target = U;

    #[inline]
    fn deref(&self) -> &U {
        self.hold.held.used();
        // SAFETY: the target was borrowed from data that the hold keeps alive and to itself.
        unsafe { self.target.0.as_ref() }
    }
}

impl<H: Handle<A::Raw>, A: Access, U: ?Sized> DerefMut for Part<H, A, Unique<U>> {
    #[inline]
    fn deref_mut(&mut self) -> &mut U {
        self.hold.held.used();
        // SAFETY: as in `deref`; a `Unique` is made only from a `&mut`.
        unsafe { self.target.0.as_mut() }
    }
}
