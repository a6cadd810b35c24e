//! The guard logic of every lock, written once.
//!
//! A lock keeps its algorithm and its data in a [`Guarded`]. A [`Hold`] is the proof that the lock
//! is held, through a `&` or an `Arc`, and releases it when dropped. A [`Whole`] adds the right to
//! the data and a [`Part`] to a piece of it. [`Upgrading`] waits to make a `Whole` stronger.
//! The public guards and futures are safe wrappers of these.

mod change;
mod part;
mod shared;

use core::cell::UnsafeCell;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ops::{Deref, DerefMut};

pub(crate) use change::Upgrading;
pub(crate) use part::{Part, Unique};
pub(crate) use shared::Shared;

use crate::diagnostics::Held;
use crate::locks::access::{Access, Exclusive};
use crate::locks::acquiring::Acquired;
use crate::queue::{Handle, HasProtocol, Protocol};

/// An algorithm and the data that it protects. It is not `Sync`: each lock says when it is.
pub(crate) struct Guarded<R, T: ?Sized> {
    raw: R,
    data: UnsafeCell<T>,
}

// Nothing poisons, and the locks are meant to be used on after a panic.
impl<R, T: ?Sized> core::panic::RefUnwindSafe for Guarded<R, T> {}

impl<R, T> Guarded<R, T> {
    /// `raw` must be in the unlocked state that its [`Access`] expects.
    pub(crate) const fn new(raw: R, data: T) -> Self {
        let data = UnsafeCell::new(data);
        Self { raw, data }
    }

    pub(crate) fn into_inner(self) -> T {
        self.data.into_inner()
    }
}

impl<R, T: ?Sized> Guarded<R, T> {
    #[inline]
    pub(crate) fn raw(&self) -> &R {
        &self.raw
    }

    pub(crate) fn get_mut(&mut self) -> &mut T {
        self.data.get_mut()
    }
}

/// A public lock type.
///
/// # Safety
///
/// `guarded` always returns the same field, whose algorithm is also what [`HasProtocol::protocol`] returns.
pub(crate) unsafe trait Lockable<R, T: ?Sized>: HasProtocol<R> {
    fn guarded(&self) -> &Guarded<R, T>;
}

/// A `&` or an `Arc`.
///
/// # Safety
///
/// Its target stays the same, and in place, when it is moved or cloned.
pub(crate) unsafe trait Stable: Deref {}

// SAFETY: a reference is its target's address.
unsafe impl<L: ?Sized> Stable for &L {}
// SAFETY: the target is on the heap.
unsafe impl<L: ?Sized> Stable for alloc::sync::Arc<L> {}

/// A handle that cannot be used for longer than a `U` is valid.
///
/// A mapping may return what is valid only as long as the `U` that it was given, such as the target
/// of a reference in it. The new guard's type no longer names `U`, so its handle has to bound it.
///
/// # Safety
///
/// `U` outlives some lifetime in the handle's type, or is `'static`.
pub(crate) unsafe trait Within<U: ?Sized> {}

// SAFETY: `U` outlives `'a`.
unsafe impl<'a, L: ?Sized, U: ?Sized + 'a> Within<U> for &'a L {}
// SAFETY: `U` is `'static`.
unsafe impl<L: ?Sized, U: ?Sized + 'static> Within<U> for alloc::sync::Arc<L> {}

/// The proof that the lock behind `H` is held with the access `A`.
pub(crate) struct Hold<H: Handle<A::Raw>, A: Access> {
    handle: H,
    held: Held,
    access: PhantomData<fn() -> A>,
}

impl<H: Handle<A::Raw>, A: Access> Hold<H, A> {
    /// # Safety
    ///
    /// The caller has acquired this access, and leaves its release to the hold.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    unsafe fn new(handle: H) -> Self {
        let held = Held::new::<H>((*handle).protocol().identity(), A::NEED);
        let access = PhantomData;
        Self {
            handle,
            held,
            access,
        }
    }

    /// Goes on from a hold that was [leaked](Hold::leak).
    ///
    /// # Safety
    ///
    /// As for [`Hold::new`].
    #[inline]
    unsafe fn resume((handle, held): (H, Held)) -> Self {
        let (held, access) = (held.changed_to(A::NEED), PhantomData);
        Self {
            handle,
            held,
            access,
        }
    }

    /// Takes the handle out, leaving the lock held.
    #[inline]
    fn leak(self) -> (H, Held) {
        let this = ManuallyDrop::new(self);
        // SAFETY: the hold is never dropped, so the fields are moved out once.
        unsafe { (core::ptr::read(&this.handle), core::ptr::read(&this.held)) }
    }
}

impl<H: Handle<A::Raw>, A: Access> Drop for Hold<H, A> {
    #[inline]
    fn drop(&mut self) {
        A::release((*self.handle).protocol());
    }
}

/// A hold with the right to all of the lock's data.
pub(crate) struct Whole<H: Handle<A::Raw>, A: Access, T: ?Sized> {
    hold: Hold<H, A>,
    /// A shared guard gives `&T`, so it is `Sync` only if `T` is. The handle makes `T` invariant.
    data: PhantomData<T>,
}

// The data is behind the handle, and is never pinned.
impl<H: Handle<A::Raw>, A: Access, T: ?Sized> Unpin for Whole<H, A, T> {}

impl<H, A: Access, T: ?Sized> Whole<H, A, T>
where
    H: Stable<Target: Lockable<A::Raw, T>>,
{
    /// # Safety
    ///
    /// As for [`Hold::new`].
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    unsafe fn new(handle: H) -> Self {
        Self {
            // SAFETY: the contract.
            hold: unsafe { Hold::new(handle) },
            data: PhantomData,
        }
    }

    #[inline]
    pub(super) fn of(acquired: Acquired<H, A>) -> Self {
        // SAFETY: only a wait that has taken the access makes an `Acquired`, which is consumed.
        unsafe { Self::new(acquired.into_parts().0) }
    }

    /// Takes the lock without waiting, or gives the handle back.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn try_new(handle: H) -> Result<Self, H> {
        if A::try_acquire(handle.guarded().raw()) {
            // SAFETY: just acquired.
            Ok(unsafe { Self::new(handle) })
        } else {
            Err(handle)
        }
    }

    #[inline]
    pub(crate) fn handle(&self) -> &H {
        &self.hold.handle
    }
}

impl<H, A: Access, T: ?Sized> Deref for Whole<H, A, T>
where
    H: Stable<Target: Lockable<A::Raw, T>>,
{
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.hold.held.used();
        // SAFETY: nobody else may write while the access is held.
        unsafe { &*self.handle().guarded().data.get() }
    }
}

impl<H, A: Exclusive, T: ?Sized> DerefMut for Whole<H, A, T>
where
    H: Stable<Target: Lockable<A::Raw, T>>,
{
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.hold.held.used();
        // SAFETY: the access is exclusive, and so is this borrow of it.
        unsafe { &mut *self.handle().guarded().data.get() }
    }
}
