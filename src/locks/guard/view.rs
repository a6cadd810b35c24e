//! The half of a guard that points at the data. Together with the handle, it decides the guard's
//! auto traits and variance.
//!
//! | View | Like | [`Writable`] | [`Shareable`] |
//! |---|---|---|---|
//! | [`All`] | the lock's `T`, reached through the handle | yes | yes |
//! | [`Unique`] | `&mut U` | yes | no |
//! | [`Shared`] | `&U` | no | yes |

use alloc::sync::Arc;
use core::cell::UnsafeCell;
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;

/// A public lock type.
///
/// # Safety
///
/// `data` always returns the same cell. Through a shared borrow of the lock, only holders of the
/// lock's one state machine reach that cell.
pub(crate) unsafe trait Lockable<T: ?Sized> {
    fn data(&self) -> &UnsafeCell<T>;
}

/// A `&` or an `Arc`.
///
/// # Safety
///
/// The target stays the same, and in place, when the handle is moved or cloned.
pub(crate) unsafe trait Stable: Deref {}

// SAFETY: a reference is its target's address.
unsafe impl<L: ?Sized> Stable for &L {}
// SAFETY: the target is on the heap.
unsafe impl<L: ?Sized> Stable for Arc<L> {}

/// A handle that cannot be used for longer than a `U` is valid.
///
/// # Safety
///
/// `U` outlives some lifetime in the handle's type, or is `'static`.
pub(crate) unsafe trait Within<U: ?Sized> {}

// SAFETY: `U` outlives `'a`.
unsafe impl<'a, L: ?Sized, U: ?Sized + 'a> Within<U> for &'a L {}
// SAFETY: `U` is `'static`.
unsafe impl<L: ?Sized, U: ?Sized + 'static> Within<U> for Arc<L> {}

// Soundness rests on the impls of the four traits below, so `guard` does not export them.

/// What a guard with the handle `H` points at.
pub(crate) trait View<H> {
    type Target: ?Sized;

    /// A pointer that is valid while the guard holds its lock.
    fn target(&self, handle: &H) -> *mut Self::Target;
}

/// A view whose pointer may be written through, given an exclusive access.
pub(crate) trait Writable {}

/// A view that stays valid when other readers come in. A [`Unique`] does not: its target may be the
/// inside of a `Cell`, which a reader could change.
pub(crate) trait Shareable {}

/// A view that may be replaced by a view of something inside its target.
///
/// A mapping may return what is valid only as long as the target's type is, such as the referent of
/// a reference in it. The new guard's type does not name that type, so the handle has to bound it.
pub(crate) trait Mappable<H>: View<H> {}

/// All of the lock's data. Guards give `&T`, so they are `Sync` only if `T` is. The handle makes
/// them invariant in `T`.
pub(crate) struct All<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> All<T> {
    pub(super) const NEW: Self = Self(PhantomData);
}

impl<H: Stable<Target: Lockable<T>>, T: ?Sized> View<H> for All<T> {
    type Target = T;

    fn target(&self, handle: &H) -> *mut T {
        handle.data().get()
    }
}

impl<T: ?Sized> Writable for All<T> {}
impl<T: ?Sized> Shareable for All<T> {}
// The handle's type names `T`, and so bounds it.
impl<H: Stable<Target: Lockable<T>>, T: ?Sized> Mappable<H> for All<T> {}
// The data is behind the handle, and is never pinned.
impl<T: ?Sized> Unpin for All<T> {}

/// A `&mut U` without its lifetime: invariant, and with the same auto traits.
pub(crate) struct Unique<U: ?Sized>(NonNull<U>, PhantomData<*mut U>);

impl<U: ?Sized> Unique<U> {
    pub(super) fn new(target: &mut U) -> Self {
        Self(NonNull::from(target), PhantomData)
    }
}

impl<H, U: ?Sized> View<H> for Unique<U> {
    type Target = U;

    fn target(&self, _: &H) -> *mut U {
        self.0.as_ptr()
    }
}

impl<U: ?Sized> Writable for Unique<U> {}
impl<H: Within<U>, U: ?Sized> Mappable<H> for Unique<U> {}
// SAFETY: as for `&mut U`.
unsafe impl<U: ?Sized + Send> Send for Unique<U> {}
// SAFETY: as for `&mut U`.
unsafe impl<U: ?Sized + Sync> Sync for Unique<U> {}

/// A `&U` without its lifetime: covariant, and with the same auto traits.
///
/// A mapping may return what is valid only as long as the lifetimes in `U`, and a supertype can have
/// longer ones. So a guard with no lifetime of its own has to be invariant in `U`.
pub(crate) struct Shared<U: ?Sized>(pub(super) NonNull<U>);

impl<U: ?Sized> Shared<U> {
    pub(super) fn new(target: &U) -> Self {
        Self(NonNull::from(target))
    }
}

impl<H, U: ?Sized> View<H> for Shared<U> {
    type Target = U;

    fn target(&self, _: &H) -> *mut U {
        self.0.as_ptr()
    }
}

impl<U: ?Sized> Shareable for Shared<U> {}
impl<H: Within<U>, U: ?Sized> Mappable<H> for Shared<U> {}
// SAFETY: as for `&U`.
unsafe impl<U: ?Sized + Sync> Send for Shared<U> {}
// SAFETY: as for `&U`.
unsafe impl<U: ?Sized + Sync> Sync for Shared<U> {}
