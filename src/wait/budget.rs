//! The rules by which waits take part in tokio's cooperative budget.
//!
//! The budget exists to make a loop that is always ready yield, and must do nothing else. A wait
//! that finds it spent is *refused*: it wakes its own task and returns `Pending`. No wait is refused
//! more than twice, so one that is polled after a future that always spends the whole budget still
//! ends, and so do any number of waits in one `FuturesUnordered`, in linear time.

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
    /// It polls other waits or the user's future, so it holds no unit while it runs. It costs one
    /// when it completes, if one is left, and is refused only at its first poll.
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
    #[cfg(feature = "tokio")]
    let Some(admission) = Admission::ask(const { W::BUDGET }, || wait.refusals(), waker) else {
        wait.take_place(waker);
        return Poll::Pending;
    };
    let poll = wait.as_mut().step(Attempt::Poll(waker));
    #[cfg(feature = "tokio")]
    admission.settle(const { W::BUDGET }, poll.is_ready(), || wait.refusals());
    poll
}

/// Runs one poll of a stream or a `poll_` method as a leaf wait. `refusals` counts for its
/// current item.
#[inline(always)]
#[cfg_attr(feature = "diagnostics", track_caller)]
pub(crate) fn budgeted<R>(
    cx: &mut Context<'_>,
    refusals: &Refusals,
    poll: impl FnOnce(&Waker) -> Poll<R>,
) -> Poll<R> {
    let _scope = Scope::poll(cx.waker(), cx);
    let Some(admission) = Admission::ask(Budget::Leaf, || Some(refusals), cx.waker()) else {
        return Poll::Pending;
    };
    let poll = poll(cx.waker());
    admission.settle(Budget::Leaf, poll.is_ready(), || None);
    if poll.is_ready() {
        refusals.reset();
    }
    poll
}

/// Leave for one poll to go ahead. A leaf wait holds its unit meanwhile, if there was one.
struct Admission(Option<Unit>);

impl Admission {
    /// Gives `None`, having woken the task, if the poll is refused.
    #[inline(always)]
    fn ask<'a>(
        rule: Budget,
        refusals: impl FnOnce() -> Option<&'a Refusals>,
        waker: &Waker,
    ) -> Option<Self> {
        match rule {
            Budget::Leaf => {
                if let Some(unit) = Unit::take() {
                    return Some(Self(Some(unit)));
                }
            }
            Budget::Nested | Budget::Signal if !has_budget() => {}
            Budget::Signal => {
                coop::signal_found_budget();
                return Some(Self(None));
            }
            Budget::Nested | Budget::Exempt => return Some(Self(None)),
        }
        (!refuse(rule, refusals(), waker)).then_some(Self(None))
    }

    #[inline(always)]
    fn settle<'a>(
        self,
        rule: Budget,
        has_completed: bool,
        refusals: impl FnOnce() -> Option<&'a Refusals>,
    ) {
        let charge = match (rule, has_completed) {
            (Budget::Leaf, true) => self.0,
            (Budget::Nested | Budget::Signal, true) => Unit::take(),
            (Budget::Nested | Budget::Signal, false) => {
                // Its next poll follows a wake-up, perhaps that of the signal to stop.
                refusals().inspect(|refusals| refusals.exhaust());
                None
            }
            (Budget::Leaf, false) | (Budget::Exempt, _) => None,
        };
        if let Some(unit) = charge {
            unit.spend();
        }
    }
}

/// Decides whether a poll that has found no budget is refused, and if so wakes its task.
#[cold]
fn refuse(rule: Budget, refusals: Option<&Refusals>, waker: &Waker) -> bool {
    let is_refused = refusals.is_some_and(|refusals| match rule {
        Budget::Leaf => refusals.add_below(LEAF_REFUSALS),
        Budget::Nested => refusals.add_below(1),
        Budget::Signal => refusals.add_below(1) && coop::is_first_signal_without_budget(),
        Budget::Exempt => false,
    });
    if is_refused {
        // tokio would defer this wake-up, and before 1.50 `block_in_place` strands deferred tasks.
        // This task may have just been handed the lock that the blocking call then waits for.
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
#[inline]
pub(super) fn give_up<W: Wait>(wait: Pin<&mut W>) -> Result<W::Output, Expired<W::Unspent>> {
    if const { matches!(W::BUDGET, Budget::Leaf) } {
        wait.give_up()
    } else {
        // The last try may poll the user's future.
        unrefused(|| wait.give_up())
    }
}
