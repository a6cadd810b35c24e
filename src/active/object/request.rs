//! A request: the one allocation that a caller and the object share. It carries a closure out and
//! a result back, and its lock decides whether the closure starts or is taken back.
//!
//! | From | To | By |
//! |---|---|---|
//! | `Waiting` | `Running` | the object, which takes the closure |
//! | `Waiting` | `Empty` | the caller, which takes the closure back |
//! | `Running` | `Ended` | the object, with the result |
//! | `Waiting`, `Running` | `Ended` | the drop of the mailbox's entry, with an error |
//! | `Ended` | `Empty` | the caller, which takes the result |
//!
//! Closures, results and wakers are foreign code, so they are only moved under the lock.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::mem;
use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::active::error::RequestError;
use crate::channels::oneshot;
use crate::diagnostics::Trace;
use crate::queue::wake;
use crate::sys::ShortMutex;

/// A request that has started. In the end it gives the waker of its caller.
pub(super) enum Started<'a> {
    Done(Option<Waker>),
    Async(Pin<Box<dyn Future<Output = Option<Waker>> + Send + 'a>>),
}

/// Starts a closure: [`run`] or [`run_async`].
pub(super) type Runner<S, F, R> = for<'a> fn(F, &'a mut S, &'a Request<S, F, R>) -> Started<'a>;

pub(super) fn run<'a, S, F, R>(work: F, state: &mut S, request: &Request<S, F, R>) -> Started<'a>
where
    F: FnOnce(&mut S) -> R,
{
    Started::Done(request.answer(work(state)))
}

pub(super) fn run_async<'a, S, F, R: Send>(
    work: F,
    state: &'a mut S,
    request: &'a Request<S, F, R>,
) -> Started<'a>
where
    F: Send + for<'s> Spawnable<'s, S, R>,
{
    request.answer_later(work.start(state))
}

/// An async closure whose future is `Send`, which a bound on `AsyncFnOnce` cannot say.
pub(super) trait Spawnable<'a, S: 'a, R> {
    fn start(self, state: &'a mut S) -> impl Future<Output = R> + Send + 'a;
}

impl<'a, S: 'a, R, F, Work> Spawnable<'a, S, R> for F
where
    F: FnOnce(&'a mut S) -> Work,
    Work: Future<Output = R> + Send + 'a,
{
    fn start(self, state: &'a mut S) -> impl Future<Output = R> + Send + 'a {
        self(state)
    }
}

/// A request, as the object sees it.
pub(super) trait AnyRequest<S>: Send + Sync {
    /// Runs the closure or begins to, unless it has been taken back.
    fn start<'a>(&'a self, state: &'a mut S) -> Started<'a>;

    /// Tells the caller that no result will come.
    fn fail(&self);

    fn take_waker(&self) -> Option<Waker>;
}

pub(super) struct Request<S, F, R> {
    state: ShortMutex<State<F, R>>,
    runner: Runner<S, F, R>,
    /// The caller's wait. Once the request is shared, it ends only under the lock.
    trace: Trace,
}

struct State<F, R> {
    progress: Progress<F, R>,
    caller: Option<Waker>,
}

enum Progress<F, R> {
    Waiting(F),
    /// If the caller has given up, the result goes to this sender.
    Running(Option<oneshot::Sender<R>>),
    Ended(Result<R, RequestError<F>>),
    /// The closure or the result has been taken.
    Empty,
}

impl<F, R> Progress<F, R> {
    fn take_result(&mut self) -> Poll<Result<R, RequestError<F>>> {
        match mem::replace(self, Self::Empty) {
            Self::Ended(result) => return Poll::Ready(result),
            other => *self = other,
        }
        Poll::Pending
    }

    /// Takes the closure if it has not been started, and goes on to `next`.
    fn take_work(&mut self, next: Self) -> Option<F> {
        match mem::replace(self, next) {
            Self::Waiting(work) | Self::Ended(Err(RequestError::Stopped(work))) => {
                return Some(work);
            }
            other => *self = other,
        }
        None
    }
}

impl<S, F, R> Request<S, F, R> {
    pub(super) fn new(
        work: F,
        runner: Runner<S, F, R>,
        caller: Option<Waker>,
        trace: Trace,
    ) -> Arc<Self> {
        let progress = Progress::Waiting(work);
        let state = ShortMutex::new(State { progress, caller });
        Arc::new(Self {
            state,
            runner,
            trace,
        })
    }

    /// Takes the result if it is there, and otherwise sees that `waker` will hear of it.
    #[inline]
    pub(super) fn poll(&self, waker: Option<&Waker>) -> Poll<Result<R, RequestError<F>>> {
        let (result, new) = self.state.lock(|state| {
            self.trace.polled();
            let is_stored = |new: &Waker| state.caller.as_ref().is_some_and(|w| w.will_wake(new));
            let new = waker.filter(|waker| !is_stored(waker));
            (state.progress.take_result(), new)
        });
        let Some(new) = new.filter(|_| result.is_pending()) else {
            return result;
        };
        // The waker is cloned outside the lock, so the result may have come meanwhile.
        let mut other = Some(new.clone());
        self.state.lock(|state| {
            let result = state.progress.take_result();
            if result.is_pending() {
                mem::swap(&mut state.caller, &mut other);
            }
            result
        })
    }

    pub(super) fn take_waker(&self) -> Option<Waker> {
        self.state.lock(|state| {
            self.trace.left();
            state.caller.take()
        })
    }

    /// Takes the closure back, if it has not been started.
    pub(super) fn take_back(&self) -> Option<F> {
        (self.state).lock(|state| state.progress.take_work(Progress::Empty))
    }

    /// Has the result of a running request sent to `later`, or returns it if it is there.
    pub(super) fn forward(&self, later: oneshot::Sender<R>) -> Poll<Result<R, RequestError<F>>> {
        let mut later = Some(later);
        self.state.lock(|state| {
            if let Progress::Running(sender) = &mut state.progress {
                mem::swap(sender, &mut later);
            }
            state.progress.take_result()
        })
    }

    #[inline]
    fn answer(&self, result: R) -> Option<Waker> {
        let (caller, forwarded) = self.state.lock(|state| match &mut state.progress {
            Progress::Running(later @ Some(_)) => (None, later.take().zip(Some(result))),
            progress => {
                *progress = Progress::Ended(Ok(result));
                self.trace.left();
                (state.caller.take(), None)
            }
        });
        drop(forwarded.map(|(later, result)| later.send(result)));
        caller
    }

    /// This is not a part of [`run_async`], because Rust 1.85 cannot prove the block `Send` there.
    fn answer_later<'a>(&'a self, work: impl Future<Output = R> + Send + 'a) -> Started<'a>
    where
        F: Send,
        R: Send,
    {
        Started::Async(Box::pin(async { self.answer(work.await) }))
    }
}

impl<S, F: Send, R: Send> AnyRequest<S> for Request<S, F, R> {
    fn start<'a>(&'a self, state: &'a mut S) -> Started<'a> {
        match (self.state).lock(|own| own.progress.take_work(Progress::Running(None))) {
            Some(work) => (self.runner)(work, state, self),
            None => Started::Done(None),
        }
    }

    fn fail(&self) {
        let (caller, _later) = self.state.lock(|state| {
            let mut later = None;
            state.progress = match mem::replace(&mut state.progress, Progress::Empty) {
                Progress::Waiting(work) => Progress::Ended(Err(RequestError::Stopped(work))),
                Progress::Running(sender) => {
                    later = sender;
                    Progress::Ended(Err(RequestError::Interrupted))
                }
                over => over,
            };
            self.trace.left();
            (state.caller.take(), later)
        });
        caller.into_iter().for_each(wake);
    }

    fn take_waker(&self) -> Option<Waker> {
        self.take_waker()
    }
}
