//! Makes the loops of objects and stages yield, on any executor.
//!
//! A loop whose input is always ready would never return from `poll`, and would starve the other
//! tasks on its thread. tokio's budget prevents that only on tokio, so each loop counts for itself.

use core::future::poll_fn;
use core::pin::Pin;
use core::task::{Context, Poll};

/// The messages or requests that a loop handles without waiting before it yields.
pub(super) const ROUNDS: u32 = 128;

/// The rounds that a loop has left before it yields.
pub(super) struct Quota(pub(super) u32);

impl Quota {
    /// Polls the wait that starts a round, or yields if none is left. Other tasks get to run
    /// whenever this is pending, for either reason, so the quota then starts again at `renew()`.
    #[inline(always)]
    pub(super) fn poll<R>(
        &mut self,
        cx: &mut Context<'_>,
        renew: impl FnOnce() -> u32,
        wait: impl FnOnce(&mut Context<'_>) -> Poll<R>,
    ) -> Poll<R> {
        if self.0 == 0 {
            cx.waker().wake_by_ref();
        } else if let Poll::Ready(output) = wait(cx) {
            self.0 -= 1;
            return Poll::Ready(output);
        }
        self.0 = renew();
        Poll::Pending
    }

    /// [`Quota::poll`] as a future, for a loop that always gets [`ROUNDS`].
    pub(super) fn round<F: Future>(
        &mut self,
        mut wait: Pin<&mut F>,
    ) -> impl Future<Output = F::Output> {
        poll_fn(move |cx| self.poll(cx, || ROUNDS, |cx| wait.as_mut().poll(cx)))
    }
}

pub(super) fn yield_now() -> impl Future<Output = ()> {
    let mut quota = Quota(0);
    poll_fn(move |cx| quota.poll(cx, || 1, |_| Poll::Ready(())))
}
