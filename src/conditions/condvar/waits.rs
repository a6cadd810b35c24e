//! The wait on a condition variable: queue, unlock, sleep, lock again.

use core::ops::{Deref, DerefMut};
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::Condvar;
#[cfg(feature = "timer")]
use crate::conditions::timed::TimedWait;
#[cfg(any(feature = "timer", feature = "blocking"))]
use crate::conditions::timed::{Timed, WaitTimeoutResult};
use crate::locks::mutex::{Lock, LockOwned, MutexGuard, OwnedMutexGuard};
use crate::locks::policy::Policy;
use crate::queue::{Attempt, Status, Waiter, used_after_the_end};
use crate::wait::{Expired, Step, Wait, forward, impl_wait};

/// A guard that a [`Condvar`] can wait with: a [`MutexGuard`] or an
/// [`OwnedMutexGuard`], of either policy. The trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait CondvarGuard: DerefMut + Relock {}

pub(crate) trait Relock: Sized {
    type Lock: Wait<Output = Self>;

    /// A wait for the mutex that this guard holds.
    fn relock(&self) -> Self::Lock;
}

impl<T: ?Sized, P: Policy> CondvarGuard for MutexGuard<'_, T, P> {}

impl<'a, T: ?Sized, P: Policy> Relock for MutexGuard<'a, T, P> {
    type Lock = Lock<'a, T, P>;

    fn relock(&self) -> Self::Lock {
        Self::mutex(self).lock()
    }
}

impl<T: ?Sized, P: Policy> CondvarGuard for OwnedMutexGuard<T, P> {}

impl<T: ?Sized, P: Policy> Relock for OwnedMutexGuard<T, P> {
    type Lock = LockOwned<T, P>;

    fn relock(&self) -> Self::Lock {
        Self::mutex(self).clone().lock_owned()
    }
}

/// Stands in for the condition of a wait that has none.
type NoCondition<G> = fn(&mut <G as Deref>::Target) -> bool;

/// How far a wait has got. It holds the mutex in the first three phases.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The condition has yet to be tested.
    Testing,
    /// The wait has to sleep, but was stepped without a waker.
    Leaving,
    /// The wait is over, and its next step returns the guard.
    Returning,
    /// The wait is in the condition variable's queue.
    Asleep,
    /// The wait is locking the mutex again. Its notification stays in the waiter until the
    /// condition has been tested, so that a drop or a panic before then passes the notification on.
    Relocking,
}

pin_project_lite::pin_project! {
    /// The future of [`Condvar::wait`] and [`Condvar::wait_while`].
    ///
    /// Giving up cannot wait for the lock, so `Expired` means that the mutex is not held.
    #[must_use = "futures do nothing unless awaited"]
    pub struct CondvarWait<'a, G: CondvarGuard, F = NoCondition<G>> {
        guard: Option<G>,
        #[pin]
        lock: Option<G::Lock>,
        #[pin]
        waiter: Waiter<&'a Condvar, Condvar>,
        condition: Option<F>,
        // Calls the condition. This pointer stands in for a bound on `F`: with the bound on the
        // `Future` impl, rustc cannot prove the wait `Send` inside `join!`, where it erases
        // lifetimes.
        test: fn(&mut F, &mut G) -> bool,
        phase: Phase,
        // How the waiter was last woken.
        last: Status,
        // Set when the time is up, and cleared if the wait then succeeds after all.
        timed_out: bool,
    }
}

impl<'a, G: CondvarGuard, F> CondvarWait<'a, G, F> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(condvar: &'a Condvar, guard: G, condition: Option<F>) -> Self
    where
        F: FnMut(&mut G::Target) -> bool,
    {
        Self {
            guard: Some(guard),
            lock: None,
            waiter: Waiter::new(condvar, ()),
            condition,
            test: |condition, guard| condition(guard),
            phase: Phase::Testing,
            last: Status::Idle,
            timed_out: false,
        }
    }

    /// Runs through the phases as far as it can. There is no loop, because a wait that goes back to
    /// sleep is pending anyway.
    #[inline]
    fn advance(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<G> {
        let waker = attempt.waker();
        let mut this = self.project();
        let (condvar, mut place) = this.waiter.parts();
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
                Some(condition) => (this.test)(condition, &mut guard),
                // Without a condition, wait until there has been a notification.
                None => place.is_new() || place.status() == Status::Idle,
            };
            // This consumes the notification.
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
                // Join the queue before unlocking, so that the next holder's notification finds us.
                condvar.join(&mut place, *this.last, waker);
                this.lock.set(Some(guard.relock()));
                *this.phase = Phase::Asleep;
                // Unlock last, because that runs wakers, which may notify or panic.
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
                // Under the lock, so that a notification that races the deadline is kept.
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
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<G> {
        let guard = ready!(self.as_mut().advance(attempt));
        self.project().waiter.finish();
        Poll::Ready(guard)
    }

    fn take_place(mut self: Pin<&mut Self>, waker: &Waker) {
        let this = self.as_mut().project();
        match *this.phase {
            Phase::Testing | Phase::Leaving => {
                // The wait may not complete now, so it keeps the guard until its next poll.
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
        // Unlocks last, after any notification has been passed on.
        let _guard = this.guard.take();
        this.lock.set(None);
        this.waiter.finish();
        Err(Expired(()))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!(['a, G: CondvarGuard, F] CondvarWait<'a, G, F> => G);

#[cfg(feature = "timer")]
crate::wait::wrap_wait! {
    /// The future of [`Condvar::wait_timeout`] and [`Condvar::wait_timeout_while`].
    ///
    /// Giving up cannot wait for the lock, so `Expired` means that the mutex is not held.
    pub struct CondvarWaitTimeout<'a, G: CondvarGuard, F = NoCondition<G>>(
        TimedWait<CondvarWait<'a, G, F>>
    ) -> (G, WaitTimeoutResult);
}
