//! What every stage does with its channels: close them if it fails, notice that its outputs are
//! gone, and let their consumers catch up.

use alloc::vec::Vec;
use core::pin::Pin;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use core::task::{Context, Poll, Waker, ready};

use crate::active::quota::{Quota, ROUNDS};
use crate::channels::mpmc::{Closed, Receiver, Sender};
use crate::queue::Attempt;
use crate::sys::{Defer, unwind};
use crate::wait::Step;

/// With more messages than this in an unbounded output, a stage yields after each one.
const BACKLOG: usize = 1024;

/// A stage's channels. If the stage fails, panics or is dropped unfinished, dropping this closes them.
pub(super) struct Ports<I, O> {
    pub(super) outputs: Vec<Sender<O>>,
    pub(super) inputs: Vec<Receiver<I>>,
    /// An atomic, so that it can be set while the outputs are borrowed.
    is_released: AtomicBool,
}

impl<I, O> Ports<I, O> {
    pub(super) fn new(inputs: Vec<Receiver<I>>, outputs: Vec<Sender<O>>) -> Self {
        Self {
            outputs,
            inputs,
            is_released: AtomicBool::new(false),
        }
    }

    /// The stage has ended well, so its channels stay open for whoever shares them.
    pub(super) fn release(&self) {
        self.is_released.store(true, Relaxed);
    }
}

impl<I, O> Drop for Ports<I, O> {
    fn drop(&mut self) {
        if !*self.is_released.get_mut() {
            // Deferred, so that a waker that panics leaves none open. The outputs close first.
            let _inputs = Defer(|| unwind::for_each(&self.inputs, |rx| _ = rx.close()));
            unwind::for_each(&self.outputs, |tx| _ = tx.close());
        }
    }
}

pin_project_lite::pin_project! {
    /// Waits for all of some outputs to be gone. It lasts as long as its stage and queues once, so
    /// a message costs it one load.
    pub(super) struct OutputWatch<'a, T> {
        // The outputs from the first that may be open, which is the one being watched.
        outputs: &'a [Sender<T>],
        #[pin]
        closed: Option<Closed<'a, T>>,
        // The waker that `closed` has.
        waker: Option<Waker>,
        quota: Quota,
    }
}

impl<'a, T> OutputWatch<'a, T> {
    pub(super) fn new(outputs: &'a [Sender<T>]) -> Self {
        Self {
            outputs,
            closed: None,
            waker: None,
            quota: Quota(ROUNDS),
        }
    }

    /// Waits for a message from `next`, but gives `None` once the outputs are gone. It is one
    /// round of the stage's [`Quota`].
    pub(super) fn unless_closed<F>(self: Pin<&mut Self>, next: F) -> UnlessClosed<'_, 'a, T, F> {
        UnlessClosed { watch: self, next }
    }

    /// Watches one open output at a time, as the stage goes on while any is open.
    fn poll_closed(self: Pin<&mut Self>, waker: &Waker) -> Poll<()> {
        let mut this = self.project();
        while let Some((output, rest)) = this.outputs.split_first() {
            if !output.is_closed() {
                if this.waker.as_ref().is_some_and(|old| old.will_wake(waker)) {
                    return Poll::Pending;
                }
                *this.waker = Some(waker.clone());
                this.closed.set(Some(output.closed()));
                if let Some(closed) = this.closed.as_mut().as_pin_mut() {
                    // A step, unlike a poll, is not refused when tokio's budget is spent.
                    ready!(closed.step(Attempt::Poll(waker)));
                }
            }
            (*this.outputs, *this.waker) = (rest, None);
        }
        Poll::Ready(())
    }
}

pin_project_lite::pin_project! {
    /// The future of [`OutputWatch::unless_closed`].
    pub(super) struct UnlessClosed<'l, 'a, T, F> {
        watch: Pin<&'l mut OutputWatch<'a, T>>,
        #[pin]
        next: F,
    }
}

impl<T, F: Future> Future for UnlessClosed<'_, '_, T, F> {
    type Output = Option<F::Output>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        // Checked first, so that no message is taken from a shared input only to be dropped.
        if this.watch.outputs.iter().all(Sender::is_closed) {
            return Poll::Ready(None);
        }
        let watch = this.watch.as_mut().project();
        let renew = || rounds_for(watch.outputs);
        match watch.quota.poll(cx, renew, |cx| this.next.poll(cx)) {
            Poll::Ready(next) => Poll::Ready(Some(next)),
            Poll::Pending => this.watch.as_mut().poll_closed(cx.waker()).map(|()| None),
        }
    }
}

/// An unbounded channel holds no producer back, so a fixed share of the thread would let several
/// producers, or one with a slower consumer, fill it without end.
fn rounds_for<T>(outputs: &[Sender<T>]) -> u32 {
    let is_behind = |output: &Sender<T>| output.capacity().is_none() && output.len() > BACKLOG;
    if outputs.iter().any(is_behind) {
        1
    } else {
        ROUNDS
    }
}
