//! The rules by which waits take part in tokio's cooperative budget.
//!
//! The budget exists to make a loop that is always ready yield, and must do nothing else. A wait
//! that finds it spent is *refused*: it wakes its own task and returns `Pending`. No wait is refused
//! more than twice, so one that is polled after a future that always spends the whole budget still
//! ends, and so do any number of waits in one `FuturesUnordered`, in linear time. No wait holds a
//! unit while it runs, so waits can nest to any depth.

use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use super::{Expired, Wait};
use crate::diagnostics::Scope;
use crate::queue::Attempt;
use crate::sys::coop::{self, Refusals, Unit, has_budget};

/// Which rule a kind of wait follows.
#[derive(Clone, Copy)]
pub(crate) enum Budget {
    /// It polls no other future. It costs a unit when it completes, and is refused at most twice.
    Leaf,
    /// It polls other waits or the user's future. It costs a unit when it completes, if one is left,
    /// and is refused only at its first poll.
    Nested,
    /// Programs stop by it, and tokio never refuses its counterpart. It is like `Nested`, but after
    /// one signal has been refused, no other is until the task has yielded.
    Signal,
    /// It is neither refused nor charged.
    Exempt,
}

impl Budget {
    /// The rule for an adapter that races a wait of this kind against a signal to stop.
    pub(super) const fn with_stop(self) -> Self {
        match self {
            Self::Leaf => Self::Nested,
            other => other,
        }
    }
}

/// How often a leaf wait can be refused. The first refusal makes its task yield. A second tells
/// that something else in the task spends the budget first, so that yielding again would not help.
const LEAF_REFUSALS: u8 = 2;

/// Polls a wait by its rule. A wait that is refused still takes its place in the queue.
#[inline(always)]
#[cfg_attr(feature = "diagnostics", track_caller)]
pub(crate) fn poll_budgeted<W: Wait>(
    mut wait: Pin<&mut W>,
    cx: &mut Context<'_>,
) -> Poll<W::Output> {
    let waker = cx.waker();
    let _scope = Scope::poll(waker, &*wait);
    if const { !cfg!(feature = "tokio") || matches!(W::BUDGET, Budget::Exempt) } {
        return wait.step(Attempt::Poll(waker));
    }
    let (rule, had_budget) = (W::BUDGET, has_budget());
    if !had_budget && refuse(rule, wait.refusals(), waker, wait.defers_wake_up()) {
        wait.take_place(waker);
        return Poll::Pending;
    }
    if had_budget && matches!(rule, Budget::Signal) {
        coop::signal_found_budget();
    }
    let poll = wait.as_mut().step(Attempt::Poll(waker));
    let is_leaf = matches!(rule, Budget::Leaf);
    if poll.is_ready() {
        // Any wait but a leaf may have spent the rest of the budget meanwhile.
        if had_budget && (is_leaf || has_budget()) {
            coop::charge(cx);
        }
    } else if let (false, Some(refusals)) = (is_leaf, wait.refusals()) {
        // Its next poll follows a wake-up, perhaps that of the signal to stop.
        refusals.exhaust();
    }
    poll
}

/// Runs one poll of a stream or a `poll_` method as a leaf wait. `refusals` counts for its
/// current item, and `defers_wake_up` is as for a [`Step`](super::Step::defers_wake_up).
#[inline(always)]
#[cfg_attr(feature = "diagnostics", track_caller)]
pub(crate) fn budgeted<R>(
    cx: &mut Context<'_>,
    refusals: &Refusals,
    defers_wake_up: bool,
    poll: impl FnOnce(&Waker) -> Poll<R>,
) -> Poll<R> {
    let _scope = Scope::poll(cx.waker(), cx);
    let had_budget = has_budget();
    if !had_budget && refuse(Budget::Leaf, Some(refusals), cx.waker(), defers_wake_up) {
        return Poll::Pending;
    }
    let poll = poll(cx.waker());
    if poll.is_ready() {
        refusals.reset();
        if had_budget {
            coop::charge(cx);
        }
    }
    poll
}

/// Decides whether a poll that has found no budget is refused, and if so wakes its task.
#[cold]
fn refuse(rule: Budget, refusals: Option<&Refusals>, waker: &Waker, defers: bool) -> bool {
    let is_refused = refusals.is_some_and(|refusals| match rule {
        Budget::Leaf => refusals.add_below(LEAF_REFUSALS),
        Budget::Nested => refusals.add_below(1),
        Budget::Signal => refusals.add_below(1) && coop::is_first_signal_without_budget(),
        Budget::Exempt => false,
    });
    if is_refused && !(defers && coop::defer_wake_up(waker)) {
        waker.wake_by_ref();
    }
    is_refused
}

/// Polls the user's future. If that spends the whole budget and stays pending, all but one unit
/// come back, so that a timeout or a signal that is polled next is not refused for ever.
#[inline]
pub(crate) fn refunded<R>(
    cx: &mut Context<'_>,
    poll: impl FnOnce(&mut Context<'_>) -> Poll<R>,
) -> Poll<R> {
    // Dropping the first unit restores the whole budget, so nested calls do not use it up. The
    // second still remembers a budget of one less.
    let refund = Unit::take().and_then(|_first| Unit::take());
    let poll = poll(cx);
    if let Some(unneeded) = refund.filter(|_| poll.is_ready() || has_budget()) {
        unneeded.spend();
    }
    poll
}

/// Runs a poll that must not be refused. If the task's budget is spent, the poll gets a new one. It
/// must not run without any, because a future that is always ready would then never return.
#[inline]
pub(super) fn unrefused<R>(poll: impl FnOnce() -> R) -> R {
    if has_budget() {
        poll()
    } else {
        coop::with_new_budget(poll)
    }
}

/// Gives a wait up, after a last try that the budget does not refuse.
pub(super) fn give_up<W: Wait>(wait: Pin<&mut W>) -> Result<W::Output, Expired<W::Unspent>> {
    if const { matches!(W::BUDGET, Budget::Leaf) } {
        wait.give_up()
    } else {
        // The last try may poll the user's future.
        unrefused(|| wait.give_up())
    }
}
