//! The waits to send.

use core::pin::Pin;
use core::task::Poll;

use super::error::SendError;
use crate::channels::mpmc::raw::{Outgoing, RawChannel, Role};
use crate::queue::Attempt;
use crate::wait::{Expired, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Sender::send`](super::Sender::send).
    #[must_use = "futures do nothing unless awaited"]
    pub struct SendFuture<'a, T> {
        #[pin]
        outgoing: Outgoing<'a, T>,
    }
}

impl<'a, T> SendFuture<'a, T> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(raw: &'a RawChannel<T>, message: T) -> Self {
        let outgoing = Outgoing::new(raw, Role::InOrder, message);
        Self { outgoing }
    }
}

impl<T> Step<T> for SendFuture<'_, T> {
    #[inline(always)]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut outgoing = self.project().outgoing;
        if outgoing.as_mut().send_now(true) {
            return Poll::Ready(Ok(()));
        }
        if !outgoing.as_mut().step(attempt, true) {
            return Poll::Pending;
        }
        Poll::Ready(match outgoing.finish() {
            Some(unsent) => Err(SendError(unsent)),
            None => Ok(()),
        })
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<T>> {
        (self.project().outgoing.finish()).map_or(Ok(Ok(())), |unsent| Err(Expired(unsent)))
    }

    forward!(is_done, refusals, take_place => outgoing);
}

impl_wait!(['a, T] SendFuture<'a, T> => Result<(), SendError<T>>, T);

#[cfg(feature = "timer")]
pub use timed::SendTimeout;

#[cfg(feature = "timer")]
mod timed {
    use core::pin::Pin;
    use core::task::{Context, Poll, ready};
    use core::time::Duration;

    use super::SendFuture;
    use crate::channels::mpsc::error::{SendError, SendTimeoutError};
    use crate::queue::Attempt;

    use crate::wait::{Alarm, Expired, Step, forward, impl_wait};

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

        fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<T>> {
            let mut this = self.project();
            this.alarm.set(None);
            this.send.withdraw().map(widen)
        }

        forward!(is_done, refusals, take_place => send);
    }

    impl_wait!(['a, T] SendTimeout<'a, T> => Result<(), SendTimeoutError<T>>, T);
}
