//! The bound on barging, which keeps waiters from starving.
//!
//! On a primitive that allows barging, a release wakes a waiter but hands it nothing. A running
//! task can therefore *barge*: take the resource before the woken waiter gets to run. That is fast,
//! but could go on for ever. So either of two events raises a *claim*, which holds running tasks
//! back:
//!
//! | A claim is raised when | Only these may then take the resource |
//! |---|---|
//! | tasks have barged [`BARGE_LIMIT`] times since a woken waiter was last served | woken waiters |
//! | one waiter has been woken and lost the race [`LOSS_LIMIT`] times | woken waiters that have lost as often |
//!
//! Any other wait *yields*: it wakes itself and stays pending. Serving a woken waiter ends the
//! claim.
//!
//! A claim must not last, because its waiter may never be polled again. So it is revoked once one
//! wait has yielded [`YIELD_LIMIT`] times, or [`YIELDERS`] different waits have yielded. A waiter
//! that loses in spite of its claim may be merely slow, so each further loss doubles the limit on
//! yields.
//!
//! A select that finds one arm claimed takes another arm instead of yielding. So [`YIELD_LIMIT`]
//! such [peeks](Attempt::Peek) revoke a claim too.
//!
//! This fits any primitive whose waiters retry. One that hands off (the monitor, the reader-writer
//! lock) can simply choose the waiter that has been passed over, and `stm` competes for many
//! variables at once, so those keep counts of their own.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicU8, AtomicU16, AtomicU32};
use core::task::Poll;

use super::{Attempt, LockedPlace, Place, Protocol, Signal, Status};
use crate::sys::{self, const_fn};

pub(crate) const BARGE_LIMIT: u8 = 64;
const LOSS_LIMIT: u8 = if cfg!(wakeline_loom) { 1 } else { 16 };
const YIELD_LIMIT: u16 = if cfg!(wakeline_loom) { 1 } else { 8 };
/// How many different waits yield to one claim, unless its limit on yields is higher.
const YIELDERS: u16 = 255;
const MAX_DOUBLINGS: u8 = 11;

/// For how many polls others yield to a waiter that has been too slow `doublings` times.
pub(crate) fn yield_limit(doublings: u8) -> u16 {
    YIELD_LIMIT << doublings.min(MAX_DOUBLINGS)
}

// The fields of `Fairness::claim`.
/// The losses that a woken waiter needs in order to go.
const LOSSES: u8 = CLAIMED - 1;
const CLAIMED: u8 = 1 << 7;

fn yield_limit_of(claim: u8) -> u16 {
    yield_limit((claim & LOSSES).saturating_sub(LOSS_LIMIT))
}

/// How many yielding waits one peek counts as, so that as many peeks as yields revoke a claim.
fn peek_weight(claim: u8) -> u16 {
    (YIELDERS / yield_limit_of(claim)).max(1)
}

/// What one wait has been through. It is part of the waiter's payload.
pub(crate) struct History {
    /// How often the waiter was woken but lost the race.
    losses: u8,
    /// Polls given up to the claims of others.
    yields: u16,
    /// Whether a peek of this wait has counted against the claim.
    has_peeked: bool,
}

impl History {
    pub(crate) const NEW: Self = Self {
        losses: 0,
        yields: 0,
        has_peeked: false,
    };

    /// For how many polls a select waits for this waiter, once it has woken it to take an offer.
    pub(crate) fn yield_limit(&self) -> u16 {
        yield_limit(self.losses)
    }
}

impl AsMut<Self> for History {
    #[inline]
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

/// A primitive whose waiters are only woken, and then compete with running tasks.
pub(crate) trait AllowsBarging: Protocol<Payload: AsMut<History>> {
    /// Wakes another waiter like this one, if there is still something to wake it for. This waiter
    /// was woken but has not used its wake-up: it was dropped, or had taken the resource while
    /// still queued.
    fn pass_on(&self, waiter: &Self::Payload);
}

/// The waiters for one thing, and their claim to it.
///
/// These counts decide only who goes first, never whether a waiter is woken. So they need no memory
/// ordering and no loom. `claim` and `count` are updated by plain stores, and threads that race can
/// lose a barge from the count.
pub(crate) struct Fairness<const MAX_BARGES: u16 = { BARGE_LIMIT as u16 }> {
    /// Those that have [joined](Self::join), and are not idle again: asleep, or woken.
    waiters: AtomicU32,
    /// Zero, or [`CLAIMED`] together with the [`LOSSES`] that a woken waiter needs.
    claim: AtomicU8,
    /// Without a claim, the barges so far. With a claim, the waits that have yielded to it.
    count: AtomicU16,
    /// The eighth byte, lent to the primitive and never touched here. The mutex keeps its lock word
    /// in it: Rust puts no field in another struct's padding, so a separate word would make `Mutex`
    /// 40 bytes instead of 32.
    pub(crate) flags: sys::atomic::AtomicU8,
}

impl<const MAX_BARGES: u16> Fairness<MAX_BARGES> {
    const_fn! {
        pub(crate) const fn new() -> Self {
            Self {
                waiters: AtomicU32::new(0),
                claim: AtomicU8::new(0),
                count: AtomicU16::new(0),
                flags: sys::atomic::AtomicU8::new(0),
            }
        }
    }

    #[inline]
    pub(crate) fn has_waiters(&self) -> bool {
        self.waiters.load(Relaxed) != 0
    }

    #[inline]
    pub(crate) fn is_claimed(&self) -> bool {
        self.claim.load(Relaxed) & CLAIMED != 0
    }

    /// Whether there is a claim that losses have raised, rather than barges.
    pub(crate) fn has_claimant(&self) -> bool {
        self.claim.load(Relaxed) > CLAIMED
    }

    /// Whether the waiter that has just been put back to sleep raised the claim.
    pub(crate) fn is_claimant(&self, history: &History) -> bool {
        self.claim.load(Relaxed) == CLAIMED | history.losses
    }

    pub(crate) fn revoke(&self) {
        self.set_claim(0);
    }

    /// The fast path of a wait that has not queued: runs `take`, unless there is a claim.
    #[inline(always)]
    pub(crate) fn barge<R>(&self, take: impl FnOnce() -> Option<R>) -> Option<R> {
        let has_waiters = self.has_waiters();
        if has_waiters && self.is_claimed() {
            return None;
        }
        let taken = take();
        if has_waiters && taken.is_some() {
            self.count_barge();
        }
        taken
    }

    /// [`Step::step`](crate::wait::Step::step) for a wait that may barge. Once it is ready, the
    /// place is idle.
    ///
    /// - `take` tries, and may spin. If it succeeds it may leave the queue, and must not panic then.
    /// - `sleep` runs under the lock. If there is nothing to take, it calls [`Fairness::join`] and
    ///   says so.
    pub(crate) fn step<A: AllowsBarging, R>(
        &self,
        place: &mut Place<'_, A>,
        attempt: Attempt<'_>,
        take: impl FnMut(&mut Place<'_, A>) -> Option<R>,
        sleep: impl FnMut(&mut LockedPlace<'_, '_, A>) -> bool,
    ) -> Poll<R> {
        self.step_past(attempt.is_last(), place, attempt, take, sleep)
    }

    /// [`Fairness::step`], for a wait that `ignores_claim` or not.
    #[inline]
    pub(crate) fn step_past<A: AllowsBarging, R>(
        &self,
        mut ignores_claim: bool,
        place: &mut Place<'_, A>,
        attempt: Attempt<'_>,
        mut take: impl FnMut(&mut Place<'_, A>) -> Option<R>,
        mut sleep: impl FnMut(&mut LockedPlace<'_, '_, A>) -> bool,
    ) -> Poll<R> {
        loop {
            let (status, claim) = (place.status(), self.claim.load(Relaxed));
            // A claim that has outlived its waiters holds nobody back.
            let may_go = claim & CLAIMED == 0
                || ignores_claim
                || !self.has_waiters()
                || matches!(status, Status::Woken(_))
                    && place.payload().as_mut().losses >= claim & LOSSES;
            if let Some(taken) = may_go.then(|| take(place)).flatten() {
                // A waiter that was still queued can be woken while it runs `take`. That wake-up
                // was for a different release, so another waiter has to get it.
                let has_spare_wake_up =
                    place.leave() == Status::Woken(Signal::Retry) && status == Status::Queued;
                *place.payload().as_mut() = History::NEW;
                self.served(status);
                if has_spare_wake_up {
                    place.protocol().pass_on(place.payload());
                }
                return Poll::Ready(taken);
            }
            // Only a poll goes on to sleep or yield. A peek can revoke the claim, and then tries
            // again.
            let waker = match attempt {
                Attempt::Poll(waker) => waker,
                Attempt::Peek if !may_go && status == Status::Idle => {
                    if self.survives_peek(place.payload().as_mut(), claim) {
                        return Poll::Pending;
                    }
                    ignores_claim = true;
                    self.revoke();
                    continue;
                }
                _ => return Poll::Pending,
            };
            if !may_go && status == Status::Idle {
                self.undo_peek(place.payload().as_mut(), claim);
            }
            // A queued waiter that the claim kept from trying must not sleep on if the resource is
            // free, so `sleep` is asked again under the lock.
            let is_asleep = match place.poll(Some(waker)) {
                Status::Queued if may_go => true,
                Status::Queued => {
                    place.lock(|locked| locked.status() == Status::Queued && sleep(locked))
                }
                _ => place.lock_to_join(waker, &mut sleep),
            };
            if is_asleep {
                return Poll::Pending;
            }
            // The resource is free. Try again at once or, if it is claimed, let the claimant run
            // first.
            if !may_go {
                if self.count_yield(place, claim) {
                    waker.wake_by_ref();
                    return Poll::Pending;
                }
                ignores_claim = true;
                self.revoke();
            }
        }
    }

    /// [`Protocol::abandon`] for a waiter that had [joined](Self::join), and has left with `status`.
    #[inline]
    pub(crate) fn abandon<A: AllowsBarging>(&self, place: &mut Place<'_, A>, status: Status) {
        self.leave(place.payload().as_mut());
        if status == Status::Woken(Signal::Retry) {
            place.protocol().pass_on(place.payload());
        }
    }

    /// Puts a waiter to sleep in `lane`: a new one at the back, and one that lost the race at
    /// the front. One that is already asleep stays where it is.
    #[inline]
    pub(crate) fn join<A: Protocol<Payload: AsMut<History>>>(
        &self,
        locked: &mut LockedPlace<'_, '_, A>,
        lane: usize,
    ) {
        match locked.status() {
            Status::Queued => {}
            Status::Idle => {
                *locked.payload().as_mut() = History::NEW;
                self.waiters.fetch_add(1, Relaxed);
                locked.join(lane);
            }
            Status::Woken(_) => {
                let losses = self.count_loss(locked.payload().as_mut());
                // A claim serves whoever is woken next, which has to be the one that has lost most.
                if (locked.front(lane)).is_some_and(|first| first.as_mut().losses >= losses) {
                    locked.join_second(lane);
                } else {
                    locked.join_front(lane);
                }
            }
        }
    }

    /// Counts out a waiter that is cancelled. Any claim of its own ends with it.
    #[inline]
    pub(crate) fn leave(&self, history: &History) {
        if self.waiters.fetch_sub(1, Relaxed) == 1 || history.losses >= LOSS_LIMIT {
            self.set_claim(0);
        }
    }

    /// Counts out a wait that has taken the resource. Unless it had been woken, it has barged.
    #[inline]
    fn served(&self, status: Status) {
        let is_last = match status {
            Status::Idle => !self.has_waiters(),
            _ => self.waiters.fetch_sub(1, Relaxed) == 1,
        };
        if is_last || matches!(status, Status::Woken(_)) {
            self.set_claim(0);
        } else {
            self.count_barge();
        }
    }

    #[inline]
    fn count_barge(&self) {
        match self.count.load(Relaxed) {
            _ if self.is_claimed() => {}
            count if count < MAX_BARGES - 1 => self.count.store(count + 1, Relaxed),
            _ => self.set_claim(CLAIMED),
        }
    }

    fn count_loss(&self, history: &mut History) -> u8 {
        history.losses = (history.losses + 1).min(LOSSES);
        // A waiter that has lost more often keeps its claim.
        let claim = CLAIMED | history.losses;
        if history.losses >= LOSS_LIMIT && claim >= self.claim.load(Relaxed) {
            self.set_claim(claim);
        }
        history.losses
    }

    /// Counts a yield to `claim`, and says whether the claim outlasts it.
    #[cold]
    fn count_yield<A: Protocol<Payload: AsMut<History>>>(
        &self,
        place: &mut Place<'_, A>,
        claim: u8,
    ) -> bool {
        let yields = place.lock(|locked| {
            let history = locked.payload().as_mut();
            history.yields = history.yields.saturating_add(1);
            history.yields
        });
        let limit = yield_limit_of(claim);
        // A wait that is made anew for each poll never reaches the limit, so count the waits too.
        let yielders = (self.count.load(Relaxed)).saturating_add(u16::from(yields == 1));
        self.count.store(yielders, Relaxed);
        yields <= limit && yielders <= limit.max(YIELDERS)
    }

    /// Counts a peek that failed because of `claim`, and says whether the claim outlasts it.
    #[cold]
    fn survives_peek(&self, history: &mut History, claim: u8) -> bool {
        if core::mem::replace(&mut history.has_peeked, true) {
            return true;
        }
        let count = self.count.load(Relaxed).saturating_add(peek_weight(claim));
        self.count.store(count, Relaxed);
        count <= yield_limit_of(claim).max(YIELDERS)
    }

    /// Takes back the count of a peek whose select has gone on to poll, and so will yield after
    /// all.
    #[cold]
    fn undo_peek(&self, history: &mut History, claim: u8) {
        if core::mem::take(&mut history.has_peeked) {
            let count = self.count.load(Relaxed).saturating_sub(peek_weight(claim));
            self.count.store(count, Relaxed);
        }
    }

    #[inline]
    fn set_claim(&self, claim: u8) {
        self.claim.store(claim, Relaxed);
        self.count.store(0, Relaxed);
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    fn after_losing(fairness: &Fairness, times: u8) -> History {
        let mut history = History::NEW;
        (0..times).for_each(|_| _ = fairness.count_loss(&mut history));
        history
    }

    #[test]
    fn the_claim_is_that_of_whoever_has_lost_most() {
        let fairness = Fairness::new();
        let first = after_losing(&fairness, LOSS_LIMIT + 1);
        let fewer = after_losing(&fairness, LOSS_LIMIT);
        assert!(fairness.is_claimant(&first) && !fairness.is_claimant(&fewer));
        // An equal makes it anew, so those who have yielded so far do not count against it.
        fairness.count.store(YIELDERS, Relaxed);
        after_losing(&fairness, LOSS_LIMIT + 1);
        assert_eq!(fairness.count.load(Relaxed), 0);
    }

    #[test]
    fn a_claim_that_barges_have_raised_has_no_claimant() {
        let fairness: Fairness = Fairness::new();
        (0..BARGE_LIMIT).for_each(|_| fairness.count_barge());
        assert!(fairness.is_claimed() && !fairness.has_claimant());
        after_losing(&fairness, LOSS_LIMIT);
        assert!(fairness.has_claimant());
    }

    #[test]
    fn a_waiter_that_leaves_takes_no_claim_of_another_with_it() {
        let fairness = Fairness::new();
        fairness.waiters.store(2, Relaxed);
        after_losing(&fairness, LOSS_LIMIT);
        fairness.leave(&History::NEW);
        assert!(fairness.has_claimant());
    }

    #[test]
    fn barges_are_forgotten_when_the_last_waiter_helps_itself() {
        let fairness: Fairness = Fairness::new();
        fairness.waiters.store(2, Relaxed);
        for count in [1, 0] {
            fairness.served(Status::Queued);
            assert_eq!(fairness.count.load(Relaxed), count);
        }
    }
}
