//! The wait to send.

use core::pin::Pin;
use core::task::{Poll, Waker};

use super::SendError;
use super::raw::{Outgoing, RawChannel};
use crate::queue::Attempt;
use crate::sys::coop::Refusals;
use crate::wait::{Effect, Expired, Partner, Selecting, Step, impl_wait};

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
        let outgoing = Outgoing::new(raw, message);
        Self { outgoing }
    }

    #[cold]
    #[inline(never)]
    fn end_if(
        self: Pin<&mut Self>,
        is_over: impl FnOnce(Pin<&mut Outgoing<'a, T>>) -> bool,
    ) -> Poll<Result<(), SendError<T>>> {
        let mut outgoing = self.project().outgoing;
        if !is_over(outgoing.as_mut()) {
            return Poll::Pending;
        }
        Poll::Ready(
            outgoing
                .finish()
                .map_or(Ok(()), |unsent| Err(SendError(unsent))),
        )
    }
}

impl<T> Step<T> for SendFuture<'_, T> {
    const EFFECT: Effect = Effect::Paired;

    #[inline(always)]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        match self.as_mut().project().outgoing.send_now() {
            true => Poll::Ready(Ok(())),
            false => self.end_if(|outgoing| outgoing.step(attempt)),
        }
    }

    #[inline(always)]
    fn step_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        if !self.outgoing.is_offer() {
            return select.alone(|| self.step(attempt));
        }
        self.end_if(|outgoing| outgoing.offer_as_arm(attempt.waker(), select))
    }

    #[inline]
    fn sleeping_partner(&self) -> Option<Partner> {
        self.outgoing.sleeping_receiver()
    }

    #[inline]
    fn is_done(&self) -> bool {
        self.outgoing.is_done()
    }

    #[inline]
    fn refusals(&self) -> Option<&Refusals> {
        self.outgoing.refusals()
    }

    fn spins_on_threads(&self) -> bool {
        self.outgoing.is_roomy()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.project().outgoing.offer(Some(waker), None);
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<T>> {
        // A receiver can still take an offer until it has been withdrawn.
        (self.project().outgoing.finish()).map_or(Ok(Ok(())), |unsent| Err(Expired(unsent)))
    }
}

impl_wait!(['a, T] SendFuture<'a, T> => Result<(), SendError<T>>, T);
