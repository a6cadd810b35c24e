//! The waits on a token. `H` is a `&` to the token's node, or the token itself.

use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use super::raw::{RawToken, TreeNode};
use crate::queue::{Attempt, Handle, Waiter};
use crate::signals::event::Event;
use crate::wait::{Budget, Expired, Step, forward, impl_wait, refunded, wrap_wait};

pin_project_lite::pin_project! {
    /// Unlike `EventWait`, this wait stays ready once it has completed, as tokio-util's does.
    pub(super) struct Cancelled<H: Handle<Event>> {
        #[pin]
        waiter: Waiter<H, Event>,
        has_completed: bool,
    }
}

impl<H: Handle<Event>> Cancelled<H> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(node: H) -> Self {
        Self {
            waiter: Waiter::new(node, ()),
            has_completed: false,
        }
    }
}

impl<H: Handle<Event>> Step for Cancelled<H> {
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

impl_wait!([H: Handle<Event>] Cancelled<H> => ());

wrap_wait! {
    /// The future of [`CancellationToken::cancelled`](super::CancellationToken::cancelled).
    pub struct WaitForCancellationFuture<'a>(Cancelled<&'a TreeNode>) -> ();

    /// The future of
    /// [`CancellationToken::cancelled_owned`](super::CancellationToken::cancelled_owned).
    pub struct WaitForCancellationFutureOwned(Cancelled<RawToken>) -> ();
}

pin_project_lite::pin_project! {
    /// The user's future, raced against a token.
    pub(super) struct Running<H: Handle<Event>, F> {
        #[pin]
        waiter: Waiter<H, Event>,
        #[pin]
        future: Option<F>,
        has_started: bool,
    }
}

impl<H: Handle<Event>, F> Running<H, F> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(node: H, future: F) -> Self {
        Self {
            waiter: Waiter::new(node, ()),
            future: Some(future),
            has_started: false,
        }
    }

    fn finish(self: Pin<&mut Self>) {
        let mut this = self.project();
        this.waiter.finish();
        this.future.set(None);
    }
}

impl<H: Handle<Event>, F: Future> Step for Running<H, F> {
    const BUDGET: Budget = Budget::Exempt;
    const NEEDS_WAKER: bool = true;

    #[inline]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Option<F::Output>> {
        let (mut this, waker) = (self.as_mut().project(), attempt.waker());
        let is_cancelled = this.waiter.protocol().is_set();
        // A cancelled token keeps the future from starting. Once started, the future goes first.
        if *this.has_started || !is_cancelled {
            // Without a waker, leave the future alone: a poll would displace the waker that it has.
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

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.finish();
        Err(Expired(()))
    }

    /// The future gets its last poll only if there is a waker.
    fn last_try(self: Pin<&mut Self>) -> Poll<Self::Output> {
        self.step(Attempt::Poll(Waker::noop()))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!([H: Handle<Event>, F: Future] Running<H, F> => Option<F::Output>);

wrap_wait! {
    /// The future of [`run_until_cancelled`](super::CancellationToken::run_until_cancelled).
    pub struct RunUntilCancelled<'a, F where Future>(Running<&'a TreeNode, F>) -> Option<F::Output>;

    /// The future of
    /// [`run_until_cancelled_owned`](super::CancellationToken::run_until_cancelled_owned).
    pub struct RunUntilCancelledOwned<F where Future>(Running<RawToken, F>) -> Option<F::Output>;
}
