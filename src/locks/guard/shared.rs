//! Guards that only read: a hold with a shared pointer into the data.

use core::ops::Deref;
use core::ptr::NonNull;

use super::{Hold, Lockable, Part, Stable, Whole, Within};
use crate::locks::access::Access;
use crate::locks::changes::{Downgrade, Duplicate};
use crate::queue::{Handle, HasProtocol};

/// A `&U` without its lifetime: covariant, and with the same auto traits.
///
/// A mapping may return what is valid only as long as the lifetimes in `U`, and a supertype can have
/// longer ones. So a guard with no lifetime of its own has to be invariant in `U`.
pub(crate) struct Shared<U: ?Sized>(NonNull<U>);

// SAFETY: as for `&U`.
unsafe impl<U: ?Sized + Sync> Send for Shared<U> {}
// SAFETY: as for `&U`.
unsafe impl<U: ?Sized + Sync> Sync for Shared<U> {}

impl<H, A: Access, T: ?Sized> Whole<H, A, T>
where
    H: Stable<Target: Lockable<A::Raw, T>>,
{
    /// Gives up the right to write, though not yet the access.
    #[inline]
    pub(crate) fn share(self) -> Part<H, A, Shared<T>> {
        let target = Shared(NonNull::from(&*self));
        let hold = self.hold;
        Part { target, hold }
    }

    /// `f` gets no `&mut`: what it returns must stay valid when other readers come in.
    #[inline]
    pub(crate) fn share_part<U: ?Sized>(self, f: impl FnOnce(&T) -> &U) -> Part<H, A, Shared<U>> {
        let target = Shared(NonNull::from(f(&self)));
        let hold = self.hold;
        Part { target, hold }
    }

    #[inline]
    pub(crate) fn try_share_part<U: ?Sized>(
        self,
        f: impl FnOnce(&T) -> Option<&U>,
    ) -> Result<Part<H, A, Shared<U>>, Self> {
        let Some(target) = f(&self).map(NonNull::from).map(Shared) else {
            return Err(self);
        };
        let hold = self.hold;
        Ok(Part { target, hold })
    }
}

impl<H: Handle<A::Raw>, A: Access, U: ?Sized> Part<H, A, Shared<U>> {
    #[inline]
    pub(crate) fn map<V: ?Sized>(self, f: impl FnOnce(&U) -> &V) -> Part<H, A, Shared<V>>
    where
        H: Within<U>,
    {
        let target = Shared(NonNull::from(f(&self)));
        let hold = self.hold;
        Part { target, hold }
    }

    #[inline]
    pub(crate) fn try_map<V: ?Sized>(
        self,
        f: impl FnOnce(&U) -> Option<&V>,
    ) -> Result<Part<H, A, Shared<V>>, Self>
    where
        H: Within<U>,
    {
        let Some(target) = f(&self).map(NonNull::from).map(Shared) else {
            return Err(self);
        };
        let hold = self.hold;
        Ok(Part { target, hold })
    }

    #[inline]
    pub(crate) fn downgrade<B: Access<Raw = A::Raw>>(self) -> Part<H, B, Shared<U>>
    where
        A: Downgrade<B>,
    {
        Part {
            target: self.target,
            hold: self.hold.downgrade(),
        }
    }

    #[inline]
    #[track_caller]
    pub(crate) fn duplicate(&self) -> Self
    where
        H: Stable + Clone,
        A: Duplicate,
    {
        let handle = self.handle().clone();
        A::duplicate((*handle).protocol());
        Part {
            target: Shared(self.target.0),
            // SAFETY: just acquired, on the same lock.
            hold: unsafe { Hold::new(handle) },
        }
    }
}

impl<H: Handle<A::Raw>, A: Access, U: ?Sized> Deref for Part<H, A, Shared<U>> {
    type Target = U;

    #[inline]
    fn deref(&self) -> &U {
        self.hold.held.used();
        // SAFETY: the target was borrowed from data that the hold keeps alive and from writers.
        unsafe { self.target.0.as_ref() }
    }
}
