//! The wait to send, with a time limit.

use core::pin::Pin;
use core::task::{Context, Poll, ready};
use core::time::Duration;

use super::SendFuture;
use super::error::{SendError, SendTimeoutError};
use crate::queue::Attempt;
use crate::wait::{Alarm, Expired, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Sender::send_timeout`](crate::mpsc::Sender::send_timeout).
    #[must_use = "futures do nothing unless awaited"]
    pub struct SendTimeout<'a, T> {
        #[pin]
        pub(super) send: SendFuture<'a, T>,
        pub(super) timeout: Duration,
        // Set only if the send has to wait.
        #[pin]
        pub(super) alarm: Option<Alarm>,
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
