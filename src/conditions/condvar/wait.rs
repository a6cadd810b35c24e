//! The wait on a condition variable: queue, unlock, sleep, lock again.

use core::ops::Deref;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::CondvarGuard;
use super::notifier::Notifier;
use crate::queue::{Status, Waiter, used_after_the_end};
use crate::wait::{Expired, Step, Wait, impl_wait};

/// Stands in for the condition of a wait that has none.
pub(super) type NoCondition<G> = fn(&mut <G as Deref>::Target) -> bool;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// It holds the lock, and has yet to ask its condition.
    Testing,
    /// It holds the lock, and has to sleep.
    Leaving,
    /// It holds the lock, and is ready to return it.
    Returning,
    Asleep,
    /// A notification stays in the waiter until the condition has been asked, so that a drop or a
    /// panic on the way passes it on.
    Relocking,
}

pin_project_lite::pin_project! {
    /// The future of [`Condvar::wait`](super::Condvar::wait) and
    /// [`Condvar::wait_while`](super::Condvar::wait_while).
    ///
    /// Giving up cannot wait for the lock, so `Expired` means that the mutex is not held.
    #[must_use = "futures do nothing unless awaited"]
    pub struct CondvarWait<'a, G: CondvarGuard, F = NoCondition<G>> {
        guard: Option<G>,
        #[pin]
        lock: Option<G::Lock>,
        #[pin]
        waiter: Waiter<&'a Notifier, Notifier>,
        condition: Option<F>,
        stage: Stage,
        // Set when the time is up, and cleared if the wait then succeeds after all.
        timed_out: bool,
    }
}

impl<'a, G: CondvarGuard, F: FnMut(&mut G::Target) -> bool> CondvarWait<'a, G, F> {
    #[inline]
    pub(super) fn new(notifier: &'a Notifier, guard: G, condition: Option<F>) -> Self {
        Self {
            guard: Some(guard),
            lock: None,
            waiter: Waiter::new(notifier, ()),
            condition,
            stage: Stage::Testing,
            timed_out: false,
        }
    }

    /// Goes as far as it can, in a straight line: a wait that goes back to sleep is pending anyway.
    #[inline]
    fn advance(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<G> {
        let mut this = self.project();
        let (notifier, mut place) = this.waiter.parts();
        let mut stage = *this.stage;
        if stage == Stage::Asleep {
            if place.poll(waker) == Status::Queued {
                return Poll::Pending;
            }
            (stage, *this.stage) = (Stage::Relocking, Stage::Relocking);
        }

        // A local, so that a panic in the condition releases the lock.
        let mut guard = match this.lock.as_mut().as_pin_mut() {
            Some(lock) if stage == Stage::Relocking => ready!(lock.step(waker)),
            _ => this.guard.take().unwrap_or_else(|| used_after_the_end()),
        };
        if matches!(stage, Stage::Testing | Stage::Relocking) {
            let must_wait = match this.condition {
                Some(condition) => condition(&mut guard),
                None => place.is_new() || place.status() == Status::Idle,
            };
            if !place.is_new() {
                place.leave();
            }
            *this.timed_out &= must_wait;
            stage = if must_wait && !*this.timed_out {
                Stage::Leaving
            } else {
                Stage::Returning
            };
            *this.stage = stage;
        }
        if stage == Stage::Returning {
            return Poll::Ready(guard);
        }

        match waker {
            Some(waker) => {
                notifier.join(&mut place, waker);
                this.lock.set(Some(guard.relock()));
                *this.stage = Stage::Asleep;
                // Last of all, because it runs wakers, which may notify or panic.
                drop(guard);
            }
            None => *this.guard = Some(guard),
        }
        Poll::Pending
    }

    /// Whether only a notification or [`expire`](Self::expire) can move the wait on.
    #[cfg(feature = "timer")]
    pub(super) fn awaits_notification(&self) -> bool {
        matches!(self.stage, Stage::Leaving | Stage::Asleep)
    }

    /// Stops waiting for a notification, but keeps one that has come. It follows a pending step.
    #[cfg(any(feature = "timer", feature = "blocking"))]
    pub(super) fn expire(self: Pin<&mut Self>) {
        let mut this = self.project();
        *this.timed_out = true;
        match *this.stage {
            // A caller that loops on a zero timeout must still let others in.
            Stage::Leaving => {
                let guard = this.guard.take();
                this.lock.set(guard.as_ref().map(G::relock));
                *this.stage = Stage::Relocking;
            }
            Stage::Asleep => {
                this.waiter.parts().1.lock(|seat| {
                    if seat.status() == Status::Queued {
                        seat.leave();
                    }
                });
                *this.stage = Stage::Relocking;
            }
            Stage::Testing | Stage::Returning | Stage::Relocking => {}
        }
    }

    /// How a wait that has completed ended.
    #[cfg(any(feature = "timer", feature = "blocking"))]
    pub(super) fn result(&self) -> super::WaitTimeoutResult {
        super::WaitTimeoutResult(self.timed_out)
    }
}

impl<G: CondvarGuard, F: FnMut(&mut G::Target) -> bool> Step for CondvarWait<'_, G, F> {
    #[inline]
    fn step(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<G> {
        let guard = ready!(self.as_mut().advance(waker));
        self.project().waiter.finish();
        Poll::Ready(guard)
    }

    fn is_done(&self) -> bool {
        self.waiter.is_done()
    }

    fn take_place(mut self: Pin<&mut Self>, waker: &Waker) {
        // Later stages have their place, and would only hold the lock across the yield.
        if !matches!(self.stage, Stage::Testing | Stage::Leaving) {
            return;
        }
        if let Poll::Ready(guard) = self.as_mut().advance(Some(waker)) {
            *self.project().guard = Some(guard);
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let mut this = self.project();
        let _guard = this.guard.take();
        this.lock.set(None);
        this.waiter.finish();
        Err(Expired(()))
    }

    fn give_up(mut self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        if let Poll::Ready(guard) = self.as_mut().step(None) {
            return Ok(guard);
        }
        let this = self.as_mut().project();
        // The lock's own last try may succeed where a step stood back.
        let lock = (this.lock.as_pin_mut()).filter(|_| *this.stage == Stage::Relocking);
        if let Some(Ok(guard)) = lock.map(Wait::cancel) {
            (*this.guard, *this.stage) = (Some(guard), Stage::Testing);
            if let Poll::Ready(guard) = self.as_mut().step(None) {
                return Ok(guard);
            }
        }
        self.withdraw()
    }
}

impl_wait!(['a, G: CondvarGuard, F: FnMut(&mut G::Target) -> bool] CondvarWait<'a, G, F> => G);
