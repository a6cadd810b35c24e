//! The phaser: a count of the parties that the current phase still lacks.
//!
//! Each party remembers the phase at which it has arrived. The phase after that cannot end without
//! it, so the parity of the current phase tells it whether its own is over.

use core::task::Waker;

use crate::queue::{Lane, Locked, Place, Protocol, Queue, Signal, Status};
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::atomic::{AtomicBool, AtomicUsize};

const WAITERS: usize = 0;

/// The phase at which a party has arrived, until a wait has seen it end.
pub(super) type Arrival = Option<u64>;

pub(super) struct RawPhaser {
    queue: Queue<Self>,
    /// Zero only if there are no parties. It changes only under the lock, as does `is_odd`.
    missing: AtomicUsize,
    is_odd: AtomicBool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) phase: u64,
    /// Each party holds an `Arc` of the phaser, whose count overflows first.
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
            if arrival != Some(queue.state.phase) {
                self.expect_one_less(queue);
            }
        });
    }

    /// Returns the phase at which the party has now arrived.
    #[inline]
    pub(super) fn arrive(&self, arrival: &mut Arrival) -> u64 {
        self.queue.lock(|queue| self.count(queue, arrival))
    }

    /// The phase at which the party has arrived, if that is over.
    #[inline]
    pub(super) fn ended(&self, arrival: Arrival) -> Option<u64> {
        arrival.filter(|phase| (phase % 2 == 1) != self.is_odd.load(Acquire))
    }

    /// Sees to it that the end of the phase wakes `waker`, arriving first if the party has not.
    /// Without a waker a party arrives only if it is the last.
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
                    if phase == locked.state.phase {
                        locked.join(WAITERS);
                    }
                });
            }
            None if arrival.is_none() && self.missing() == 1 => self.queue.lock(|queue| {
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

    /// Notes the arrival under the lock, so that a waker's panic cannot make it count twice.
    #[inline]
    fn count(&self, queue: &mut Locked<'_, Self>, arrival: &mut Arrival) -> u64 {
        let phase = queue.state.phase;
        if arrival.replace(phase) != Some(phase) {
            self.expect_one_less(queue);
        }
        phase
    }

    #[inline]
    fn missing(&self) -> usize {
        self.missing.load(Relaxed)
    }

    fn expect_one_more(&self) {
        self.missing.store(self.missing() + 1, Relaxed);
    }

    #[inline]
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

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }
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
