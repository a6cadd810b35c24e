//! The barrier: an arrival is one locked section, and the last one wakes the whole queue.
//!
//! The queue holds exactly the arrivals of the current round, so a waiter that was woken belongs to
//! a round that opened, and one that is still queued can withdraw.

use core::task::{Poll, Waker};

use crate::queue::{Lane, Place, Protocol, Queue, Seat, Signal, Status};
use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::Relaxed;
use crate::sys::const_fn;

/// Arrivals are dealt round several lanes. Their nodes lie in other cores' caches, and the one who
/// wakes them can follow several chains of misses at once.
const LANES: usize = 8;

/// A party's part in a round, filled in as it arrives.
#[derive(Clone, Copy, Default)]
pub(crate) struct Arrival {
    pub(crate) generation: u64,
    pub(crate) is_leader: bool,
}

pub(crate) struct RawBarrier {
    /// The state is the generation of the current round.
    queue: Queue<Self>,
    /// The length of the queue. It changes only under the lock.
    waiting: AtomicUsize,
    /// The parties of a round, less the one that opens it.
    followers: usize,
}

impl RawBarrier {
    const_fn! {
        pub(crate) const fn new(parties: usize) -> Self {
            Self {
                queue: Queue::new(0),
                waiting: AtomicUsize::new(0),
                followers: parties.saturating_sub(1),
            }
        }
    }

    pub(crate) fn parties(&self) -> usize {
        self.followers + 1
    }

    #[inline]
    pub(crate) fn waiting(&self) -> usize {
        self.waiting.load(Relaxed)
    }

    /// Without a waker a party arrives only if it is the last.
    #[inline]
    pub(crate) fn step(&self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> Poll<Arrival> {
        let opened = match (place.poll(waker), waker) {
            (Status::Queued, _) => false,
            (Status::Woken(_), _) => {
                place.leave();
                true
            }
            // It opened a round, and then a waker panicked.
            (Status::Idle, _) if place.payload().is_leader => true,
            (Status::Idle, Some(waker)) => place.lock_to_join(waker, |seat| {
                let opened = self.try_open(seat);
                if !opened {
                    self.join(seat);
                }
                opened
            }),
            (Status::Idle, None) => self.lacks_one() && place.lock(|seat| self.try_open(seat)),
        };
        if opened {
            Poll::Ready(*place.payload())
        } else {
            Poll::Pending
        }
    }

    /// Takes a party's arrival back. It is too late for that if its round has opened.
    pub(crate) fn withdraw(&self, place: &mut Place<'_, Self>) -> Result<(), Arrival> {
        let was = match place.status() {
            Status::Queued => place.lock(|seat| {
                let was = seat.leave();
                if was == Status::Queued {
                    self.waiting.store(self.waiting() - 1, Relaxed);
                }
                was
            }),
            _ => place.leave(),
        };
        match was {
            Status::Woken(_) => Err(*place.payload()),
            _ => Ok(()),
        }
    }

    /// Arrives, unless that would open the round, which a drop could not undo.
    pub(crate) fn take_place(&self, place: &mut Place<'_, Self>, waker: &Waker) {
        if place.poll(Some(waker)) == Status::Idle && !place.payload().is_leader {
            place.lock_to_join(waker, |seat| {
                if !self.lacks_one() {
                    self.join(seat);
                }
            });
        }
    }

    #[inline]
    fn lacks_one(&self) -> bool {
        self.waiting() == self.followers
    }

    #[inline]
    fn join(&self, seat: &mut Seat<'_, '_, Self>) {
        seat.payload().generation = *seat.state;
        seat.join(self.waiting() % LANES);
        self.waiting.store(self.waiting() + 1, Relaxed);
    }

    #[inline]
    fn try_open(&self, seat: &mut Seat<'_, '_, Self>) -> bool {
        if !self.lacks_one() {
            return false;
        }
        let generation = *seat.state;
        *seat.payload() = Arrival {
            generation,
            is_leader: true,
        };
        *seat.state = generation.wrapping_add(1);
        self.waiting.store(0, Relaxed);
        while (0..LANES).fold(false, |any, lane| seat.wake_front(lane, Signal::All) | any) {}
        true
    }
}

impl Protocol for RawBarrier {
    type State = u64;
    type Payload = Arrival;
    type Lanes = [Lane; LANES];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        // A round that has opened needs nothing more of its parties.
        let _ = self.withdraw(place);
    }
}
