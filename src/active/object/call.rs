//! The wait for a request's result.

use core::pin::Pin;
use core::task::{Poll, Waker};

use super::mailbox::Footing;
use super::submission::Submission;
use crate::active::{GivenUp, RequestError};
use crate::wait::{Expired, Step, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Handle::call`](super::Handle::call) and
    /// [`call_async`](super::Handle::call_async).
    #[must_use = "futures do nothing unless awaited"]
    // Once polled it cannot be moved, and so cannot be given other terms.
    #[project(!Unpin)]
    pub struct Call<'a, S, F, R> {
        request: Submission<'a, S, F, R>,
    }
}

impl<'a, S: 'static, F, R> Call<'a, S, F, R> {
    #[inline]
    pub(super) fn new(request: Submission<'a, S, F, R>) -> Self {
        Self { request }
    }

    /// Sets the priority, which is otherwise 0. A higher one goes first, but interrupts nothing.
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (log, object) = wakeline::active::object(Vec::new(), 16);
    /// log.send(|log| log.push("routine")).await.unwrap();
    /// let urgent = async move { log.call(|log| log.push("urgent")).priority(1).await.unwrap() };
    /// assert_eq!(futures::join!(urgent, object).1, ["urgent", "routine"]);
    /// # });
    /// ```
    pub fn priority(mut self, priority: i32) -> Self {
        self.request.set_priority(priority);
        self
    }

    /// Holds the request back until `guard` is true of the state. Nothing runs between that and the
    /// request. With several guards, all must be true.
    ///
    /// The object may ask again after every request, so a guard should be quick, and depend on
    /// nothing but the state. If it panics, so does the object.
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (jobs, object) = wakeline::active::object(Vec::new(), 16);
    /// let _object = smol::spawn(object);
    /// let take = jobs.call(Vec::pop).when(|jobs| !jobs.is_empty());
    /// let put = jobs.call(|jobs| jobs.push(7));
    /// assert_eq!(futures::join!(take, put), (Ok(Some(7)), Ok(())));
    /// # });
    /// ```
    pub fn when(mut self, guard: impl FnMut(&S) -> bool + Send + 'static) -> Self {
        self.request.add_guard(guard);
        self
    }
}

impl<S: 'static, F: Send + 'static, R: Send + 'static> Step<GivenUp<F, R>> for Call<'_, S, F, R> {
    #[inline]
    fn step(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Self::Output> {
        let request = self.project().request;
        if request.is_posted() || request.is_done() {
            return request.outcome(waker);
        }
        match waker {
            Some(waker) if request.post(Footing::Call, waker) => Poll::Pending,
            Some(_) => request.outcome(None),
            None if request.mailbox.is_closed() => (request.take_back())
                .map_or(Poll::Pending, |work| {
                    Poll::Ready(Err(RequestError::Stopped(work)))
                }),
            None => Poll::Pending,
        }
    }

    #[inline]
    fn is_done(&self) -> bool {
        self.request.is_done()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.project().request.post(Footing::Call, waker);
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<GivenUp<F, R>>> {
        let request = self.project().request;
        match request.take_back() {
            Some(work) => Err(Expired(GivenUp::NotStarted(work))),
            None => (request.leave()).map_err(|result| Expired(GivenUp::Started(result))),
        }
    }
}

impl_wait!(
    ['a, S: 'static, F: Send + 'static, R: Send + 'static] Call<'a, S, F, R>
        => Result<R, RequestError<F>>, GivenUp<F, R>
);
