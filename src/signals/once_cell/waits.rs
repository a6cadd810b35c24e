//! The waits that may initialise a cell.

use core::convert::Infallible;
use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use super::OnceCell;
use super::raw::Suspended;
use crate::diagnostics::{Label, Trace};
use crate::locks::policy::Fifo;
use crate::locks::semaphore::{Acquire, SemaphorePermit};
use crate::queue::{Attempt, Succession, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::wait::{Budget, Expired, Step, forward, impl_wait, refunded, wrap_wait};

type Poller<Fut, R> = fn(Pin<&mut Fut>, &mut Context<'_>) -> Poll<R>;

pin_project_lite::pin_project! {
    /// The wait has `init` until its initialiser begins, and from then on `running` and
    /// `suspended`.
    pub(super) struct InitWait<'a, T, E, F, Fut> {
        cell: &'a OnceCell<T>,
        init: Option<F>,
        #[pin]
        queueing: Option<Acquire<'a, Fifo>>,
        // Dropped before the permit, so that two initialisers never exist at once.
        #[pin]
        running: Option<Fut>,
        suspended: Option<Suspended<'a>>,
        // The permit, while the wait yields once before it begins. See `Succession`.
        yielding: Option<SemaphorePermit<'a, Fifo>>,
        // These stand in for bounds on `F` and `Fut`. With bounds, rustc cannot prove a task `Send`
        // if it `join!`s a wait whose initialiser borrows.
        start: fn(F) -> Fut,
        poll: Poller<Fut, Result<T, E>>,
        trace: Trace,
        refusals: Refusals,
    }
}

impl<'a, T, E, F, Fut> InitWait<'a, T, E, F, Fut> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(cell: &'a OnceCell<T>, init: F, poll: Poller<Fut, Result<T, E>>) -> Self
    where
        F: FnOnce() -> Fut,
    {
        Self {
            cell,
            init: Some(init),
            queueing: None,
            running: None,
            suspended: None,
            yielding: None,
            start: |init| init(),
            poll,
            trace: Trace::here(),
            refusals: Refusals::new(),
        }
    }

    /// Gets the permit, begins the initialiser if it has not begun, and polls it.
    #[cold]
    fn advance(mut self: Pin<&mut Self>, waker: &Waker) -> Poll<Result<&'a T, E>> {
        let _scope = self.trace.lend_site(Some(Label::of::<Self>()));
        let cell = self.cell;
        // The permit is a local while user code runs, so that a panic passes it on at once.
        let this = self.as_mut().project();
        let held = (this.suspended.take().and_then(Suspended::resume)).or(this.yielding.take());
        let permit = match held {
            Some(permit) => permit,
            None => match ready!(self.as_mut().queueing().step(Attempt::Poll(waker))) {
                Ok(permit) if cell.succession.lock(|it| it.heir_must_yield()) => {
                    *self.project().yielding = Some(permit);
                    waker.wake_by_ref();
                    return Poll::Pending;
                }
                Ok(permit) => permit,
                // The semaphore is closed, so another caller has set the value.
                Err(_) => return Poll::Ready(Ok(cell.value.value())),
            },
        };
        let mut this = self.project();
        if let Some(init) = this.init.take() {
            cell.succession.lock(Succession::waive_yield);
            this.running.set(Some((this.start)(init)));
        }
        let running = (this.running.as_mut().as_pin_mut()).expect("the initialiser has started");
        let poll = |cx: &mut Context<'_>| (this.poll)(running, cx);
        let Poll::Ready(output) = refunded(&mut Context::from_waker(waker), poll) else {
            *this.suspended = Some(Suspended::new(cell, permit));
            return Poll::Pending;
        };
        this.running.set(None);
        Poll::Ready(output.map(|value| cell.publish(permit, value)))
    }

    /// The wait for the permit, made at the first call.
    fn queueing(self: Pin<&mut Self>) -> Pin<&mut Acquire<'a, Fifo>> {
        let mut this = self.project();
        if this.queueing.is_none() {
            this.cell.succession.lock(Succession::waive_yield);
            this.queueing.set(Some(this.cell.initialiser.acquire()));
        }
        this.queueing.as_pin_mut().expect("it was just set")
    }

    #[inline(always)]
    fn finish(self: Pin<&mut Self>) {
        let mut this = self.project();
        let _init = this.init.take();
        // Released after the initialiser has been dropped, so that two never exist at once.
        let _permit = (this.suspended.take(), this.yielding.take());
        this.running.set(None);
        this.queueing.set(None);
    }
}

impl<T, E, F, Fut> Step for InitWait<'_, T, E, F, Fut> {
    const BUDGET: Budget = Budget::Signal;
    const NEEDS_WAKER: bool = true;

    /// Without a waker this only looks at the cell: a poll would displace the initialiser's waker.
    #[inline(always)]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        if self.is_done() {
            used_after_the_end();
        }
        let result = match (self.cell.value.get(), attempt.waker()) {
            (Some(value), _) => Ok(value),
            (None, None) => return Poll::Pending,
            (None, Some(waker)) => ready!(self.as_mut().advance(waker)),
        };
        self.finish();
        Poll::Ready(result)
    }

    fn is_done(&self) -> bool {
        self.init.is_none() && self.suspended.is_none()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if self.init.is_some() && !self.cell.value.initialized() {
            let _scope = self.trace.lend_site(Some(Label::of::<Self>()));
            self.queueing().take_place(waker);
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.finish();
        Err(Expired(()))
    }

    fn last_try(self: Pin<&mut Self>) -> Poll<Self::Output> {
        // The initialiser gets its last poll only if there is a waker. A caller that has yielded
        // before taking over must not begin in its last try either, so it gets none.
        let attempt = match self.yielding {
            Some(_) => Attempt::LastTry,
            None => Attempt::Poll(Waker::noop()),
        };
        self.step(attempt)
    }

    forward!(refusals = &self.refusals);
}

impl_wait!(['a, T, E, F, Fut] InitWait<'a, T, E, F, Fut> => Result<&'a T, E>);

wrap_wait! {
    /// The future of [`OnceCell::get_or_init`].
    pub struct GetOrInit<'a, T, F, Fut>(InitWait<'a, T, Infallible, F, Fut>)
        -> &'a T = |Ok(value)| value;

    /// The future of [`OnceCell::get_or_try_init`].
    pub struct GetOrTryInit<'a, T, E, F, Fut>(InitWait<'a, T, E, F, Fut>) -> Result<&'a T, E>;
}
