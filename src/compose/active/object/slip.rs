//! The cell that a caller and the object share. Its lock decides whether a request starts or is
//! taken back.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::mem;
use core::pin::Pin;
use core::task::Poll;

use super::ALONE;
use crate::active::RequestError;
use crate::oneshot;
use crate::queue::{Lane, Place, Protocol, Queue, Signal};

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
    F: for<'a> SendFuture<'a, S, R> + Send + 'static,
    R: Send + 'static,
{
    let work = work.start(state);
    Some(Box::pin(async { reply.give(work.await) }))
}

/// An async closure whose future is `Send`, which a bound on `AsyncFnOnce` cannot say.
pub(super) trait SendFuture<'a, S: 'a, R> {
    fn start(self, state: &'a mut S) -> impl Future<Output = R> + Send + 'a;
}

impl<'a, S: 'a, R, F, Work> SendFuture<'a, S, R> for F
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
}

pub(super) enum Progress<F, R> {
    Waiting(F),
    /// With the way to a caller that has given up.
    Running(Option<oneshot::Sender<R>>),
    Ended(Result<R, RequestError<F>>),
    /// The closure or the outcome has been taken.
    Empty,
}

impl<F, R> Progress<F, R> {
    #[inline]
    pub(super) fn take_outcome(&mut self) -> Poll<Result<R, RequestError<F>>> {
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
    /// For a send, whose wait is over once it has started: makes the `()` that it ends with.
    one_way: Option<fn() -> R>,
}

impl<S, F, R> Protocol for Slip<S, F, R> {
    type State = Progress<F, R>;
    type Payload = ();
    type Lanes = [Lane; 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        place.leave();
    }
}

impl<S, F, R> Slip<S, F, R> {
    #[inline]
    pub(super) fn new(work: F, runner: Runner<S, F, R>, one_way: Option<fn() -> R>) -> Arc<Self> {
        Arc::new(Self {
            queue: Queue::new(Progress::Waiting(work)),
            runner,
            one_way,
        })
    }

    /// Takes the closure back, if it has not been started.
    pub(super) fn take_back(&self) -> Option<F> {
        self.queue.lock(|queue| queue.state.take_work())
    }

    /// Has the result of a running request sent to `later`, or returns the outcome if it is there.
    pub(super) fn forward(&self, later: oneshot::Sender<R>) -> Poll<Result<R, RequestError<F>>> {
        let mut later = Some(later);
        self.queue.lock(|queue| {
            if let Progress::Running(way) = queue.state {
                mem::swap(way, &mut later);
            }
            queue.state.take_outcome()
        })
    }

    #[inline]
    fn end(&self, outcome: Result<R, RequestError<F>>) {
        let diverted = self.queue.lock(|queue| {
            if let Progress::Running(later @ Some(_)) = queue.state {
                return Some((later.take(), outcome));
            }
            *queue.state = Progress::Ended(outcome);
            queue.wake_front(ALONE, Signal::Granted);
            None
        });
        if let Some((Some(later), Ok(result))) = diverted {
            drop(later.send(result));
        }
    }
}

impl<S, F: Send, R: Send> Request<S> for Slip<S, F, R> {
    fn start(self: Arc<Self>, state: &mut S) -> Option<Rest<'_>> {
        let work = self.queue.lock(|queue| {
            let work = queue.state.take_work()?;
            *queue.state = Progress::Running(None);
            if let Some(unit) = self.one_way {
                *queue.state = Progress::Ended(Ok(unit()));
                queue.wake_front(ALONE, Signal::Granted);
            }
            Some(work)
        })?;
        let runner = self.runner;
        runner(work, state, Reply(self.one_way.is_none().then_some(self)))
    }

    fn refuse(&self) {
        self.queue.lock(|queue| {
            if let Some(work) = queue.state.take_work() {
                *queue.state = Progress::Ended(Err(RequestError::Stopped(work)));
                queue.wake_front(ALONE, Signal::Granted);
            }
        });
    }
}

/// The duty to answer a call that has started. Dropped unused, it reports an interruption.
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
        if let Some(slip) = &self.0 {
            slip.end(Err(RequestError::Interrupted));
        }
    }
}
