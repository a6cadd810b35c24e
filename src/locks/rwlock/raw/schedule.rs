//! Who goes next: all that happens under the queue's lock, and all that the policies differ in.
//!
//! Each waiter carries the time of its arrival, by a logical clock, and the waiters of one kind are
//! in that order. A policy is a rule for whether a reader may go ahead of the oldest waiting writer.
//! A writer goes when no reader may.
//!
//! # Convoys
//!
//! A lock that is handed to a sleeping task stops the running ones, which then sleep and are handed
//! it in turn: every acquisition costs a task switch, and the queue never drains. A policy that
//! promises an order can only make that rare, by spinning, and cheaper, by waking the next waiter
//! early. Writer priority avoids convoys by waking its readers without the lock.
//!
//! Reader priority promises writers nothing, and lets them barge once the lock is *congested*. Each
//! writer that is served from the queue then issues some *passes*, and a running writer spends one to
//! go ahead of the next queued writer. While any are left, that writer is woken without the lock. If
//! it finds the lock taken it cancels the passes, so the next release is a hand-off to it.
//!
//! That bound on barging is not the one of `queue/fairness.rs`, which never hands a lock off. Here
//! hand-off is the rule, on which the documented order rests, and barging is the exception.

use super::word::{FLAGS, Kind, NO_READS, UPGRADABLE, WAITING, WAKE, WRITER};
use super::{MAX_READERS, Order, RawRwLock, Ticket};
use crate::queue::{Locked, LockedPlace, Signal, Status};
use crate::sys::atomic::Ordering::{Acquire, Relaxed};

/// Writes that must end with both readers and writers waiting before the lock is congested.
const CONGESTED: u16 = if cfg!(wakeline_loom) { 1 } else { 256 };
const PASSES: u16 = if cfg!(wakeline_loom) { 1 } else { 256 };

type Waiters<'a> = Locked<'a, RawRwLock>;

pub(crate) struct Schedule {
    /// Counts arrivals or, under [`Order::ReadersUpToLimit`], the reads let in by the queue.
    clock: u64,
    /// How far the clock has moved since a write last ended. Readers that arrived before that form
    /// the current batch. It saturates, so a reader that has waited through 2³² arrivals joins the batch.
    since_write: u32,
    /// The first writer was woken without the lock, and has yet to run. Only under reader priority.
    awake: bool,
    /// Writes to go until the lock is congested.
    until_congested: u16,
    /// An upgradable reader has gone ahead of the first writer. A chain of them could starve it.
    upgradable_barged: bool,
}

impl Schedule {
    pub(super) const NEW: Self = Self {
        clock: 0,
        since_write: 0,
        awake: false,
        until_congested: CONGESTED,
        upgradable_barged: false,
    };
}

/// The arrival of the waiter at the front of this kind's lane, unless a waiter of another kind is there.
#[inline]
fn first(waiters: &mut Waiters<'_>, kind: Kind) -> Option<u64> {
    let ticket = waiters.front(kind.lane())?;
    (ticket.kind == kind).then_some(ticket.arrival)
}

/// The arrival of the oldest queued writer or upgrader.
#[inline]
fn oldest_writer(waiters: &mut Waiters<'_>) -> Option<u64> {
    let writer = first(waiters, Kind::Write).into_iter();
    writer.chain(first(waiters, Kind::Upgrade)).min()
}

#[inline]
fn writers_wait(waiters: &mut Waiters<'_>) -> bool {
    waiters.state.awake
        || !waiters.is_empty(Kind::Write.lane())
        || first(waiters, Kind::Upgrade).is_some()
}

#[inline]
fn readers_wait(waiters: &mut Waiters<'_>) -> bool {
    !waiters.is_empty(Kind::Read.lane())
        || (waiters.back(Kind::Upgradable.lane())).is_some_and(|last| last.kind == Kind::Upgradable)
}

impl RawRwLock {
    /// The policy: whether the waiting writers let a reader with this arrival in.
    #[inline]
    fn may_read(&self, waiters: &mut Waiters<'_>, kind: Kind, arrival: u64) -> bool {
        let Some(writer) = oldest_writer(waiters) else {
            return true;
        };
        let schedule = &*waiters.state;
        match self.order {
            Order::Batched => {
                // A reader that waited when the last write ended goes before any further writer.
                let is_in_batch = schedule.clock - arrival > u64::from(schedule.since_write);
                arrival < writer
                    || is_in_batch && (kind == Kind::Read || !schedule.upgradable_barged)
            }
            Order::Writers => false,
            Order::Readers => true,
            Order::ReadersUpToLimit => schedule.clock - writer < self.limit as u64,
            Order::Arrival => arrival < writer,
        }
    }

    /// The kind of the oldest reader whose turn it is. One that waits for the upgradable guard
    /// holds nobody back.
    #[inline]
    fn next_reader(&self, waiters: &mut Waiters<'_>) -> Option<Kind> {
        let mut due = |kind| first(waiters, kind).filter(|&at| self.may_read(waiters, kind, at));
        let plain = due(Kind::Read);
        let upgradable =
            due(Kind::Upgradable).filter(|_| self.word.load(Relaxed) & UPGRADABLE == 0);
        match (plain, upgradable) {
            (Some(plain), Some(upgradable)) if plain < upgradable => Some(Kind::Read),
            (_, Some(_)) => Some(Kind::Upgradable),
            (plain, None) => plain.map(|_| Kind::Read),
        }
    }

    /// Whether no waiter comes before a newcomer.
    #[inline]
    fn is_next(&self, waiters: &mut Waiters<'_>, kind: Kind) -> bool {
        let clear = match kind {
            // All who are queued may be waiting for the upgrader to leave.
            Kind::Upgrade => return true,
            Kind::Write => !writers_wait(waiters),
            _ => waiters.is_empty(kind.lane()) && self.may_read(waiters, kind, waiters.state.clock),
        };
        clear && self.next_reader(waiters).is_none()
    }

    #[inline]
    fn take(&self, kind: Kind) -> bool {
        let add = |word| kind.added_to(word, self.max_readers());
        self.word.fetch_update(Acquire, Relaxed, add).is_ok()
    }

    /// Lets a newcomer in if it is next.
    pub(super) fn take_if_next(&self, waiters: &mut Waiters<'_>, kind: Kind) -> bool {
        let taken = self.is_next(waiters, kind) && self.take(kind);
        if taken && !kind.writes() {
            self.count_read(waiters);
        }
        taken
    }

    /// Lets in a waiter that is not queued if it is next, and otherwise queues it if `join` says
    /// so. It wakes nobody, so no panic can come between it and the guard.
    #[inline]
    pub(super) fn take_or_join(
        &self,
        locked: &mut LockedPlace<'_, '_, Self>,
        kind: Kind,
        join: bool,
    ) -> bool {
        let awake = kind == Kind::Write && locked.status() == Status::Woken(Signal::Retry);
        let is_next = if awake {
            self.next_reader(locked).is_none()
        } else {
            self.is_next(locked, kind)
        };
        let flags = match self.order {
            _ if !join => 0,
            // Under reader priority a waiting writer does not stop new readers.
            Order::Readers if kind.writes() => WAITING | WAKE,
            _ => FLAGS,
        };
        // The flags go up on the very word that refused this waiter, so any later release sees them.
        let mut taken = false;
        let _ = self.word.fetch_update(Acquire, Relaxed, |word| {
            let entered = kind.added_to(word, self.max_readers()).filter(|_| is_next);
            taken = entered.is_some();
            entered.or((word & flags != flags).then_some(word | flags))
        });
        if taken {
            locked.leave();
            if awake {
                self.writer_served(locked);
            } else if !kind.writes() {
                self.count_read(locked);
            }
        } else if join {
            self.join(locked, kind, awake);
        }
        // Other flags are exact already, unless a writer is awake or has just been.
        if awake || locked.state.awake {
            self.update_flags(locked);
        }
        taken
    }

    #[inline]
    fn join(&self, locked: &mut LockedPlace<'_, '_, Self>, kind: Kind, awake: bool) {
        if awake {
            // A barging writer has won the race. Without passes, the next release is a hand-off.
            self.passes.store(0, Relaxed);
            locked.state.awake = false;
            return locked.join_front(kind.lane());
        }
        // With mostly reads the queue is often empty, which pauses the early wake-up. Waiting for two
        // hand-offs on different threads would seldom resume it in time.
        self.queue.ahead().note_thread();
        let arrival = locked.state.clock;
        locked.state.clock += u64::from(self.order != Order::ReadersUpToLimit);
        locked.state.since_write = locked.state.since_write.saturating_add(1);
        *locked.payload() = Ticket { kind, arrival };
        if kind == Kind::Upgrade {
            locked.join_front(kind.lane());
        } else {
            locked.join(kind.lane());
        }
    }

    #[inline]
    fn count_read(&self, waiters: &mut Waiters<'_>) {
        waiters.state.clock += u64::from(self.order == Order::ReadersUpToLimit);
    }

    #[inline]
    fn writer_served(&self, waiters: &mut Waiters<'_>) {
        (waiters.state.awake, waiters.state.upgradable_barged) = (false, false);
        if waiters.state.until_congested == 0 {
            self.passes.store(PASSES, Relaxed);
        }
    }

    /// Makes a batch of the readers that wait now.
    #[inline]
    pub(super) fn write_ended(&self, waiters: &mut Waiters<'_>) {
        waiters.state.since_write = 0;
        if self.order == Order::Readers && readers_wait(waiters) {
            waiters.state.until_congested = waiters.state.until_congested.saturating_sub(1);
        }
    }

    /// Forgets the writer that was woken without the lock.
    pub(super) fn awake_writer_left(&self, waiters: &mut Waiters<'_>) {
        waiters.state.awake = false;
        // `WAKE` has to be up before anyone is left asleep on account of a holder.
        self.update_flags(waiters);
    }

    /// Serves everyone whose turn it is, as far as the holders allow.
    pub(super) fn serve(&self, waiters: &mut Waiters<'_>) {
        let mut granted = 0;
        let readers_served = self.serve_readers(waiters, &mut granted);
        // An upgrader holds a read guard, so no other writer could enter before it.
        if first(waiters, Kind::Upgrade).is_some() {
            if self.take(Kind::Upgrade) {
                waiters.wake_front(Kind::Upgrade.lane(), Signal::Granted);
            }
        } else if readers_served && !waiters.state.awake {
            granted += usize::from(self.serve_writer(waiters));
        }
        self.update_flags(waiters);
        // The priority locks let running tasks go first, so they cannot tell who comes next.
        if matches!(self.order, Order::Batched | Order::Arrival) {
            let lane = self.next_turn(waiters).lane();
            waiters.wake_ahead(self.queue.ahead(), granted, lane);
        }
    }

    /// Whether a plain reader or a writer is likely to follow the present holders.
    #[inline]
    fn next_turn(&self, waiters: &mut Waiters<'_>) -> Kind {
        let ends_in_batch = self.order == Order::Batched && self.word.load(Relaxed) & WRITER != 0;
        match first(waiters, Kind::Read) {
            Some(arrival) if ends_in_batch || self.may_read(waiters, Kind::Read, arrival) => {
                Kind::Read
            }
            _ => Kind::Write,
        }
    }

    /// Says whether all whose turn it is got in, and adds those that did to `granted`.
    #[inline]
    fn serve_readers(&self, waiters: &mut Waiters<'_>, granted: &mut usize) -> bool {
        // With a limit on readers, most of those woken without the lock would find no room.
        let only_wakes = self.order == Order::Writers && self.max_readers() == MAX_READERS;
        while let Some(kind) = self.next_reader(waiters) {
            if only_wakes && kind == Kind::Read {
                let word = self.word.load(Relaxed);
                if kind.added_to(word, MAX_READERS).is_none() {
                    return false;
                }
                waiters.wake_all(kind.lane(), Signal::Retry);
                continue;
            }
            if !self.take(kind) {
                return false;
            }
            if kind == Kind::Upgradable {
                waiters.state.upgradable_barged |= first(waiters, kind) > oldest_writer(waiters);
            }
            self.count_read(waiters);
            waiters.wake_front(kind.lane(), Signal::Granted);
            *granted += 1;
        }
        true
    }

    /// Says whether it handed the lock to a writer.
    #[inline]
    fn serve_writer(&self, waiters: &mut Waiters<'_>) -> bool {
        if waiters.is_empty(Kind::Write.lane()) {
            return false;
        }
        if self.passes.load(Relaxed) == 0 {
            if self.take(Kind::Write) {
                self.writer_served(waiters);
                return waiters.wake_front(Kind::Write.lane(), Signal::Granted);
            }
        } else if self.word.load(Relaxed) & !FLAGS == 0 {
            waiters.state.awake = true;
            waiters.wake_front(Kind::Write.lane(), Signal::Retry);
        }
        false
    }

    /// Makes the flags say who waits.
    #[inline]
    fn update_flags(&self, waiters: &mut Waiters<'_>) {
        let flags = if readers_wait(waiters) {
            FLAGS
        } else if !writers_wait(waiters) {
            0
        } else {
            // A writer that is awake comes by itself, and those behind it wait for it.
            let asleep = !waiters.state.awake || first(waiters, Kind::Upgrade).is_some();
            let wake = if asleep { WAKE } else { 0 };
            let no_reads = if self.order == Order::Readers {
                0
            } else {
                NO_READS
            };
            WAITING | no_reads | wake
        };
        // Congestion ends when no writer waits.
        if !writers_wait(waiters) {
            let schedule = &mut *waiters.state;
            if schedule.until_congested == 0 {
                self.passes.store(0, Relaxed);
            }
            (schedule.until_congested, schedule.upgradable_barged) = (CONGESTED, false);
        }
        // Holders may be changing the rest of the word, so flip only the flags that are wrong.
        let stale = (self.word.load(Relaxed) ^ flags) & FLAGS;
        if stale != 0 {
            self.word.fetch_xor(stale, Relaxed);
        }
    }
}
