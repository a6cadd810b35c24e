//! The half of a guard that keeps the lock locked.

use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ptr;

use super::Guard;
use crate::diagnostics::Held;
use crate::locks::access::Access;
use crate::queue::{Handle, HasProtocol, Protocol};
use crate::sys::impl_deref;

/// The proof that the lock behind `H` is held with the access `A`. Dropping it releases the lock.
pub(crate) struct Hold<H: Handle<A::Raw>, A: Access> {
    pub(super) handle: H,
    /// The stall report's record of this holder.
    pub(super) held: Held,
    access: PhantomData<fn() -> A>,
}

impl<H: Handle<A::Raw>, A: Access> Hold<H, A> {
    /// # Safety
    ///
    /// The caller has acquired this access, and leaves its release to the hold.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) unsafe fn new(handle: H) -> Self {
        Self {
            held: Held::new::<H>((*handle).protocol().identity(), A::NEED),
            handle,
            access: PhantomData,
        }
    }

    /// Changes the type of the handle or of the access, without touching the lock.
    ///
    /// # Safety
    ///
    /// `new_handle` leads to the same state machine. By the time that the result is used or dropped,
    /// the caller holds `B` in place of `A`.
    pub(super) unsafe fn convert<G, B>(self, new_handle: impl FnOnce(H) -> G) -> Hold<G, B>
    where
        G: Handle<A::Raw>,
        B: Access<Raw = A::Raw>,
    {
        let this = ManuallyDrop::new(self);
        // SAFETY: the old hold is never dropped, so each field is moved out once.
        let (handle, held) = unsafe { (ptr::read(&this.handle), ptr::read(&this.held)) };
        Hold {
            handle: new_handle(handle),
            held: held.changed_to(B::NEED),
            access: PhantomData,
        }
    }

    /// `view` must point into the data of this hold's lock.
    pub(super) fn with_view<V>(self, view: V) -> Guard<H, A, V> {
        Guard { view, hold: self }
    }
}

// Lets a hold be the handle of a waiter, which then releases the lock only after leaving the queue.
impl_deref!([H: Handle<A::Raw>, A: Access] Hold<H, A> => H::Target, |self| &self.handle);

impl<H: Handle<A::Raw>, A: Access> Drop for Hold<H, A> {
    #[inline]
    fn drop(&mut self) {
        A::release((*self.handle).protocol());
    }
}
