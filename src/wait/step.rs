//! What a future provides in order to be a [`Wait`](super::Wait).

use core::pin::Pin;
use core::task::{Poll, Waker};

use super::{Budget, Effect, Expired, Partner, Selecting};
use crate::queue::Attempt;
use crate::sys::coop::Refusals;

/// The workings of a wait, which `poll`, the adapters and the blocking calls all drive. `U` is what it
/// hands back when given up.
pub(crate) trait Step<U = ()>: Future {
    /// Whether dropping the output undoes the wait, so that a panic may unwind through it.
    const OUTPUT_IS_GUARD: bool = false;

    /// Who can complete the wait, which decides how a select treats it.
    const EFFECT: Effect = Effect::Own;

    /// How the wait takes part in tokio's cooperative budget.
    const BUDGET: Budget = Budget::Leaf;

    /// Whether it runs a foreign future, and so cannot be tried without a waker.
    const NEEDS_WAKER: bool = false;

    /// Whether the wait may barge. A thread then keeps trying for a moment before it queues.
    #[allow(dead_code, reason = "only a blocking call asks")]
    fn spins_on_threads(&self) -> bool {
        false
    }

    /// Completes the wait if it can. If not, [`Attempt::Poll`] makes it queue or stay queued; any
    /// other attempt leaves it as it was.
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output>;

    /// [`Step::step`] for an arm of a select. It completes only by making the select's choice.
    #[inline(always)]
    fn step_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        if Self::NEEDS_WAKER {
            select.alone_with_waker(|waker| self.step(Attempt::Poll(waker)))
        } else {
            select.alone(
                #[inline(always)]
                || self.step(attempt),
            )
        }
    }

    /// For a wait that completes only when a partner runs: the partner that is asleep now.
    fn sleeping_partner(&self) -> Option<Partner> {
        None
    }

    /// Whether the wait has completed or been cancelled.
    fn is_done(&self) -> bool;

    /// Where the wait counts its refusals for lack of tokio's budget. With `None` it has none.
    fn refusals(&self) -> Option<&Refusals>;

    /// Whether a refusal leaves the wake-up to tokio, which runs the worker's other tasks first. The
    /// worker then runs out of tasks and steals some. Without that, tasks that barge get unequal shares.
    ///
    /// It has to be `false` if [`Step::take_place`] can hand the wait a lock or a slot. Before tokio
    /// 1.50, `block_in_place` strands deferred tasks, while the blocking call may need that very lock.
    fn defers_wake_up(&self) -> bool {
        false
    }

    /// For a wait that keeps order: secures its place without completing, because the task has to
    /// yield first. Dropping the wait must still undo it.
    fn take_place(self: Pin<&mut Self>, _waker: &Waker) {}

    /// Ends the wait and takes nothing new: a grant or a wake-up goes on to the next waiter. It is
    /// `Ok` only if a partner has already done what cannot be undone.
    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<U>>;

    /// The step that comes before giving up. A wait that runs a foreign future overrides this,
    /// because that future gets its last poll only if there is a waker.
    #[inline(always)]
    fn last_try(self: Pin<&mut Self>) -> Poll<Self::Output> {
        self.step(Attempt::LastTry)
    }

    /// [`Step::last_try`], or else [`Step::withdraw`].
    fn give_up(mut self: Pin<&mut Self>) -> Result<Self::Output, Expired<U>> {
        match self.as_mut().last_try() {
            Poll::Ready(output) => Ok(output),
            Poll::Pending => self.withdraw(),
        }
    }
}

/// Writes those methods of [`Step`] that only pass a call on to a field:
/// `forward!(is_done, refusals, withdraw => waiter)`.
///
/// - `is_done`, `refusals` and `take_place` call the field's method of the same name.
/// - `withdraw` calls the field's `finish`, and hands nothing back.
/// - `forward!(refusals = &self.field)` is for a wait that stores its own [`Refusals`].
///
/// `take_place` and `withdraw` need a `pin_project!` struct.
macro_rules! forward {
    (is_done => $($field:tt).+) => {
        #[inline]
        fn is_done(&self) -> bool {
            self.$($field).+.is_done()
        }
    };
    (refusals => $($field:tt).+) => {
        #[inline]
        fn refusals(&self) -> Option<&$crate::sys::coop::Refusals> {
            self.$($field).+.refusals()
        }
    };
    (refusals = &self.$($field:tt).+) => {
        #[inline]
        fn refusals(&self) -> Option<&$crate::sys::coop::Refusals> {
            Some(&self.$($field).+)
        }
    };
    (take_place => $field:ident) => {
        fn take_place(self: core::pin::Pin<&mut Self>, waker: &core::task::Waker) {
            self.project().$field.take_place(waker);
        }
    };
    (withdraw => $field:ident) => {
        #[inline]
        fn withdraw(self: core::pin::Pin<&mut Self>) -> Result<Self::Output, $crate::wait::Expired> {
            self.project().$field.finish();
            Err($crate::wait::Expired(()))
        }
    };
    ($($methods:ident),+ => $field:ident) => {
        $($crate::wait::forward!($methods => $field);)+
    };
}
pub(crate) use forward;

/// What a wait hands back, where that can be made without the wait.
pub(crate) trait HandsBack<U> {
    /// `Some` if the wait never has a value to hand back.
    fn nothing() -> Option<U>;
}

/// Implements `Wait`, `Future`, `FusedFuture` and `Debug` for a type that implements [`Step`], given
/// its output and, unless that is `()`, what it hands back. The orphan rule forbids a blanket impl.
///
/// `#[as_arm(Refused)]` goes with [`Effect::Unpreventable`], and `#[as_arm(W)]` on an adapter of `W`.
macro_rules! impl_wait {
    ($(#[as_arm($like:ty)])? [$($generics:tt)*] $name:ident $(<$($arg:tt),*>)? => $output:ty) => {
        $crate::wait::impl_wait!($(#[as_arm($like)])? [$($generics)*] $name $(<$($arg),*>)? => $output, (), Some(()));
    };
    ($(#[as_arm($like:ty)])? [$($generics:tt)*] $name:ident $(<$($arg:tt),*>)? => $output:ty, $unspent:ty) => {
        $crate::wait::impl_wait!($(#[as_arm($like)])? [$($generics)*] $name $(<$($arg),*>)? => $output, $unspent, None);
    };
    ($(#[as_arm($like:ty)])? [$($generics:tt)*] $name:ident $(<$($arg:tt),*>)? => $output:ty, $unspent:ty, $nothing:expr) => {
        impl<$($generics)*> $crate::wait::HandsBack<$unspent> for $name $(<$($arg),*>)? {
            #[inline(always)]
            fn nothing() -> Option<$unspent> {
                $nothing
            }
        }

        impl<$($generics)*> $crate::wait::Classified for $name $(<$($arg),*>)?
        $(where $like: $crate::wait::Classified)?
        {
            type Verdict = $crate::wait::VerdictOf<$($like)?>;
        }

        impl<$($generics)*> $crate::wait::Wait for $name $(<$($arg),*>)? {
            type Unspent = $unspent;
        }

        impl<$($generics)*> core::future::Future for $name $(<$($arg),*>)? {
            type Output = $output;

            #[inline(always)]
            #[cfg_attr(feature = "diagnostics", track_caller)]
            fn poll(
                self: core::pin::Pin<&mut Self>,
                cx: &mut core::task::Context<'_>,
            ) -> core::task::Poll<Self::Output> {
                $crate::wait::poll_budgeted(self, cx)
            }
        }

        impl<$($generics)*> futures_core::FusedFuture for $name $(<$($arg),*>)? {
            fn is_terminated(&self) -> bool {
                $crate::wait::Step::is_done(self)
            }
        }

        $crate::sys::impl_debug!([$($generics)*] $name $(<$($arg),*>)?, |self| {
            terminated: $crate::wait::Step::is_done(self),
            ..
        });
    };
}
pub(crate) use impl_wait;
