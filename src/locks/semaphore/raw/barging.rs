//! The semaphore that lets a running task go first.
//!
//! Permits always stay in the state word, and a woken waiter takes them like anybody else. A release
//! of `n` wakes sleepers whose requests fit, until they want `n` between them. A waiter that is
//! woken in vain, or dropped, does the same for what it wanted. So every sleeper wants more than
//! would be left if all who are awake were served.

use core::task::{Poll, Waker};

use super::{PERMIT, Permits, Permitted, QUEUED, RawSemaphore, too_many_permits};
use crate::locks::access::Take;
use crate::queue::{Lane, Locked, Place, Protocol, Queue, Signal, Status, Verdict};
use crate::sys::atomic::Ordering::Relaxed;
use crate::sys::const_fn;

/// Requests that a release found too large. They are kept apart so that later releases can skip
/// them all at once.
const PASSED_OVER: usize = 0;
const FRESH: usize = 1;

pub(crate) struct RawBargingSemaphore {
    permits: Permits,
    queue: Queue<Self>,
}

impl RawBargingSemaphore {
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
        let mut supply = Supply {
            free: self.permits.0.load(Relaxed) / PERMIT,
            released,
        };
        // The bound can be raised only by a scan that reaches the end.
        let mut smallest = Some(usize::MAX);
        queue.scan(PASSED_OVER, |&mut bound, &mut wanted| {
            if supply.is_spent(bound) {
                smallest = None;
                Verdict::Stop
            } else if supply.serve(wanted) {
                Verdict::Wake(Signal::Retry)
            } else {
                smallest = smallest.min(Some(wanted));
                Verdict::Skip
            }
        });
        *queue.state = smallest.unwrap_or(*queue.state);
        queue.scan(FRESH, |bound, &mut wanted| {
            if supply.is_spent(1) {
                Verdict::Stop
            } else if supply.serve(wanted) {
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
struct Supply {
    free: usize,
    released: usize,
}

impl Supply {
    fn is_spent(&self, smallest_request: usize) -> bool {
        self.released == 0 || self.free < smallest_request
    }

    fn serve(&mut self, wanted: usize) -> bool {
        let fits = wanted <= self.free;
        if fits {
            self.free -= wanted;
            self.released = self.released.saturating_sub(wanted);
        }
        fits
    }
}

impl Protocol for RawBargingSemaphore {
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

impl RawSemaphore for RawBargingSemaphore {
    const RESERVED: usize = 0;

    #[inline]
    fn permits(&self) -> &Permits {
        &self.permits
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

impl Take for RawBargingSemaphore {
    type Raw = Self;
    type Output = Permitted;

    #[inline]
    fn take_free(raw: &Self, &wanted: &usize) -> Option<Permitted> {
        raw.try_acquire(wanted).is_ok().then_some(Ok(wanted))
    }

    fn step(raw: &Self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> Poll<Permitted> {
        loop {
            // Even a queued waiter tries: the one that was woken for these permits may be dormant.
            let end = match place.status() {
                Status::Queued => place.lock(|seat| {
                    raw.try_finish(*seat.payload())
                        .inspect(|_| _ = seat.leave())
                }),
                _ => raw.try_finish(*place.payload()).or_else(|| {
                    let wanted = *place.payload();
                    (waker.is_some() && place.is_new() && raw.take_soon(wanted))
                        .then_some(Ok(wanted))
                }),
            };
            if let Some(end) = end {
                place.leave();
                return Poll::Ready(end);
            }
            let sleep = |seat: &mut crate::queue::Seat<'_, '_, Self>| {
                let wanted = *seat.payload();
                let is_short = raw.permits.flag_if_short(wanted, Self::RESERVED);
                if is_short && seat.status() == Status::Idle {
                    seat.join(FRESH);
                } else if is_short {
                    seat.join_front(FRESH);
                    raw.wake_fitting(seat, wanted);
                }
                is_short
            };
            if waker
                .is_none_or(|w| place.poll(waker) == Status::Queued || place.lock_to_join(w, sleep))
            {
                return Poll::Pending;
            }
        }
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;
    use crate::queue::probes::{Party, WAKER, sections, spins_in_vain};

    #[test]
    fn a_release_locks_the_queue_only_while_somebody_sleeps() {
        let raw = RawBargingSemaphore::new(0);
        let mut party = Party::new(&raw, 1);
        assert!(RawBargingSemaphore::step(&raw, &mut party.place(), WAKER).is_pending());
        assert_eq!([(); 2].map(|()| sections(|| raw.release(1))), [1, 0]);
    }

    #[test]
    fn a_newcomer_spins_only_while_nobody_sleeps() {
        let raw = RawBargingSemaphore::new(1);
        assert!(raw.take_soon(1));
        let mut parties = [(); 2].map(|()| Party::new(&raw, 1));
        let spun = parties.each_mut().map(|party| {
            spins_in_vain(&raw, || {
                assert!(RawBargingSemaphore::step(&raw, &mut party.place(), WAKER).is_pending())
            })
        });
        assert_eq!(spun, [true, false]);
    }
}
