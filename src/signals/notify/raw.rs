//! The state machine of `Notify`: one stored permit, a queue, and a count of broadcasts.
//!
//! | Bits of the word | Meaning |
//! |---|---|
//! | `PERMIT` | a notification found nobody waiting |
//! | `QUEUED` | the queue is not empty |
//! | the rest | the calls of `notify_waiters` so far, wrapping |
//!
//! # Invariants
//!
//! - `PERMIT` and `QUEUED` are never both set: a waiter takes the permit instead of queueing, and a
//!   notifier wakes a waiter instead of storing the permit.
//! - While `QUEUED` is set every lock-free path backs off, so the word changes only under the lock.
//!
//! # Races
//!
//! A waiter sets `QUEUED` under the lock, with a compare-exchange that fails if a permit or a
//! broadcast has come. A notifier's compare-exchange fails if `QUEUED` has come, and the notifier
//! then takes the lock. One of the two is first on the word, so no notification is lost. Notifiers
//! write with `Release` and waits read with `Acquire`, which publishes what the notifier wrote
//! before.

use core::task::Waker;

use super::Notify;
use crate::queue::{Lane, Locked, Pick, Place, Position, Protocol, Signal, Status, queue_in};
use crate::sys::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

const PERMIT: usize = 1;
const QUEUED: usize = 2;
const BROADCAST: usize = 4;

const WAITERS: usize = 0;

/// The count of broadcasts when a wait was made. Any later broadcast completes the wait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Epoch(usize);

impl Notify {
    #[inline]
    pub(super) fn epoch(&self) -> Epoch {
        Epoch(self.word.load(Acquire) & !(PERMIT | QUEUED))
    }

    #[inline]
    pub(super) fn notify(&self, pick: Pick) {
        if !self.change_unless_queued(|word| word | PERMIT) {
            self.notify_slow(pick);
        }
    }

    #[inline]
    pub(super) fn broadcast(&self) {
        if !self.change_unless_queued(|word| word.wrapping_add(BROADCAST)) {
            self.broadcast_slow();
        }
    }

    /// Returns whether the wait has been notified, in which case its place is idle. If not, the
    /// wait is queued if there is a waker.
    #[inline(always)]
    pub(super) fn step(
        &self,
        since: Epoch,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> bool {
        match place.poll(waker) {
            Status::Queued => false,
            Status::Woken(_) => {
                place.leave();
                true
            }
            Status::Idle => {
                self.take_or_set(since, 0).is_some()
                    || waker.is_some_and(|waker| self.join(since, place, waker).is_some())
            }
        }
    }

    /// Queues the wait without completing it. A permit that it finds is stored as its signal, so
    /// that a drop gives the permit back.
    pub(super) fn take_place(&self, since: Epoch, place: &mut Place<'_, Self>, waker: &Waker) {
        if place.poll(Some(waker)) == Status::Idle {
            if let Some(signal) = self.join(since, place, waker) {
                place.set_signal(signal);
            }
        }
    }

    /// The lock-free path of a notifier. It writes even if the word stays the same, to release the
    /// caller's writes to whoever takes the permit.
    #[inline]
    fn change_unless_queued(&self, change: impl Fn(usize) -> usize) -> bool {
        let change = |word| (word & QUEUED == 0).then(|| change(word));
        self.word.fetch_update(Release, Relaxed, change).is_ok()
    }

    /// Finds a broadcast, or else takes the permit, or else sets `flag`. A broadcast comes first
    /// so that the permit is left for a wait that needs it.
    #[inline]
    fn take_or_set(&self, since: Epoch, flag: usize) -> Option<Signal> {
        let mut word = self.word.load(Acquire);
        loop {
            // The XOR cancels the count of broadcasts, unless that has changed, and leaves the
            // flags.
            let (next, signal) = match word ^ since.0 {
                0 if flag == 0 => return None,
                0 => (word | flag, None),
                QUEUED => return None,
                PERMIT => (since.0, Some(Signal::Granted)),
                _ => return Some(Signal::All),
            };
            match self.word.compare_exchange_weak(word, next, AcqRel, Acquire) {
                Ok(_) => return signal,
                Err(seen) => word = seen,
            }
        }
    }

    /// Queues the wait, unless a notification has come, which it returns.
    #[inline(always)]
    fn join(&self, since: Epoch, place: &mut Place<'_, Self>, waker: &Waker) -> Option<Signal> {
        let mut signal = None;
        place.try_join(waker, |()| {
            signal = self.take_or_set(since, QUEUED);
            signal.is_none().then_some(WAITERS)
        });
        signal
    }

    #[cold]
    fn notify_slow(&self, pick: Pick) {
        self.queue.lock(|queue| self.notify_locked(queue, pick));
    }

    fn notify_locked(&self, queue: &mut Locked<'_, Self>, pick: Pick) {
        let waiter = match pick {
            Pick::Oldest => queue.front(WAITERS),
            Pick::Newest => queue.back(WAITERS),
        };
        let Some(chosen_from) = waiter else {
            // The last waiter left before this call got the lock.
            self.word.fetch_or(PERMIT, Release);
            return;
        };
        *chosen_from = pick;
        pick.wake(queue, WAITERS, Signal::Granted);
        self.note_departure(queue);
    }

    #[cold]
    fn broadcast_slow(&self) {
        self.queue.lock(|queue| {
            // Counted first, so that a wait made by someone woken here is not completed by it.
            self.word.fetch_add(BROADCAST, Release);
            if queue.wake_all(WAITERS, Signal::All) > 0 {
                self.note_departure(queue);
            }
        });
    }

    /// Clears `QUEUED` if the waiter that has just left was the last.
    fn note_departure(&self, queue: &Locked<'_, Self>) {
        if queue.is_empty(WAITERS) {
            self.word.fetch_and(!QUEUED, Relaxed);
        }
    }
}

impl Protocol for Notify {
    type State = ();
    /// How the waiter was chosen, so that cancelling it repeats the same kind of notification.
    type Payload = Pick;
    type Lanes = [Lane; 1];

    queue_in!(queue);

    #[inline]
    fn cancel_queued(&self, _: &Pick, position: Position) -> bool {
        if position == Position::Alone {
            self.word.fetch_and(!QUEUED, Relaxed);
        }
        true
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        place.lock(|locked| match locked.leave() {
            Status::Queued => self.note_departure(locked),
            // The waiter was chosen but never reported it, so the notification goes to another.
            Status::Woken(Signal::Granted) => {
                let pick = *locked.payload();
                self.notify_locked(locked, pick);
            }
            _ => {}
        });
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::Notify;
    use super::*;
    use crate::queue::probes::{Party, WAKER, sections};

    #[test]
    fn the_count_of_broadcasts_wraps_and_keeps_the_permit() {
        let raw = Notify::new();
        raw.word.store(!QUEUED, Relaxed);
        let before = raw.epoch();
        raw.broadcast();
        assert_eq!(raw.take_or_set(before, 0), Some(Signal::All));
        assert_eq!(raw.take_or_set(raw.epoch(), 0), Some(Signal::Granted));
        assert_eq!(raw.take_or_set(raw.epoch(), 0), None);
    }

    #[test]
    fn the_queue_is_not_locked_once_the_last_waiter_has_gone() {
        let departures: [fn(&Notify); 3] =
            [|raw| raw.notify(Pick::Oldest), Notify::broadcast, |_| ()];
        for depart in departures {
            let raw = Notify::new();
            let mut party = Party::new(&raw, Pick::Oldest);
            assert!(!raw.step(raw.epoch(), &mut party.place(), WAKER));
            depart(&raw);
            drop(party);
            let signal = || {
                raw.broadcast();
                raw.notify(Pick::Oldest);
            };
            assert_eq!(sections(signal), 0);
        }
    }
}
