//! Wakers chosen under the lock and woken after it.
//!
//! A locked section may choose any number of waiters, all in one step and without allocating. The
//! first [`BATCH`] give up their wakers at once. The rest are marked *due* and moved to a ring whose
//! anchor is on the waking thread's stack; their wakers are collected a batch at a time. Nobody
//! joins the ring later, so a wake-all leaves out those who arrive during it.

use core::cell::{Cell, UnsafeCell};
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::task::Waker;

use super::node::{Link, LinkPtr, Mark, Signal};
use crate::sys::atomic::Ordering::{Relaxed, Release};
use crate::sys::{Defer, ShortLock};

/// Small under loom, so that models reach the ring.
const BATCH: usize = if cfg!(wakeline_loom) { 1 } else { 64 };

pub(super) struct Wakeups {
    /// The first `len` are initialised, except for those before `woken`.
    batch: UnsafeCell<MaybeUninit<[Waker; BATCH]>>,
    len: Cell<usize>,
    woken: Cell<usize>,
    /// Initialised when `overflowed`. Its links are guarded by the queue's lock.
    anchor: UnsafeCell<MaybeUninit<Link>>,
    overflowed: Cell<bool>,
}

impl Wakeups {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            batch: UnsafeCell::new(MaybeUninit::uninit()),
            len: Cell::new(0),
            woken: Cell::new(0),
            anchor: UnsafeCell::new(MaybeUninit::uninit()),
            overflowed: Cell::new(false),
        }
    }

    /// Gives `node` its signal, and notes it for waking.
    ///
    /// # Safety
    ///
    /// The queue's lock is held; `node` is marked as queued but was just removed from its lane; and
    /// `self` is delivered with that lock before it is moved or dropped.
    #[inline]
    pub(super) unsafe fn add(&self, node: LinkPtr, signal: Signal) {
        // SAFETY: the contract.
        unsafe {
            if self.len.get() == BATCH {
                self.add_to_ring(node, signal);
            } else {
                self.collect(node, Mark::woken(signal));
            }
        }
    }

    /// Takes the waker of `node` and gives the node back to its future.
    ///
    /// # Safety
    ///
    /// The lock is held, `node` is marked as linked but is in no list, and the batch has room.
    #[inline]
    unsafe fn collect(&self, node: LinkPtr, mark: Mark) {
        // SAFETY: the node is ours until the store, after which it may be freed and is not touched.
        unsafe {
            if let Some(waker) = node.as_ref().replace_waker(None) {
                self.slot(self.len.get()).write(waker);
                self.len.set(self.len.get() + 1);
            }
            (*node.as_ptr()).mark.store(mark, Release);
        }
    }

    #[inline]
    fn slot(&self, index: usize) -> *mut Waker {
        self.batch.get().cast::<Waker>().wrapping_add(index)
    }

    fn anchor(&self) -> LinkPtr {
        NonNull::from(&self.anchor).cast()
    }

    /// # Safety
    ///
    /// As for [`Wakeups::add`].
    #[cold]
    unsafe fn add_to_ring(&self, node: LinkPtr, signal: Signal) {
        let anchor = self.anchor();
        // SAFETY: the anchor is initialised before it is read, and outlives the ring, which
        // `deliver` empties. The lock guards all the links.
        unsafe {
            if !self.overflowed.replace(true) {
                anchor.write(Link::new());
                connect(Some(anchor), Some(anchor));
            }
            connect(anchor.as_ref().prev.get(), Some(node));
            connect(Some(node), Some(anchor));
            node.as_ref().mark.store(Mark::due(signal), Relaxed);
        }
    }

    /// Wakes everyone who was added. `lock` is the queue's, and is not held.
    #[inline]
    pub(super) fn deliver(&self, lock: &ShortLock) {
        // The ring is used only once the batch is full.
        match self.len.get() {
            0 => {}
            // SAFETY: the slot is initialised, and nothing reads it again.
            1 if !self.overflowed.get() => unsafe { self.slot(0).read() }.wake(),
            _ => self.deliver_many(lock),
        }
    }

    #[inline(never)]
    fn deliver_many(&self, lock: &ShortLock) {
        // If a waker panics, the rest are woken while unwinding.
        let rest = Defer(|| {
            while let Some(waker) = self.next(lock) {
                wake_while_unwinding(waker);
            }
        });
        while let Some(waker) = self.next(lock) {
            waker.wake();
        }
        drop(rest);
    }

    #[inline]
    fn next(&self, lock: &ShortLock) -> Option<Waker> {
        if self.woken.get() == self.len.get() && self.overflowed.get() {
            self.refill(lock);
        }
        let index = self.woken.get();
        (index < self.len.get()).then(|| {
            self.woken.set(index + 1);
            // SAFETY: the slot is initialised, and now counts as read.
            unsafe { self.slot(index).read() }
        })
    }

    /// Moves wakers from the ring to the batch, which is spent.
    #[cold]
    fn refill(&self, lock: &ShortLock) {
        self.woken.set(0);
        self.len.set(0);
        let anchor = self.anchor();
        let _held = lock.lock();
        // SAFETY: the ring has overflowed, so the anchor is initialised; the lock is held; the
        // nodes in the ring are alive, and due.
        unsafe {
            while let Some(node) = anchor.as_ref().next.get().filter(|&next| next != anchor) {
                if self.len.get() == BATCH {
                    return;
                }
                let mark = leave_ring(node);
                self.collect(node, mark);
            }
        }
        self.overflowed.set(false);
    }
}

/// Unlinks a due node, and returns the mark that it should now get.
///
/// # Safety
///
/// The queue's lock is held, and `node` is due.
pub(super) unsafe fn leave_ring(node: LinkPtr) -> Mark {
    // SAFETY: a due node is in a ring, whose members are alive.
    unsafe {
        let node = node.as_ref();
        connect(node.prev.get(), node.next.get());
        node.mark.load(Relaxed).unlinked()
    }
}

/// # Safety
///
/// The queue's lock is held, and both links are alive.
unsafe fn connect(first: Option<LinkPtr>, second: Option<LinkPtr>) {
    if let (Some(before), Some(after)) = (first, second) {
        // SAFETY: the contract.
        unsafe {
            before.as_ref().next.set(second);
            after.as_ref().prev.set(first);
        }
    }
}

/// Only one panic can leave a call, so with `std` any further ones end here instead of aborting.
fn wake_while_unwinding(waker: Waker) {
    #[cfg(feature = "std")]
    let _ = std::panic::catch_unwind(core::panic::AssertUnwindSafe(|| waker.wake()));
    #[cfg(not(feature = "std"))]
    waker.wake();
}
