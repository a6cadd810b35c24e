//! The caller's side of a request, which a call and a send have in common.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::task::{Poll, Waker, ready};

use super::mailbox::{Footing, Key, Mailbox, Terms};
use super::slip::{Request, Runner, Slip};
use crate::active::RequestError;
use crate::channels::oneshot;
use crate::locks::semaphore::SemaphorePermit;
use crate::queue::used_after_the_end;

type Outcome<F, R> = Result<R, RequestError<F>>;

/// A request that has not been posted.
struct Draft<S, F, R> {
    work: F,
    runner: Runner<S, F, R>,
    terms: Terms<S>,
}

/// First a draft, then a posted slip, then neither. Dropping it takes the request back.
pub(super) struct Submission<'a, S, F, R> {
    pub(super) mailbox: &'a Mailbox<S>,
    draft: Option<Draft<S, F, R>>,
    slip: Option<Arc<Slip<S, F, R>>>,
    key: Option<Key>,
}

impl<S, F, R> Drop for Submission<'_, S, F, R> {
    #[inline]
    fn drop(&mut self) {
        if self.is_posted() {
            let _work = self.take_back();
            self.detach();
        }
    }
}

impl<'a, S, F, R> Submission<'a, S, F, R> {
    #[inline]
    pub(super) fn new(mailbox: &'a Mailbox<S>, work: F, runner: Runner<S, F, R>) -> Self {
        let terms = Terms {
            priority: 0,
            guard: None,
        };
        Self {
            mailbox,
            draft: Some(Draft {
                work,
                runner,
                terms,
            }),
            key: None,
            slip: None,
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
        self.slip.is_some()
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.draft.is_none() && !self.is_posted()
    }

    #[inline]
    fn slip(&self) -> &Slip<S, F, R> {
        self.slip.as_ref().unwrap_or_else(|| used_after_the_end())
    }

    /// The outcome of a posted request, which ends the submission.
    #[inline]
    pub(super) fn outcome(&mut self, waker: Option<&Waker>) -> Poll<Outcome<F, R>> {
        let outcome = ready!(self.slip().poll(waker));
        self.slip = None;
        Poll::Ready(outcome)
    }

    /// Ends the submission and returns the closure, unless the request has started.
    #[cold]
    pub(super) fn take_back(&mut self) -> Option<F> {
        if let Some(draft) = self.draft.take() {
            return Some(draft.work);
        }
        let work = self.slip().take_back()?;
        let _entry = self.key.and_then(|key| self.mailbox.remove(key));
        self.detach();
        Some(work)
    }

    /// Ends the submission of a request that has started: with its outcome, or else the means to
    /// get its result later.
    pub(super) fn leave(&mut self) -> Result<Outcome<F, R>, oneshot::Receiver<R>> {
        let (later, result) = oneshot::channel();
        let outcome = self.slip().forward(later);
        self.detach();
        match outcome {
            Poll::Ready(outcome) => Ok(outcome),
            Poll::Pending => Err(result),
        }
    }

    /// Ends the submission, and leaves the request to the object.
    pub(super) fn detach(&mut self) {
        if let Some(slip) = self.slip.take() {
            slip.forget_waker();
        }
    }
}

impl<S: 'static, F: Send + 'static, R: Send + 'static> Submission<'_, S, F, R> {
    /// Puts a draft in the mailbox without a place, and has `waker` hear of its outcome. Says
    /// whether the mailbox took it.
    #[inline]
    pub(super) fn post(&mut self, footing: Footing, waker: &Waker) -> bool {
        let Some(draft) = self.draft.take() else {
            return false;
        };
        let slip = Slip::new(draft.work, draft.runner, Some(waker.clone()));
        self.slip = Some(slip.clone());
        match self.mailbox.post(slip, draft.terms, footing) {
            Ok(key) => self.key = Some(key),
            Err(slip) => slip.refuse(),
        }
        self.key.is_some()
    }

    /// Ends the submission of an offer if the mailbox [accepts](Mailbox::accept) it.
    pub(super) fn accept(&mut self, place: Option<SemaphorePermit<'_>>) -> bool {
        let Some(key) = self.key else {
            return false;
        };
        // Not left to a drop, which would take the request back if the object's waker panicked.
        let slip = self.slip.take();
        let accepted = self.mailbox.accept(key, place);
        self.slip = slip;
        if accepted {
            self.detach();
        }
        accepted
    }

    /// Ends the submission by leaving the request in the mailbox, in `place`.
    #[inline]
    pub(super) fn deposit(&mut self, place: SemaphorePermit<'_>) -> Result<(), F> {
        let Some(draft) = self.draft.take() else {
            if self.accept(Some(place)) {
                return Ok(());
            }
            return self.take_back().map_or(Ok(()), Err);
        };
        let slip = Slip::new(draft.work, draft.runner, None);
        place.forget();
        let refused = self.mailbox.post(slip, draft.terms, Footing::Placed).err();
        (refused.and_then(|slip| slip.take_back())).map_or(Ok(()), Err)
    }
}
