//! Tools that the models share.

use std::pin::Pin;
use std::task::{Context, Poll, Waker};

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

/// Polls once, with a waker that does nothing.
pub fn poll_once<F: Future>(future: Pin<&mut F>) -> Poll<F::Output> {
    future.poll(&mut Context::from_waker(Waker::noop()))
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
