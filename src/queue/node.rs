//! The part of a waiting future that the queue points at.

use core::marker::PhantomPinned;
use core::mem::ManuallyDrop;
use core::ptr::NonNull;
use core::task::Waker;

use crate::sys::atomic::{AtomicU8, Ordering};
use crate::sys::{Cell, UnsafeCell};

/// Why a waiter was woken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signal {
    /// What it waits for may be there. It owns nothing, and has to try again.
    Retry,
    /// What it waits for was handed to it.
    Granted,
    /// Everyone was woken: by a close, or a broadcast.
    All,
}

/// Where a waiter stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Idle,
    Queued,
    /// Out of the queue, with a signal that it has not consumed.
    Woken(Signal),
}

/// A [`Status`] as stored, with the flag of a woken node that is still linked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Mark(u8);

impl Mark {
    pub(super) const IDLE: Self = Self(0);
    pub(super) const QUEUED: Self = Self(Self::LINKED);
    const LINKED: u8 = 1;

    #[inline]
    pub(super) fn woken(signal: Signal) -> Self {
        Self((signal as u8 + 1) << 1)
    }

    /// Woken, but waiting in an overflow ring for its waker to be collected.
    pub(super) fn due(signal: Signal) -> Self {
        Self(Self::woken(signal).0 + Self::LINKED)
    }

    #[inline]
    pub(super) fn is_linked(self) -> bool {
        self.0 & Self::LINKED != 0
    }

    #[inline]
    pub(super) fn is_due(self) -> bool {
        self.is_linked() && self != Self::QUEUED
    }

    #[inline]
    pub(super) fn unlinked(self) -> Self {
        Self(self.0 & !Self::LINKED)
    }

    #[inline]
    pub(super) fn status(self) -> Status {
        match self.0 {
            0 => Status::Idle,
            1 => Status::Queued,
            2 | 3 => Status::Woken(Signal::Retry),
            4 | 5 => Status::Woken(Signal::Granted),
            _ => Status::Woken(Signal::All),
        }
    }
}

/// A pointer to a [`Link`] that may also reach the [`Node`] round it.
pub(super) type LinkPtr = NonNull<Link>;

/// A node without its payload. The module above says who may touch which field when.
pub(super) struct Link {
    pub(super) prev: Cell<Option<LinkPtr>>,
    pub(super) next: Cell<Option<LinkPtr>>,
    /// Dropped by hand, so that a future that never queued has nothing to drop.
    pub(super) waker: UnsafeCell<ManuallyDrop<Option<Waker>>>,
    pub(super) lane: Cell<u8>,
    pub(super) mark: AtomicMark,
    _pinned: PhantomPinned,
}

impl Link {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            prev: Cell::new(None),
            next: Cell::new(None),
            waker: UnsafeCell::new(ManuallyDrop::new(None)),
            lane: Cell::new(0),
            mark: AtomicMark(AtomicU8::new(Mark::IDLE.0)),
            _pinned: PhantomPinned,
        }
    }

    /// # Safety
    ///
    /// The caller has the right to the node's fields.
    #[inline]
    pub(super) unsafe fn replace_waker(&self, waker: Option<Waker>) -> Option<Waker> {
        // SAFETY: by the contract, nobody else is using the field.
        core::mem::replace(unsafe { &mut **self.waker.get() }, waker)
    }

    /// # Safety
    ///
    /// The caller has the right to the node's fields.
    #[inline]
    pub(super) unsafe fn waker(&self) -> Option<&Waker> {
        // SAFETY: by the contract, nobody else is using the field.
        unsafe { (**self.waker.get()).as_ref() }
    }
}

/// The one field of a node that is read without the lock.
pub(super) struct AtomicMark(AtomicU8);

impl AtomicMark {
    #[inline]
    pub(super) fn load(&self, order: Ordering) -> Mark {
        Mark(self.0.load(order))
    }

    #[inline]
    pub(super) fn store(&self, mark: Mark, order: Ordering) {
        self.0.store(mark.0, order);
    }
}

/// A link and its payload. The link comes first, so that a pointer to one is a pointer to both.
#[repr(C)]
pub(super) struct Node<P> {
    pub(super) link: Link,
    pub(super) payload: UnsafeCell<P>,
}

// SAFETY: the links are followed only under the queue's lock; the rest is a waker and the payload.
unsafe impl<P: Send> Send for Node<P> {}
// SAFETY: a shared reference to a waiter reads only the atomic mark.
unsafe impl<P> Sync for Node<P> {}

impl<P> core::panic::UnwindSafe for Node<P> {}
impl<P> core::panic::RefUnwindSafe for Node<P> {}

impl<P> Node<P> {
    #[inline]
    pub(super) fn new(payload: P) -> Self {
        Self {
            link: Link::new(),
            payload: UnsafeCell::new(payload),
        }
    }

    #[inline]
    pub(super) fn as_link(&self) -> LinkPtr {
        NonNull::from(self).cast()
    }

    /// # Safety
    ///
    /// `link` came from [`Node::as_link`] on a node of this type, and the caller has the right to
    /// its fields for `'a`.
    #[inline]
    pub(super) unsafe fn payload<'a>(link: LinkPtr) -> &'a mut P {
        // SAFETY: the contract.
        unsafe { &mut *(*link.cast::<Self>().as_ptr()).payload.get() }
    }
}
