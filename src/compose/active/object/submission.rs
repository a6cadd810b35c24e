//! The caller's side of a request, which a call and a send have in common.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::mailbox::{Key, Mailbox, Terms};
use super::slip::{Progress, Request, Runner, Slip};
use super::wait_alone;
use crate::active::RequestError;
use crate::queue::{Status, Waiter, used_after_the_end};
use crate::{SemaphorePermit, oneshot};

type Outcome<F, R> = Result<R, RequestError<F>>;

/// A request that has not been posted.
struct Draft<S, F, R> {
    work: F,
    runner: Runner<S, F, R>,
    one_way: Option<fn() -> R>,
    terms: Terms<S>,
}

pin_project_lite::pin_project! {
    /// First a draft, then a waiter on a slip, then neither. Dropping it takes the request back.
    pub(super) struct Submission<'a, S, F, R> {
        pub(super) mailbox: &'a Mailbox<S>,
        draft: Option<Draft<S, F, R>>,
        key: Option<Key>,
        #[pin]
        waiter: Option<Waiter<Arc<Slip<S, F, R>>, Slip<S, F, R>>>,
    }

    impl<S, F, R> PinnedDrop for Submission<'_, S, F, R> {
        fn drop(this: Pin<&mut Self>) {
            if this.is_posted() {
                drop(this.take_back());
            }
        }
    }
}

impl<'a, S, F, R> Submission<'a, S, F, R> {
    #[inline]
    pub(super) fn new(
        mailbox: &'a Mailbox<S>,
        work: F,
        runner: Runner<S, F, R>,
        one_way: Option<fn() -> R>,
    ) -> Self {
        let terms = Terms {
            priority: 0,
            guard: None,
        };
        Self {
            mailbox,
            draft: Some(Draft {
                work,
                runner,
                one_way,
                terms,
            }),
            key: None,
            waiter: None,
        }
    }

    /// Only a wait that has never been pinned can be moved into a builder method.
    fn terms(&mut self) -> &mut Terms<S> {
        let draft = self.draft.as_mut();
        &mut draft.unwrap_or_else(|| used_after_the_end()).terms
    }

    pub(super) fn set_priority(&mut self, priority: i32) {
        self.terms().priority = priority;
    }

    pub(super) fn add_guard(&mut self, mut guard: impl FnMut(&S) -> bool + Send + 'static)
    where
        S: 'static,
    {
        let slot = &mut self.terms().guard;
        *slot = Some(match slot.take() {
            None => Box::new(guard),
            Some(mut first) => Box::new(move |state| first(state) && guard(state)),
        });
    }

    #[inline]
    pub(super) fn is_guarded_draft(&self) -> bool {
        (self.draft.as_ref()).is_some_and(|draft| draft.terms.guard.is_some())
    }

    #[inline]
    pub(super) fn is_posted(&self) -> bool {
        self.waiter.is_some()
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.draft.is_none() && !self.is_posted()
    }

    /// The outcome of a posted request, which ends the submission.
    #[inline]
    pub(super) fn outcome(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Outcome<F, R>> {
        let mut waiter = self.project().waiter;
        let posted = waiter.as_mut().as_pin_mut();
        let mut place = posted.unwrap_or_else(|| used_after_the_end()).parts().1;
        // Only the outcome wakes, so there is then no waker to store.
        let waker = waker.filter(|_| !matches!(place.status(), Status::Woken(_)));
        let outcome = ready!(wait_alone(&mut place, waker, Progress::take_outcome));
        waiter.set(None);
        Poll::Ready(outcome)
    }

    /// Ends the submission and returns the closure, unless the request has started.
    #[cold]
    pub(super) fn take_back(self: Pin<&mut Self>) -> Option<F> {
        let mut this = self.project();
        if let Some(draft) = this.draft.take() {
            return Some(draft.work);
        }
        let waiter = this.waiter.as_ref().get_ref().as_ref();
        let slip = waiter.unwrap_or_else(|| used_after_the_end()).protocol();
        let work = slip.take_back()?;
        let _entry = this.key.and_then(|key| this.mailbox.remove(key));
        this.waiter.set(None);
        Some(work)
    }

    /// Ends the submission of a request that has started: with its outcome, or else the means to
    /// get its result later.
    pub(super) fn leave(self: Pin<&mut Self>) -> Result<Outcome<F, R>, oneshot::Receiver<R>> {
        let mut waiter = self.project().waiter;
        let posted = waiter.as_ref().get_ref().as_ref();
        let slip = posted.unwrap_or_else(|| used_after_the_end()).protocol();
        let (later, result) = oneshot::channel();
        let outcome = slip.forward(later);
        waiter.set(None);
        match outcome {
            Poll::Ready(outcome) => Ok(outcome),
            Poll::Pending => Err(result),
        }
    }

    /// Ends the submission, and leaves the request to the object.
    pub(super) fn detach(self: Pin<&mut Self>) {
        self.project().waiter.set(None);
    }
}

impl<S: 'static, F: Send + 'static, R: Send + 'static> Submission<'_, S, F, R> {
    /// Puts a draft in the mailbox without a place, and waits for its outcome.
    #[inline]
    pub(super) fn post(mut self: Pin<&mut Self>, waker: &Waker) {
        let mut this = self.as_mut().project();
        let Some(draft) = this.draft.take() else {
            return;
        };
        let slip = Slip::new(draft.work, draft.runner, draft.one_way);
        this.waiter.set(Some(Waiter::new(slip.clone(), ())));
        // Joins while the slip is still in this core's cache alone.
        let _pending = self.as_mut().outcome(Some(waker));
        let this = self.project();
        match this.mailbox.post(slip, draft.terms, None) {
            Ok(key) => *this.key = Some(key),
            Err(slip) => slip.refuse(),
        }
    }

    /// Ends the submission by leaving the request in the mailbox, in `place`.
    #[inline]
    pub(super) fn deposit(mut self: Pin<&mut Self>, place: SemaphorePermit<'_>) -> Result<(), F> {
        let this = self.as_mut().project();
        let (mailbox, key) = (*this.mailbox, *this.key);
        let Some(draft) = this.draft.take() else {
            if let Some(key) = key {
                mailbox.place(key, place);
                self.detach();
                return Ok(());
            }
            return self.take_back().map_or(Ok(()), Err);
        };
        let slip = Slip::new(draft.work, draft.runner, draft.one_way);
        let refused = mailbox.post(slip, draft.terms, Some(place)).err();
        (refused.and_then(|slip| slip.take_back())).map_or(Ok(()), Err)
    }
}
