//! Any future as an arm.

use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use crate::diagnostics::Trace;
use crate::queue::{Attempt, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::wait::{Budget, Expired, Step, impl_wait, refunded};

/// Makes an arm of any future: a runtime's sleep, a signal to shut down, a read from a socket.
///
/// # Cancel safety
///
/// If another arm is chosen the future is dropped, and what it has done so far stays done. Pass
/// `&mut future` to keep it for the next select.
///
/// # Examples
///
/// ```
/// use wakeline::{channel, select};
///
/// # smol::block_on(async {
/// let (_tx, rx) = channel::bounded::<u8>(1);
/// let reason = select! {
///     _ = rx.recv() => unreachable!("nothing was sent"),
///     reason = select::stop(async { "shutting down" }) => reason,
/// };
/// assert_eq!(reason, "shutting down");
/// # });
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn stop<F: IntoFuture>(future: F) -> Stop<F::IntoFuture> {
    let future = Some(future.into_future());
    Stop {
        future,
        trace: Trace::here(),
    }
}

pin_project_lite::pin_project! {
    /// The wait of [`stop`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Stop<F> {
        #[pin]
        future: Option<F>,
        trace: Trace,
    }
}

impl<F: Future> Step for Stop<F> {
    const BUDGET: Budget = Budget::Exempt;
    const NEEDS_WAKER: bool = true;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<F::Output> {
        self.trace
            .sleeps_on::<Self>(core::ptr::from_ref(&*self).addr(), attempt.waker());
        let this = self.project();
        let mut future = this.future;
        let running = future
            .as_mut()
            .as_pin_mut()
            .unwrap_or_else(|| used_after_the_end());
        let mut cx = Context::from_waker(attempt.waker().unwrap_or(Waker::noop()));
        let output = ready!(refunded(&mut cx, |cx| running.poll(cx)));
        this.trace.end();
        future.set(None);
        Poll::Ready(output)
    }

    fn is_done(&self) -> bool {
        self.future.is_none()
    }

    #[inline]
    fn refusals(&self) -> Option<&Refusals> {
        None
    }

    #[inline]
    fn withdraw(self: Pin<&mut Self>) -> Result<F::Output, Expired> {
        if self.is_done() {
            used_after_the_end();
        }
        self.trace.end();
        self.project().future.set(None);
        Err(Expired(()))
    }
}

impl_wait!([F: Future] Stop<F> => F::Output);
