//! The caller's side of a request, which a call and a send have in common.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::task::{Poll, Waker, ready};

use super::raw::Mailbox;
use super::request::{AnyRequest, Request, Runner};
use super::schedule::{Entry, Key, Kind, Predicate};
use crate::active::error::RequestError;
use crate::channels::oneshot;
use crate::diagnostics::{Label, Need, Trace};
use crate::locks::semaphore::SemaphorePermit;
use crate::queue::{Protocol, used_after_the_end};
use crate::sys::coop::Refusals;

type Erase<S, F, R> = fn(Arc<Request<S, F, R>>) -> Arc<dyn AnyRequest<S>>;

/// A caller has the `work` at first, then a posted `request`, and neither once it is done. Dropping
/// it takes back a request that has not started.
pub(super) struct Caller<'a, S, F, R> {
    pub(super) mailbox: &'a Mailbox<S>,
    pub(super) priority: i32,
    predicate: Option<Predicate<S>>,
    work: Option<F>,
    runner: Runner<S, F, R>,
    /// Made where the bounds are known. If the waits needed `'static` in order to be futures, the
    /// compiler could not prove them `Send` inside `join!`, where it forgets lifetimes.
    erase: Erase<S, F, R>,
    request: Option<Arc<Request<S, F, R>>>,
    key: Option<Key>,
    /// Only for its site, as the record of the wait is the request's.
    pub(super) trace: Trace,
    pub(super) refusals: Refusals,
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
    #[inline]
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
    pub(super) fn post(&mut self, kind: Kind, waker: Option<&Waker>) -> bool {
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

    pub(super) fn add_predicate(&mut self, mut new: impl FnMut(&S) -> bool + Send + 'static)
    where
        S: 'static,
    {
        self.predicate = Some(match self.predicate.take() {
            None => Box::new(new),
            Some(mut first) => Box::new(move |state| first(state) && new(state)),
        });
    }

    /// Whether the request has a predicate, and has not been posted.
    #[inline]
    pub(super) fn has_predicate(&self) -> bool {
        self.predicate.is_some()
    }

    #[inline]
    pub(super) fn is_posted(&self) -> bool {
        self.request.is_some()
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.work.is_none() && !self.is_posted()
    }

    #[inline]
    fn request(&self) -> &Request<S, F, R> {
        (self.request.as_ref()).unwrap_or_else(|| used_after_the_end())
    }

    /// The result of a posted request, after which the caller is done.
    #[inline]
    pub(super) fn poll(&mut self, waker: Option<&Waker>) -> Poll<Result<R, RequestError<F>>> {
        let result = ready!(self.request().poll(waker));
        self.request = None;
        Poll::Ready(result)
    }

    /// Ends the wait and returns the closure, unless the request has started.
    #[cold]
    pub(super) fn take_back(&mut self) -> Option<F> {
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
    pub(super) fn leave(&mut self) -> Result<Result<R, RequestError<F>>, oneshot::Receiver<R>> {
        let (later, receiver) = oneshot::channel();
        let result = self.request().forward(later);
        self.detach();
        match result {
            Poll::Ready(result) => Ok(result),
            Poll::Pending => Err(receiver),
        }
    }

    /// Ends the wait for a posted send, if the mailbox [accepts](Mailbox::accept) it.
    pub(super) fn accept(&mut self, slot: Option<SemaphorePermit<'_>>) -> bool {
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
