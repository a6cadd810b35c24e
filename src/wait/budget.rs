//! The one place where waits take part in tokio's cooperative budget.

use core::pin::Pin;
use core::task::{Context, Poll};

use super::Step;

/// Polls a wait. Completing costs one unit of the task's budget; with none left the task yields.
#[cfg(feature = "tokio")]
#[inline]
pub(crate) fn poll_budgeted<W: Step>(wait: Pin<&mut W>, cx: &mut Context<'_>) -> Poll<W::Output> {
    let Poll::Ready(unit) = tokio::task::coop::poll_proceed(cx) else {
        wait.take_place(cx.waker());
        return Poll::Pending;
    };
    let poll = wait.step(Some(cx.waker()));
    if poll.is_ready() {
        unit.made_progress();
    }
    poll
}

/// Polls a wait.
#[cfg(not(feature = "tokio"))]
#[inline]
pub(crate) fn poll_budgeted<W: Step>(wait: Pin<&mut W>, cx: &mut Context<'_>) -> Poll<W::Output> {
    wait.step(Some(cx.waker()))
}

/// Frees a future from the budget: a blocked thread never yields, so nothing would renew it.
#[cfg(feature = "blocking")]
pub(crate) fn unbudgeted<F: Future>(future: F) -> impl Future<Output = F::Output> {
    #[cfg(feature = "tokio")]
    let future = tokio::task::coop::unconstrained(future);
    future
}
