//! How a message crosses from code that knows its type into the engine, which does not.

use core::cell::UnsafeCell;
use core::marker::{PhantomData, PhantomPinned};
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use crate::sys::Cell;

/// An `Option<T>` that the engine can fill and empty through an [`Envelope`].
pub(super) struct Parcel<T> {
    is_full: Cell<bool>,
    message: UnsafeCell<MaybeUninit<T>>,
    /// An offer points at its parcel, so a `&mut` to one must not claim to be unique.
    _pinned: PhantomPinned,
}

// SAFETY: the public futures give a shared reference no way to reach their parcel.
unsafe impl<T> Sync for Parcel<T> {}

impl<T> core::panic::UnwindSafe for Parcel<T> {}
impl<T> core::panic::RefUnwindSafe for Parcel<T> {}

impl<T> Parcel<T> {
    #[inline]
    pub(super) fn empty() -> Self {
        Self {
            is_full: Cell::new(false),
            message: UnsafeCell::new(MaybeUninit::uninit()),
            _pinned: PhantomPinned,
        }
    }

    #[inline]
    pub(super) fn holding(message: T) -> Self {
        Self {
            is_full: Cell::new(true),
            message: UnsafeCell::new(MaybeUninit::new(message)),
            _pinned: PhantomPinned,
        }
    }

    /// # Safety
    ///
    /// The envelope is given only to a channel of `T`, and is not used while another thread may
    /// take the message: that is, while it is queued as a rendezvous's offer.
    #[inline]
    pub(super) unsafe fn envelope(&self) -> Envelope<'_> {
        // SAFETY: the pointer is to a field, with room for a `T`, which `is_full` describes.
        unsafe { Envelope::new(&self.is_full, self.message.get().cast()) }
    }

    /// Moves the message out. An offer's waiter has to leave the queue first, as [`Offer::new`]
    /// requires of the parcel's owner.
    ///
    /// [`Offer::new`]: super::rendezvous::Offer::new
    #[inline]
    pub(super) fn take(&self) -> Option<T> {
        if self.is_full.replace(false) {
            // SAFETY: the parcel was full, and now counts as empty.
            Some(unsafe { self.message.get().cast::<T>().read() })
        } else {
            None
        }
    }
}

impl<T> Drop for Parcel<T> {
    #[inline]
    fn drop(&mut self) {
        if const { core::mem::needs_drop::<T>() } && self.is_full.get() {
            // SAFETY: the parcel is full.
            unsafe { self.message.get().cast::<T>().drop_in_place() };
        }
    }
}

/// A borrowed [`Parcel`] of the channel's message type.
#[derive(Clone, Copy)]
pub(super) struct Envelope<'a> {
    // Not a reference, as an offer's sender may free its parcel as soon as it has been emptied.
    is_full: NonNull<Cell<bool>>,
    message: *mut u8,
    _borrow: PhantomData<&'a Cell<bool>>,
}

impl<'a> Envelope<'a> {
    /// # Safety
    ///
    /// For `'a`, `message` has room for one message of the channel that gets the envelope, and holds
    /// one exactly while `is_full` is set.
    #[inline]
    pub(super) unsafe fn new(is_full: &'a Cell<bool>, message: *mut u8) -> Self {
        Self {
            is_full: NonNull::from(is_full),
            message,
            _borrow: PhantomData,
        }
    }

    /// # Safety
    ///
    /// The result is used only while the parcel lives, and by one thread at a time.
    pub(super) unsafe fn unbound(self) -> Envelope<'static> {
        Envelope {
            is_full: self.is_full,
            message: self.message,
            _borrow: PhantomData,
        }
    }

    #[inline(always)]
    fn flag(&self) -> &Cell<bool> {
        // SAFETY: the parcel is borrowed.
        unsafe { self.is_full.as_ref() }
    }

    #[inline(always)]
    pub(super) fn is_full(self) -> bool {
        self.flag().get()
    }

    /// Moves the message of `size` bytes to `target`.
    ///
    /// # Safety
    ///
    /// The envelope is full, and `target` is another place with room for its message.
    #[inline(always)]
    pub(super) unsafe fn empty_into(self, target: *mut u8, size: usize) {
        // SAFETY: the contract.
        unsafe { core::ptr::copy_nonoverlapping(self.message, target, size) };
        self.flag().set(false);
    }

    /// Moves in the message of `size` bytes at `source`. Any message that it held is leaked.
    ///
    /// # Safety
    ///
    /// `source` is another place, and holds a message that the caller now gives up.
    #[inline(always)]
    pub(super) unsafe fn fill_from(self, source: *const u8, size: usize) {
        // SAFETY: the contract.
        unsafe { core::ptr::copy_nonoverlapping(source, self.message, size) };
        self.flag().set(true);
    }

    /// Moves the message, if there is one, to another parcel.
    ///
    /// # Safety
    ///
    /// `size` is that of a message, and `target` is of another parcel.
    #[inline]
    pub(super) unsafe fn move_to(self, target: Envelope<'_>, size: usize) {
        if self.flag().replace(false) {
            // SAFETY: the contract, and this envelope now counts as empty.
            unsafe { target.fill_from(self.message, size) };
        }
    }
}
