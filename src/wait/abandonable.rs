//! Any future as a wait.

use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use crate::diagnostics::Trace;
use crate::queue::{Attempt, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::wait::{Budget, Expired, Selecting, Step, impl_wait, refunded};

/// Makes a [`Wait`](crate::Wait) of any future. Giving that wait up drops the future.
///
/// The future thereby gets `until`, `cancel`, the timeouts and the blocking calls, and can be an arm
/// of [`select::one_of`](crate::select::one_of). [`select!`](crate::select!) needs no wrapping.
///
/// # Cancel safety
///
/// That of the future: what it has done before it is dropped stays done. Pass `&mut future` to
/// keep it, and go on with it later.
///
/// # Panics
///
/// A panic of the future's destructor propagates out of the call that gave the wait up.
///
/// # Examples
///
/// ```
/// use wakeline::{Latch, Wait, abandonable, channel};
///
/// # smol::block_on(async {
/// let ((tx, rx), shutdown) = (channel::unbounded(), Latch::new());
/// let sum_of_two = || async { rx.recv().await.unwrap() + rx.recv().await.unwrap() };
/// (1..=3).for_each(|n| tx.try_send(n).unwrap());
/// shutdown.open();
///
/// assert_eq!(abandonable(sum_of_two()).until(shutdown.wait()).await, Ok(3));
/// assert!(abandonable(sum_of_two()).until(shutdown.wait()).await.is_err());
/// assert!(rx.is_empty(), "the abandoned future had already received 3");
/// # });
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn abandonable<F: IntoFuture>(future: F) -> Abandonable<F::IntoFuture> {
    let future = Some(future.into_future());
    Abandonable {
        future,
        trace: Trace::here(),
    }
}

pin_project_lite::pin_project! {
    /// The wait of [`abandonable`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Abandonable<F> {
        #[pin]
        future: Option<F>,
        trace: Trace,
    }
}

impl<F: Future> Abandonable<F> {
    /// Polls the future. With `refunds`, a future that spends tokio's whole budget and stays pending
    /// gives most of it back, so that whatever is polled next is not refused.
    #[inline]
    fn run(self: Pin<&mut Self>, attempt: Attempt<'_>, refunds: bool) -> Poll<F::Output> {
        self.trace
            .sleeps_on::<Self>(core::ptr::from_ref(&*self).addr(), attempt.waker());
        let this = self.project();
        let mut future = this.future;
        let running = future.as_mut().as_pin_mut();
        let running = running.unwrap_or_else(|| used_after_the_end());
        let mut cx = Context::from_waker(attempt.waker().unwrap_or(Waker::noop()));
        let output = ready!(if refunds {
            refunded(&mut cx, |cx| running.poll(cx))
        } else {
            running.poll(&mut cx)
        });
        this.trace.end();
        future.set(None);
        Poll::Ready(output)
    }
}

impl<F: Future> Step for Abandonable<F> {
    const BUDGET: Budget = Budget::Exempt;
    const NEEDS_WAKER: bool = true;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<F::Output> {
        self.run(attempt, true)
    }

    #[inline(always)]
    fn step_as_arm(self: Pin<&mut Self>, _: Attempt<'_>, select: Selecting<'_>) -> Poll<F::Output> {
        // The budget refuses no wait that is an arm, so only another foreign future needs a refund.
        let refunds = !select.has_one_foreign_arm;
        select.alone_with_waker(
            #[inline(always)]
            |waker| self.run(Attempt::Poll(waker), refunds),
        )
    }

    fn is_done(&self) -> bool {
        self.future.is_none()
    }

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

impl_wait!([F: Future] Abandonable<F> => F::Output);
