//! Polling by hand.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::task::{Context, Poll, Wake, Waker};

use wakeline::{Expired, Wait};

use super::OnDrop;

#[derive(Debug, Default)]
struct Wakes(AtomicUsize);

impl Wake for Wakes {
    fn wake(self: Arc<Self>) {
        self.0.fetch_add(1, SeqCst);
    }
}

/// A future with a waker of its own that counts.
#[derive(Debug)]
pub struct Task<F> {
    future: Pin<Box<F>>,
    wakes: Arc<Wakes>,
}

impl<F: Future> Task<F> {
    /// Wraps `future` without polling it.
    pub fn new(future: F) -> Self {
        Self {
            future: Box::pin(future),
            wakes: Arc::default(),
        }
    }

    /// Polls `future` once, and asserts that it has to wait.
    #[track_caller]
    pub fn queued(future: F) -> Self {
        let mut task = Self::new(future);
        task.assert_pending();
        task
    }

    /// Like [`Task::queued`], leaving `waker` in the queue.
    #[track_caller]
    pub fn queued_with(future: F, waker: &Waker) -> Self {
        let mut task = Self::new(future);
        assert!(task.poll_with(waker).is_pending(), "the future was ready");
        task
    }

    /// Forgets earlier wake-ups, and polls.
    pub fn poll(&mut self) -> Poll<F::Output> {
        self.wakes.0.store(0, SeqCst);
        self.poll_with(&Waker::from(self.wakes.clone()))
    }

    pub fn poll_with(&mut self, waker: &Waker) -> Poll<F::Output> {
        self.future.as_mut().poll(&mut Context::from_waker(waker))
    }

    #[track_caller]
    pub fn assert_pending(&mut self) {
        assert!(self.poll().is_pending(), "the future was ready");
    }

    /// Polls, and asserts that the future completes.
    #[track_caller]
    pub fn ready(&mut self) -> F::Output {
        match self.poll() {
            Poll::Ready(output) => output,
            Poll::Pending => panic!("the future was pending"),
        }
    }

    /// Asserts that the task was woken, and that it then completes.
    #[track_caller]
    pub fn woken_and_ready(&mut self) -> F::Output {
        assert!(self.is_woken(), "the task was not woken");
        self.ready()
    }

    /// Wake-ups since the last [`Task::poll`].
    pub fn wakes(&self) -> usize {
        self.wakes.0.load(SeqCst)
    }

    pub fn is_woken(&self) -> bool {
        self.wakes() > 0
    }

    /// Later polls use a waker that differs from the earlier one.
    pub fn change_waker(&mut self) {
        self.wakes = Arc::default();
    }

    /// Drops the future, and counts the clones of its waker that outlive it.
    pub fn drop_and_count_wakers(self) -> usize {
        drop(self.future);
        Arc::strong_count(&self.wakes) - 1
    }

    pub fn future(&mut self) -> Pin<&mut F> {
        self.future.as_mut()
    }
}

impl<W: Wait> Task<W> {
    pub fn cancel(&mut self) -> Result<W::Output, Expired<W::Unspent>> {
        self.future.as_mut().cancel()
    }
}

/// The output of a future that must complete at its first poll.
#[track_caller]
pub fn now<F: Future>(future: F) -> F::Output {
    Task::new(future).ready()
}

struct Callback<F>(F);

impl<F: Fn() + Send + Sync> Wake for Callback<F> {
    fn wake(self: Arc<Self>) {
        (self.0)();
    }
}

/// A waker that calls `on_wake`.
pub fn waker_fn(on_wake: impl Fn() + Send + Sync + 'static) -> Waker {
    Arc::new(Callback(on_wake)).into()
}

/// A waker that calls `on_drop` when its last clone goes.
pub fn waker_with_drop(on_drop: impl FnOnce() + Send + Sync + 'static) -> Waker {
    let guard = OnDrop::new(on_drop);
    waker_fn(move || {
        let _owned = &guard;
    })
}

/// Asserts that `run` panics, and returns the message.
#[track_caller]
pub fn panic_message<R>(run: impl FnOnce() -> R) -> String {
    let Err(payload) = catch_unwind(AssertUnwindSafe(run)) else {
        panic!("there was no panic");
    };
    match payload.downcast::<String>() {
        Ok(message) => *message,
        Err(other) => other.downcast_ref::<&str>().unwrap_or(&"").to_string(),
    }
}
