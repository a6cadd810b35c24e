//! The waits for a request's result, and for a one-way request to be accepted.

use core::pin::Pin;
use core::task::{Poll, Waker};

use super::caller::Caller;
use super::schedule::Kind;
use crate::active::error::{GivenUp, RequestError};
use crate::locks::semaphore::{Acquire, SemaphorePermit};
use crate::queue::{Attempt, Protocol, used_after_the_end};
use crate::wait::{Effect, Expired, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Handle::call`](super::Handle::call) and
    /// [`call_async`](super::Handle::call_async).
    #[must_use = "futures do nothing unless awaited"]
    // Once polled it cannot be moved, and so cannot be given another priority or guard.
    #[project(!Unpin)]
    pub struct Call<'a, S, F, R> {
        caller: Caller<'a, S, F, R>,
    }
}

impl<'a, S: 'static, F, R> Call<'a, S, F, R> {
    #[inline]
    pub(super) fn new(caller: Caller<'a, S, F, R>) -> Self {
        Self { caller }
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
        self.caller.priority = priority;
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
        self.caller.add_predicate(guard);
        self
    }
}

impl<S, F, R> Step<GivenUp<F, R>> for Call<'_, S, F, R> {
    const EFFECT: Effect = Effect::Unpreventable;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let caller = self.project().caller;
        if caller.is_posted() || caller.is_done() {
            return caller.poll(attempt.waker());
        }
        // Without a waker nobody would hear of the result, so nothing is posted.
        let is_open = match attempt.waker() {
            Some(_) => caller.post(Kind::Call, attempt.waker()),
            None => !caller.mailbox.is_closed(),
        };
        if is_open {
            return Poll::Pending;
        }
        Poll::Ready(Err(RequestError::Stopped(unstarted(caller))))
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let caller = self.project().caller;
        if !caller.is_posted() && !caller.is_done() {
            caller.post(Kind::Call, Some(waker));
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<GivenUp<F, R>>> {
        let caller = self.project().caller;
        match caller.take_back() {
            Some(work) => Err(Expired(GivenUp::NotStarted(work))),
            None => (caller.leave()).map_err(|result| Expired(GivenUp::Started(result))),
        }
    }

    forward!(is_done => caller);
    forward!(refusals = &self.caller.refusals);
}

impl_wait!(
    #[as_arm(crate::wait::Refused)]
    ['a, S, F, R] Call<'a, S, F, R>
        => Result<R, RequestError<F>>, GivenUp<F, R>
);

pin_project_lite::pin_project! {
    /// The future of [`Handle::send`](super::Handle::send) and
    /// [`send_async`](super::Handle::send_async).
    #[must_use = "futures do nothing unless awaited"]
    pub struct SendFuture<'a, S, F> {
        caller: Caller<'a, S, F, ()>,
        // Made at the first step, when it is known whether there is a guard.
        #[pin]
        slot: Option<Acquire<'a>>,
    }
}

impl<'a, S: 'static, F> SendFuture<'a, S, F> {
    #[inline]
    pub(super) fn new(caller: Caller<'a, S, F, ()>) -> Self {
        Self { caller, slot: None }
    }

    /// Sets the priority, as [`Call::priority`](super::Call::priority) does. It counts once the
    /// request is in the mailbox, and does not shorten the wait for a slot.
    pub fn priority(mut self, priority: i32) -> Self {
        self.caller.priority = priority;
        self
    }

    /// Holds the request back until `guard` is true, as [`Call::when`](super::Call::when) does.
    ///
    /// The send needs no slot in the [mailbox](crate::active#the-mailbox) if it can run at once.
    pub fn when(mut self, guard: impl FnMut(&S) -> bool + Send + 'static) -> Self {
        self.caller.add_predicate(guard);
        self
    }
}

impl<S, F> SendFuture<'_, S, F> {
    /// Ends the wait by leaving the request in `slot`. There is none if the mailbox is closed.
    #[inline]
    fn finish(self: Pin<&mut Self>, slot: Option<SemaphorePermit<'_>>) -> Result<(), F> {
        let mut this = self.project();
        let sent = slot.is_some_and(|slot| {
            if this.caller.is_posted() {
                return this.caller.accept(Some(slot));
            }
            // The object gives the permit back when it takes the request out.
            slot.forget();
            this.caller.post(Kind::Sent, None)
        });
        let unsent = (!sent).then(|| unstarted(this.caller));
        this.slot.set(None);
        unsent.map_or(Ok(()), Err)
    }
}

impl<S, F> Step<F> for SendFuture<'_, S, F> {
    #[inline]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut this = self.as_mut().project();
        let caller = this.caller;
        if caller.is_done() {
            used_after_the_end();
        }
        // A guarded send that waits for a slot may have been invited to run without one.
        if caller.is_posted() {
            let result = match caller.poll(attempt.waker()) {
                Poll::Pending if caller.accept(None) => Poll::Ready(Ok(())),
                result => result,
            };
            if result.is_ready() {
                this.slot.set(None);
                return result;
            }
        }
        let _scope = caller.trace.lend_site_to_mailbox(caller.mailbox.identity());
        if this.slot.is_none() {
            let slots = caller.mailbox.slots(caller.has_predicate());
            this.slot.set(Some(slots.acquire()));
        }
        if let Some(Poll::Ready(slot)) = this.slot.as_pin_mut().map(|slot| slot.step(attempt)) {
            return Poll::Ready(self.finish(slot.ok()).map_err(RequestError::Stopped));
        }
        // Held-back requests may have every slot, and this may be the one to release them. So it is
        // posted unsent, for the object to test its guard.
        if attempt.waker().is_some()
            && caller.has_predicate()
            && !caller.post(Kind::Unsent(None), attempt.waker())
        {
            return Poll::Ready(self.finish(None).map_err(RequestError::Stopped));
        }
        Poll::Pending
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<F>> {
        self.finish(None).map(Ok).map_err(Expired)
    }

    forward!(is_done => caller);
    forward!(refusals = &self.caller.refusals);
}

impl_wait!(
    ['a, S, F] SendFuture<'a, S, F> => Result<(), RequestError<F>>, F
);

/// The closure of a request that the mailbox has not accepted.
fn unstarted<S, F, R>(caller: &mut Caller<'_, S, F, R>) -> F {
    (caller.take_back()).expect("a request starts only once it has been accepted")
}
