//! Notifications: one stored permit, a queue, and a count of broadcasts.
//!
//! | Bits of the word | Meaning |
//! |---|---|
//! | `PERMIT` | a notification found nobody waiting |
//! | `QUEUED` | the queue is not empty; never set together with `PERMIT` |
//! | the rest | the broadcasts so far, wrapping |
//!
//! While `QUEUED` is set every lock-free path backs off, so the word changes only under the lock.

use core::task::Waker;

use crate::queue::{Lane, Locked, Place, Position, Protocol, Queue, Signal, Status};
use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use crate::sys::const_fn;

const PERMIT: usize = 1;
const QUEUED: usize = 2;
const BROADCAST: usize = 4;

const WAITERS: usize = 0;

/// Which waiter a notification goes to. A waiter remembers it, to pass it on alike.
#[derive(Clone, Copy)]
pub(crate) enum Pick {
    Oldest,
    Newest,
}

/// The count of broadcasts when a wait was made. Any later one completes the wait.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Epoch(usize);

impl Epoch {
    #[inline]
    fn of(word: usize) -> Self {
        Self(word & !(PERMIT | QUEUED))
    }
}

pub(crate) struct RawNotify {
    word: AtomicUsize,
    queue: Queue<Self>,
}

impl RawNotify {
    const_fn! {
        pub(crate) const fn new() -> Self {
            Self { word: AtomicUsize::new(0), queue: Queue::new(()) }
        }
    }

    #[inline]
    pub(crate) fn epoch(&self) -> Epoch {
        Epoch::of(self.word.load(Acquire))
    }

    #[inline]
    pub(crate) fn notify(&self, pick: Pick) {
        if !self.change_unless_queued(|word| word | PERMIT) {
            self.notify_slow(pick);
        }
    }

    #[inline]
    pub(crate) fn broadcast(&self) {
        if !self.change_unless_queued(|word| word.wrapping_add(BROADCAST)) {
            self.broadcast_slow();
        }
    }

    /// Whether the wait has been notified. If so, the place is idle.
    #[inline(always)]
    pub(crate) fn step(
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

    /// Queues, or keeps a permit in such a way that a drop gives it back.
    pub(crate) fn take_place(&self, since: Epoch, place: &mut Place<'_, Self>, waker: &Waker) {
        if place.poll(Some(waker)) == Status::Idle {
            if let Some(signal) = self.join(since, place, waker) {
                place.set_signal(signal);
            }
        }
    }

    /// It writes even if nothing changes, to release the caller's writes to whoever is notified.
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
            self.word.fetch_or(PERMIT, Release);
            return;
        };
        *chosen_from = pick;
        match pick {
            Pick::Oldest => queue.wake_front(WAITERS, Signal::Granted),
            Pick::Newest => queue.wake_back(WAITERS, Signal::Granted),
        };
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

    fn note_departure(&self, queue: &Locked<'_, Self>) {
        if queue.is_empty(WAITERS) {
            self.word.fetch_and(!QUEUED, Relaxed);
        }
    }
}

impl Protocol for RawNotify {
    type State = ();
    type Payload = Pick;
    type Lanes = [Lane; 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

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
    use super::*;
    use crate::queue::probes::{Party, WAKER, sections};

    #[test]
    fn the_count_of_broadcasts_wraps_and_keeps_the_permit() {
        let raw = RawNotify::new();
        raw.word.store(!QUEUED, Relaxed);
        let before = raw.epoch();
        raw.broadcast();
        assert_eq!(raw.take_or_set(before, 0), Some(Signal::All));
        assert_eq!(raw.take_or_set(raw.epoch(), 0), Some(Signal::Granted));
        assert_eq!(raw.take_or_set(raw.epoch(), 0), None);
    }

    #[test]
    fn the_queue_is_not_locked_once_the_last_waiter_has_gone() {
        let departures: [fn(&RawNotify); 3] =
            [|raw| raw.notify(Pick::Oldest), RawNotify::broadcast, |_| ()];
        for depart in departures {
            let raw = RawNotify::new();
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
