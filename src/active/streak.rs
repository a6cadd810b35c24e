//! How the loops of objects and stages come to yield, on any executor.

use core::future::poll_fn;
use core::pin::Pin;
use core::task::{Context, Poll};

/// The messages or requests that a loop handles without waiting before it yields.
pub(super) const ROUNDS: u32 = 128;

/// The rounds that a loop has left before it yields.
pub(super) struct Streak(pub(super) u32);

impl Streak {
    /// Polls the wait that starts a round, or yields if none is left. After either kind of pause
    /// there are `renew()` rounds again.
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

    /// [`Streak::poll`] as a future, for a loop that always gets [`ROUNDS`].
    #[inline]
    pub(super) fn round<F>(&mut self, wait: F) -> Round<'_, F> {
        Round { streak: self, wait }
    }
}

pin_project_lite::pin_project! {
    /// The future of [`Streak::round`].
    pub(super) struct Round<'a, F> {
        streak: &'a mut Streak,
        #[pin]
        wait: F,
    }
}

impl<F: Future> Future for Round<'_, F> {
    type Output = F::Output;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<F::Output> {
        let this = self.project();
        this.streak.poll(cx, || ROUNDS, |cx| this.wait.poll(cx))
    }
}

pub(super) fn yield_now() -> impl Future<Output = ()> {
    let mut streak = Streak(0);
    poll_fn(move |cx| streak.poll(cx, || 1, |_| Poll::Ready(())))
}
