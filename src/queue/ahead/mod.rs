//! The early wake-up, for primitives that hand off in order.
//!
//! A lock that is handed to a sleeping task is idle until that task runs, and tokio runs it only
//! when the releasing task has gone to sleep. So one core does all the work. To end that, a hand-off
//! also wakes the waiter that is next in line. That waiter keeps its place and is granted nothing. It
//! is merely running already, on another core, when its turn comes.
//!
//! The queue takes the waiter's waker and marks its node as *alerted*. A later grant finds no waker
//! and wakes nobody. That loses nothing, because the task has been woken and has yet to poll the
//! wait. When it does poll, it spins briefly for the grant, and otherwise stores its waker again.
//!
//! The *depth* is the number of waiters that are woken early. It is zero until the hand-offs have
//! *crossed* from one thread to another several times. From then on `tuner` chooses it.

#[cfg(all(test, feature = "std", not(loom)))]
mod tests;
#[cfg(feature = "std")]
mod tuner;

use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

use super::node::{Link, LinkPtr, Mark};
use super::wakeups::Wakeups;
use crate::sys::atomic::Ordering::Acquire;
use crate::sys::{IS_BROWSER, spin, thread_identity};

/// The tuner needs threads and a clock, and a loom model must not depend on the time.
const IS_TUNED: bool = cfg!(all(feature = "std", not(loom))) && !IS_BROWSER;

/// How many hand-offs make a *tick*, at which the tuner is asked.
const TICK: usize = 32;

// The fields of `Ahead::mode`.
const DEPTH: u8 = 0b111;
/// The queue has been empty, and only one thread has used it since.
const PAUSED: u8 = 1 << 3;
/// The tuner has been asked before, so a record under this address is not that of an earlier lock.
#[cfg(feature = "std")]
const KNOWN: u8 = 1 << 4;
/// The top three bits count the crossings, and stop at seven.
const CROSSING: u8 = 1 << 5;
#[cfg(feature = "std")]
const SUSTAINED: u8 = 4 * CROSSING;

/// What one primitive knows of its hand-offs. The fields are used only under the queue's lock, and
/// are atomics only so that they can share their bytes with a spinner.
pub(crate) struct Ahead {
    /// A tag of the last thread that was noted, or zero. Two threads seldom have the same tag, and
    /// then only miss the early wake-up.
    thread: AtomicU8,
    /// The hand-offs since the last tick.
    count: AtomicU8,
    mode: AtomicU8,
}

impl Ahead {
    pub(super) const fn new() -> Self {
        Self {
            thread: AtomicU8::new(0),
            count: AtomicU8::new(0),
            mode: AtomicU8::new(0),
        }
    }

    /// Notes that this thread uses the queue. Every hand-off does that by itself.
    #[inline]
    pub(crate) fn note_thread(&self) {
        if !IS_TUNED {
            return;
        }
        let (thread, previous) = (thread_identity() as u8 | 0x80, self.thread.load(Relaxed));
        self.thread.store(thread, Relaxed);
        if previous != thread && previous != 0 {
            // A crossing ends a pause. The addition overflows once seven have been counted.
            let mode = self.mode.load(Relaxed) & !PAUSED;
            let counted = mode.checked_add(CROSSING).unwrap_or(mode);
            self.mode.store(counted, Relaxed);
        }
    }

    /// Notes that nobody waits any more. Whoever uses the primitive next may be a single thread.
    #[inline]
    pub(super) fn pause(&self) {
        self.thread.store(0, Relaxed);
        self.mode.store(self.mode.load(Relaxed) | PAUSED, Relaxed);
    }

    /// Counts `granted` hand-offs, and alerts as many waiters from `next` on as the depth says.
    ///
    /// # Safety
    ///
    /// As for [`Wakeups::alert`], with `next`, if any, as the node.
    pub(super) unsafe fn handed_off(
        &self,
        granted: usize,
        mut next: Option<LinkPtr>,
        wakeups: &Wakeups,
    ) {
        self.count_hand_offs(granted);
        for _ in 0..self.depth() {
            let Some(node) = next else { return };
            // SAFETY: the contract. An alerted node stays in its lane, and so does its successor.
            unsafe {
                wakeups.alert(node);
                next = node.as_ref().next.get();
            }
        }
    }

    fn depth(&self) -> u8 {
        #[cfg(any(all(test, feature = "std"), wakeline_loom))]
        if let Some(depth) = forced::DEPTH.get() {
            return depth;
        }
        let mode = self.mode.load(Relaxed);
        if mode & PAUSED == 0 { mode & DEPTH } else { 0 }
    }

    fn count_hand_offs(&self, granted: usize) {
        self.note_thread();
        let count = usize::from(self.count.load(Relaxed)) + granted;
        if count < TICK {
            return self.count.store(count as u8, Relaxed);
        }
        self.count.store(0, Relaxed);
        #[cfg(feature = "std")]
        self.tick(count);
    }

    /// Asks the tuner for the next depth, once enough hand-offs have crossed threads.
    #[cfg(feature = "std")]
    #[cold]
    fn tick(&self, count: usize) {
        let mode = self.mode.load(Relaxed);
        // During a pause the depth has no effect, so the time would say nothing about it.
        if IS_TUNED && mode >= SUSTAINED && mode & PAUSED == 0 {
            let owner = core::ptr::from_ref(self).addr();
            let mode = match tuner::advise(owner, mode & KNOWN != 0, count) {
                tuner::Advice::Depth(depth) => mode & !DEPTH | depth,
                tuner::Advice::Stop => 0,
            };
            self.mode.store(mode | KNOWN, Relaxed);
        }
    }
}

/// Lets an alerted waiter spin for its turn. Returns its new mark if it has been woken meanwhile.
pub(super) fn spin_if_alerted(link: &Link) -> Option<Mark> {
    if link.mark.load(Relaxed) != Mark::ALERTED {
        return None;
    }
    let look = || Some(link.mark.load(Acquire)).filter(|mark| !mark.is_in_lane());
    spin::briefly(spin::FOR_TURN, look)
}

/// The tuner's choice depends on the time, so tests and models set the depth themselves.
#[cfg(any(all(test, feature = "std"), wakeline_loom))]
pub(crate) mod forced {
    use core::cell::Cell;

    std::thread_local!(pub(in crate::queue) static DEPTH: Cell<Option<u8>> = const { Cell::new(None) });

    /// Runs `run` with this depth for every hand-off that this thread of the system makes.
    pub fn with_early_wake_ups<R>(depth: u8, run: impl FnOnce() -> R) -> R {
        let previous = DEPTH.replace(Some(depth));
        let _restore = crate::sys::Defer(|| DEPTH.set(previous));
        run()
    }
}
