//! The waits for a notification.

use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::Notify;
use super::raw::{Epoch, Pick, RawNotify};
use crate::queue::{Attempt, Handle, Status, Waiter};
use crate::wait::{Budget, Expired, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    struct NotifyWait<H>
    where
        H: Handle<RawNotify>,
    {
        #[pin]
        waiter: Waiter<H, RawNotify>,
        since: Epoch,
        // The notification has been reported, so the wait stays ready and a drop passes nothing on.
        received: bool,
    }
}

impl<H: Handle<RawNotify>> NotifyWait<H> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn new(notify: H) -> Self {
        let waiter = Waiter::new(notify, Pick::Oldest);
        Self {
            since: waiter.protocol().epoch(),
            waiter,
            received: false,
        }
    }

    #[inline]
    fn step(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<()> {
        let mut this = self.project();
        if *this.received && this.waiter.is_done() {
            return Poll::Ready(());
        }
        let (raw, mut place) = this.waiter.as_mut().parts();
        if !*this.received && !raw.step(*this.since, &mut place, waker) {
            return Poll::Pending;
        }
        *this.received = true;
        this.waiter.finish();
        Poll::Ready(())
    }

    fn enable(self: Pin<&mut Self>) -> bool {
        // From here on it can be woken, so the budget may no longer refuse it.
        self.waiter
            .refusals()
            .inspect(|refusals| refusals.exhaust());
        let this = self.project();
        if !*this.received {
            let (raw, mut place) = this.waiter.parts();
            // A wait that was polled keeps its waker.
            let waker = (place.status() == Status::Idle).then_some(Waker::noop());
            *this.received = raw.step(*this.since, &mut place, waker);
        }
        *this.received
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let this = self.project();
        if !*this.received {
            let (raw, mut place) = this.waiter.parts();
            raw.take_place(*this.since, &mut place, waker);
        }
    }
}

/// Declares one of the two public waits.
macro_rules! notified {
    ($(#[$doc:meta])* $name:ident $(<$life:lifetime>)? ($handle:ty)) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "futures do nothing unless awaited"]
            pub struct $name $(<$life>)? {
                #[pin]
                inner: NotifyWait<$handle>,
            }
        }

        impl $(<$life>)? $name $(<$life>)? {
            #[inline]
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub(super) fn new(notify: $handle) -> Self {
                Self { inner: NotifyWait::new(notify) }
            }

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

        impl $(<$life>)? Step for $name $(<$life>)? {
            const BUDGET: Budget = Budget::Signal;

            #[inline]
            fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<()> {
                self.project().inner.step(attempt.waker())
            }

            fn withdraw(self: Pin<&mut Self>) -> Result<(), Expired> {
                let inner = self.project().inner.project();
                inner.waiter.finish();
                // A notification that `enable` has reported is not passed on.
                inner.received.then_some(()).ok_or(Expired(()))
            }

            forward!(is_done, refusals => inner.waiter);
            forward!(take_place => inner);
        }

        impl_wait!([$($life)?] $name $(<$life>)? => ());
    };
}

notified! {
    /// The future of [`Notify::notified`].
    Notified<'a>(&'a Notify)
}

notified! {
    /// The future of [`Notify::notified_owned`].
    OwnedNotified(Arc<Notify>)
}
