//! The waits to send.

use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::error::SendError;
use crate::channels::mpmc::raw::{RawChannel, Ticket};
use crate::channels::mpmc::shared::Borrowing;
use crate::queue::{Attempt, Waiter};
use crate::sys::coop::Refusals;
use crate::wait::{Expired, Step, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Sender::send`](super::Sender::send).
    #[must_use = "futures do nothing unless awaited"]
    pub struct SendFuture<'a, T> {
        #[pin]
        waiter: Borrowing<'a, T>,
        // Gone once it has been sent, even if the receiver's waker then unwound that step.
        message: Option<T>,
    }
}

impl<'a, T> SendFuture<'a, T> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(raw: &'a RawChannel<T>, message: T) -> Self {
        Self {
            waiter: Waiter::new(raw, Ticket::in_order(1)),
            message: Some(message),
        }
    }

    #[cold]
    #[inline(never)]
    fn step_slow(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Result<(), SendError<T>>> {
        let mut this = self.project();
        let (raw, mut place) = this.waiter.as_mut().parts();
        let message = this.message;
        if message.is_some() && place.is_new() && raw.try_send(message).is_err() && waker.is_some()
        {
            raw.spin_for_room(|| raw.try_send(message).ok());
        }
        if message.is_some() {
            if let Ok(slot) = ready!(raw.step_in_order(&mut place, waker)) {
                slot.send(message);
            }
        }
        this.waiter.finish();
        Poll::Ready(
            message
                .take()
                .map_or(Ok(()), |unsent| Err(SendError(unsent))),
        )
    }
}

impl<T> Step<T> for SendFuture<'_, T> {
    #[inline(always)]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let this = self.as_mut().project();
        let message = this.message;
        let send = |raw: &RawChannel<T>, _: &mut _| raw.push_usual(message).then_some(());
        match this.waiter.shortcut(send) {
            Some(_) => Poll::Ready(Ok(())),
            None => self.step_slow(attempt.waker()),
        }
    }

    #[inline]
    fn is_done(&self) -> bool {
        self.waiter.is_done()
    }

    #[inline]
    fn refusals(&self) -> Option<&Refusals> {
        self.waiter.refusals()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if self.message.is_some() {
            let (raw, mut place) = self.project().waiter.parts();
            raw.take_place_in_order(&mut place, waker);
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<T>> {
        let this = self.project();
        this.waiter.finish();
        (this.message.take()).map_or(Ok(Ok(())), |unsent| Err(Expired(unsent)))
    }
}

impl_wait!(['a, T] SendFuture<'a, T> => Result<(), SendError<T>>, T);

#[cfg(feature = "timer")]
pub use timed::SendTimeout;

#[cfg(feature = "timer")]
mod timed {
    use core::pin::Pin;
    use core::task::{Context, Poll, Waker, ready};
    use core::time::Duration;

    use super::SendFuture;
    use crate::channels::mpsc::error::{SendError, SendTimeoutError};
    use crate::queue::Attempt;
    use crate::sys::coop::Refusals;
    use crate::wait::{Alarm, Expired, Step, impl_wait};

    pin_project_lite::pin_project! {
        /// The future of [`Sender::send_timeout`](crate::mpsc::Sender::send_timeout).
        #[must_use = "futures do nothing unless awaited"]
        pub struct SendTimeout<'a, T> {
            #[pin]
            send: SendFuture<'a, T>,
            timeout: Duration,
            // Set only if the send has to wait.
            #[pin]
            alarm: Option<Alarm>,
        }
    }

    impl<'a, T> SendTimeout<'a, T> {
        pub(in crate::channels::mpsc) fn new(send: SendFuture<'a, T>, timeout: Duration) -> Self {
            Self {
                send,
                timeout,
                alarm: None,
            }
        }
    }

    fn widen<T>(sent: Result<(), SendError<T>>) -> Result<(), SendTimeoutError<T>> {
        sent.map_err(|error| SendTimeoutError::Closed(error.0))
    }

    impl<T> Step<T> for SendTimeout<'_, T> {
        fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
            let _scope = crate::diagnostics::Scope::way_out(true);
            let mut this = self.project();
            let sent = match (this.send.as_mut().step(attempt), attempt.waker()) {
                (Poll::Ready(sent), _) => Ok(sent),
                (Poll::Pending, None) => return Poll::Pending,
                (Poll::Pending, Some(waker)) => {
                    if this.alarm.is_none() {
                        this.alarm.set(Some(Alarm::after(*this.timeout)));
                    }
                    if let Some(alarm) = this.alarm.as_mut().as_pin_mut() {
                        ready!(alarm.poll(&mut Context::from_waker(waker)));
                    }
                    this.send.give_up()
                }
            };
            this.alarm.set(None);
            Poll::Ready(sent.map_or_else(|late| Err(SendTimeoutError::Timeout(late.0)), widen))
        }

        fn is_done(&self) -> bool {
            self.send.is_done()
        }

        #[inline]
        fn refusals(&self) -> Option<&Refusals> {
            self.send.refusals()
        }

        fn take_place(self: Pin<&mut Self>, waker: &Waker) {
            self.project().send.take_place(waker);
        }

        fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<T>> {
            let mut this = self.project();
            this.alarm.set(None);
            this.send.withdraw().map(widen)
        }
    }

    impl_wait!(['a, T] SendTimeout<'a, T> => Result<(), SendTimeoutError<T>>, T);
}
