//! A wait raced against a signal to stop, or against the clock.

use core::convert::identity;
use core::marker::PhantomData;
use core::mem::forget;
use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use super::budget::{give_up, unrefused};
use super::{
    Budget, Effect, Expired, Partner, Selecting, Step, Wait, forward, impl_wait, wrap_wait,
};
use crate::diagnostics::Scope;
use crate::queue::{Attempt, used_after_the_end};
use crate::sys::Defer;

wrap_wait! {
    /// The future of [`Wait::until`].
    pub struct Until<W where Wait, F where Future>(Race<W, F, BySignal>) as_arm(W)
        -> Result<W::Output, Expired<W::Unspent>>, W::Unspent = identity;
}

#[cfg(feature = "timer")]
wrap_wait! {
    /// The future of [`Wait::timeout`] and [`Wait::deadline`].
    pub struct Timeout<W where Wait>(Race<W, super::Alarm, ByAlarm>) as_arm(W)
        -> Result<W::Output, Expired<W::Unspent>>, W::Unspent = identity;
}

pin_project_lite::pin_project! {
    /// The wait `W`, which ends when the future `F` completes.
    pub(super) struct Race<W, F, K> {
        #[pin]
        wait: W,
        // Dropped as soon as the wait is over, so that it wakes nobody afterwards.
        #[pin]
        stop: Option<F>,
        // `stop` has completed. It matters only if ending the wait then unwound from a waker.
        is_stopped: bool,
        kind: PhantomData<K>,
    }
}

/// What kind of future stops a [`Race`].
pub(super) trait StopKind {
    const IS_ALARM: bool;
}

/// `stop` is the timer's alarm. tokio's budget never refuses it, and when it rings the wait gets a
/// last try.
#[cfg(feature = "timer")]
pub(super) enum ByAlarm {}

#[cfg(feature = "timer")]
impl StopKind for ByAlarm {
    const IS_ALARM: bool = true;
}

/// `stop` is the user's future, which may need some budget in order to complete. Its output is used
/// up by then, so the wait gets no last try: an `Ok` would hide that the signal has come.
pub(super) enum BySignal {}

impl StopKind for BySignal {
    const IS_ALARM: bool = false;
}

/// The wait's own output, or what it hands back.
type Ending<W> = Result<<W as Future>::Output, Expired<<W as Wait>::Unspent>>;

impl<W: Wait, F: Future, K: StopKind> Race<W, F, K> {
    pub(super) fn new(wait: W, stop: F) -> Self {
        Self {
            wait,
            stop: Some(stop),
            is_stopped: false,
            kind: PhantomData,
        }
    }

    /// Steps the wait, and then polls `stop`. Once `stop` has completed, ends the wait.
    #[inline]
    fn race(
        mut self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        stop_waker: Option<&Waker>,
    ) -> Poll<Ending<W>> {
        let _scope = Scope::raced::<F>();
        if !self.is_stopped {
            if let Poll::Ready(output) = self.as_mut().project().wait.step(attempt) {
                return Poll::Ready(self.drop_stop(Ok(output)));
            }
        }
        self.poll_stop(stop_waker, || ())
    }

    /// Polls `stop` if there is a waker for it, and ends the wait once `stop` has completed.
    #[inline]
    fn poll_stop(
        mut self: Pin<&mut Self>,
        stop_waker: Option<&Waker>,
        before_ending: impl FnOnce(),
    ) -> Poll<Ending<W>> {
        let this = self.as_mut().project();
        if !*this.is_stopped {
            let (Some(stop), Some(waker)) = (this.stop.as_pin_mut(), stop_waker) else {
                return Poll::Pending;
            };
            let poll = || stop.poll(&mut Context::from_waker(waker));
            let _signal = ready!(if K::IS_ALARM { poll() } else { unrefused(poll) });
            *this.is_stopped = true;
        } else if this.wait.is_done() {
            used_after_the_end();
        }
        before_ending();
        let ending = if K::IS_ALARM {
            give_up(this.wait)
        } else {
            this.wait.withdraw()
        };
        Poll::Ready(self.drop_stop(ending))
    }

    /// Drops `stop`, in such a way that a panic of its destructor cannot lose `ending`.
    #[inline]
    fn drop_stop(self: Pin<&mut Self>, ending: Ending<W>) -> Ending<W> {
        let mut stop = self.project().stop;
        if W::OUTPUT_IS_GUARD {
            stop.set(None);
        } else {
            // Without `std` nothing can be caught, so `stop` stays until this future is dropped.
            #[cfg(feature = "std")]
            crate::sys::unwind::ignore_panic(|| stop.set(None));
        }
        ending
    }
}

impl<W: Wait, F: Future, K: StopKind> Step<W::Unspent> for Race<W, F, K> {
    const OUTPUT_IS_GUARD: bool = W::OUTPUT_IS_GUARD;
    const EFFECT: Effect = W::EFFECT;
    const BUDGET: Budget = W::BUDGET.with_stop();
    const NEEDS_WAKER: bool = W::NEEDS_WAKER;

    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        self.race(attempt, attempt.waker())
    }

    fn step_as_arm(
        mut self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Ending<W>> {
        let _scope = Scope::raced::<F>();
        if !self.is_stopped {
            if let Poll::Ready(output) = self.as_mut().project().wait.step_as_arm(attempt, select) {
                return Poll::Ready(self.drop_stop(Ok(output)));
            }
        }
        select.alone_with_waker(|waker| {
            // If `stop` panics, nothing has taken effect. The choice has to be opened again, or it
            // would keep the wait from pairing in its next step.
            let mut reopen = (!self.is_stopped).then(|| Defer(|| select.choice.end_busy()));
            let poll = self.poll_stop(Some(waker), || forget(reopen.take()));
            forget(reopen);
            poll
        })
    }

    fn withdraw(mut self: Pin<&mut Self>) -> Result<Self::Output, Expired<W::Unspent>> {
        let ending = self.as_mut().project().wait.withdraw();
        self.drop_stop(ending).map(Ok)
    }

    /// Ends the wait now: as [`Race::race`] does if `stop` has completed, and otherwise by giving
    /// up.
    fn give_up(mut self: Pin<&mut Self>) -> Result<Ending<W>, Expired<W::Unspent>> {
        let waker = Some(Waker::noop());
        if let Poll::Ready(ending) = self.as_mut().race(Attempt::Spin, waker) {
            return Ok(ending);
        }
        let ending = self.as_mut().project().wait.give_up();
        self.drop_stop(ending).map(Ok)
    }

    fn sleeping_partner(&self) -> Option<Partner> {
        self.wait.sleeping_partner()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if !self.is_stopped {
            let _scope = Scope::raced::<F>();
            self.project().wait.take_place(waker);
        }
    }

    forward!(is_done, refusals => wait);
}

impl_wait!([W: Wait, F: Future, K: StopKind] Race<W, F, K> => Ending<W>, W::Unspent, W::nothing());
