//! The wait to send. Unlike that of `channel`, it never barges and is never a rendezvous's offer.

use core::pin::Pin;
use core::task::Poll;

use super::error::SendError;
use crate::channels::mpmc::raw::Outgoing;
use crate::queue::Attempt;
use crate::wait::{Expired, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Sender::send`](super::Sender::send).
    #[must_use = "futures do nothing unless awaited"]
    pub struct SendFuture<'a, T> {
        #[pin]
        pub(super) outgoing: Outgoing<'a, T>,
    }
}

impl<T> Step<T> for SendFuture<'_, T> {
    #[inline(always)]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut outgoing = self.project().outgoing;
        if outgoing.as_mut().send_now(true) {
            return Poll::Ready(Ok(()));
        }
        if !outgoing.as_mut().erase().step(attempt, true) {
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
