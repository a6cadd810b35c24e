//! A wait raced against a signal to stop.

use core::mem::forget;
use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use super::budget::{give_up, unrefused};
use super::{Budget, Effect, Expired, Partner, Selecting, Step, Wait, forward, impl_wait};
use crate::diagnostics::Scope;
use crate::queue::{Attempt, used_after_the_end};
use crate::sys::Defer;

pin_project_lite::pin_project! {
    /// The future of [`Wait::until`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Until<W, F> {
        #[pin]
        wait: W,
        // Dropped as soon as the wait is over, so that it wakes nobody afterwards.
        #[pin]
        stop: Option<F>,
        // `stop` has completed. It matters only if ending the wait then unwound from a waker.
        is_stopped: bool,
    }
}

/// `stop` is the timer's alarm. tokio's budget never refuses it, and when it rings the wait gets a
/// last try.
#[cfg(feature = "timer")]
pub(super) const ALARM: bool = true;
/// `stop` is the user's future, which may need some budget in order to complete. Its output is used
/// up by then, so the wait gets no last try: an `Ok` would hide that the signal has come.
const SIGNAL: bool = false;

/// The wait's own output, or what it hands back.
type Ending<W> = Result<<W as Future>::Output, Expired<<W as Wait>::Unspent>>;

impl<W, F> Until<W, F> {
    pub(super) fn new(wait: W, stop: F) -> Self {
        Self {
            wait,
            stop: Some(stop),
            is_stopped: false,
        }
    }
}

impl<W: Wait, F: Future> Until<W, F> {
    /// Steps the wait, and then polls `stop`. Once `stop` has completed, ends the wait.
    #[inline]
    pub(super) fn race<const IS_ALARM: bool>(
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
        self.poll_stop::<IS_ALARM>(stop_waker, || ())
    }

    /// [`Until::race`] for an arm of a select.
    pub(super) fn race_as_arm<const IS_ALARM: bool>(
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
            let poll = self.poll_stop::<IS_ALARM>(Some(waker), || forget(reopen.take()));
            forget(reopen);
            poll
        })
    }

    /// Polls `stop` if there is a waker for it, and ends the wait once `stop` has completed.
    #[inline]
    fn poll_stop<const IS_ALARM: bool>(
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
            let _signal = ready!(if IS_ALARM { poll() } else { unrefused(poll) });
            *this.is_stopped = true;
        } else if this.wait.is_done() {
            used_after_the_end();
        }
        before_ending();
        let ending = if IS_ALARM {
            give_up(this.wait)
        } else {
            this.wait.withdraw()
        };
        Poll::Ready(self.drop_stop(ending))
    }

    /// Ends the wait now: as [`Until::race`] does if `stop` has completed, and otherwise by giving
    /// up.
    pub(super) fn last_race<const IS_ALARM: bool>(
        mut self: Pin<&mut Self>,
    ) -> Result<Ending<W>, Expired<W::Unspent>> {
        let waker = Some(Waker::noop());
        if let Poll::Ready(ending) = self.as_mut().race::<IS_ALARM>(Attempt::Spin, waker) {
            return Ok(ending);
        }
        let ending = self.as_mut().project().wait.give_up();
        self.drop_stop(ending).map(Ok)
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

impl<W: Wait, F: Future> Step<W::Unspent> for Until<W, F> {
    const OUTPUT_IS_GUARD: bool = W::OUTPUT_IS_GUARD;
    const EFFECT: Effect = W::EFFECT;
    const BUDGET: Budget = W::BUDGET.with_stop();
    const NEEDS_WAKER: bool = W::NEEDS_WAKER;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        self.race::<SIGNAL>(attempt, attempt.waker())
    }

    fn step_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        self.race_as_arm::<SIGNAL>(attempt, select)
    }

    fn withdraw(mut self: Pin<&mut Self>) -> Result<Self::Output, Expired<W::Unspent>> {
        let ending = self.as_mut().project().wait.withdraw();
        self.drop_stop(ending).map(Ok)
    }

    fn give_up(self: Pin<&mut Self>) -> Result<Self::Output, Expired<W::Unspent>> {
        self.last_race::<SIGNAL>()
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

impl_wait!(#[as_arm(W)] [W: Wait, F: Future] Until<W, F> => Result<W::Output, Expired<W::Unspent>>, W::Unspent, W::nothing());
