//! The one future of the monitors: every kind of wait ends with the caller inside.

use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::raw::{Inside, RawMonitor, Request};
use super::{Discipline, Mesa, MonitorGuard};
#[cfg(feature = "timer")]
use crate::conditions::timed::TimedWait;
#[cfg(any(feature = "timer", feature = "blocking"))]
use crate::conditions::timed::{Timed, WaitTimeoutResult};
use crate::queue::{Attempt, Signal, Status, Waiter, used_after_the_end};
use crate::sys::unwind;
use crate::wait::{Expired, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`enter`](super::GenericMonitor::enter) and
    /// [`when`](super::GenericMonitor::when), and of the waits of a [`MonitorGuard`].
    ///
    /// Giving up cannot wait for the monitor, so `Expired` means that the caller is outside it.
    #[must_use = "futures do nothing unless awaited"]
    pub struct MonitorWait<'a, T, D: Discipline = Mesa> {
        // The monitor, while the wait owns it without being queued.
        inside: Option<Inside<'a, T>>,
        #[pin]
        waiter: Waiter<&'a RawMonitor<T>, RawMonitor<T>>,
        // `Some` once a timed wait's deadline has passed: `true` if no signal had come by then.
        timed_out: Option<bool>,
        discipline: PhantomData<D>,
    }
}

impl<'a, T, D: Discipline> MonitorWait<'a, T, D> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(
        monitor: &'a RawMonitor<T>,
        inside: Option<Inside<'a, T>>,
        request: Request<T>,
    ) -> Self {
        Self {
            inside,
            waiter: Waiter::new(monitor, request),
            timed_out: None,
            discipline: PhantomData,
        }
    }

    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn inside(inside: Inside<'a, T>, request: Request<T>) -> Self {
        Self::new(inside.ownership.monitor, Some(inside), request)
    }

    // With `diagnostics` a guard is larger, and inlining saves moving it. Without, inlining is
    // slower.
    #[cfg_attr(feature = "diagnostics", inline(always))]
    fn advance(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Inside<'a, T>> {
        let mut this = self.project();
        let monitor = *this.waiter.handle();
        let mut place = this.waiter.as_mut().parts().1;
        match place.poll(waker) {
            Status::Queued => return Poll::Pending,
            Status::Woken(Signal::Granted) => {
                place.leave();
                return Poll::Ready(monitor.admit());
            }
            Status::Woken(_) => {
                let Request::Failed(failure) = place.payload() else {
                    unreachable!("only a panic wakes a waiter without the monitor");
                };
                let (panic, predicate) = failure.take().unwrap_or_else(|| used_after_the_end());
                this.waiter.finish();
                drop(predicate);
                unwind::resume(panic);
            }
            Status::Idle => {}
        }

        let came_inside = this.inside.is_some();
        // A local, so that a panic in the predicate leaves the monitor.
        let mut inside = this.inside.take().or_else(|| monitor.try_enter());
        // A signal that finds no waiter has nothing to wait for, and keeps the monitor.
        let satisfied = inside.take_if(|inside| match place.payload() {
            Request::When(predicate) => predicate(&inside.data),
            Request::SignalAndWait(condition) => !monitor.has_waiters(*condition),
            Request::Wait(_) => false,
            _ => true,
        });
        match (satisfied, waker) {
            (Some(inside), _) => return Poll::Ready(inside),
            (None, Some(waker)) => monitor.join(&mut place, inside, waker),
            // This attempt may not queue, so leave the monitor if it was entered only to look.
            (None, None) => *this.inside = inside.filter(|_| came_inside),
        }
        Poll::Pending
    }
}

#[cfg(any(feature = "timer", feature = "blocking"))]
impl<T, D: Discipline> Timed for MonitorWait<'_, T, D> {
    #[cfg(feature = "timer")]
    fn can_expire(&self) -> bool {
        self.timed_out.is_none()
    }

    fn expire(self: Pin<&mut Self>) {
        let this = self.project();
        *this.timed_out = Some(this.waiter.parts().1.lock(|locked| {
            let is_granted = matches!(locked.status(), Status::Woken(_));
            let timed_out = !is_granted && matches!(locked.payload(), Request::Wait(_));
            if timed_out {
                // The next step queues the waiter again, at the entrance.
                locked.leave();
                *locked.payload() = Request::Enter;
            }
            timed_out
        }));
        // A caller that loops on a zero timeout must still let others in.
        *this.inside = None;
    }

    fn result(&self) -> WaitTimeoutResult {
        WaitTimeoutResult(self.timed_out == Some(true))
    }
}

impl<'a, T, D: Discipline> Step for MonitorWait<'a, T, D> {
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<MonitorGuard<'a, T, D>> {
        let inside = ready!(self.as_mut().advance(attempt.waker()));
        self.project().waiter.finish();
        Poll::Ready(MonitorGuard::new(inside))
    }

    fn take_place(mut self: Pin<&mut Self>, waker: &Waker) {
        let status = self.as_mut().project().waiter.parts().1.poll(Some(waker));
        if status != Status::Idle {
            return;
        }
        // The wait may not complete now, so it keeps the monitor until its next poll.
        if let Poll::Ready(inside) = self.as_mut().advance(Some(waker)) {
            *self.project().inside = Some(inside);
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let this = self.project();
        let _inside = this.inside.take();
        this.waiter.finish();
        Err(Expired(()))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!(['a, T, D: Discipline] MonitorWait<'a, T, D> => MonitorGuard<'a, T, D>);

#[cfg(feature = "timer")]
crate::wait::wrap_wait! {
    /// The future of [`MonitorGuard::wait_timeout`].
    ///
    /// Giving up cannot wait for the monitor, so `Expired` means that the caller is outside it.
    pub struct MonitorWaitTimeout<'a, T, D: Discipline = Mesa>(TimedWait<MonitorWait<'a, T, D>>)
        -> (MonitorGuard<'a, T, D>, WaitTimeoutResult);
}
