//! The wait for a one-way request to be accepted.

use core::pin::Pin;
use core::task::{Poll, Waker};

use super::mailbox::Footing;
use super::submission::Submission;
use crate::active::RequestError;
use crate::locks::semaphore::Acquire;
use crate::queue::used_after_the_end;
use crate::wait::{Expired, Step, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Handle::send`](super::Handle::send) and
    /// [`send_async`](super::Handle::send_async).
    #[must_use = "futures do nothing unless awaited"]
    pub struct SendFuture<'a, S, F> {
        request: Submission<'a, S, F, ()>,
        // Made at the first step, when it is known whether there is a guard.
        #[pin]
        place: Option<Acquire<'a>>,
    }
}

impl<'a, S: 'static, F> SendFuture<'a, S, F> {
    #[inline]
    pub(super) fn new(request: Submission<'a, S, F, ()>) -> Self {
        let place = None;
        Self { request, place }
    }

    /// Sets the priority, as [`Call::priority`](super::Call::priority) does. It counts once the
    /// request is in the mailbox, and does not shorten the wait for a place.
    pub fn priority(mut self, priority: i32) -> Self {
        self.request.set_priority(priority);
        self
    }

    /// Holds the request back until `guard` is true, as [`Call::when`](super::Call::when) does.
    ///
    /// The send needs no place in the [mailbox](crate::active#the-mailbox) if it can run at once.
    pub fn when(mut self, guard: impl FnMut(&S) -> bool + Send + 'static) -> Self {
        self.request.add_guard(guard);
        self
    }

    /// Ends the wait, and returns the closure of a request that has not been accepted.
    #[cold]
    fn take_back(self: Pin<&mut Self>) -> F {
        let mut this = self.project();
        let work = this.request.take_back();
        this.place.set(None);
        work.expect("a send starts only once it has been accepted")
    }
}

impl<S: 'static, F: Send + 'static> Step<F> for SendFuture<'_, S, F> {
    #[inline]
    fn step(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Self::Output> {
        let mut this = self.as_mut().project();
        if this.request.is_done() {
            used_after_the_end();
        }
        if this.request.is_posted() {
            if let Poll::Ready(outcome) = this.request.outcome(waker) {
                this.place.set(None);
                return Poll::Ready(outcome);
            }
            if this.request.accept(None) {
                this.place.set(None);
                return Poll::Ready(Ok(()));
            }
        }
        let guarded = this.request.is_guarded_draft();
        if this.place.is_none() {
            let places = this.request.mailbox.places(guarded);
            this.place.set(Some(places.acquire()));
        }
        let place = this.place.as_mut().as_pin_mut();
        let sent = match place.map_or(Poll::Pending, |place| place.step(waker)) {
            Poll::Ready(Ok(place)) => this.request.deposit(place),
            Poll::Ready(Err(_closed)) => Err(self.take_back()),
            Poll::Pending => {
                // Held-back requests may have every place, and this may be the one to free them.
                if let Some(waker) = waker.filter(|_| guarded) {
                    this.request.post(Footing::Offer(None), waker);
                }
                return Poll::Pending;
            }
        };
        Poll::Ready(sent.map_err(RequestError::Stopped))
    }

    #[inline]
    fn is_done(&self) -> bool {
        self.request.is_done()
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<F>> {
        Err(Expired(self.take_back()))
    }
}

impl_wait!(
    ['a, S: 'static, F: Send + 'static] SendFuture<'a, S, F> => Result<(), RequestError<F>>, F
);
