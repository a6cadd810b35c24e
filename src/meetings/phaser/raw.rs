//! The state machine of the phaser: a count of the parties that the current phase still lacks.
//!
//! This is not built on the barrier, where a party is a queued wait. A phaser's party can arrive
//! without waiting, and outlives its waits, so arrivals are counted apart from the queue.
//!
//! # Invariants
//!
//! - `missing` is the number of parties whose [`Arrival`] is not the current phase. The arrival
//!   that would make it zero ends the phase instead, so it is zero only if there are no parties.
//! - The phase after a party's arrival cannot end without that party. So the parity of the current
//!   phase is enough to tell a party whether its own phase is over, and needs no 64-bit atomic.
//!
//! # Races
//!
//! Everything changes under the queue's lock, so a waiter either sees its phase end or is queued in
//! time to be woken. A waiter reads `is_odd` without the lock. That load is `Acquire`, and pairs
//! with the store that ends the phase, so that the waiter sees what every party wrote.

use core::task::Waker;

use crate::queue::{Lane, Locked, Place, Protocol, Queue, Signal, Status, queue_in};
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::atomic::{AtomicBool, AtomicUsize};

const WAITERS: usize = 0;

/// The phase at which a party has arrived, until a wait has seen it end.
pub(super) type Arrival = Option<u64>;

pub(super) struct RawPhaser {
    queue: Queue<Self>,
    /// It changes only under the lock. Outside the lock it is a hint.
    missing: AtomicUsize,
    /// The parity of the current phase.
    is_odd: AtomicBool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) phase: u64,
    /// This cannot overflow: each party holds an `Arc` of the phaser, whose count overflows first.
    pub(super) parties: usize,
}

impl RawPhaser {
    pub(super) fn new() -> Self {
        Self {
            queue: Queue::new(Counts::default()),
            missing: AtomicUsize::new(0),
            is_odd: AtomicBool::new(false),
        }
    }

    pub(super) fn counts(&self) -> Counts {
        self.queue.lock_state(|counts, _| *counts)
    }

    pub(super) fn register(&self) {
        self.queue.lock_state(|counts, _| {
            counts.parties += 1;
            self.expect_one_more();
        });
    }

    pub(super) fn leave(&self, arrival: Arrival) {
        self.queue.lock(|queue| {
            queue.state.parties -= 1;
            // A party that has already arrived is not among the missing.
            if arrival != Some(queue.state.phase) {
                self.expect_one_less(queue);
            }
        });
    }

    /// Returns the phase at which the party has now arrived.
    pub(super) fn arrive(&self, arrival: &mut Arrival) -> u64 {
        self.queue.lock(|queue| self.count(queue, arrival))
    }

    /// The phase at which the party has arrived, if that is over.
    pub(super) fn ended(&self, arrival: Arrival) -> Option<u64> {
        arrival.filter(|phase| (phase % 2 == 1) != self.is_odd.load(Acquire))
    }

    /// Arrives if the party has not, and makes the end of the phase wake `waker`. Without a waker a
    /// party cannot queue, so it arrives only if it is the last.
    #[inline]
    pub(super) fn watch(
        &self,
        place: &mut Place<'_, Self>,
        arrival: &mut Arrival,
        waker: Option<&Waker>,
    ) {
        match waker {
            Some(waker) if place.poll(Some(waker)) == Status::Idle => {
                place.lock_to_join(waker, |locked| {
                    let phase = arrival.unwrap_or_else(|| self.count(locked, arrival));
                    // The phase may be over, perhaps because of this very arrival.
                    if phase == locked.state.phase {
                        locked.join(WAITERS);
                    }
                });
            }
            None if arrival.is_none() && self.missing() == 1 => self.queue.lock(|queue| {
                // Another party may have registered or withdrawn since the look outside the lock.
                if self.missing() == 1 {
                    self.count(queue, arrival);
                }
            }),
            _ => {}
        }
    }

    /// Takes an arrival back, unless its phase has ended.
    pub(super) fn withdraw(&self, place: &mut Place<'_, Self>, arrival: &mut Arrival) {
        place.lock(|locked| {
            locked.leave();
            if arrival.take_if(|at| *at == locked.state.phase).is_some() {
                self.expect_one_more();
            }
        });
    }

    /// Counts the party as arrived at the current phase, and returns that phase. `arrival` is
    /// written under the lock, so that a waker's panic cannot make the party count twice.
    fn count(&self, queue: &mut Locked<'_, Self>, arrival: &mut Arrival) -> u64 {
        let phase = queue.state.phase;
        if arrival.replace(phase) != Some(phase) {
            self.expect_one_less(queue);
        }
        phase
    }

    fn missing(&self) -> usize {
        self.missing.load(Relaxed)
    }

    fn expect_one_more(&self) {
        self.missing.store(self.missing() + 1, Relaxed);
    }

    /// Counts a party that has arrived or left, and ends the phase if no other is missing.
    fn expect_one_less(&self, queue: &mut Locked<'_, Self>) {
        let Counts { phase, parties } = *queue.state;
        if self.missing() > 1 || parties == 0 {
            return self.missing.store(self.missing() - 1, Relaxed);
        }
        queue.state.phase = phase.wrapping_add(1);
        self.missing.store(parties, Relaxed);
        // Releases the writes of all parties, which the lock has gathered.
        self.is_odd.store(phase % 2 == 0, Release);
        queue.wake_all(WAITERS, Signal::All);
    }
}

impl Protocol for RawPhaser {
    type State = Counts;
    type Payload = ();
    type Lanes = [Lane; 1];

    queue_in!(queue);
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    #[test]
    fn the_phase_wraps() {
        let (raw, mut arrival) = (RawPhaser::new(), None);
        raw.queue.lock_state(|counts, _| counts.phase = u64::MAX);
        raw.is_odd.store(true, Relaxed);
        raw.register();
        for phase in [u64::MAX, 0] {
            assert_eq!(raw.arrive(&mut arrival), phase);
            assert_eq!(raw.ended(arrival), Some(phase));
        }
    }
}
