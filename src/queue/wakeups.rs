//! Wakers chosen under the lock and woken after it.
//!
//! A critical section may choose any number of waiters, all in one step and without allocating. The
//! first [`BATCH`] give up their wakers at once. The rest are marked *due* and moved to a ring whose
//! anchor is on the waking thread's stack; their wakers are collected a batch at a time. Nobody
//! joins the ring later, so a wake-all leaves out those who arrive during it.
//!
//! The ring is circular so that a due node can unlink itself, under the queue's lock, without
//! knowing where the anchor is. Its future may do that at any time, when it is polled or dropped.

use core::cell::{Cell, UnsafeCell};
use core::mem::MaybeUninit;
use core::ops::Range;
use core::ptr::NonNull;
use core::task::Waker;

use super::node::{Link, LinkPtr, Mark, Signal};
use crate::sys::atomic::Ordering::{Relaxed, Release};
use crate::sys::{ShortLock, unwind};

const BATCH: usize = 64;

/// How much of the batch is used: little under loom, so that models reach the ring.
#[inline(always)]
fn batch_size() -> usize {
    #[cfg(wakeline_loom)]
    return 1 + usize::from(super::ahead::forced::DEPTH.get().unwrap_or(0));
    #[cfg(not(wakeline_loom))]
    BATCH
}

pub(super) struct Wakeups {
    /// How many waiters were added. Those beyond [`BATCH`] are in the ring.
    added: Cell<usize>,
    batch: [UnsafeCell<MaybeUninit<Waker>>; BATCH],
    /// Initialised once the batch overflows. Its links are guarded by the queue's lock.
    anchor: UnsafeCell<MaybeUninit<Link>>,
}

impl Wakeups {
    /// Writes only the count. The compiler would turn a constructor into zeroing the whole batch.
    #[inline]
    pub(super) fn init(space: &mut MaybeUninit<Self>) -> &Self {
        // SAFETY: the other fields need no initialising.
        unsafe {
            (&raw mut (*space.as_mut_ptr()).added).write(Cell::new(0));
            space.assume_init_ref()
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
        // SAFETY: the contract. After the store of a woken mark, the node is not touched.
        unsafe {
            node.as_ref().trace.woken(signal == Signal::Granted);
            if node.as_ref().waker().is_none() {
                // The waiter was woken early and has stored no waker since, so its task will look.
                return (*node.as_ptr()).mark.store(Mark::woken(signal), Release);
            }
            let index = self.added.replace(self.added.get() + 1);
            if index < batch_size() {
                self.collect(index, node, Mark::woken(signal));
            } else {
                self.add_to_ring(index == batch_size(), node, signal);
            }
        }
    }

    /// Notes `node` for an early wake-up, unless it has had one or the batch is full.
    ///
    /// # Safety
    ///
    /// As for [`Wakeups::add`], except that `node` is still in its lane.
    #[inline]
    pub(super) unsafe fn alert(&self, node: LinkPtr) {
        let index = self.added.get();
        // SAFETY: the contract. The batch holds a waker at each index below `added`.
        unsafe {
            if index < batch_size() && node.as_ref().waker().is_some() {
                self.added.set(index + 1);
                self.collect(index, node, Mark::ALERTED);
                // tokio first runs the task that was woken last. After several grants that has to
                // be a holder, or the alerted task would spin while the holders wait for its worker.
                if index >= 2 {
                    core::ptr::swap(self.batch[index].get(), self.batch[index - 1].get());
                }
            }
        }
    }

    /// Moves the waker of `node` to the batch. A woken `mark` gives the node back to its future.
    ///
    /// # Safety
    ///
    /// The lock is held, and `node` has a waker. It is in a list only if `mark` says so.
    #[inline]
    unsafe fn collect(&self, index: usize, node: LinkPtr, mark: Mark) {
        // SAFETY: the node is ours until the store, after which it may be freed and is not touched.
        unsafe {
            let waker = node.as_ref().replace_waker(None).unwrap_unchecked();
            (*self.batch[index].get()).write(waker);
            (*node.as_ptr()).mark.store(mark, Release);
        }
    }

    /// # Safety
    ///
    /// A waker was collected at `index`, and has not been taken since.
    #[inline]
    unsafe fn take(&self, index: usize) -> Waker {
        // SAFETY: the contract.
        unsafe { (*self.batch[index].get()).assume_init_read() }
    }

    fn anchor(&self) -> LinkPtr {
        NonNull::from(&self.anchor).cast()
    }

    /// # Safety
    ///
    /// As for [`Wakeups::add`].
    #[cold]
    unsafe fn add_to_ring(&self, is_first: bool, node: LinkPtr, signal: Signal) {
        let anchor = self.anchor();
        // SAFETY: the anchor is initialised before it is read, and outlives the ring, which
        // `deliver` empties. The lock guards all the links.
        unsafe {
            if is_first {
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
        if self.added.get() > 0 {
            // The woken tasks probably need this core, so this thread's next spin should be short.
            crate::sys::spin::note_wake_up(core::ptr::from_ref(lock).addr());
        }
        match self.added.get() {
            0 => {}
            // SAFETY: the one waker was collected, and nothing takes it again.
            1 => wake(unsafe { self.take(0) }),
            _ => self.deliver_many(lock),
        }
    }

    #[inline(never)]
    fn deliver_many(&self, lock: &ShortLock) {
        let added = self.added.get();
        let delivery = Delivery {
            wakeups: self,
            lock,
            collected: 0..added.min(batch_size()),
            has_ring: added > batch_size(),
        };
        unwind::for_each(delivery, wake);
    }
}

/// The wakers that are still to be woken.
struct Delivery<'a> {
    wakeups: &'a Wakeups,
    lock: &'a ShortLock,
    collected: Range<usize>,
    has_ring: bool,
}

impl Delivery<'_> {
    /// Moves wakers from the ring to the batch, which is spent.
    #[cold]
    fn refill(&mut self) {
        self.collected = 0..0;
        let anchor = self.wakeups.anchor();
        let _held = self.lock.lock();
        // SAFETY: there is a ring, so the anchor is initialised; the lock is held; the nodes in the
        // ring are alive, and due.
        unsafe {
            while let Some(node) = anchor.as_ref().next.get().filter(|&next| next != anchor) {
                if self.collected.end == batch_size() {
                    return;
                }
                (self.wakeups).collect(self.collected.end, node, leave_ring(node));
                self.collected.end += 1;
            }
        }
        self.has_ring = false;
    }
}

impl Iterator for Delivery<'_> {
    type Item = Waker;

    fn next(&mut self) -> Option<Waker> {
        if self.collected.is_empty() && self.has_ring {
            self.refill();
        }
        // SAFETY: the range holds the wakers that were collected and not yet taken.
        (self.collected.next()).map(|index| unsafe { self.wakeups.take(index) })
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

/// Wakes a task. Only one panic can leave a call, so any further one ends here.
#[inline]
pub(crate) fn wake(waker: Waker) {
    unwind::without_double_panic(|| waker.wake());
}
