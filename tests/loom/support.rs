//! Tools that the models share.

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll, Wake, Waker};

pub use loom::future::block_on;
pub use loom::thread::spawn;

/// Explores every schedule of `run` with up to three preemptions, or `LOOM_MAX_PREEMPTIONS`.
pub fn model(run: impl Fn() + Send + Sync + 'static) {
    model_with(3, run);
}

/// [`model`] with another default for the preemptions.
pub fn model_with(preemptions: usize, run: impl Fn() + Send + Sync + 'static) {
    let mut builder = loom::model::Builder::new();
    builder.preemption_bound.get_or_insert(preemptions);
    builder.check(run);
}

/// Runs two parties at once, of which one starts and the other is spawned.
///
/// A model tries both: loom does not put a store before another thread's earlier load if the storing
/// thread has loaded in between.
pub fn at_once<A: 'static, B: 'static>(
    first_starts: bool,
    first: impl FnOnce() -> A + 'static,
    second: impl FnOnce() -> B + 'static,
) -> (A, B) {
    if first_starts {
        let second = spawn(second);
        (first(), second.join().unwrap())
    } else {
        let first = spawn(first);
        let second = second();
        (first.join().unwrap(), second)
    }
}

/// Polls once, with a waker that does nothing.
pub fn poll_once<F: Future>(future: Pin<&mut F>) -> Poll<F::Output> {
    future.poll(&mut Context::from_waker(Waker::noop()))
}

/// A waker that notes its wake-up. It orders nothing, so it hides no missing ordering from loom.
#[derive(Default)]
pub struct Flag(AtomicBool);

impl Flag {
    pub fn with_waker() -> (Arc<Self>, Waker) {
        let flag = Arc::new(Self::default());
        (flag.clone(), flag.into())
    }

    pub fn is_woken(&self) -> bool {
        self.0.load(Relaxed)
    }
}

impl Wake for Flag {
    fn wake(self: Arc<Self>) {
        self.0.store(true, Relaxed);
    }
}

/// A number that loom reports a race on unless all accesses to it are ordered.
#[derive(Debug, Default)]
pub struct Checked(loom::cell::UnsafeCell<usize>);

// SAFETY: loom runs one thread at a time, and fails the model at any unordered access.
unsafe impl Sync for Checked {}

impl Checked {
    pub fn get(&self) -> usize {
        // SAFETY: see above.
        self.0.with(|value| unsafe { *value })
    }

    pub fn bump(&self) {
        // SAFETY: see above.
        self.0.with_mut(|value| unsafe { *value += 1 });
    }
}
