//! The state machine of the barrier: each arrival is one critical section, and the last arrival
//! wakes the whole queue.
//!
//! | `waiting` | The round is | It opens |
//! |---|---|---|
//! | at most `followers` | filling | when a party arrives and finds `followers` waiting |
//! | `followers + 1` | *full* | at the next poll of one of its parties, or when a newcomer arrives |
//!
//! A round is full only if tokio's budget made its last party yield. That party queues without
//! opening the round, because dropping its wait must still be able to undo the arrival.
//!
//! The queue holds exactly the arrivals of the current round. So a woken waiter belongs to a round
//! that has opened, and a queued one can still withdraw. The lock decides a race between the two,
//! and also publishes each party's writes to the leader, whose wake-ups publish them to the rest.
//! `waiting` is therefore `Relaxed`: outside the lock it is only a hint.

use core::task::Waker;

use super::{Barrier, BarrierWaitResult};
use crate::queue::{Lane, Locked, LockedPlace, Place, Protocol, Signal, Status, queue_in};
use crate::sys::atomic::Ordering::Relaxed;

/// Arrivals are spread over several lanes. Their nodes lie in other cores' caches, so the leader
/// wakes them faster if it can follow several lists, and overlap the cache misses.
const LANES: usize = 8;

impl Barrier {
    #[inline]
    pub(super) fn waiting(&self) -> usize {
        self.waiting.load(Relaxed)
    }

    /// Arrives if the party has not, and returns whether its round has opened. Without a waker a
    /// party cannot queue, so it arrives only if it is the last.
    #[inline]
    pub(super) fn step(&self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> bool {
        match (place.poll(waker), waker) {
            (Status::Queued, _) => {
                self.is_full() && place.lock(|locked| self.lead_full_round(locked))
            }
            (Status::Woken(_), _) => {
                place.leave();
                true
            }
            // An earlier step opened the round, and then unwound from another party's waker.
            (Status::Idle, _) if place.payload().is_leader => true,
            (Status::Idle, Some(waker)) => place.lock_to_join(waker, |locked| {
                let opened = self.try_open(locked);
                if !opened {
                    self.join(locked);
                }
                opened
            }),
            (Status::Idle, None) => {
                self.waiting() >= self.followers && place.lock(|locked| self.try_open(locked))
            }
        }
    }

    /// Takes a party's arrival back. If its round has opened, that is too late, and this returns
    /// the result.
    pub(super) fn withdraw(&self, place: &mut Place<'_, Self>) -> Option<BarrierWaitResult> {
        let was = match place.status() {
            Status::Queued => place.lock(|locked| {
                let was = locked.leave();
                // The round may have opened since the look outside the lock.
                if was == Status::Queued {
                    self.waiting.store(self.waiting() - 1, Relaxed);
                }
                was
            }),
            _ => place.leave(),
        };
        let result = *place.payload();
        (matches!(was, Status::Woken(_)) || result.is_leader).then_some(result)
    }

    /// Arrives without opening the round, which a drop could not undo.
    pub(super) fn take_place(&self, place: &mut Place<'_, Self>, waker: &Waker) {
        if place.poll(Some(waker)) == Status::Idle && !place.payload().is_leader {
            place.lock_to_join(waker, |locked| {
                self.open_if_full(locked);
                self.join(locked);
            });
        }
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.waiting() > self.followers
    }

    #[inline]
    fn join(&self, locked: &mut LockedPlace<'_, '_, Self>) {
        locked.payload().generation = *locked.state;
        locked.join(self.waiting() % LANES);
        self.waiting.store(self.waiting() + 1, Relaxed);
    }

    /// Opens the round if this newcomer is its last party, and returns whether it did.
    #[inline]
    fn try_open(&self, locked: &mut LockedPlace<'_, '_, Self>) -> bool {
        self.open_if_full(locked);
        let is_last = self.waiting() == self.followers;
        if is_last {
            locked.payload().generation = *locked.state;
            locked.payload().is_leader = true;
            self.open(locked);
        }
        is_last
    }

    /// Opens a full round for one of its queued parties, unless another party was quicker.
    #[cold]
    fn lead_full_round(&self, locked: &mut LockedPlace<'_, '_, Self>) -> bool {
        let leads = locked.status() == Status::Queued && self.is_full();
        if leads {
            locked.leave();
            locked.payload().is_leader = true;
            self.open(locked);
        }
        leads
    }

    /// Opens a full round, so that a newcomer joins the next. One of the round's own parties
    /// becomes its leader.
    #[inline]
    fn open_if_full(&self, queue: &mut Locked<'_, Self>) {
        if self.is_full() {
            (0..LANES).find_map(|lane| queue.back(lane).map(|party| party.is_leader = true));
            self.open(queue);
        }
    }

    #[inline]
    fn open(&self, queue: &mut Locked<'_, Self>) {
        *queue.state = queue.state.wrapping_add(1);
        self.waiting.store(0, Relaxed);
        // Take one waiter from each lane in turn, until all lanes are empty.
        while (0..LANES).fold(false, |any, lane| queue.wake_front(lane, Signal::All) | any) {}
    }
}

impl Protocol for Barrier {
    /// The generation of the current round.
    type State = u64;
    /// Filled in as the party arrives.
    type Payload = BarrierWaitResult;
    type Lanes = [Lane; LANES];

    queue_in!(queue);

    fn abandon(&self, place: &mut Place<'_, Self>) {
        // A round that has opened needs nothing more of its parties.
        self.withdraw(place);
    }
}
