//! The barrier: an arrival is one locked section, and the last one wakes the whole queue.
//!
//! The queue holds exactly the arrivals of the current round, so a waiter that was woken belongs to
//! a round that opened, and one that is still queued can withdraw.
//!
//! A last party whose task has to yield only queues, which a drop can undo. The round is then
//! *full*, and opens at the next poll of one of its parties, or when a newcomer arrives.

use core::task::{Poll, Waker};

use crate::queue::{Lane, Locked, LockedPlace, Place, Protocol, Queue, Signal, Status};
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
            (Status::Queued, _) => {
                self.is_full() && place.lock(|locked| self.lead_full_round(locked))
            }
            (Status::Woken(_), _) => {
                place.leave();
                true
            }
            // It opened a round, and then a waker panicked.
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
            Status::Queued => place.lock(|locked| {
                let was = locked.leave();
                if was == Status::Queued {
                    self.waiting.store(self.waiting() - 1, Relaxed);
                }
                was
            }),
            _ => place.leave(),
        };
        match was {
            Status::Woken(_) => Err(*place.payload()),
            _ if place.payload().is_leader => Err(*place.payload()),
            _ => Ok(()),
        }
    }

    /// Arrives without opening the round, which a drop could not undo.
    pub(crate) fn take_place(&self, place: &mut Place<'_, Self>, waker: &Waker) {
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

    /// Opens the round if this newcomer is all that it lacks.
    #[inline]
    fn try_open(&self, locked: &mut LockedPlace<'_, '_, Self>) -> bool {
        self.open_if_full(locked);
        let is_last = self.waiting() == self.followers;
        if is_last {
            *locked.payload() = Arrival {
                generation: *locked.state,
                is_leader: true,
            };
            self.open(locked);
        }
        is_last
    }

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

    /// Clears the way for a newcomer. One of the round's own parties becomes its leader.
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
        while (0..LANES).fold(false, |any, lane| queue.wake_front(lane, Signal::All) | any) {}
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
