//! The mutex that allows barging, within the bounds of [`Fairness`].
//!
//! There is no hand-off: a release wakes one waiter, which then competes like anybody else. This file
//! keeps holders apart and loses no wake-up. `Fairness` counts the waiters, asleep or woken, and how
//! often running tasks have barged past them. After too many it raises a *claim*, which makes running
//! tasks yield to a woken waiter. Each waiter's [`History`] counts the races that it has lost.
//!
//! | Word | Meaning |
//! |---|---|
//! | 0 | free, and nobody is asleep |
//! | `LOCKED` | held, and nobody is asleep: the release is one atomic operation |
//! | `LOCKED`, `QUEUED` | held: the release has to wake a waiter |
//! | `QUEUED` | free, and a waiter has been woken or is about to be |
//!
//! While a waiter sleeps, `QUEUED` is set. A cancelled waiter leaves the flag set, for the first
//! release that finds the queue empty to clear.
//!
//! `LOCKED` is set with `Acquire` and cleared with `Release`, which passes the data from one holder to
//! the next. `QUEUED` needs no ordering. A waiter sets it under the queue's lock, and only on a word
//! that has `LOCKED`. So the holder's release sees the flag, and gets the queue's lock only after the
//! waiter has joined: no wake-up is lost.

use core::task::Poll;

use crate::diagnostics::Need;
use crate::locks::access::{Access, Exclusive, Take};
use crate::queue::{
    AllowsBarging, Attempt, Fairness, History, Lane, LockedPlace, Place, Position, Protocol, Queue,
    Signal, queue_in,
};
use crate::sys::atomic::AtomicU8;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::const_fn;

const LOCKED: u8 = 1;
/// Somebody may be asleep. It changes only under the queue's lock.
const QUEUED: u8 = 2;

const WAITERS: usize = 0;

pub(crate) struct RawMutex {
    fairness: Fairness,
    queue: Queue<Self>,
}

impl RawMutex {
    const_fn! {
        pub(crate) const fn new() -> Self {
            Self { fairness: Fairness::new(), queue: Queue::new(()) }
        }
    }

    /// `Fairness` has a spare byte that it never touches. Using that keeps the mutex at 32 bytes.
    #[inline]
    fn word(&self) -> &AtomicU8 {
        &self.fairness.flags
    }

    /// Reads first, so that a failure leaves the holder's cache line shared.
    #[inline]
    fn take(&self) -> bool {
        let locked = |word| (word & LOCKED == 0).then_some(word | LOCKED);
        self.word().fetch_update(Acquire, Relaxed, locked).is_ok()
    }

    /// Spins for a holder on another core, unless a sleeping waiter shows that spinning has failed.
    fn take_soon(&self) -> bool {
        self.word().load(Relaxed) & QUEUED == 0 && self.queue.spin(|| self.take())
    }

    /// Puts the waiter to sleep if the mutex is held, and says whether it did.
    fn sleep_if_held(&self, locked: &mut LockedPlace<'_, '_, Self>) -> bool {
        let flagged = |word| (word == LOCKED).then_some(LOCKED | QUEUED);
        let (Ok(word) | Err(word)) = self.word().fetch_update(Relaxed, Relaxed, flagged);
        if word & LOCKED != 0 {
            self.fairness.join(locked, WAITERS);
        }
        word & LOCKED != 0
    }

    #[cold]
    fn wake_one(&self) {
        self.queue.lock(|queue| {
            // If a task has barged in meanwhile, the waiter would lose the race. That task's release
            // wakes it instead.
            if self.word().load(Relaxed) & LOCKED == 0 {
                queue.wake_front(WAITERS, Signal::Retry);
            }
            if queue.is_empty(WAITERS) {
                self.word().fetch_and(!QUEUED, Relaxed);
            }
        });
    }
}

impl Protocol for RawMutex {
    type State = ();
    type Payload = History;
    type Lanes = [Lane; 1];

    queue_in!(queue);

    fn need(&self, _: &History) -> Need {
        Need::Lock
    }

    /// The fast path of cancellation. It always suffices: a sleeping waiter has no wake-up to pass on.
    #[inline]
    fn cancel_queued(&self, history: &History, _: Position) -> bool {
        self.fairness.leave(history);
        true
    }

    /// Cancels a waiter that may have been woken, and passes that wake-up on.
    #[inline]
    fn abandon(&self, place: &mut Place<'_, Self>) {
        let status = place.leave();
        self.fairness.abandon(place, status);
    }
}

impl AllowsBarging for RawMutex {
    fn pass_on(&self, _: &History) {
        self.wake_one();
    }
}

impl Take for RawMutex {
    type Raw = Self;
    type Output = ();

    const ALLOWS_BARGING: bool = true;

    #[inline]
    fn take_free(raw: &Self, _: &History) -> Option<()> {
        // With waiters, taking the mutex would be barging, which only `step` counts. `QUEUED` does
        // not show those that have been woken and have yet to run.
        let take = || raw.word().compare_exchange(0, LOCKED, Acquire, Relaxed);
        (!raw.fairness.has_waiters() && take().is_ok()).then_some(())
    }

    #[cold]
    fn step(raw: &Self, place: &mut Place<'_, Self>, attempt: Attempt<'_>) -> Poll<()> {
        // Only a first poll spins. A waiter that has queued has seen the mutex held for long, and an
        // attempt without a waker, such as a timeout's last try, must not wait at all.
        let take = |place: &mut Place<'_, Self>| {
            let may_spin = || attempt.waker().is_some() && place.is_new();
            (raw.take() || (may_spin() && raw.take_soon())).then_some(())
        };
        let sleep = |locked: &mut LockedPlace<'_, '_, Self>| raw.sleep_if_held(locked);
        raw.fairness.step(place, attempt, take, sleep)
    }
}

// SAFETY: the lock is taken only by setting a clear `LOCKED` with `Acquire`, and given up with
// `Release`; every other change to the word is a read-modify-write that keeps that bit.
unsafe impl Access for RawMutex {
    const PAYLOAD: History = History::NEW;
    const NEED: Need = Need::Lock;

    /// `try_lock` cannot yield, so it ignores a claim.
    #[inline]
    fn try_acquire(raw: &Self) -> bool {
        raw.take()
    }

    #[inline]
    fn release(raw: &Self) {
        if raw.word().fetch_sub(LOCKED, Release) & QUEUED != 0 {
            raw.wake_one();
        }
    }
}

// SAFETY: there is one `LOCKED` bit, and no other access.
unsafe impl Exclusive for RawMutex {}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;
    use crate::queue::probes::{POLL, Party, sections, spins_in_vain};

    fn take_free(raw: &RawMutex) -> bool {
        RawMutex::take_free(raw, &History::NEW).is_some()
    }

    fn step(raw: &RawMutex, party: &mut Party<'_, RawMutex>) -> bool {
        RawMutex::step(raw, &mut party.place(), POLL).is_ready()
    }

    #[test]
    fn once_the_waiters_have_gone_the_queue_is_never_locked() {
        let raw = RawMutex::new();
        assert!(raw.take());
        let mut parties = [(); 3].map(|()| Party::new(&raw, History::NEW));
        assert!(!parties.iter_mut().any(|party| step(&raw, party)));
        let [mut served, first_dropped, last_dropped] = parties;
        drop(first_dropped);
        RawMutex::release(&raw);
        assert!(step(&raw, &mut served));
        drop(last_dropped);
        RawMutex::release(&raw);
        let lock_and_unlock = || {
            assert!(take_free(&raw) && !take_free(&raw));
            RawMutex::release(&raw);
        };
        assert_eq!(sections(lock_and_unlock), 0);
    }

    #[test]
    fn a_waiter_that_finds_the_lock_released_at_the_last_moment_does_not_queue() {
        let raw = RawMutex::new();
        let mut party = Party::new(&raw, History::NEW);
        assert!(
            !(party.place()).lock_to_join(core::task::Waker::noop(), |locked| raw
                .sleep_if_held(locked))
        );
        assert!(take_free(&raw));
    }

    #[test]
    fn a_newcomer_spins_only_while_nobody_sleeps() {
        let raw = RawMutex::new();
        assert!(raw.take_soon());
        let mut parties = [(); 2].map(|()| Party::new(&raw, History::NEW));
        let spun =
            (parties.each_mut()).map(|party| spins_in_vain(&raw, || assert!(!step(&raw, party))));
        assert_eq!(spun, [true, false]);
    }
}
