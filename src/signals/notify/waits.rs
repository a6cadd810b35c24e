//! The waits for a notification.

use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::Notify;
use super::raw::Epoch;
use crate::queue::{Attempt, Handle, Pick, Status, Waiter};
use crate::wait::{Budget, Expired, Step, forward, impl_wait, wrap_wait};

pin_project_lite::pin_project! {
    /// One wait on the `Notify` behind `H`, which is a `&` or an `Arc`.
    pub(super) struct NotifyWait<H: Handle<Notify>> {
        #[pin]
        waiter: Waiter<H, Notify>,
        since: Epoch,
        // The notification has been reported, so the wait stays ready and a drop passes nothing on.
        received: bool,
    }
}

impl<H: Handle<Notify>> NotifyWait<H> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(notify: H) -> Self {
        let waiter = Waiter::new(notify, Pick::Oldest);
        Self {
            since: waiter.protocol().epoch(),
            waiter,
            received: false,
        }
    }

    fn enable(self: Pin<&mut Self>) -> bool {
        // From here on the wait can be woken, so the budget may no longer refuse it.
        self.refusals().inspect(|refusals| refusals.exhaust());
        let this = self.project();
        if !*this.received {
            let (notify, mut place) = this.waiter.parts();
            // A wait that was polled keeps its waker.
            let waker = (place.status() == Status::Idle).then_some(Waker::noop());
            *this.received = notify.step(*this.since, &mut place, waker);
        }
        *this.received
    }
}

impl<H: Handle<Notify>> Step for NotifyWait<H> {
    const BUDGET: Budget = Budget::Signal;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<()> {
        let mut this = self.project();
        if *this.received && this.waiter.is_done() {
            return Poll::Ready(());
        }
        let (notify, mut place) = this.waiter.as_mut().parts();
        if !*this.received && !notify.step(*this.since, &mut place, attempt.waker()) {
            return Poll::Pending;
        }
        *this.received = true;
        this.waiter.finish();
        Poll::Ready(())
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let this = self.project();
        if !*this.received {
            let (notify, mut place) = this.waiter.parts();
            notify.take_place(*this.since, &mut place, waker);
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<(), Expired> {
        let this = self.project();
        this.waiter.finish();
        // A notification that `enable` has reported is not passed on.
        this.received.then_some(()).ok_or(Expired(()))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!([H: Handle<Notify>] NotifyWait<H> => ());

wrap_wait! {
    /// The future of [`Notify::notified`].
    pub struct Notified<'a>(NotifyWait<&'a Notify>) -> ();

    /// The future of [`Notify::notified_owned`].
    pub struct OwnedNotified(NotifyWait<Arc<Notify>>) -> ();
}

impl Notified<'_> {
    /// Joins the queue without being polled, so that [`Notify::notify_one`] and
    /// [`Notify::notify_last`] can choose this wait. It takes the permit if one is stored.
    ///
    /// Returns whether the wait has been notified. If so, its next poll completes, and the
    /// notification counts as received: a drop does not pass it on.
    ///
    /// # Panics
    ///
    /// If the wait was given up.
    ///
    /// # Examples
    ///
    /// Two notifications reach two enabled waits, where they would make only one permit:
    ///
    /// ```
    /// use std::pin::pin;
    /// use wakeline::Notify;
    ///
    /// let notify = Notify::new();
    /// let (mut a, mut b) = (pin!(notify.notified()), pin!(notify.notified()));
    /// assert!(!a.as_mut().enable() && !b.as_mut().enable());
    /// notify.notify_one();
    /// notify.notify_one();
    /// assert!(a.enable() && b.enable());
    /// ```
    pub fn enable(self: Pin<&mut Self>) -> bool {
        self.project().inner.enable()
    }
}

impl OwnedNotified {
    /// Joins the queue without being polled, as [`Notified::enable`] does. That has an example.
    ///
    /// Returns whether the wait has been notified. If so, its next poll completes, and the
    /// notification counts as received: a drop does not pass it on.
    ///
    /// # Panics
    ///
    /// If the wait was given up.
    pub fn enable(self: Pin<&mut Self>) -> bool {
        self.project().inner.enable()
    }
}
