//! The part of a waiting future that the queue points at.
//!
//! A [`Node`] begins *detached*: it knows no queue, and its [`Link`] is uninitialised. The first
//! time that its future needs the queue, the node is *attached* to it. Attached does not mean
//! linked: the node's [`Mark`] says whether it is in a list. The parent module says who may touch
//! which field.

use core::marker::PhantomPinned;
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::task::Waker;

use crate::diagnostics::Trace;
use crate::sys::atomic::{AtomicU8, Ordering};
use crate::sys::coop::Refusals;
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

/// A [`Status`] as stored.
///
/// | Bit | Meaning |
/// |---|---|
/// | 0 | the node is linked: in a lane or, if it also has a signal, in an overflow ring |
/// | 1 and 2 | the [`Signal`] plus one, or zero if it has none |
/// | 3 | the node is in a lane, and was woken early |
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Mark(u8);

impl Mark {
    pub(super) const IDLE: Self = Self(0);
    pub(super) const QUEUED: Self = Self(Self::LINKED);
    /// Queued, but without its waker, which was taken for an [early wake-up](super::ahead).
    pub(super) const ALERTED: Self = Self(Self::LINKED | 8);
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
    pub(super) fn is_in_lane(self) -> bool {
        self == Self::QUEUED || self == Self::ALERTED
    }

    #[inline]
    pub(super) fn is_due(self) -> bool {
        self.is_linked() && !self.is_in_lane()
    }

    #[inline]
    pub(super) fn unlinked(self) -> Self {
        Self(self.0 & !Self::LINKED)
    }

    #[inline]
    pub(super) fn status(self) -> Status {
        match self.0 {
            0 => Status::Idle,
            1 | 9 => Status::Queued,
            2 | 3 => Status::Woken(Signal::Retry),
            4 | 5 => Status::Woken(Signal::Granted),
            _ => Status::Woken(Signal::All),
        }
    }
}

/// A pointer to a [`Link`] that may also reach the [`Node`] round it.
pub(super) type LinkPtr = NonNull<Link>;

/// A node without its payload.
pub(crate) struct Link {
    pub(super) prev: Cell<Option<LinkPtr>>,
    pub(super) next: Cell<Option<LinkPtr>>,
    /// Only the future writes these bytes, and whoever takes the waker leaves them as they are. So
    /// the future can compare its waker with the stored one without the lock.
    waker: core::cell::UnsafeCell<MaybeUninit<Waker>>,
    has_waker: Cell<bool>,
    pub(super) lane: Cell<u8>,
    pub(super) mark: AtomicMark,
    // These two are here to fill padding. Unlike the rest, they are initialised for as long as the
    // node lives.
    refusals: Refusals,
    pub(super) trace: Trace,
}

impl Link {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            prev: Cell::new(None),
            next: Cell::new(None),
            waker: core::cell::UnsafeCell::new(MaybeUninit::uninit()),
            has_waker: Cell::new(false),
            lane: Cell::new(0),
            mark: AtomicMark(AtomicU8::new(Mark::IDLE.0)),
            refusals: Refusals::new(),
            trace: Trace::nowhere(),
        }
    }

    /// # Safety
    ///
    /// The caller has the right to the node's fields.
    #[inline]
    pub(super) unsafe fn replace_waker(&self, waker: Option<Waker>) -> Option<Waker> {
        let slot = self.waker.get().cast::<Waker>();
        // SAFETY: the contract, and `has_waker` says whether the slot holds a waker.
        unsafe {
            let old = self.has_waker.replace(waker.is_some()).then(|| slot.read());
            // Taking the waker writes nothing, so it cannot race with `joined_with`.
            if let Some(waker) = waker {
                slot.write(waker);
            }
            old
        }
    }

    /// Whether the waker that the node last stored is `waker`, even if it has been taken since.
    ///
    /// # Safety
    ///
    /// The caller is the node's future, and has just seen it marked `QUEUED`. If the waker has been
    /// taken since, then that wake-up is still to reach the task.
    #[inline]
    pub(super) unsafe fn joined_with(&self, waker: &Waker) -> bool {
        // SAFETY: a node joins with a waker, and other threads only read its bytes. `will_wake`
        // compares two addresses, and follows neither.
        unsafe { (*self.waker.get()).assume_init_ref() }.will_wake(waker)
    }

    /// # Safety
    ///
    /// The caller has the right to the node's fields.
    #[inline]
    pub(super) unsafe fn waker(&self) -> Option<&Waker> {
        // SAFETY: the contract, and `has_waker` says that the slot holds a waker.
        (self.has_waker.get()).then(|| unsafe { (*self.waker.get()).assume_init_ref() })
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

/// The `queue` of a detached node: an odd address, which no queue has. It is not null, because the
/// compiler would then merge the stores of a new node, and zero the uninitialised link too.
const DETACHED: NonNull<()> = NonNull::dangling();

/// A link and its payload. The link comes first, so that a pointer to one is a pointer to both.
///
/// Most futures never queue. Their link is never initialised, so they are cheap to make and drop.
#[repr(C)]
pub(super) struct Node<P> {
    /// Initialised while the node is attached.
    link: core::cell::UnsafeCell<MaybeUninit<Link>>,
    /// The queue that the node is attached to. Only the future touches this field.
    queue: core::cell::Cell<NonNull<()>>,
    pub(super) payload: UnsafeCell<P>,
    _pinned: PhantomPinned,
}

// SAFETY: the links are followed only under the queue's lock, and `queue` stands for a borrow from
// the waiter's handle, whose own bounds decide. The rest is a waker and the payload.
unsafe impl<P: Send> Send for Node<P> {}
// SAFETY: of its node, a shared reference to a waiter reaches only `refusals`, which is atomic.
unsafe impl<P> Sync for Node<P> {}

impl<P> core::panic::UnwindSafe for Node<P> {}
impl<P> core::panic::RefUnwindSafe for Node<P> {}

impl<P> Node<P> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(payload: P) -> Self {
        let mut link = MaybeUninit::<Link>::uninit();
        // SAFETY: it writes two fields, within the link.
        unsafe {
            (&raw mut (*link.as_mut_ptr()).refusals).write(Refusals::new());
            (&raw mut (*link.as_mut_ptr()).trace).write(Trace::here());
        }
        Self {
            link: core::cell::UnsafeCell::new(link),
            queue: core::cell::Cell::new(DETACHED),
            payload: UnsafeCell::new(payload),
            _pinned: PhantomPinned,
        }
    }

    /// The borrow must end before [`Node::attach`].
    pub(super) fn trace(&self) -> &Trace {
        // SAFETY: this field is always initialised, and no reference to the others is made.
        unsafe { &(*self.link.get().cast::<Link>()).trace }
    }

    pub(super) fn refusals(&self) -> &Refusals {
        // SAFETY: as in `trace`.
        unsafe { &(*self.link.get().cast::<Link>()).refusals }
    }

    /// The link, if the node is attached.
    #[inline]
    pub(super) fn link(&self) -> Option<&Link> {
        // SAFETY: the node is attached.
        (self.queue.get() != DETACHED).then(|| unsafe { self.attached_link() })
    }

    /// # Safety
    ///
    /// The node is attached.
    pub(super) unsafe fn attached_link(&self) -> &Link {
        // SAFETY: the link was initialised when the node was attached.
        unsafe { (*self.link.get()).assume_init_ref() }
    }

    #[inline]
    pub(super) fn mark(&self, order: Ordering) -> Mark {
        self.link().map_or(Mark::IDLE, |link| link.mark.load(order))
    }

    /// Attaches a detached node to `queue`. Returns the queue that the node is attached to.
    ///
    /// # Safety
    ///
    /// The caller is the node's future, and holds no link from before the last `detach`.
    #[inline]
    pub(super) unsafe fn attach(&self, queue: NonNull<()>) -> NonNull<()> {
        if self.queue.get() == DETACHED {
            // SAFETY: nobody else knows of a detached node. The two fields that are
            // always initialised are moved into their own places.
            unsafe {
                let trace = core::ptr::read(self.trace());
                let refusals = core::ptr::read(self.refusals());
                (*self.link.get()).write(Link {
                    refusals,
                    trace,
                    ..Link::new()
                });
            }
            self.queue.set(queue);
        }
        self.queue.get()
    }

    /// Makes the node as new, and returns its waker.
    ///
    /// # Safety
    ///
    /// The caller is the node's future, and the node is not linked.
    #[inline]
    pub(super) unsafe fn detach(&self) -> Option<Waker> {
        // SAFETY: the contract.
        let waker = unsafe { self.link()?.replace_waker(None) };
        self.queue.set(DETACHED);
        waker
    }

    pub(super) fn as_link(&self) -> LinkPtr {
        NonNull::from(self).cast()
    }

    /// # Safety
    ///
    /// `link` came from [`Node::as_link`] on a node of this type, and the caller has the right to
    /// its fields for `'a`.
    pub(super) unsafe fn payload<'a>(link: LinkPtr) -> &'a mut P {
        // SAFETY: the contract.
        unsafe { &mut *(*link.cast::<Self>().as_ptr()).payload.get() }
    }
}
