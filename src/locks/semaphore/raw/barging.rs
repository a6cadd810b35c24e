//! The semaphore that lets a running task go first.
//!
//! Permits always stay in the state word, and a woken waiter takes them like anybody else. A release
//! of `n` wakes sleepers whose requests fit, until they want `n` between them. A waiter that is
//! woken in vain, or dropped, does the same for what it wanted. So every sleeper wants more than
//! would be left if all who are awake were served.

use core::task::{Poll, Waker};

use super::{PERMIT, Permits, QUEUED, RawSemaphore, too_many_permits};
use crate::locks::semaphore::{AcquireError, TryAcquireError};
use crate::queue::{Lane, Locked, Place, Protocol, Queue, Signal, Status, Verdict};
use crate::sys::atomic::Ordering::Relaxed;
use crate::sys::const_fn;

/// Requests that a release found too large. They are kept apart so that later releases can skip
/// them all at once.
const PASSED_OVER: usize = 0;
const FRESH: usize = 1;

pub(crate) struct RawWeakSemaphore {
    permits: Permits,
    queue: Queue<Self>,
}

impl RawWeakSemaphore {
    const_fn! {
        #[track_caller]
        pub(crate) const fn new(permits: usize) -> Self {
            Self { permits: Permits::new(permits), queue: Queue::new(usize::MAX) }
        }
    }

    /// Spins for a holder on another core, unless somebody has already found that not to pay.
    #[inline]
    fn take_soon(&self, wanted: usize) -> bool {
        self.permits.0.load(Relaxed) & QUEUED == 0
            && self.queue.spin(|| self.try_acquire(wanted).is_ok())
    }

    #[cold]
    fn wake_for(&self, released: usize) {
        self.queue.lock(|queue| self.wake_fitting(queue, released));
    }

    fn wake_fitting(&self, queue: &mut Locked<'_, Self>, released: usize) {
        let mut offer = Offer {
            free: self.permits.0.load(Relaxed) / PERMIT,
            unclaimed: released,
        };
        // The bound can be raised only by a scan that reaches the end.
        let mut smallest = Some(usize::MAX);
        queue.scan(PASSED_OVER, |&mut bound, &mut wanted| {
            if offer.is_spent(bound) {
                smallest = None;
                Verdict::Stop
            } else if offer.serve(wanted) {
                Verdict::Wake(Signal::Retry)
            } else {
                smallest = smallest.min(Some(wanted));
                Verdict::Skip
            }
        });
        *queue.state = smallest.unwrap_or(*queue.state);
        queue.scan(FRESH, |bound, &mut wanted| {
            if offer.is_spent(1) {
                Verdict::Stop
            } else if offer.serve(wanted) {
                Verdict::Wake(Signal::Retry)
            } else {
                *bound = wanted.min(*bound);
                Verdict::MoveTo(PASSED_OVER)
            }
        });
        if queue.is_empty(PASSED_OVER) && queue.is_empty(FRESH) {
            self.permits.0.fetch_and(!QUEUED, Relaxed);
        }
    }
}

/// What one release has left to wake sleepers for.
struct Offer {
    free: usize,
    unclaimed: usize,
}

impl Offer {
    fn is_spent(&self, smallest_request: usize) -> bool {
        self.unclaimed == 0 || self.free < smallest_request
    }

    fn serve(&mut self, wanted: usize) -> bool {
        let fits = wanted <= self.free;
        if fits {
            self.free -= wanted;
            self.unclaimed = self.unclaimed.saturating_sub(wanted);
        }
        fits
    }
}

impl Protocol for RawWeakSemaphore {
    /// No request in `PASSED_OVER` is smaller than this.
    type State = usize;
    type Payload = usize;
    type Lanes = [Lane; 2];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    /// A sleeper holds nobody back.
    #[inline]
    fn excuse(&self, _: &Self::Payload) -> bool {
        true
    }

    #[inline]
    fn abandon(&self, place: &mut Place<'_, Self>) {
        if place.leave() == Status::Woken(Signal::Retry) {
            self.wake_for(*place.payload());
        }
    }
}

impl RawSemaphore for RawWeakSemaphore {
    const RESERVED: usize = 0;

    #[inline]
    fn permits(&self) -> &Permits {
        &self.permits
    }

    fn step(
        &self,
        wanted: usize,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<(), AcquireError>> {
        // Even a queued waiter tries: the one that was woken for these permits may be dormant. It
        // takes and leaves in one section, or a release in between would spend a wake-up on it.
        let attempt = match place.status() {
            Status::Queued => {
                place.lock(|seat| self.try_acquire(wanted).inspect(|()| _ = seat.leave()))
            }
            _ => self.try_acquire(wanted),
        };
        let outcome = match (attempt, waker) {
            (Ok(()), _) => Ok(()),
            (Err(TryAcquireError::Closed), _) => Err(AcquireError(())),
            (Err(TryAcquireError::NoPermits), None) => return Poll::Pending,
            (Err(_), Some(_)) if place.is_new() && self.take_soon(wanted) => Ok(()),
            (Err(TryAcquireError::NoPermits), Some(waker)) => {
                if place.poll(Some(waker)) == Status::Queued {
                    return Poll::Pending;
                }
                core::task::ready!(place.lock_to_join(waker, |seat| {
                    let poll = self.permits.take_or_flag(wanted, Self::RESERVED);
                    if poll.is_pending() && seat.status() == Status::Idle {
                        seat.join(FRESH);
                    } else if poll.is_pending() {
                        seat.join_front(FRESH);
                        self.wake_fitting(seat, wanted);
                    }
                    poll
                }))
            }
        };
        place.leave();
        Poll::Ready(outcome)
    }

    #[inline]
    fn release(&self, n: usize) {
        match self.permits.add(n, 0) {
            Ok(word) if word & QUEUED == 0 => {}
            Ok(_) => self.wake_for(n),
            Err(_) => too_many_permits(),
        }
    }

    fn close(&self) {
        self.queue.lock(|queue| {
            self.permits.close();
            queue.wake_all(PASSED_OVER, Signal::All);
            queue.wake_all(FRESH, Signal::All);
        });
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;
    use crate::queue::probes::{Party, WAKER, sections, spins_in_vain};

    #[test]
    fn a_release_locks_the_queue_only_while_somebody_sleeps() {
        let raw = RawWeakSemaphore::new(0);
        let mut party = Party::new(&raw, 1);
        assert!(raw.step(1, &mut party.place(), WAKER).is_pending());
        assert_eq!([(); 2].map(|()| sections(|| raw.release(1))), [1, 0]);
    }

    #[test]
    fn a_newcomer_spins_only_while_nobody_sleeps() {
        let raw = RawWeakSemaphore::new(1);
        assert!(raw.take_soon(1));
        let mut parties = [(); 2].map(|()| Party::new(&raw, 1));
        let spun = parties.each_mut().map(|party| {
            spins_in_vain(&raw, || {
                assert!(raw.step(1, &mut party.place(), WAKER).is_pending())
            })
        });
        assert_eq!(spun, [true, false]);
    }
}
