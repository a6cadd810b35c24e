//! The semaphore that serves in order of first poll. `FifoMutex` is this with one permit.
//!
//! The state word holds the free permits and the flag `QUEUED`:
//!
//! | State | Meaning |
//! |---|---|
//! | `QUEUED` clear | Nobody waits. An acquire and a release are one atomic update each. |
//! | `QUEUED` set | The free permits are being saved up for the first waiter, which wants more. |
//!
//! While `QUEUED` is set, every lock-free path backs off, so the word changes only under the queue's
//! lock. A release there is a hand-off: it deducts a waiter's permits before it wakes that waiter,
//! so no running task can barge.
//!
//! The race to prevent is a release between a waiter's last try and its joining the queue. The
//! waiter holds the queue's lock for both, and sets `QUEUED` by a compare-and-swap on the very value
//! that was too small. So a release either comes first, and the waiter tries again, or it sees the
//! flag, and takes the lock.

use core::task::{Poll, Waker};

use super::{PERMIT, Permits, Permitted, QUEUED, RawSemaphore, balance, too_many_permits};
use crate::diagnostics::Need;
use crate::locks::access::Take;
use crate::locks::semaphore::AcquireError;
use crate::queue::{
    Attempt, Lane, Locked, Pick, Place, Position, Protocol, Queue, Signal, Status, Verdict,
    queue_in,
};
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

    /// For a semaphore of one permit, whose free word is known. That saves loading it first.
    #[inline]
    pub(crate) fn take_only(&self) -> bool {
        (self.permits.0.compare_exchange(PERMIT, 0, Acquire, Relaxed)).is_ok()
    }

    /// Undoes [`take_only`](Self::take_only).
    #[inline]
    pub(crate) fn release_only(&self) {
        if (self.permits.0.compare_exchange(0, PERMIT, Release, Relaxed)).is_err() {
            self.release_slow(1);
        }
    }

    /// For a semaphore of one permit: releases the permit to a waiter at either end of the queue.
    pub(crate) fn release_only_to(&self, heir: Pick) {
        self.queue.lock(|queue| {
            let is_taken = heir.wake(queue, WAITERS, Signal::Granted);
            self.hand_off(queue, usize::from(!is_taken))
        });
    }

    /// How many wait, counted no further than `most`.
    pub(crate) fn count_waiters(&self, most: usize) -> usize {
        let mut count = 0;
        self.queue.lock(|queue| {
            queue.scan(WAITERS, |(), _| {
                count += 1;
                if count < most {
                    Verdict::Skip
                } else {
                    Verdict::Stop
                }
            });
        });
        count
    }

    #[cold]
    fn release_slow(&self, n: usize) {
        if !self.queue.lock(|queue| self.hand_off(queue, n)) {
            too_many_permits();
        }
    }

    /// Adds `n` permits and serves whom they suffice for. Refuses if too many would be left.
    #[inline]
    fn hand_off(&self, queue: &mut Locked<'_, Self>, n: usize) -> bool {
        let word = self.permits.0.load(Relaxed);
        if word & QUEUED == 0 {
            // Lock-free paths may be changing the word, so this has to be an atomic update too.
            return self.permits.add(n, 0).is_ok();
        }
        // The first waiter wants more than was saved up, so fewer than `n` can be left over.
        let mut left = balance(word) + n as isize;
        let mut granted = 0;
        while let Some(&mut wanted) = queue.front(WAITERS).filter(|w| **w as isize <= left) {
            left -= wanted as isize;
            queue.wake_front(WAITERS, Signal::Granted);
            granted += 1;
        }
        queue.wake_ahead(self.queue.ahead(), granted, WAITERS);
        let queued = if queue.is_empty(WAITERS) { 0 } else { QUEUED };
        // `QUEUED` has kept all other writers out since the load, so a plain store loses nothing.
        let word = (left * PERMIT as isize) as usize | queued;
        self.permits.0.store(word, Release);
        true
    }
}

impl Protocol for RawFifoSemaphore {
    type State = ();
    type Payload = usize;
    type Lanes = [Lane; 1];

    queue_in!(queue);

    fn need(&self, &wanted: &usize) -> Need {
        Need::Permits(wanted)
    }

    /// Only the first waiter can block others, so removing a later one needs no wake-up.
    #[inline]
    fn cancel_queued(&self, _: &Self::Payload, position: Position) -> bool {
        position == Position::Behind
    }

    #[inline]
    fn abandon(&self, place: &mut Place<'_, Self>) {
        let fitted = place.lock(|locked| {
            let granted = locked.leave() == Status::Woken(Signal::Granted);
            // Even without a grant, the permits saved up for this waiter may suffice for the next.
            let returned = if granted { *locked.payload() } else { 0 };
            self.hand_off(locked, returned)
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

    #[inline]
    fn release(&self, n: usize) {
        if self.permits.add(n, QUEUED).is_err() {
            self.release_slow(n);
        }
    }
}

impl Take for RawFifoSemaphore {
    type Raw = Self;
    type Output = Permitted;

    #[inline]
    fn take_free(raw: &Self, &wanted: &usize) -> Option<Permitted> {
        raw.try_acquire(wanted).is_ok().then_some(Ok(wanted))
    }

    #[cold]
    fn step(raw: &Self, place: &mut Place<'_, Self>, attempt: Attempt<'_>) -> Poll<Permitted> {
        let waker = attempt.waker();
        match (place.poll(waker), waker) {
            (Status::Queued, _) => Poll::Pending,
            (Status::Woken(signal), _) => {
                place.leave();
                // Any other signal comes from `close`.
                let granted = (signal == Signal::Granted).then(|| *place.payload());
                Poll::Ready(granted.ok_or(AcquireError(())))
            }
            (Status::Idle, None) => raw
                .try_finish(*place.payload())
                .map_or(Poll::Pending, Poll::Ready),
            (Status::Idle, Some(waker)) => place.lock_to_join(waker, |locked| {
                let wanted = *locked.payload();
                while !raw.permits.flag_if_short(wanted, Self::RESERVED) {
                    if let Some(end) = raw.try_finish(wanted) {
                        return Poll::Ready(end);
                    }
                }
                locked.join(WAITERS);
                Poll::Pending
            }),
        }
    }

    /// Free permits are kept as a grant, which the next poll finds and a drop gives back.
    fn take_place(raw: &Self, place: &mut Place<'_, Self>, waker: &Waker) {
        if let Poll::Ready(Ok(_)) = Self::step(raw, place, Attempt::Poll(waker)) {
            place.set_signal(Signal::Granted);
        }
    }
}
