//! The wait on a condition variable: queue, unlock, sleep, lock again.

use core::ops::Deref;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::CondvarGuard;
use super::raw::RawCondvar;
#[cfg(any(feature = "timer", feature = "blocking"))]
use crate::conditions::timed::{Timed, WaitTimeoutResult};
use crate::queue::{Attempt, Status, Waiter, used_after_the_end};
use crate::wait::{Expired, Step, forward, impl_wait};

/// Stands in for the condition of a wait that has none.
pub(super) type NoCondition<G> = fn(&mut <G as Deref>::Target) -> bool;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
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
        waiter: Waiter<&'a RawCondvar, RawCondvar>,
        condition: Option<F>,
        // Made where the bound on `F` is known. If the wait needed that in order to be a future, the
        // compiler could not prove it `Send` inside `join!`, where it forgets lifetimes.
        ask: fn(&mut F, &mut G) -> bool,
        phase: Phase,
        // How the waiter was last woken.
        last: Status,
        // Set when the time is up, and cleared if the wait then succeeds after all.
        timed_out: bool,
    }
}

impl<'a, G: CondvarGuard, F> CondvarWait<'a, G, F> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(raw: &'a RawCondvar, guard: G, condition: Option<F>) -> Self
    where
        F: FnMut(&mut G::Target) -> bool,
    {
        Self {
            guard: Some(guard),
            lock: None,
            waiter: Waiter::new(raw, ()),
            condition,
            ask: |condition, guard| condition(guard),
            phase: Phase::Testing,
            last: Status::Idle,
            timed_out: false,
        }
    }

    /// Goes as far as it can, in a straight line: a wait that goes back to sleep is pending anyway.
    #[inline]
    fn advance(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<G> {
        let waker = attempt.waker();
        let mut this = self.project();
        let (raw, mut place) = this.waiter.parts();
        let mut phase = *this.phase;
        if phase == Phase::Asleep {
            if place.poll(waker) == Status::Queued {
                return Poll::Pending;
            }
            (phase, *this.phase) = (Phase::Relocking, Phase::Relocking);
        }

        // A local, so that a panic in the condition releases the lock.
        let mut guard = match this.lock.as_mut().as_pin_mut() {
            Some(lock) if phase == Phase::Relocking => ready!(lock.step(attempt)),
            _ => this.guard.take().unwrap_or_else(|| used_after_the_end()),
        };
        if matches!(phase, Phase::Testing | Phase::Relocking) {
            let must_wait = match this.condition {
                Some(condition) => (this.ask)(condition, &mut guard),
                None => place.is_new() || place.status() == Status::Idle,
            };
            *this.last = place.leave();
            *this.timed_out &= must_wait;
            phase = if must_wait && !*this.timed_out {
                Phase::Leaving
            } else {
                Phase::Returning
            };
            *this.phase = phase;
        }
        if phase == Phase::Returning {
            return Poll::Ready(guard);
        }

        match waker {
            Some(waker) => {
                raw.join(&mut place, *this.last, waker);
                this.lock.set(Some(guard.relock()));
                *this.phase = Phase::Asleep;
                // Last of all, because it runs wakers, which may notify or panic.
                drop(guard);
            }
            None => *this.guard = Some(guard),
        }
        Poll::Pending
    }
}

#[cfg(any(feature = "timer", feature = "blocking"))]
impl<G: CondvarGuard, F> Timed for CondvarWait<'_, G, F> {
    #[cfg(feature = "timer")]
    fn can_expire(&self) -> bool {
        matches!(self.phase, Phase::Leaving | Phase::Asleep)
    }

    fn expire(self: Pin<&mut Self>) {
        let mut this = self.project();
        *this.timed_out = true;
        match *this.phase {
            // A caller that loops on a zero timeout must still let others in.
            Phase::Leaving => {
                let guard = this.guard.take();
                this.lock.set(guard.as_ref().map(G::relock));
                *this.phase = Phase::Relocking;
            }
            Phase::Asleep => {
                this.waiter.parts().1.lock(|locked| {
                    if locked.status() == Status::Queued {
                        locked.leave();
                    }
                });
                *this.phase = Phase::Relocking;
            }
            Phase::Testing | Phase::Returning | Phase::Relocking => {}
        }
    }

    fn result(&self) -> WaitTimeoutResult {
        WaitTimeoutResult(self.timed_out)
    }
}

impl<G: CondvarGuard, F> Step for CondvarWait<'_, G, F> {
    #[inline]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<G> {
        let guard = ready!(self.as_mut().advance(attempt));
        self.project().waiter.finish();
        Poll::Ready(guard)
    }

    fn take_place(mut self: Pin<&mut Self>, waker: &Waker) {
        let this = self.as_mut().project();
        match *this.phase {
            Phase::Testing | Phase::Leaving => {
                if let Poll::Ready(guard) = self.as_mut().advance(Attempt::Poll(waker)) {
                    *self.project().guard = Some(guard);
                }
            }
            Phase::Asleep if this.waiter.parts().1.poll(Some(waker)) == Status::Queued => {}
            Phase::Asleep | Phase::Relocking => {
                *this.phase = Phase::Relocking;
                if let Some(lock) = this.lock.as_pin_mut() {
                    lock.take_place(waker);
                }
            }
            Phase::Returning => {}
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let mut this = self.project();
        let _guard = this.guard.take();
        this.lock.set(None);
        this.waiter.finish();
        Err(Expired(()))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!(['a, G: CondvarGuard, F] CondvarWait<'a, G, F> => G);
