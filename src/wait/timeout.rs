//! A wait raced against the clock.

use alloc::sync::Arc;
use alloc::task::Wake;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use futures_timer::Delay;

use super::{Effect, Expired, Selecting, Step, Until, Wait, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Wait::timeout`] and [`Wait::deadline`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Timeout<W> {
        #[pin]
        inner: Until<W, Alarm>,
    }
}

impl<W> Timeout<W> {
    pub(super) fn new(wait: W, deadline: Option<Instant>) -> Self {
        let inner = Until::new(wait, Alarm::new(deadline));
        Self { inner }
    }
}

impl<W: Wait> Step<W::Unspent> for Timeout<W> {
    const OUTPUT_IS_GUARD: bool = W::OUTPUT_IS_GUARD;
    const EFFECT: Effect = W::EFFECT;

    #[inline]
    fn step(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Self::Output> {
        self.project().inner.race(waker, waker, W::give_up)
    }

    fn step_as_arm(
        self: Pin<&mut Self>,
        waker: Option<&Waker>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        self.project().inner.race_as_arm(waker, select, W::give_up)
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<W::Unspent>> {
        self.project().inner.withdraw()
    }

    fn give_up(self: Pin<&mut Self>) -> Result<Self::Output, Expired<W::Unspent>> {
        self.project().inner.last_race(W::give_up)
    }

    fn is_done(&self) -> bool {
        self.inner.is_done()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.project().inner.take_place(waker);
    }
}

impl_wait!([W: Wait] Timeout<W> => Result<W::Output, Expired<W::Unspent>>, W::Unspent);

/// Completes at a deadline, or never if there is none. It sets its timer when first polled.
pub(crate) struct Alarm {
    deadline: Option<Instant>,
    timer: Option<(Delay, Arc<Shield>)>,
}

impl Alarm {
    pub(crate) fn new(deadline: Option<Instant>) -> Self {
        let timer = None;
        Self { deadline, timer }
    }
}

impl Future for Alarm {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        let Some(deadline) = self.deadline else {
            return Poll::Pending;
        };
        let left = deadline.saturating_duration_since(Instant::now());
        if left.is_zero() {
            return Poll::Ready(());
        }
        // Taken out, so that a timer whose poll panics is not polled again by the drop.
        let new_shield = || Arc::new(Shield(cx.waker().clone()));
        let (mut timer, shield) = match self.timer.take() {
            Some((timer, shield)) if shield.0.will_wake(cx.waker()) => (timer, shield),
            Some((timer, _)) => (timer, new_shield()),
            None => (Delay::new(left), new_shield()),
        };
        let poll = Pin::new(&mut timer).poll(&mut Context::from_waker(&shield.clone().into()));
        self.timer = Some((timer, shield));
        poll
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        // A dropped `Delay` keeps its waker until the timer thread gets round to it.
        if let Some((timer, _)) = &mut self.timer {
            let _ = Pin::new(timer).poll(&mut Context::from_waker(Waker::noop()));
        }
    }
}

/// A waker whose panics end with it. One that unwound the timer thread would make every timeout in
/// the process panic from then on.
struct Shield(Waker);

impl Wake for Shield {
    fn wake(self: Arc<Self>) {
        let _ = catch_unwind(AssertUnwindSafe(move || { self }.0.wake_by_ref()));
    }
}
