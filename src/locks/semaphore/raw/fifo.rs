//! The semaphore that serves in order, and the mutex made of one of its permits.
//!
//! While `QUEUED` is set, the free permits are being saved up for the first waiter. Every lock-free
//! path then backs off, so the state word changes only under the queue's lock.

use core::task::{Poll, Waker};

use super::{PERMIT, Permits, QUEUED, RawSemaphore, too_many_permits};
use crate::locks::access::{Access, Exclusive};
use crate::locks::semaphore::{AcquireError, TryAcquireError};
use crate::queue::{Lane, Locked, Place, Protocol, Queue, Signal, Status};
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::const_fn;

const WAITERS: usize = 0;

pub(crate) struct RawFifoSemaphore {
    permits: Permits,
    queue: Queue<Self>,
}

impl RawFifoSemaphore {
    const_fn! {
        #[track_caller]
        pub(crate) const fn new(permits: usize) -> Self {
            Self { permits: Permits::new(permits), queue: Queue::new(()) }
        }
    }

    #[cold]
    fn release_slow(&self, n: usize) {
        if !self.queue.lock(|queue| self.hand_over(queue, n)) {
            too_many_permits();
        }
    }

    /// Adds `n` permits and serves whom they suffice for. Refuses if too many would be left.
    #[inline]
    fn hand_over(&self, queue: &mut Locked<'_, Self>, n: usize) -> bool {
        let word = self.permits.0.load(Relaxed);
        if word & QUEUED == 0 {
            return self.permits.add(n, 0).is_ok();
        }
        // The first waiter wants more than was saved up, so fewer than `n` can be left over.
        let mut free = word / PERMIT + n;
        while let Some(&mut wanted) = queue.front(WAITERS).filter(|wanted| **wanted <= free) {
            free -= wanted;
            queue.wake_front(WAITERS, Signal::Granted);
        }
        let queued = if queue.is_empty(WAITERS) { 0 } else { QUEUED };
        self.permits.0.store(free * PERMIT + queued, Release);
        true
    }
}

impl Protocol for RawFifoSemaphore {
    type State = ();
    type Payload = usize;
    type Lanes = [Lane; 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    /// Only the first waiter holds others back.
    #[inline]
    fn excuse(&self, _: &Self::Payload) -> bool {
        true
    }

    #[inline]
    fn abandon(&self, place: &mut Place<'_, Self>) {
        let fitted = place.lock(|seat| {
            let granted = seat.leave() == Status::Woken(Signal::Granted);
            let returned = if granted { *seat.payload() } else { 0 };
            self.hand_over(seat, returned)
        });
        if !fitted {
            too_many_permits();
        }
    }
}

impl RawSemaphore for RawFifoSemaphore {
    const RESERVED: usize = QUEUED;

    #[inline]
    fn permits(&self) -> &Permits {
        &self.permits
    }

    #[cold]
    fn step(
        &self,
        wanted: usize,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<(), AcquireError>> {
        match (place.poll(waker), waker) {
            (Status::Queued, _) => Poll::Pending,
            (Status::Woken(signal), _) => {
                place.leave();
                let granted = signal == Signal::Granted;
                Poll::Ready(granted.then_some(()).ok_or(AcquireError(())))
            }
            (Status::Idle, None) => match self.try_acquire(wanted) {
                Ok(()) => Poll::Ready(Ok(())),
                Err(TryAcquireError::Closed) => Poll::Ready(Err(AcquireError(()))),
                Err(TryAcquireError::NoPermits) => Poll::Pending,
            },
            (Status::Idle, Some(waker)) => place.lock_to_join(waker, |seat| {
                let poll = self.permits.take_or_flag(wanted, Self::RESERVED);
                if poll.is_pending() {
                    seat.join(WAITERS);
                }
                poll
            }),
        }
    }

    #[inline]
    fn release(&self, n: usize) {
        if self.permits.add(n, QUEUED).is_err() {
            self.release_slow(n);
        }
    }

    fn close(&self) {
        self.queue.lock(|queue| {
            self.permits.close();
            queue.wake_all(WAITERS, Signal::All);
        });
    }

    fn take_place(&self, wanted: usize, place: &mut Place<'_, Self>, waker: &Waker) {
        if let Poll::Ready(Ok(())) = RawSemaphore::step(self, wanted, place, Some(waker)) {
            place.set_signal(Signal::Granted);
        }
    }
}

// SAFETY: a mutex makes its semaphore with one permit, and neither adds any nor closes it.
unsafe impl Access for RawFifoSemaphore {
    type Raw = Self;
    const REQUEST: usize = 1;

    // With one permit the free word is known, which saves loading it first.
    #[inline]
    fn take_free(raw: &Self) -> bool {
        (raw.permits.0.compare_exchange(PERMIT, 0, Acquire, Relaxed)).is_ok()
    }

    #[inline]
    fn try_acquire(raw: &Self) -> bool {
        Self::take_free(raw)
    }

    #[inline]
    fn step(raw: &Self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> bool {
        RawSemaphore::step(raw, 1, place, waker).is_ready()
    }

    #[inline]
    fn release(raw: &Self) {
        if (raw.permits.0.compare_exchange(0, PERMIT, Release, Relaxed)).is_err() {
            raw.release_slow(1);
        }
    }

    fn take_place(raw: &Self, place: &mut Place<'_, Self>, waker: &Waker) {
        RawSemaphore::take_place(raw, 1, place, waker);
    }
}

// SAFETY: there is one permit.
unsafe impl Exclusive for RawFifoSemaphore {}
