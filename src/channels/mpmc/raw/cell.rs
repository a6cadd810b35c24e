//! How a message crosses from code that knows its type into the engine, which does not.
//!
//! Generic code puts the message, or room for one, in a [`MessageCell`], and lends the engine an
//! [`ErasedCell`] that points at it. The engine copies the bytes in or out and updates the cell's
//! flag with no foreign code in between. So whenever a panic can unwind, each message has exactly
//! one owner that will drop it.

use core::cell::UnsafeCell;
use core::marker::{PhantomData, PhantomPinned};
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use crate::sys::Cell;

/// An `Option<T>` that the engine can fill and empty through an [`ErasedCell`].
pub(super) struct MessageCell<T> {
    is_full: Cell<bool>,
    message: UnsafeCell<MaybeUninit<T>>,
    /// A queued offer points at its cell, so the compiler must not take a `&mut` to it as unique.
    _pinned: PhantomPinned,
}

// SAFETY: no method of the public futures reaches their cell through a shared reference.
unsafe impl<T> Sync for MessageCell<T> {}

impl<T> core::panic::UnwindSafe for MessageCell<T> {}
impl<T> core::panic::RefUnwindSafe for MessageCell<T> {}

impl<T> MessageCell<T> {
    pub(super) fn empty() -> Self {
        Self {
            is_full: Cell::new(false),
            message: UnsafeCell::new(MaybeUninit::uninit()),
            _pinned: PhantomPinned,
        }
    }

    pub(super) fn holding(message: T) -> Self {
        Self {
            is_full: Cell::new(true),
            message: UnsafeCell::new(MaybeUninit::new(message)),
            _pinned: PhantomPinned,
        }
    }

    /// # Safety
    ///
    /// The result is given only to a channel of `T`. While the cell is queued as an offer, when
    /// another thread may take the message, the caller does not read or write through the result.
    pub(super) unsafe fn erase(&self) -> ErasedCell<'_> {
        // SAFETY: the pointer is to a field, with room for a `T`, which `is_full` describes.
        unsafe { ErasedCell::new(&self.is_full, self.message.get().cast()) }
    }

    /// Moves the message out. If the cell was offered, its waiter has to leave the queue first, as
    /// [`Offer::new`](super::rendezvous::Offer::new) requires.
    #[inline]
    pub(super) fn take(&self) -> Option<T> {
        if self.is_full.replace(false) {
            // SAFETY: the cell was full, and now counts as empty.
            Some(unsafe { self.message.get().cast::<T>().read() })
        } else {
            None
        }
    }
}

impl<T> Drop for MessageCell<T> {
    #[inline]
    fn drop(&mut self) {
        if const { core::mem::needs_drop::<T>() } && self.is_full.get() {
            // SAFETY: the cell is full.
            unsafe { self.message.get().cast::<T>().drop_in_place() };
        }
    }
}

/// A borrowed [`MessageCell`] of the channel's message type.
#[derive(Clone, Copy)]
pub(super) struct ErasedCell<'a> {
    /// Not a reference, because an offer's sender may free its cell as soon as it has been woken.
    is_full: NonNull<Cell<bool>>,
    message: *mut u8,
    _borrow: PhantomData<&'a Cell<bool>>,
}

impl<'a> ErasedCell<'a> {
    /// # Safety
    ///
    /// For `'a`, `message` has room for one message of the channel that gets the result, and holds
    /// one exactly while `is_full` is set.
    pub(super) unsafe fn new(is_full: &'a Cell<bool>, message: *mut u8) -> Self {
        Self {
            is_full: NonNull::from(is_full),
            message,
            _borrow: PhantomData,
        }
    }

    #[inline(always)]
    fn flag(&self) -> &Cell<bool> {
        // SAFETY: the cell is borrowed.
        unsafe { self.is_full.as_ref() }
    }

    #[inline(always)]
    pub(super) fn has_message(self) -> bool {
        self.flag().get()
    }

    /// Moves the message of `size` bytes to `target`.
    ///
    /// # Safety
    ///
    /// The cell is full, and `target` is another place with room for its message.
    #[inline(always)]
    pub(super) unsafe fn empty_into(self, target: *mut u8, size: usize) {
        // SAFETY: the caller has promised that both places are valid and distinct.
        unsafe { core::ptr::copy_nonoverlapping(self.message, target, size) };
        self.flag().set(false);
    }

    /// Moves in the message of `size` bytes at `source`. Any message that the cell held is leaked.
    ///
    /// # Safety
    ///
    /// `source` is another place, and holds a message that the caller does not use again.
    #[inline(always)]
    pub(super) unsafe fn fill_from(self, source: *const u8, size: usize) {
        // SAFETY: the caller has promised that both places are valid and distinct.
        unsafe { core::ptr::copy_nonoverlapping(source, self.message, size) };
        self.flag().set(true);
    }

    /// Moves the message, if there is one, to `target`.
    ///
    /// # Safety
    ///
    /// `size` is that of a message, and `target` is another cell.
    pub(super) unsafe fn move_to(self, target: ErasedCell<'_>, size: usize) {
        if self.flag().replace(false) {
            // SAFETY: the cells are distinct, and this one was full and now counts as empty.
            unsafe { target.fill_from(self.message, size) };
        }
    }
}
