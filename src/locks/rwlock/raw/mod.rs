//! The reader-writer lock, for all four policies.
//!
//! The state is one atomic [`word`], with the holders and three flags, and a queue of waiters. This
//! file has the paths that need no queue. They touch only the word, and the free ones do not even
//! read the policy. Whoever meets a waiter goes on to [`schedule`].
//!
//! # Invariants
//!
//! - The word has either one writer, or any number of readers, of which at most one may upgrade.
//! - A waiter that is woken with `Granted` is already counted in the word: that is a hand-off. One
//!   that is woken with `Retry` owns nothing, which happens only on the two priority locks.
//! - While a waiter sleeps on account of a holder, `WAKE` is set.
//!
//! # The race between a release and a new waiter
//!
//! A waiter sets the flags under the queue's lock, by a compare-and-swap on the very word that
//! refused it, and joins the queue before it unlocks. A release updates the same word. So the release
//! either comes first, and the waiter finds the lock free, or it sees `WAKE`, takes the queue's lock
//! and finds the waiter there.

#[allow(unsafe_code)]
mod access;
mod schedule;
mod word;

use core::task::Waker;

pub(crate) use access::{Mode, Read, Upgradable, Write};
pub(crate) use word::{Kind, MAX_READERS};

use crate::diagnostics::Need;
use crate::queue::{Locked, Place, Position, Protocol, Queue, Signal, SlimLane, Status, queue_in};
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::atomic::{AtomicU16, AtomicUsize};
use crate::sys::const_fn;
use crate::sys::spin::{self, Spinner};
use schedule::Schedule;
use word::{READER, UPGRADABLE, WAITING, WAKE, WRITER};

/// Who goes first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// Phase-fair: one writer and then all waiting readers, in turn.
    Batched,
    Writers,
    Readers,
    /// Readers, until the lock's `limit` of them have started since the oldest writer came.
    ReadersUpToLimit,
    /// First in, first out.
    Arrival,
}

/// What a waiter carries.
pub(crate) struct Ticket {
    kind: Kind,
    /// The schedule's clock when the waiter joined. It orders waiters in different lanes.
    arrival: u64,
}

impl Ticket {
    pub(crate) const fn new(kind: Kind) -> Self {
        Self { kind, arrival: 0 }
    }
}

pub(crate) struct RawRwLock {
    word: AtomicUsize,
    /// How many running writers may still barge past the waiting ones. Zero unless the lock has
    /// reader priority and is congested.
    passes: AtomicU16,
    /// For the spin before queueing.
    holder_spinner: Spinner,
    /// For the spin after queueing, which pays at other times than the one before it.
    grant_spinner: Spinner,
    order: Order,
    /// The most readers that may barge past a writer under [`Order::ReadersUpToLimit`], and the most
    /// that may hold the lock under the other orders. No lock has both limits, so they share a word.
    limit: usize,
    queue: Queue<Self>,
}

enum TryTake {
    Taken,
    /// The holders leave no room.
    Held,
    /// There is room, but it may be a waiter's.
    Contested,
}

impl RawRwLock {
    const_fn! {
        #[track_caller]
        pub(crate) const fn new(order: Order, max_readers: usize) -> Self {
            assert!(
                max_readers >= 1 && max_readers <= MAX_READERS,
                "the limit on readers must be between 1 and MAX_READERS"
            );
            Self::with_limit(order, max_readers)
        }

        /// Unlike `new`, it takes any limit.
        pub(crate) const fn with_limit(order: Order, limit: usize) -> Self {
            Self {
                word: AtomicUsize::new(0),
                passes: AtomicU16::new(0),
                holder_spinner: Spinner::new(),
                grant_spinner: Spinner::new(),
                order,
                limit,
                queue: Queue::new(Schedule::NEW),
            }
        }
    }

    fn max_readers(&self) -> usize {
        match self.order {
            Order::ReadersUpToLimit => MAX_READERS,
            _ => self.limit,
        }
    }

    /// Guesses that nobody else is there, which saves loading the word and checking the limit.
    #[inline]
    fn take_free(&self, kind: Kind) -> bool {
        let (free, held) = (kind.before(), kind.share());
        (self.word.compare_exchange(free, held, Acquire, Relaxed)).is_ok()
    }

    /// Takes the lock if the word alone shows that no waiter comes first.
    fn try_word(&self, kind: Kind) -> TryTake {
        let mut has_pass = false;
        let mut word = self.word.load(Relaxed);
        loop {
            let Some(next) = kind.added_to(word, self.max_readers()) else {
                return TryTake::Held;
            };
            if word & kind.blocked_by() != 0 {
                // `WAKE` is down only while the first writer is awake and nobody but writers waits.
                let may_pass = kind == Kind::Write && word & WAKE == 0;
                has_pass = may_pass && (has_pass || self.take_pass());
                if !has_pass {
                    return TryTake::Contested;
                }
            }
            match (self.word).compare_exchange_weak(word, next, Acquire, Relaxed) {
                Ok(_) => return TryTake::Taken,
                Err(actual) => word = actual,
            }
        }
    }

    fn take_pass(&self) -> bool {
        let take_one = |left: u16| left.checked_sub(1);
        self.passes.fetch_update(Relaxed, Relaxed, take_one).is_ok()
    }

    #[inline]
    pub(crate) fn try_take(&self, kind: Kind) -> bool {
        self.take_free(kind) || self.try_take_slow(kind)
    }

    #[cold]
    fn try_take_slow(&self, kind: Kind) -> bool {
        match self.try_word(kind) {
            TryTake::Taken => true,
            TryTake::Held => false,
            TryTake::Contested => self.queue.lock(|waiters| self.take_if_next(waiters, kind)),
        }
    }

    #[inline]
    pub(crate) fn step(
        &self,
        kind: Kind,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> bool {
        (place.is_new() && self.take_free(kind)) || self.step_slow(kind, place, waker)
    }

    #[cold]
    fn step_slow(&self, kind: Kind, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> bool {
        let taken = match (place.poll(waker), waker) {
            (Status::Queued, _) => false,
            (Status::Woken(Signal::Granted), _) => true,
            // The schedule counts a writer that it woke without the lock, and has to be told.
            (Status::Woken(_), _) if kind == Kind::Write => {
                return self.ask_queue(kind, place, waker);
            }
            (_, None) => self.try_take_slow(kind),
            (_, Some(_)) => {
                self.take_soon(kind)
                    || self.ask_queue(kind, place, waker)
                    || self.is_granted_soon(place)
            }
        };
        if taken {
            place.leave();
        }
        taken
    }

    /// Tries, and spins a little if no sleeper stands in the way: one waiter can start a convoy.
    fn take_soon(&self, kind: Kind) -> bool {
        let attempt = || matches!(self.try_word(kind), TryTake::Taken).then_some(());
        let could_go_first = || match self.order {
            Order::Arrival => false,
            _ => self.word.load(Relaxed) & WAITING == 0 || self.passes.load(Relaxed) != 0,
        };
        let spinner = &self.holder_spinner;
        attempt().is_some() || could_go_first() && spinner.spin(spin::FOR_HOLDER, attempt).is_some()
    }

    /// Spins in its place in the queue. The holders may be running and about to leave, and a lock
    /// that is handed to a task that has gone to sleep starts a convoy.
    fn is_granted_soon(&self, place: &Place<'_, Self>) -> bool {
        let look = || Some(place.status()).filter(|&status| status != Status::Queued);
        self.grant_spinner.spin(spin::FOR_GRANT, look) == Some(Status::Woken(Signal::Granted))
    }

    /// Takes the lock if this waiter is next. If not, and there is a `waker`, joins the queue.
    #[inline(never)]
    fn ask_queue(&self, kind: Kind, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> bool {
        match waker {
            Some(waker) => {
                place.lock_to_join(waker, |locked| self.take_or_join(locked, kind, true))
            }
            None => place.lock(|locked| self.take_or_join(locked, kind, false)),
        }
    }

    /// Queues a task that has to yield because tokio's budget is spent. Only arrival order also
    /// takes a free lock for it: a lock that is held by a yielding task starts a convoy.
    pub(crate) fn take_place(&self, kind: Kind, place: &mut Place<'_, Self>, waker: &Waker) {
        let is_open = || {
            let word = self.word.load(Relaxed);
            kind.added_to(word, self.max_readers())
                .filter(|_| word & kind.blocked_by() == 0)
        };
        let opens_soon = || is_open().or_else(|| self.grant_spinner.spin(spin::FOR_GRANT, is_open));
        if place.poll(Some(waker)) == Status::Idle
            && (self.order == Order::Arrival || opens_soon().is_none())
            && self.ask_queue(kind, place, Some(waker))
        {
            place.set_signal(Signal::Granted);
        }
    }

    #[inline]
    fn release_read(&self) {
        let word = self.word.fetch_sub(READER, Release);
        if word & WAKE != 0 {
            self.reader_left(word);
        }
    }

    #[cold]
    fn reader_left(&self, word: usize) {
        let readers = word / READER;
        let upgraders = usize::from(word & UPGRADABLE != 0);
        // A waiter can enter only after the last plain reader, or if the limit had been reached.
        if readers == upgraders + 1 || readers == self.max_readers() {
            self.queue.lock(|waiters| self.serve(waiters));
        }
    }

    /// Trades the share `held` for the weaker `kept`, which may be nothing.
    #[inline]
    pub(crate) fn give_back(&self, held: usize, kept: usize) {
        if let Err(word) = self.word.compare_exchange(held, kept, Release, Relaxed) {
            self.give_back_slow(word, held, kept);
        }
    }

    #[cold]
    fn give_back_slow(&self, mut word: usize, held: usize, kept: usize) {
        while word & WAKE == 0 {
            match (self.word).compare_exchange_weak(word, word - held + kept, Release, Relaxed) {
                Ok(_) => return,
                Err(actual) => word = actual,
            }
        }
        self.queue
            .lock(|waiters| self.hand_off(waiters, held, kept));
    }

    /// Releases and serves in one critical section, so that nobody finds the lock free before the
    /// next batch is known.
    #[inline]
    fn hand_off(&self, waiters: &mut Locked<'_, Self>, held: usize, kept: usize) {
        self.word.fetch_add(kept.wrapping_sub(held), Release);
        if held == WRITER {
            self.write_ended(waiters);
        }
        self.serve(waiters);
    }

    /// Duplicates a read guard. `Relaxed` suffices, as the caller has already acquired the lock.
    #[track_caller]
    pub(crate) fn add_reader(&self) {
        let add = |word| Kind::Read.added_to(word, self.max_readers());
        assert!(
            self.word.fetch_update(Relaxed, Relaxed, add).is_ok(),
            "a read guard cannot be duplicated beyond the lock's limit of {} readers",
            self.max_readers()
        );
    }
}

impl Protocol for RawRwLock {
    type State = Schedule;
    type Payload = Ticket;
    type Lanes = [SlimLane; 3];

    queue_in!(queue);

    fn need(&self, ticket: &Ticket) -> Need {
        match ticket.kind {
            Kind::Read if self.order == Order::Readers => Need::PriorityRead,
            kind => kind.need(),
        }
    }

    /// Who is next depends only on the first waiter of each kind. An upgradable reader can be the
    /// first of its kind and yet stand behind the upgrader.
    #[inline]
    fn cancel_queued(&self, ticket: &Ticket, position: Position) -> bool {
        position == Position::Behind && ticket.kind != Kind::Upgradable
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        place.lock(|locked| {
            let kind = locked.payload().kind;
            match locked.leave() {
                Status::Woken(Signal::Granted) => {
                    return self.hand_off(locked, kind.share(), kind.before());
                }
                Status::Woken(_) if kind == Kind::Write => self.awake_writer_left(locked),
                _ => {}
            }
            // Readers may have been waiting only because this writer did.
            self.serve(locked);
        });
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests;
