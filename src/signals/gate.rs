//! A number that can be waited on.
//!
//! The word is the number, shifted left by one, and the flag `WATCHED`. A waiter starts to listen
//! and then sets the flag; a change that opens the gate clears the flag, and notifies if it was set.
//! Listening and notifying each take the event's lock, so the waiter sees the change or the change
//! sees the waiter. A gate that nobody waits on never touches its event, which allocates.

use core::task::Waker;

use super::listener::{Event, Listener, notify_all};
use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use crate::sys::const_fn;

const WATCHED: usize = 1;

pub(super) struct Gate {
    word: AtomicUsize,
    event: Event,
}

/// What becomes of a gate's number.
pub(super) enum Change {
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

    /// Changes the number in one atomic step, unless `decide` refuses.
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
    #[inline]
    pub(super) fn count_down(&self) -> Option<Wakeup<'_>> {
        self.change(|count| match count {
            0 => None,
            1 => Some(Change::Opening(0)),
            _ => Some(Change::Quietly(count - 1)),
        })
    }

    /// Returns the number. Only the first waiter writes, so the others share the cache line.
    fn set_watched(&self) -> usize {
        match self.word.load(Acquire) {
            word if word & WATCHED != 0 => word >> 1,
            _ => self.word.fetch_or(WATCHED, AcqRel) >> 1,
        }
    }

    /// Sees to it that the next opening wakes `waker`, or else finds that the number `passes`.
    #[cold]
    pub(super) fn watch(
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
