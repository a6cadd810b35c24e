//! A wait raced against the clock.

use core::pin::Pin;
use core::task::Poll;

use super::timer::Alarm;
use super::until::ALARM;
use super::{Budget, Effect, Expired, Partner, Selecting, Step, Until, Wait, forward, impl_wait};
use crate::queue::Attempt;

pin_project_lite::pin_project! {
    /// The future of [`Wait::timeout`] and [`Wait::deadline`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Timeout<W> {
        #[pin]
        inner: Until<W, Alarm>,
    }
}

impl<W> Timeout<W> {
    pub(super) fn new(wait: W, alarm: Alarm) -> Self {
        let inner = Until::new(wait, alarm);
        Self { inner }
    }
}

impl<W: Wait> Step<W::Unspent> for Timeout<W> {
    const OUTPUT_IS_GUARD: bool = W::OUTPUT_IS_GUARD;
    const EFFECT: Effect = W::EFFECT;
    const BUDGET: Budget = W::BUDGET.with_stop();
    const NEEDS_WAKER: bool = W::NEEDS_WAKER;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let inner = self.project().inner;
        inner.race::<ALARM>(attempt, attempt.waker())
    }

    fn step_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        self.project().inner.race_as_arm::<ALARM>(attempt, select)
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<W::Unspent>> {
        self.project().inner.withdraw()
    }

    fn give_up(self: Pin<&mut Self>) -> Result<Self::Output, Expired<W::Unspent>> {
        self.project().inner.last_race::<ALARM>()
    }

    fn sleeping_partner(&self) -> Option<Partner> {
        self.inner.sleeping_partner()
    }

    forward!(is_done, refusals, take_place => inner);
}

impl_wait!(#[as_arm(W)] [W: Wait] Timeout<W> => Result<W::Output, Expired<W::Unspent>>, W::Unspent, W::nothing());
