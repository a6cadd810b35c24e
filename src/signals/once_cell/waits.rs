//! The waits that may initialise a cell.

use core::convert::{Infallible, identity};
use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use super::raw::{RawCell, Suspended};
use crate::diagnostics::{Label, Trace};
use crate::locks::policy::Fifo;
use crate::locks::semaphore::{Acquire, SemaphorePermit};
use crate::queue::{Attempt, Succession, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::wait::{Budget, Expired, Step, forward, impl_wait, refunded};

type Poller<Fut, R> = fn(Pin<&mut Fut>, &mut Context<'_>) -> Poll<R>;

pin_project_lite::pin_project! {
    /// It has `init` until its initialiser begins, and from then on `running` and `suspended`.
    struct InitWait<'a, T, E, F, Fut> {
        cell: &'a RawCell<T>,
        init: Option<F>,
        #[pin]
        queueing: Option<Acquire<'a, Fifo>>,
        // Dropped before the permit, so that two initialisers never exist at once.
        #[pin]
        running: Option<Fut>,
        suspended: Option<Suspended<'a>>,
        // The permit, while it yields before beginning. See `Succession`.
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
    fn new(cell: &'a RawCell<T>, init: F, poll: Poller<Fut, Result<T, E>>) -> Self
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

    /// Without a waker it only looks at the cell: a poll would displace the initialiser's waker.
    #[inline]
    fn step(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Result<&'a T, E>> {
        if self.is_done() {
            used_after_the_end();
        }
        let result = match (self.cell.value.get(), waker) {
            (Some(value), _) => Ok(value),
            (None, None) => return Poll::Pending,
            (None, Some(waker)) => ready!(self.as_mut().advance(waker)),
        };
        self.finish();
        Poll::Ready(result)
    }

    #[cold]
    fn advance(mut self: Pin<&mut Self>, waker: &Waker) -> Poll<Result<&'a T, E>> {
        let _scope = self.trace.lend_site(Some(Label::of::<Self>()));
        let cell = self.cell;
        // Held here while foreign code runs, so that a panic passes it on at once.
        let this = self.as_mut().project();
        let held = (this.suspended.take().and_then(Suspended::resume)).or(this.yielding.take());
        let permit = match held {
            Some(permit) => permit,
            None => match ready!(self.as_mut().queueing().step(Attempt::Poll(waker))) {
                Ok(permit) if self.heir_must_yield() => {
                    *self.project().yielding = Some(permit);
                    waker.wake_by_ref();
                    return Poll::Pending;
                }
                Ok(permit) => permit,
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
        Poll::Ready(output.map(|value| cell.set(permit, value)))
    }

    fn heir_must_yield(&self) -> bool {
        self.cell
            .succession
            .lock(|succession| succession.heir_must_yield())
    }

    fn queueing(self: Pin<&mut Self>) -> Pin<&mut Acquire<'a, Fifo>> {
        let mut this = self.project();
        if this.queueing.is_none() {
            this.cell.succession.lock(Succession::waive_yield);
            this.queueing.set(Some(this.cell.initialiser.acquire()));
        }
        this.queueing.as_pin_mut().expect("it was just set")
    }

    #[inline]
    fn finish(self: Pin<&mut Self>) {
        let mut this = self.project();
        let _init = this.init.take();
        let _permit = (this.suspended.take(), this.yielding.take());
        this.running.set(None);
        this.queueing.set(None);
    }

    #[inline]
    fn is_done(&self) -> bool {
        self.init.is_none() && self.suspended.is_none()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if self.init.is_some() && !self.cell.value.initialized() {
            let _scope = self.trace.lend_site(Some(Label::of::<Self>()));
            self.queueing().take_place(waker);
        }
    }
}

/// Makes one of the two public waits, given how to poll its initialiser and how to make its output.
macro_rules! initialising_wait {
    (
        $(#[$doc:meta])*
        $name:ident<$($arg:ident),*>, $error:ty, $made:ty => $output:ty, $poll:expr, $as_output:expr
    ) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "futures do nothing unless awaited"]
            pub struct $name<'a, $($arg),*> {
                #[pin]
                inner: InitWait<'a, T, $error, F, Fut>,
            }
        }

        impl<'a, $($arg),*> $name<'a, $($arg),*>
        where
            F: FnOnce() -> Fut,
            Fut: Future<Output = $made>,
        {
            #[inline]
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub(super) fn new(cell: &'a RawCell<T>, init: F) -> Self {
                Self { inner: InitWait::new(cell, init, $poll) }
            }
        }

        impl<'a, $($arg),*> Step for $name<'a, $($arg),*> {
            const BUDGET: Budget = Budget::Signal;
            const NEEDS_WAKER: bool = true;

            #[inline]
            fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<$output> {
                self.project().inner.step(attempt.waker()).map($as_output)
            }

            /// An initialiser can be polled only with a waker.
            fn give_up(mut self: Pin<&mut Self>) -> Result<$output, Expired> {
                // An heir that has yielded must not begin in its last try either.
                let waker = self.inner.yielding.is_none().then(Waker::noop);
                match self.as_mut().project().inner.step(waker).map($as_output) {
                    Poll::Ready(output) => Ok(output),
                    Poll::Pending => self.withdraw(),
                }
            }

            forward!(is_done, take_place, withdraw => inner);
            forward!(refusals = &self.inner.refusals);
        }

        impl_wait!(['a, $($arg),*] $name<'a, $($arg),*> => $output);
    };
}

initialising_wait! {
    /// The future of [`OnceCell::get_or_init`](super::OnceCell::get_or_init).
    GetOrInit<T, F, Fut>, Infallible, T => &'a T,
    |running, cx| running.poll(cx).map(Ok),
    |Ok(value)| value
}

initialising_wait! {
    /// The future of [`OnceCell::get_or_try_init`](super::OnceCell::get_or_try_init).
    GetOrTryInit<T, E, F, Fut>, E, Result<T, E> => Result<&'a T, E>,
    Fut::poll,
    identity
}
