//! The cell that a caller and the object share. Its lock decides whether a request starts or is
//! taken back.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::mem;
use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::active::RequestError;
use crate::channels::oneshot;
use crate::queue::{Lane, Place, Protocol, Queue};

/// What is left to do of an async request.
pub(super) type Rest<'a> = Pin<Box<dyn Future<Output = ()> + Send + 'a>>;

/// Starts a closure: [`run`] or [`run_async`].
pub(super) type Runner<S, F, R> = for<'a> fn(F, &'a mut S, Reply<S, F, R>) -> Option<Rest<'a>>;

pub(super) fn run<S, F, R>(work: F, state: &mut S, reply: Reply<S, F, R>) -> Option<Rest<'_>>
where
    F: FnOnce(&mut S) -> R,
{
    reply.give(work(state));
    None
}

pub(super) fn run_async<S, F, R>(work: F, state: &mut S, reply: Reply<S, F, R>) -> Option<Rest<'_>>
where
    F: for<'a> Spawnable<'a, S, R> + Send + 'static,
    R: Send + 'static,
{
    Some(give_later(work.start(state), reply))
}

/// Apart from [`run_async`], where Rust 1.85 cannot prove this block `Send`.
fn give_later<'a, S: 'a, F: Send + 'a, R: Send + 'a>(
    work: impl Future<Output = R> + Send + 'a,
    reply: Reply<S, F, R>,
) -> Rest<'a> {
    Box::pin(async { reply.give(work.await) })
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

/// A slip, as the object sees it.
pub(super) trait Request<S>: Send + Sync {
    /// Runs the request or begins to, unless it has been taken back.
    fn start(self: Arc<Self>, state: &mut S) -> Option<Rest<'_>>;

    /// Says that it will never be started.
    fn refuse(&self);

    /// Wakes the caller, and says whether it was asleep.
    fn rouse(&self) -> bool;
}

enum Progress<F, R> {
    Waiting(F),
    /// With the way to a caller that has given up.
    Running(Option<oneshot::Sender<R>>),
    Ended(Result<R, RequestError<F>>),
    /// The closure or the outcome has been taken.
    Empty,
}

impl<F, R> Progress<F, R> {
    #[inline]
    fn take_outcome(&mut self) -> Poll<Result<R, RequestError<F>>> {
        match mem::replace(self, Self::Empty) {
            Self::Ended(outcome) => return Poll::Ready(outcome),
            other => *self = other,
        }
        Poll::Pending
    }

    /// Takes the closure, if it has not been started.
    #[inline]
    fn take_work(&mut self) -> Option<F> {
        match mem::replace(self, Self::Empty) {
            Self::Waiting(work) | Self::Ended(Err(RequestError::Stopped(work))) => {
                return Some(work);
            }
            other => *self = other,
        }
        None
    }
}

pub(super) struct Slip<S, F, R> {
    queue: Queue<Self>,
    runner: Runner<S, F, R>,
}

pub(super) struct State<F, R> {
    progress: Progress<F, R>,
    /// Not in a lane: here it goes in before the slip is shared, and travels on its cache line.
    caller: Option<Waker>,
}

impl<F, R> State<F, R> {
    /// Returns the waker that is to hear of it.
    #[inline]
    fn end(&mut self, outcome: Result<R, RequestError<F>>) -> Option<Waker> {
        self.progress = Progress::Ended(outcome);
        self.caller.take()
    }
}

impl<S, F, R> Protocol for Slip<S, F, R> {
    type State = State<F, R>;
    type Payload = ();
    type Lanes = [Lane; 0];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn abandon(&self, _: &mut Place<'_, Self>) {}
}

impl<S, F, R> Slip<S, F, R> {
    #[inline]
    pub(super) fn new(work: F, runner: Runner<S, F, R>, caller: Option<Waker>) -> Arc<Self> {
        let progress = Progress::Waiting(work);
        Arc::new(Self {
            queue: Queue::new(State { progress, caller }),
            runner,
        })
    }

    #[inline]
    fn lock<T>(&self, section: impl FnOnce(&mut State<F, R>) -> T) -> T {
        self.queue.lock(|queue| section(queue.state))
    }

    /// Takes the outcome if it is there, and otherwise sees that `waker` will hear of it.
    #[inline]
    pub(super) fn poll(&self, waker: Option<&Waker>) -> Poll<Result<R, RequestError<F>>> {
        let (outcome, new) = self.lock(|state| {
            let is_stored = |new: &Waker| state.caller.as_ref().is_some_and(|w| w.will_wake(new));
            let new = waker.filter(|waker| !is_stored(waker));
            (state.progress.take_outcome(), new)
        });
        match new {
            Some(new) if outcome.is_pending() => self.change_waker(new),
            _ => outcome,
        }
    }

    #[cold]
    fn change_waker(&self, waker: &Waker) -> Poll<Result<R, RequestError<F>>> {
        let mut other = Some(waker.clone());
        self.lock(|state| {
            let outcome = state.progress.take_outcome();
            if outcome.is_pending() {
                mem::swap(&mut state.caller, &mut other);
            }
            outcome
        })
    }

    pub(super) fn forget_waker(&self) {
        drop(self.lock(|state| state.caller.take()));
    }

    /// Takes the closure back, if it has not been started.
    pub(super) fn take_back(&self) -> Option<F> {
        self.lock(|state| state.progress.take_work())
    }

    /// Has the result of a running request sent to `later`, or returns the outcome if it is there.
    pub(super) fn forward(&self, later: oneshot::Sender<R>) -> Poll<Result<R, RequestError<F>>> {
        let mut later = Some(later);
        self.lock(|state| {
            if let Progress::Running(way) = &mut state.progress {
                mem::swap(way, &mut later);
            }
            state.progress.take_outcome()
        })
    }

    /// Gives the outcome to the caller, and this reference up before waking it.
    #[inline]
    fn end(self: Arc<Self>, outcome: Result<R, RequestError<F>>) {
        let delivery = self.lock(|state| match &mut state.progress {
            Progress::Running(later @ Some(_)) => Err((later.take(), outcome)),
            _ => Ok(state.end(outcome)),
        });
        drop(self);
        match delivery {
            Ok(caller) => wake(caller),
            Err((Some(later), Ok(result))) => drop(later.send(result)),
            Err(_interrupted) => {}
        }
    }
}

#[inline]
fn wake(caller: Option<Waker>) {
    if let Some(caller) = caller {
        caller.wake();
    }
}

impl<S, F: Send, R: Send> Request<S> for Slip<S, F, R> {
    fn start(self: Arc<Self>, state: &mut S) -> Option<Rest<'_>> {
        let work = self.lock(|slip| {
            let work = slip.progress.take_work()?;
            slip.progress = Progress::Running(None);
            Some(work)
        })?;
        let runner = self.runner;
        runner(work, state, Reply(Some(self)))
    }

    fn refuse(&self) {
        wake(self.lock(|state| {
            let work = state.progress.take_work()?;
            state.end(Err(RequestError::Stopped(work)))
        }));
    }

    fn rouse(&self) -> bool {
        let caller = self.lock(|state| state.caller.take());
        caller.map(Waker::wake).is_some()
    }
}

/// The duty to answer a request that has started. Dropped unused, it reports an interruption.
pub(super) struct Reply<S, F, R>(Option<Arc<Slip<S, F, R>>>);

impl<S, F, R> Reply<S, F, R> {
    #[inline]
    fn give(mut self, result: R) {
        if let Some(slip) = self.0.take() {
            slip.end(Ok(result));
        }
    }
}

impl<S, F, R> Drop for Reply<S, F, R> {
    #[inline]
    fn drop(&mut self) {
        if let Some(slip) = self.0.take() {
            slip.end(Err(RequestError::Interrupted));
        }
    }
}
