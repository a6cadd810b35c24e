//! The one place where waits take part in tokio's cooperative budget.

use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use super::Wait;
use crate::diagnostics::Scope;

/// One unit of the task's budget, which goes back unless it is spent.
struct Unit(#[cfg(feature = "tokio")] tokio::task::coop::RestoreOnPending);

impl Unit {
    /// `Pending` if the task has to yield, which is then arranged.
    #[inline(always)]
    fn take(_cx: &mut Context<'_>) -> Poll<Self> {
        Poll::Ready(Self(
            #[cfg(feature = "tokio")]
            core::task::ready!(tokio::task::coop::poll_proceed(_cx)),
        ))
    }

    #[inline(always)]
    fn spend_if_ready<R>(self, poll: Poll<R>) -> Poll<R> {
        #[cfg(feature = "tokio")]
        if poll.is_ready() {
            self.0.made_progress();
        }
        poll
    }
}

/// Runs `poll` if the task has budget left, and charges one unit if that completes. Otherwise the
/// task yields.
#[inline]
#[cfg_attr(feature = "diagnostics", track_caller)]
pub(crate) fn budgeted<R>(cx: &mut Context<'_>, poll: impl FnOnce(&Waker) -> Poll<R>) -> Poll<R> {
    let _scope = Scope::poll(cx.waker(), cx);
    core::task::ready!(Unit::take(cx)).spend_if_ready(poll(cx.waker()))
}

/// Polls a wait. One that is refused for lack of budget still takes its place.
#[inline(always)]
#[cfg_attr(feature = "diagnostics", track_caller)]
pub(crate) fn poll_budgeted<W: Wait>(wait: Pin<&mut W>, cx: &mut Context<'_>) -> Poll<W::Output> {
    let _scope = Scope::poll(cx.waker(), &*wait);
    let Poll::Ready(unit) = Unit::take(cx) else {
        wait.take_place(cx.waker());
        return Poll::Pending;
    };
    unit.spend_if_ready(wait.step(Some(cx.waker())))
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

/// Runs `run` free of the budget: a blocked thread never yields, so nothing would renew it.
#[cfg(feature = "blocking")]
pub(crate) fn without_budget<R>(run: impl FnOnce() -> R) -> R {
    let call = async { run() };
    #[cfg(feature = "tokio")]
    let call = tokio::task::coop::unconstrained(call);
    match core::pin::pin!(call).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(output) => output,
        Poll::Pending => unreachable!("the call awaits nothing"),
    }
}
