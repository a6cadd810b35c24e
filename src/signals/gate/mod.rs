//! A number that can be waited on: the engine of the latches, `WaitGroup` and the cells.
//!
//! | Bits of the word | Meaning |
//! |---|---|
//! | `WATCHED` | a waiter has begun to listen since the gate last opened |
//! | the rest | the number, whose meaning is up to the owner |
//!
//! The flag keeps a gate that nobody waits on from touching its event, which allocates.
//!
//! The race to prevent is an opening that misses a waiter on its way to sleep. A waiter first
//! listens and then sets the flag, which also reads the number. An opening changes the number and
//! clears the flag in one atomic step, and notifies if the flag was set. So the waiter sees the new
//! number, or the opening sees the flag and finds the listener.
//!
//! The public `Event` is not built on a gate. It promises not to allocate, so its waiters
//! are pinned in their futures. A gate's futures are `Unpin`, so their listeners are on the heap.

#[cfg_attr(
    any(not(feature = "std"), all(loom, not(wakeline_loom))),
    path = "listener_on_queue.rs"
)]
mod listener;
mod waits;

use core::task::Waker;

pub(super) use waits::{GateWait, HasGate};

use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use crate::sys::const_fn;
use listener::{Event, Listener, notify_all};

const WATCHED: usize = 1;

pub(crate) struct Gate {
    word: AtomicUsize,
    event: Event,
}

/// What becomes of a gate's number.
pub(super) enum Change {
    /// The new number lets nobody through, so nobody is woken.
    Quietly(usize),
    /// The new number lets the waiters through.
    Opening(usize),
}

/// Wakes the waiters of a gate that has opened, when dropped.
pub(super) struct Wakeup<'a>(Option<&'a Event>);

impl Drop for Wakeup<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(event) = self.0 {
            notify_all(event);
        }
    }
}

impl Gate {
    pub(super) const MAX: usize = usize::MAX >> 1;

    const_fn! {
        pub(super) const fn new(number: usize) -> Self {
            Self { word: AtomicUsize::new(number << 1), event: Event::new() }
        }
    }

    #[inline]
    pub(super) fn get(&self) -> usize {
        self.word.load(Acquire) >> 1
    }

    /// Changes the number in one atomic step, unless `decide` returns `None`. The waiters are woken
    /// when the result is dropped.
    #[inline]
    pub(super) fn change(&self, decide: impl Fn(usize) -> Option<Change>) -> Option<Wakeup<'_>> {
        let mut word = self.word.load(Relaxed);
        loop {
            let (next, wake) = match decide(word >> 1)? {
                Change::Quietly(number) => ((number << 1) | (word & WATCHED), false),
                Change::Opening(number) => (number << 1, word & WATCHED != 0),
            };
            // Releases the caller's writes to the waiters, and acquires their listeners.
            match self.word.compare_exchange_weak(word, next, AcqRel, Relaxed) {
                Ok(_) => return Some(Wakeup(wake.then_some(&self.event))),
                Err(seen) => word = seen,
            }
        }
    }

    /// Takes one off the number, unless it is zero. The gate opens at zero.
    pub(super) fn count_down(&self) -> Option<Wakeup<'_>> {
        self.change(|count| match count {
            0 => None,
            1 => Some(Change::Opening(0)),
            _ => Some(Change::Quietly(count - 1)),
        })
    }

    /// Sets `WATCHED`, and returns the number. Only the first waiter writes, so that the others can
    /// share the cache line.
    fn set_watched(&self) -> usize {
        match self.word.load(Acquire) {
            word if word & WATCHED != 0 => word >> 1,
            _ => self.word.fetch_or(WATCHED, AcqRel) >> 1,
        }
    }

    /// Returns true if the number `passes`. Otherwise the next opening will wake `waker`.
    #[cold]
    fn watch(
        &self,
        slot: &mut Option<Listener>,
        waker: &Waker,
        closes_again: bool,
        passes: impl Fn(usize) -> bool,
    ) -> bool {
        loop {
            let is_new = slot.is_none();
            let listener =
                slot.get_or_insert_with(|| Listener::new(&self.event, waker, closes_again));
            // An older listener needs no second look: the flag has been set since it began to
            // listen.
            if is_new && passes(self.set_watched()) {
                return true;
            }
            if listener.poll(waker).is_pending() {
                return false;
            }
            *slot = None;
            // The notification may be a late one, from an opening before this wait began.
            if passes(self.get()) {
                return true;
            }
        }
    }
}
