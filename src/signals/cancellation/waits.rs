//! The waits on a token.

use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use super::raw::{RawToken, Scope};
use crate::queue::{Attempt, Handle, Waiter};
use crate::signals::event::raw::RawEvent;
use crate::wait::{Budget, Expired, Step, forward, impl_wait, refunded};

/// Declares a wait for the cancellation of the scope behind `$handle`.
macro_rules! cancelled_wait {
    ($(#[$doc:meta])* $name:ident $(<$a:lifetime>)? ($handle:ty)) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "futures do nothing unless awaited"]
            pub struct $name $(<$a>)? {
                #[pin]
                waiter: Waiter<$handle, RawEvent>,
                has_completed: bool,
            }
        }

        impl $(<$a>)? $name $(<$a>)? {
            #[inline]
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub(super) fn new(scope: $handle) -> Self {
                Self { waiter: Waiter::new(scope, ()), has_completed: false }
            }
        }

        impl $(<$a>)? Step for $name $(<$a>)? {
            const BUDGET: Budget = Budget::Exempt;

            #[inline]
            fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<()> {
                let this = self.project();
                if !*this.has_completed {
                    ready!(this.waiter.pass(attempt.waker()));
                    *this.has_completed = true;
                }
                Poll::Ready(())
            }

            fn withdraw(self: Pin<&mut Self>) -> Result<(), Expired> {
                if self.has_completed {
                    return Ok(());
                }
                self.project().waiter.finish();
                Err(Expired(()))
            }

            forward!(is_done, refusals => waiter);
        }

        impl_wait!([$($a)?] $name $(<$a>)? => ());
    };
}

cancelled_wait! {
    /// The future of [`CancellationToken::cancelled`](super::CancellationToken::cancelled).
    WaitForCancellationFuture<'a>(&'a Scope)
}

cancelled_wait! {
    /// The future of [`CancellationToken::cancelled_owned`](super::CancellationToken::cancelled_owned).
    WaitForCancellationFutureOwned(RawToken)
}

pin_project_lite::pin_project! {
    /// A foreign future, raced against the scope behind `H`.
    struct Running<H: Handle<RawEvent>, F> {
        #[pin]
        waiter: Waiter<H, RawEvent>,
        #[pin]
        future: Option<F>,
        has_started: bool,
    }
}

impl<H: Handle<RawEvent>, F: Future> Running<H, F> {
    /// Without a waker it leaves the future alone: a poll would displace the waker that it has.
    #[inline]
    fn step(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Option<F::Output>> {
        let mut this = self.as_mut().project();
        let is_cancelled = this.waiter.protocol().is_set();
        if *this.has_started || !is_cancelled {
            let (Some(future), Some(waker)) = (this.future.as_mut().as_pin_mut(), waker) else {
                return Poll::Pending;
            };
            *this.has_started = true;
            let poll = refunded(&mut Context::from_waker(waker), |cx| future.poll(cx));
            if let Poll::Ready(output) = poll {
                self.finish();
                return Poll::Ready(Some(output));
            }
        }
        ready!(this.waiter.pass(waker));
        this.future.set(None);
        Poll::Ready(None)
    }

    #[inline]
    fn finish(self: Pin<&mut Self>) {
        let mut this = self.project();
        this.waiter.finish();
        this.future.set(None);
    }
}

/// Declares a wait that wraps a [`Running`].
macro_rules! running_wait {
    ($(#[$doc:meta])* $name:ident<$($a:lifetime,)? F>($handle:ty)) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "futures do nothing unless awaited"]
            pub struct $name<$($a,)? F> {
                #[pin]
                inner: Running<$handle, F>,
            }
        }

        impl<$($a,)? F> $name<$($a,)? F> {
            #[inline]
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub(super) fn new(scope: $handle, future: F) -> Self {
                let (waiter, future) = (Waiter::new(scope, ()), Some(future));
                Self { inner: Running { waiter, future, has_started: false } }
            }
        }

        impl<$($a,)? F: Future> Step for $name<$($a,)? F> {
            const BUDGET: Budget = Budget::Exempt;
            const NEEDS_WAKER: bool = true;

            #[inline]
            fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
                self.project().inner.step(attempt.waker())
            }

            /// The future can be polled only with a waker.
            fn give_up(mut self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
                match self.as_mut().step(Attempt::Poll(Waker::noop())) {
                    Poll::Ready(output) => Ok(output),
                    Poll::Pending => self.withdraw(),
                }
            }

            forward!(is_done, refusals => inner.waiter);
            forward!(withdraw => inner);
        }

        impl_wait!([$($a,)? F: Future] $name<$($a,)? F> => Option<F::Output>);
    };
}

running_wait! {
    /// The future of [`run_until_cancelled`](super::CancellationToken::run_until_cancelled).
    RunUntilCancelled<'a, F>(&'a Scope)
}

running_wait! {
    /// The future of [`run_until_cancelled_owned`](super::CancellationToken::run_until_cancelled_owned).
    RunUntilCancelledOwned<F>(RawToken)
}
