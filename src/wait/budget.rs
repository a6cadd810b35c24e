//! The one place where waits take part in tokio's cooperative budget.

use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use super::Step;

/// Runs `poll` if the task has budget left, and charges one unit if that completes. Otherwise the
/// task yields.
#[inline]
pub(crate) fn budgeted<R>(cx: &mut Context<'_>, poll: impl FnOnce(&Waker) -> Poll<R>) -> Poll<R> {
    #[cfg(feature = "tokio")]
    let unit = core::task::ready!(tokio::task::coop::poll_proceed(cx));
    let poll = poll(cx.waker());
    #[cfg(feature = "tokio")]
    if poll.is_ready() {
        unit.made_progress();
    }
    poll
}

/// Polls a wait. One that is refused for lack of budget still takes its place.
#[inline]
pub(crate) fn poll_budgeted<W: Step>(wait: Pin<&mut W>, cx: &mut Context<'_>) -> Poll<W::Output> {
    let mut unpolled = Some(wait);
    let poll = budgeted(cx, |waker| {
        (unpolled.take()).map_or(Poll::Pending, |wait| wait.step(Some(waker)))
    });
    #[cfg(feature = "tokio")]
    if let Some(wait) = unpolled {
        wait.take_place(cx.waker());
    }
    poll
}

/// Polls a foreign future, and gives back what it spent unless it completes. One that always spends
/// the whole budget would otherwise keep the signal to stop it from ever being polled to an end.
pub(crate) fn refunded<R>(cx: &mut Context<'_>, poll: impl FnOnce(&Waker) -> Poll<R>) -> Poll<R> {
    #[cfg(feature = "tokio")]
    if tokio::task::coop::has_budget_remaining() {
        return budgeted(cx, poll);
    }
    poll(cx.waker())
}

/// Frees a future from the budget: a blocked thread never yields, so nothing would renew it.
#[cfg(feature = "blocking")]
pub(crate) fn unbudgeted<F: Future>(future: F) -> impl Future<Output = F::Output> {
    #[cfg(feature = "tokio")]
    let future = tokio::task::coop::unconstrained(future);
    future
}
