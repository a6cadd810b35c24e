//! The guard logic of every lock, written once. The public guards are safe wrappers of [`Guard`].
//!
//! Guards differ in three independent ways, and each is a type parameter:
//!
//! | Parameter | Says | Choices |
//! |---|---|---|
//! | handle | how the lock is reached | a `&` or an `Arc` |
//! | [`Access`] | how the lock is held | the mutex's only way; read, upgradable read or write |
//! | [`View`] | what the guard points at | [`All`] of the data, or a [`Unique`] or [`Shared`] part |

mod change;
mod hold;
mod view;

use core::ops::{Deref, DerefMut};

pub(crate) use change::Upgrading;
pub(crate) use view::{Lockable, Shared, Unique};

use crate::locks::TryLockError;
use crate::locks::access::{Access, Exclusive};
use crate::locks::acquiring::Acquired;
use crate::queue::{Handle, HasProtocol};
use hold::Hold;
use view::{All, Mappable, Shareable, Stable, View, Writable};

/// Holds the lock behind `H` with the access `A`, and dereferences to what `V` points at.
pub(crate) struct Guard<H: Handle<A::Raw>, A: Access, V> {
    view: V,
    hold: Hold<H, A>,
}

/// A guard that has not been mapped.
pub(crate) type Whole<H, A, T> = Guard<H, A, All<T>>;

impl<H: Handle<A::Raw> + Stable, A: Access, T: ?Sized> Whole<H, A, T> {
    /// The guard of a wait that has completed.
    #[inline]
    pub(super) fn of(acquired: Acquired<H, A>) -> Self {
        // SAFETY: only a wait that has taken the access makes an `Acquired`, which is consumed.
        unsafe { Hold::new(acquired.into_parts().0) }.with_view(All::NEW)
    }

    /// Takes the lock if that needs no waiting.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn try_new(handle: H) -> Result<Self, TryLockError> {
        if !A::try_acquire((*handle).protocol()) {
            return Err(TryLockError(()));
        }
        // SAFETY: the access has just been acquired.
        Ok(unsafe { Hold::new(handle) }.with_view(All::NEW))
    }
}

impl<H: Handle<A::Raw>, A: Access, V> Guard<H, A, V> {
    pub(crate) fn handle(&self) -> &H {
        &self.hold.handle
    }
}

impl<'a, L: ?Sized + HasProtocol<A::Raw>, A: Access, V> Guard<&'a L, A, V> {
    /// Borrows only the lock's state machine, so that the type of a mapped guard need not name the
    /// lock's data.
    pub(crate) fn erase(self) -> Guard<&'a A::Raw, A, V> {
        // SAFETY: the state machine and the access both stay the same.
        unsafe { self.hold.convert(L::protocol) }.with_view(self.view)
    }
}

// Each closure runs while `self` is whole, so a panic in the closure releases the lock.
impl<H: Handle<A::Raw>, A: Access, V: Mappable<H>> Guard<H, A, V> {
    /// `f` gets no `&mut`, even from a writer: its result must stay valid after a downgrade.
    pub(crate) fn map<U: ?Sized>(self, f: impl FnOnce(&V::Target) -> &U) -> Guard<H, A, Shared<U>>
    where
        V: Shareable,
    {
        let view = Shared::new(f(&self));
        self.hold.with_view(view)
    }

    pub(crate) fn try_map<U: ?Sized>(
        self,
        f: impl FnOnce(&V::Target) -> Option<&U>,
    ) -> Result<Guard<H, A, Shared<U>>, Self>
    where
        V: Shareable,
    {
        match f(&self).map(Shared::new) {
            Some(view) => Ok(self.hold.with_view(view)),
            None => Err(self),
        }
    }
}

impl<H: Handle<A::Raw>, A: Exclusive, V: Mappable<H> + Writable> Guard<H, A, V> {
    pub(crate) fn map_mut<U: ?Sized>(
        mut self,
        f: impl FnOnce(&mut V::Target) -> &mut U,
    ) -> Guard<H, A, Unique<U>> {
        let view = Unique::new(f(&mut self));
        self.hold.with_view(view)
    }

    pub(crate) fn try_map_mut<U: ?Sized>(
        mut self,
        f: impl FnOnce(&mut V::Target) -> Option<&mut U>,
    ) -> Result<Guard<H, A, Unique<U>>, Self> {
        match f(&mut self).map(Unique::new) {
            Some(view) => Ok(self.hold.with_view(view)),
            None => Err(self),
        }
    }
}

impl<H: Handle<A::Raw>, A: Access, V: View<H>> Deref for Guard<H, A, V> {
    type Target = V::Target;

    fn deref(&self) -> &V::Target {
        self.hold.held.used();
        // SAFETY: the hold keeps the data alive, and keeps every other writer out.
        unsafe { &*self.view.target(self.handle()) }
    }
}

impl<H: Handle<A::Raw>, A: Exclusive, V: View<H> + Writable> DerefMut for Guard<H, A, V> {
    fn deref_mut(&mut self) -> &mut V::Target {
        self.hold.held.used();
        // SAFETY: the view may write, the access is exclusive, and so is this borrow of the guard.
        unsafe { &mut *self.view.target(self.handle()) }
    }
}
