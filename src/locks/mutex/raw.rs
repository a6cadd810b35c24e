//! The mutex that lets a running task go first, within bounds.
//!
//! The lock is never handed over: a release wakes one sleeper, which then tries like anybody else.
//!
//! To bound starvation, the word counts the acquisitions that overtake a waiter. At
//! `OVERTAKE_LIMIT`, or when a waiter has been woken in vain `LOSS_LIMIT` times, the count is a
//! *claim*: only woken waiters take the free lock, and the others yield. A claim is soft, as the
//! waiter may be dormant: whoever has yielded `PATIENCE` times revokes it. A waiter that finds its
//! claim revoked was merely slow, and asks for twice the patience.
//!
//! | Bits | Meaning |
//! |---|---|
//! | 0 | `LOCKED` |
//! | 1 | `QUEUED`: somebody may be asleep. It changes only under the queue's lock |
//! | 2..9 | overtakes since a woken waiter last got the lock; zero if nobody waits |
//! | 9..13 | doublings of the patience that the claim asks for |
//! | 13.. | waiters, asleep or woken. Only fairness rests on this count, so it may wrap |

use core::task::Waker;

use crate::locks::access::{Access, Exclusive};
use crate::queue::{Lane, Place, Protocol, Queue, Seat, Signal, Status};
use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::const_fn;

const LOCKED: usize = 1;
const QUEUED: usize = 2;
const OVERTAKE: usize = 1 << 2;
const DOUBLING: usize = 1 << 9;
const WAITER: usize = 1 << 13;
/// The overtakes and the doublings.
const FAIRNESS: usize = WAITER - OVERTAKE;

const OVERTAKE_LIMIT: usize = 64;
/// The bit that the count of overtakes sets on reaching its limit.
const CLAIMED: usize = OVERTAKE_LIMIT * OVERTAKE;
const LOSS_LIMIT: u16 = if cfg!(wakeline_loom) { 1 } else { 16 };
const PATIENCE: u32 = if cfg!(wakeline_loom) { 1 } else { 8 };
const MAX_DOUBLINGS: u8 = 11;

const WAITERS: usize = 0;

pub(crate) struct RawMutex {
    word: AtomicUsize,
    queue: Queue<Self>,
}

/// What one wait has been through.
pub(crate) struct History {
    /// Times woken in vain. From `LOSS_LIMIT` on, it claims.
    losses: u16,
    doublings: u8,
    /// Polls given up to the claims of others.
    yields: u32,
}

enum Attempt {
    Taken,
    Held,
    /// Free, but claimed with this much patience.
    Claimed(u32),
}

/// The word once a waiter has gone.
fn without_waiter(word: usize) -> usize {
    match word.wrapping_sub(WAITER) {
        word if word < WAITER => word & !FAIRNESS,
        word => word,
    }
}

impl RawMutex {
    const_fn! {
        pub(crate) const fn new() -> Self {
            Self { word: AtomicUsize::new(0), queue: Queue::new(()) }
        }
    }

    /// Tries for the lock, for a waiter in `status` that has or has not run out of patience.
    #[inline]
    fn attempt(&self, status: Status, revoke: bool) -> Attempt {
        let mut word = self.word.load(Relaxed);
        loop {
            if word & LOCKED != 0 {
                return Attempt::Held;
            }
            let others = match status {
                Status::Idle => word,
                _ => without_waiter(word),
            };
            let next = if revoke || others < WAITER || matches!(status, Status::Woken(_)) {
                others & !FAIRNESS
            } else if others & CLAIMED != 0 {
                return Attempt::Claimed(PATIENCE << (others % WAITER / DOUBLING));
            } else {
                others + OVERTAKE
            };
            match (self.word).compare_exchange_weak(word, next | LOCKED, Acquire, Relaxed) {
                Ok(_) => return Attempt::Taken,
                Err(actual) => word = actual,
            }
        }
    }

    #[cold]
    fn step_slow(&self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> bool {
        let mut revoke = false;
        loop {
            match (self.attempt(place.status(), revoke), waker) {
                (Attempt::Taken, _) => {
                    place.leave();
                    return true;
                }
                (_, None) => return false,
                (Attempt::Held, Some(_)) if place.is_new() && self.take_soon() => return true,
                (Attempt::Held, Some(waker)) => {
                    if place.poll(Some(waker)) == Status::Queued
                        || place.lock_to_join(waker, |seat| self.join_if_held(seat))
                    {
                        return false;
                    }
                }
                (Attempt::Claimed(patience), Some(waker)) => {
                    revoke = place.lock(|seat| {
                        let history = seat.payload();
                        history.yields = history.yields.saturating_add(1);
                        history.yields > patience
                    });
                    if !revoke {
                        place.poll(Some(waker));
                        waker.wake_by_ref();
                        return false;
                    }
                }
            }
        }
    }

    /// Spins for a holder on another core, unless somebody has already found that not to pay.
    #[inline]
    fn take_soon(&self) -> bool {
        self.word.load(Relaxed) & QUEUED == 0
            && (self.queue).spin(|| matches!(self.attempt(Status::Idle, false), Attempt::Taken))
    }

    /// If this sees `LOCKED` with `QUEUED`, the release to come sees `QUEUED` too, and takes the
    /// queue's lock after this section.
    #[inline]
    fn join_if_held(&self, seat: &mut Seat<'_, '_, Self>) -> bool {
        let is_new = seat.status() == Status::Idle;
        let history = seat.payload();
        let losses = history.losses.saturating_add(u16::from(!is_new));
        let mut word = self.word.load(Relaxed);
        let doublings = loop {
            if word & LOCKED == 0 {
                return false;
            }
            let revoked = history.losses >= LOSS_LIMIT && word & CLAIMED == 0;
            let doublings = (history.doublings + u8::from(revoked)).min(MAX_DOUBLINGS);
            let next = if is_new {
                word.wrapping_add(WAITER)
            } else if losses >= LOSS_LIMIT {
                word & !FAIRNESS | CLAIMED | (usize::from(doublings) * DOUBLING)
            } else {
                word
            } | QUEUED;
            if next == word {
                break doublings;
            }
            match (self.word).compare_exchange_weak(word, next, Relaxed, Relaxed) {
                Ok(_) => break doublings,
                Err(actual) => word = actual,
            }
        };
        (history.losses, history.doublings) = (losses, doublings);
        if is_new {
            seat.join(WAITERS);
        } else if (seat.front(WAITERS)).is_some_and(|first| first.losses >= losses) {
            // A claim serves whoever is woken next, which has to be the one that has lost most.
            seat.join_second(WAITERS);
        } else {
            seat.join_front(WAITERS);
        }
        true
    }

    #[cold]
    fn wake_one(&self) {
        self.queue.lock(|queue| {
            // Whoever has locked again meanwhile wakes someone in turn.
            if self.word.load(Relaxed) & LOCKED == 0 {
                queue.wake_front(WAITERS, Signal::Retry);
            }
            if queue.is_empty(WAITERS) {
                self.word.fetch_and(!QUEUED, Relaxed);
            }
        });
    }
}

impl Protocol for RawMutex {
    type State = ();
    type Payload = History;
    type Lanes = [Lane; 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    /// It has no wake-up to pass on, so only a claim would need ending.
    #[inline]
    fn excuse(&self, history: &History) -> bool {
        let has_no_claim = history.losses < LOSS_LIMIT;
        if has_no_claim {
            self.word.fetch_sub(WAITER, Relaxed);
        }
        has_no_claim
    }

    #[inline]
    fn abandon(&self, place: &mut Place<'_, Self>) {
        let status = place.leave();
        let claimed = place.payload().losses >= LOSS_LIMIT;
        let kept = if claimed { !FAIRNESS } else { usize::MAX };
        let _ = (self.word).fetch_update(Relaxed, Relaxed, |w| Some(without_waiter(w) & kept));
        if status != Status::Queued {
            self.wake_one();
        }
    }
}

// SAFETY: the lock is taken only by setting a clear `LOCKED` with `Acquire`, and given up with
// `Release`; every other change to the word is a read-modify-write that keeps that bit.
unsafe impl Access for RawMutex {
    type Raw = Self;
    const REQUEST: History = History {
        losses: 0,
        doublings: 0,
        yields: 0,
    };

    /// It has no polls to yield, so it ignores a claim.
    #[inline]
    fn try_acquire(raw: &Self) -> bool {
        raw.word.fetch_or(LOCKED, Acquire) & LOCKED == 0
    }

    #[inline]
    fn take_free(raw: &Self) -> bool {
        (raw.word.compare_exchange(0, LOCKED, Acquire, Relaxed)).is_ok()
    }

    #[inline]
    fn step(raw: &Self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> bool {
        raw.step_slow(place, waker)
    }

    #[inline]
    fn release(raw: &Self) {
        if raw.word.fetch_sub(LOCKED, Release) & QUEUED != 0 {
            raw.wake_one();
        }
    }

    #[cfg(feature = "blocking")]
    #[inline]
    fn looks_ready(raw: &Self) -> Option<bool> {
        Some(raw.word.load(Relaxed) & LOCKED == 0)
    }
}

// SAFETY: there is one `LOCKED` bit, and no other access.
unsafe impl Exclusive for RawMutex {}

#[cfg(all(test, not(wakeline_loom)))]
mod tests;
