//! The waits for a request's result and for a one-way request to be accepted, and the [`Caller`]
//! that they have in common.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::raw::Mailbox;
use super::request::{AnyRequest, Request, Runner};
use super::schedule::{Entry, Key, Kind, Predicate};
use crate::active::error::{GivenUp, RequestError};
use crate::channels::oneshot;
use crate::diagnostics::{Label, Need, Trace};
use crate::locks::semaphore::{Acquire, SemaphorePermit};
use crate::queue::{Attempt, Protocol, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::wait::{Effect, Expired, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Handle::call`](super::Handle::call) and
    /// [`call_async`](super::Handle::call_async).
    #[must_use = "futures do nothing unless awaited"]
    // Once polled it cannot be moved, and so cannot be given another priority or guard.
    #[project(!Unpin)]
    pub struct Call<'a, S, F, R> {
        pub(super) caller: Caller<'a, S, F, R>,
    }
}

impl<'a, S: 'static, F, R> Call<'a, S, F, R> {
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
        pub(super) caller: Caller<'a, S, F, ()>,
        // Made at the first step, when it is known whether there is a guard.
        #[pin]
        pub(super) slot: Option<Acquire<'a>>,
    }
}

impl<'a, S: 'static, F> SendFuture<'a, S, F> {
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
            let slots = caller.mailbox.slots(caller.predicate.is_some());
            this.slot.set(Some(slots.acquire()));
        }
        if let Some(Poll::Ready(slot)) = this.slot.as_pin_mut().map(|slot| slot.step(attempt)) {
            return Poll::Ready(self.finish(slot.ok()).map_err(RequestError::Stopped));
        }
        // Held-back requests may have every slot, and this may be the one to release them. So it is
        // posted unsent, for the object to test its guard.
        if attempt.waker().is_some()
            && caller.predicate.is_some()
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

type Erase<S, F, R> = fn(Arc<Request<S, F, R>>) -> Arc<dyn AnyRequest<S>>;

/// A caller has the `work` at first, then a posted `request`, and neither once it is done. Dropping
/// it takes back a request that has not started.
pub(super) struct Caller<'a, S, F, R> {
    mailbox: &'a Mailbox<S>,
    priority: i32,
    predicate: Option<Predicate<S>>,
    work: Option<F>,
    runner: Runner<S, F, R>,
    /// Made where the bounds are known. If the waits needed `'static` in order to be futures, the
    /// compiler could not prove them `Send` inside `join!`, where it forgets lifetimes.
    erase: Erase<S, F, R>,
    request: Option<Arc<Request<S, F, R>>>,
    key: Option<Key>,
    /// Only for its site, as the record of the wait is the request's.
    trace: Trace,
    refusals: Refusals,
}

impl<S, F, R> Drop for Caller<'_, S, F, R> {
    #[inline]
    fn drop(&mut self) {
        if self.is_posted() {
            let _work = self.take_back();
            self.detach();
        }
    }
}

impl<'a, S: 'static, F: Send + 'static, R: Send + 'static> Caller<'a, S, F, R> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(mailbox: &'a Mailbox<S>, work: F, runner: Runner<S, F, R>) -> Self {
        Self {
            mailbox,
            priority: 0,
            predicate: None,
            work: Some(work),
            runner,
            erase: |request| request,
            request: None,
            key: None,
            trace: Trace::here(),
            refusals: Refusals::new(),
        }
    }
}

impl<S, F, R> Caller<'_, S, F, R> {
    /// Puts the request in the mailbox, or keeps the closure and returns `false` if the mailbox is
    /// closed. With a waker, the caller keeps a handle to the request, to hear of the result.
    #[inline]
    fn post(&mut self, kind: Kind, waker: Option<&Waker>) -> bool {
        let caller = waker.cloned();
        let work = self.work.take().unwrap_or_else(|| used_after_the_end());
        let trace = self.trace.copy_site();
        if kind == Kind::Call {
            let answer = || (self.mailbox.identity(), Need::Answer);
            trace.prepare(Label::of::<Self>(), answer);
            trace.queued();
        }
        // Allocated outside the mailbox's lock. It stays in `refused` if the mailbox is closed.
        let mut refused = Some(Request::new(work, self.runner, caller, trace));
        self.request = waker.and_then(|_| refused.clone());
        self.mailbox.post(|schedule| {
            let entry = Entry {
                request: refused.take().map(self.erase),
                is_guarded: self.predicate.is_some(),
                predicate: self.predicate.take(),
                kind,
                invitations: 0,
            };
            self.key = Some(schedule.insert(self.priority, entry));
        });
        if let Some(refused) = refused {
            (self.work, self.request) = (refused.take_back(), None);
        }
        self.work.is_none()
    }

    fn add_predicate(&mut self, mut new: impl FnMut(&S) -> bool + Send + 'static)
    where
        S: 'static,
    {
        self.predicate = Some(match self.predicate.take() {
            None => Box::new(new),
            Some(mut first) => Box::new(move |state| first(state) && new(state)),
        });
    }

    fn is_posted(&self) -> bool {
        self.request.is_some()
    }

    fn is_done(&self) -> bool {
        self.work.is_none() && !self.is_posted()
    }

    fn request(&self) -> &Request<S, F, R> {
        (self.request.as_ref()).unwrap_or_else(|| used_after_the_end())
    }

    /// The result of a posted request, after which the caller is done.
    #[inline]
    fn poll(&mut self, waker: Option<&Waker>) -> Poll<Result<R, RequestError<F>>> {
        let result = ready!(self.request().poll(waker));
        self.request = None;
        Poll::Ready(result)
    }

    /// Ends the wait and returns the closure, unless the request has started.
    #[cold]
    fn take_back(&mut self) -> Option<F> {
        if self.work.is_some() {
            return self.work.take();
        }
        let work = self.request().take_back()?;
        // Bound to a name, so that the entry is dropped outside the mailbox's lock.
        let _removed = (self.key).map(|key| self.mailbox.schedule(|all| all.remove(key)));
        self.detach();
        Some(work)
    }

    /// Leaves a request that has started: with its result, or else the means to get that later.
    fn leave(&mut self) -> Result<Result<R, RequestError<F>>, oneshot::Receiver<R>> {
        let (later, receiver) = oneshot::channel();
        let result = self.request().forward(later);
        self.detach();
        match result {
            Poll::Ready(result) => Ok(result),
            Poll::Pending => Err(receiver),
        }
    }

    /// Ends the wait for a posted send, if the mailbox [accepts](Mailbox::accept) it.
    fn accept(&mut self, slot: Option<SemaphorePermit<'_>>) -> bool {
        // Not left to a drop, which would take the request back if the object's waker panicked.
        let request = self.request.take();
        let accepted = self.key.is_some_and(|key| self.mailbox.accept(key, slot));
        self.request = request;
        if accepted {
            self.detach();
        }
        accepted
    }

    fn detach(&mut self) {
        drop(self.request.take().map(|request| request.take_waker()));
    }
}
