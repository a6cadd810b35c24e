//! The wait to send.

use core::pin::Pin;
use core::task::Poll;

use super::SendError;
use super::raw::Outgoing;
use crate::queue::Attempt;
use crate::wait::{Effect, Expired, Partner, Selecting, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Sender::send`](super::Sender::send).
    #[must_use = "futures do nothing unless awaited"]
    pub struct SendFuture<'a, T> {
        #[pin]
        pub(super) outgoing: Outgoing<'a, T>,
    }
}

impl<T> SendFuture<'_, T> {
    #[cold]
    fn finish(self: Pin<&mut Self>) -> Poll<Result<(), SendError<T>>> {
        let unsent = self.project().outgoing.finish();
        Poll::Ready(unsent.map(SendError).map_or(Ok(()), Err))
    }
}

impl<T> Step<T> for SendFuture<'_, T> {
    const EFFECT: Effect = Effect::Paired;

    #[inline(always)]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut outgoing = self.as_mut().project().outgoing;
        if outgoing.as_mut().send_now(false) {
            Poll::Ready(Ok(()))
        } else if outgoing.erase().step(attempt, false) {
            self.finish()
        } else {
            Poll::Pending
        }
    }

    #[inline]
    fn step_as_arm(
        mut self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        if !self.outgoing.engine().is_rendezvous() {
            select.alone(|| self.step(attempt))
        } else if (self.as_mut().project().outgoing.erase()).offer_as_arm(attempt, select) {
            self.finish()
        } else {
            Poll::Pending
        }
    }

    #[inline]
    fn sleeping_partner(&self) -> Option<Partner> {
        self.outgoing.engine().sleeping_receiver()
    }

    fn spins_on_threads(&self) -> bool {
        self.outgoing.engine().has_slack()
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<T>> {
        // A receiver can still take an offer until it has been withdrawn.
        (self.project().outgoing.finish()).map_or(Ok(Ok(())), |unsent| Err(Expired(unsent)))
    }

    forward!(is_done, refusals, take_place => outgoing);
}

impl_wait!(['a, T] SendFuture<'a, T> => Result<(), SendError<T>>, T);
